"""Adds terms to the projection until its answer stands still."""

import math
from dataclasses import replace

import numpy as np

from planner.model.centre import Floats
from planner.model.flows import blank_flows
from planner.model.queue.chain import departures, likeliest_calls
from planner.model.queue.measures import attempts, losses, measure
from planner.model.queue.projection import coefficients, polynomials
from planner.model.queue.region import MOST_NUMBERS, Problem, Region, Solution
from planner.model.queue.stability import offered

_GROWTH = 1.3
_ROUNDING = 2e-14


def likely_terms(region: Region) -> int:
    """About what a bell needs, or more to resolve single callers where the range starts at nobody."""
    points = region.shape[0]
    return min(points, 50 if region.fewest_redialling else max(50, int(3 * math.sqrt(points))))


def work(region: Region, terms: int) -> float:
    """The time of one projection, counted in multiplications of the elimination."""
    return region.shape[1] * (3 * terms**3 + 4e5) + 4 * region.shape[0] * terms**2


def _fits(region: Region, terms: int, most_work: float) -> bool:
    points, levels = region.shape
    return work(region, terms) <= most_work and (levels * terms + 4 * points) * terms <= MOST_NUMBERS


def refine(problem: Problem, region: Region, harm: float, most_work: float) -> Solution | None:
    """None if the answer does not settle within `most_work`. One that leaks too much comes back early."""
    points = region.shape[0]
    bell = min(12 - 1.45 * math.log(problem.tolerance), points / _GROWTH)
    terms = max(int(bell), likely_terms(region) // 4, 1)
    ratio, noise = math.inf, 0.0
    if not _fits(region, math.ceil(terms * _GROWTH), most_work - work(region, terms)):
        return None  # it takes two solutions to see one stand still
    while _fits(region, terms, most_work):
        most_work -= work(region, terms)
        solution, blur, imbalance = _solve(problem, region, terms)
        lost, leaked, before, noise_before = losses(solution.flows), solution.leaks.sum(), ratio, noise
        ratio = lost / attempts(solution.flows)
        noise = harm * max(imbalance - leaked, 0) / attempts(solution.flows) + _ROUNDING * terms * ratio
        change, allowed = abs(ratio - before), problem.leak_share(harm) * lost
        settled = change <= problem.tolerance / 8 * ratio + noise + noise_before and blur <= allowed / 4
        if leaked > allowed and (settled or (change < 1e-3 * ratio and leaked > 10 * blur)):
            return solution
        if settled:
            return replace(solution, doubt=2 * change + noise)
        if terms == points:
            break
        terms = min(math.ceil(terms * _GROWTH), points)
    return None


def _solve(problem: Problem, region: Region, terms: int) -> tuple[Solution, float, float]:
    """The solution, how far the terms left out blur its leaks, and the imbalance of joining and leaving j.

    The projection keeps that balance exactly but for the leaks, so what is left over measures its rounding.
    """
    centre, operators = problem.centre, problem.operators
    load, mu, sigma, h1, h2, p, q, places, theta, ha = centre
    basis = polynomials(region.shape[0], terms)
    likeliest = likeliest_calls(offered(problem.row, problem.crowd), operators, places, theta)
    found = coefficients(centre, operators, region, basis, likeliest)
    j = np.arange(region.fewest_redialling, region.most_redialling + 1)
    calls = np.arange(region.fewest_calls, region.most_calls + 1)
    by_calls = np.maximum(found[:, 0] * basis[0].sum(), 0)
    redialling = np.maximum(found[:, :2] @ (basis[:2] @ j), 0)
    flows = blank_flows(1, len(problem.thresholds))[0]
    measure(problem.row, operators, by_calls, redialling, region.fewest_calls, problem.thresholds, flows)

    full = calls >= operators + places
    joining = load * h1 * np.where(full, 1, p) + theta * ha * np.maximum(calls - operators, 0)
    imbalance = joining @ by_calls - (sigma + mu * (1 - h2 * np.where(full, 1, q))) @ redialling
    series = np.array([j[0] * (mu + sigma) * found.sum(axis=0) * basis[:, 0], joining @ found * basis[:, -1]])
    rounding = _ROUNDING * np.abs(series).sum(axis=1)
    blur = np.maximum(np.abs(series[:, -4:]).sum(axis=1) - 10 * rounding, 0)
    leaks = [
        *np.maximum(np.abs(series.sum(axis=1)) - rounding, 0),
        departures(region.fewest_calls, operators, theta) * by_calls[0],
        0 if full[-1] else load * (1 - p) * by_calls[-1] + mu * (1 - q) * redialling[-1],
    ]
    return Solution(flows, np.array(leaks), lambda: _chances(found, basis)), blur.max(), abs(imbalance)


def _chances(found: Floats, basis: Floats) -> Floats:
    chances: Floats = basis.T @ found.T
    chances.clip(0, out=chances)
    chances /= chances.sum()
    return chances
