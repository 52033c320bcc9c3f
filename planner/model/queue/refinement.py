"""Adds terms to the projection until its answer stands still."""

import math
from dataclasses import replace

import numpy as np

from planner.model.centre import Centre, Floats
from planner.model.flows import blank_flows
from planner.model.queue.chain import departures
from planner.model.queue.measures import attempts, losses, measure
from planner.model.queue.projection import coefficients, polynomials
from planner.model.queue.region import MOST_NUMBERS, Region, Solution

_MOST_WORK = 3e10  # levels times the cube of the terms
_GROWTH = 1.3
_ROUNDING = 1e-13


def likely_terms(region: Region) -> int:
    """About what a bell needs, or more to resolve single callers where the range starts at nobody."""
    points = region.shape[0]
    return min(points, 50 if region.fewest_redialling else max(50, int(3 * math.sqrt(points))))


def fits(region: Region, terms: int) -> bool:
    points, levels = region.shape
    return max(levels * terms, 3 * points) * terms + points * terms <= MOST_NUMBERS and (
        levels * terms**3 <= _MOST_WORK
    )


def refine(
    centre: Centre,
    operators: int,
    region: Region,
    likeliest: int,
    thresholds: Floats,
    tolerance: float,
    leak_share: float,
) -> Solution | None:
    """None when past the limit. A side may leak `leak_share` of the losses; one that leaks more ends the work."""
    points = region.shape[0]
    terms, before = min(points, max(30, likely_terms(region) // 3)), math.inf
    while fits(region, terms):
        solution, blur = _solve(centre, operators, region, likeliest, thresholds, terms)
        lost = losses(solution.flows)
        ratio = lost / attempts(solution.flows)
        change = 0.0 if terms == points else abs(ratio - before)
        solution = replace(solution, doubt=change + _ROUNDING * terms * ratio)
        settled = change <= max(tolerance / 4, _ROUNDING * terms) * ratio and blur <= leak_share * lost / 4
        too_small = change < 1e-3 * ratio and solution.leaks.sum() > max(leak_share * lost, 10 * blur)
        if settled or too_small or terms == points:
            return solution
        terms, before = min(math.ceil(terms * _GROWTH), points), ratio
    return None


def _solve(
    centre: Centre, operators: int, region: Region, likeliest: int, thresholds: Floats, terms: int
) -> tuple[Solution, float]:
    """The solution with so many terms, and how far the terms left out blur its leaks."""
    load, mu, sigma, h1, _, p, q, places, theta, ha = centre
    basis = polynomials(region.shape[0], terms)
    found = coefficients(centre, operators, region, basis, likeliest)
    j = np.arange(region.fewest_redialling, region.most_redialling + 1)
    calls = np.arange(region.fewest_calls, region.most_calls + 1)
    by_calls, redialling = found[:, 0] * basis[0].sum(), found[:, :2] @ (basis[:2] @ j)
    flows = blank_flows(1, len(thresholds))[0]
    marginals = np.maximum(by_calls, 0), np.maximum(redialling, 0)
    measure(np.array(centre), operators, *marginals, region.fewest_calls, thresholds, flows)

    full = calls >= operators + places
    joining = load * h1 * np.where(full, 1, p) + theta * ha * np.maximum(calls - operators, 0)
    series = np.array([j[0] * (mu + sigma) * found.sum(axis=0) * basis[:, 0], joining @ found * basis[:, -1]])
    rounding = _ROUNDING * np.abs(series).sum(axis=1)
    blur = np.maximum(np.abs(series[:, -4:]).sum(axis=1) - rounding, 0)
    leaks = [
        *np.maximum(np.abs(series.sum(axis=1)) - rounding, 0),
        departures(region.fewest_calls, operators, theta) * by_calls[0],
        0 if full[-1] else load * (1 - p) * by_calls[-1] + mu * (1 - q) * redialling[-1],
    ]
    return Solution(flows, np.abs(leaks), lambda: _chances(found, basis)), float(blur.max())


def _chances(found: Floats, basis: Floats) -> Floats:
    chances = basis.T @ found.T
    chances.clip(0, out=chances)
    chances /= chances.sum()
    return chances
