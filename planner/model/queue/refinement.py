"""Adds terms to the projection until its answer stands still."""

import math
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from planner.model.centre import Floats, Whole
from planner.model.flows import attempts, blank_flows, losses
from planner.model.holds import one_blas_thread
from planner.model.queue.chain import departures, likeliest_calls
from planner.model.queue.measures import measure
from planner.model.queue.projection import Expansion, expand
from planner.model.queue.region import (
    HIGH_J,
    HIGH_N,
    LOW_J,
    LOW_N,
    MOST_NUMBERS,
    SIDES,
    QueueProblem,
    Region,
    RegionSolution,
)
from planner.model.queue.stability import offered

_ROUNDING = 2e-14  # of a sum of terms, beside the sum of their sizes
_GROWTH = 1.3  # of the terms from one projection to the next, which about doubles the work
_LONG_RIDGE = 5  # slabs; if it starts at j = 0, it is too skewed to settle on as few terms as a bell
_LEAST_LAST_TERMS = 1e-11  # of probability in the last terms; under this it is rounding


def likely_terms(slabs: list[Region]) -> int:
    """About what a bell needs, or more to resolve single callers where the range starts at nobody."""
    points = slabs[0].shape[0]
    return 50 if slabs[0].fewest_redialling else max(50, int(3 * math.sqrt(points)))


def work(slabs: list[Region], terms: int) -> float:
    """The time of one projection, in multiplications of the elimination; 4e5 is NumPy's overhead."""
    shapes = (slab.shape for slab in slabs)
    return sum(
        levels * (3 * min(terms, points) ** 3 + 4e5) + 6 * points * terms**2 for points, levels in shapes
    )


def _fits(slabs: list[Region], terms: int, most_work: float) -> bool:
    numbers = sum((slab.shape[1] * terms + 4 * slab.shape[0]) * terms for slab in slabs)
    return numbers <= MOST_NUMBERS and work(slabs, terms) <= most_work


@one_blas_thread
def refine(
    problem: QueueProblem, region: Region, slabs: list[Region], sensitivity: float, most_work: float
) -> RegionSolution | None:
    """None if the answer does not settle within `most_work`. One that leaks too much comes back early."""
    points = max(slab.shape[0] for slab in slabs)
    bell = 12 - 1.45 * math.log(problem.tolerance)  # a term or two for each factor e of accuracy
    if len(slabs) >= _LONG_RIDGE and region.fewest_redialling == 0:
        bell *= _GROWTH**2
    terms = max(int(min(bell, points / _GROWTH)), min(likely_terms(slabs), points) // 4, 1)
    if not _fits(slabs, math.ceil(terms * _GROWTH), most_work - work(slabs, terms)):
        return None  # it takes two solutions to see one stand still
    ratio, noise, leaked = math.inf, 0.0, math.inf
    while _fits(slabs, terms, most_work):
        most_work -= work(slabs, terms)
        solution, leak_error, imbalance, last_terms = _try_terms(problem, region, slabs, terms)
        ratio_before, noise_before, leaked_before = ratio, noise, leaked
        lost, tried, leaked = losses(solution.flows), attempts(solution.flows), solution.leaks.sum()
        ratio = lost / tried
        noise = sensitivity * max(imbalance - leaked, 0) / tried + _ROUNDING * terms * ratio
        change, allowed = abs(ratio - ratio_before), problem.leak_share(sensitivity) * lost
        settled = change <= problem.tolerance / 8 * ratio + noise + noise_before and leak_error <= allowed / 4
        if leaked > allowed and (settled or abs(leaked - leaked_before) < leaked / 10):
            return solution
        if settled and (
            not problem.pointwise or last_terms <= max(problem.tolerance / 10, _LEAST_LAST_TERMS)
        ):
            return replace(solution, method_error=2 * change + noise)
        if terms == points:
            break
        terms = min(math.ceil(terms * _GROWTH), points)
    return None


class _Trial(NamedTuple):
    solution: RegionSolution
    leak_error: float  # how far the terms left out may have put the leaks off
    imbalance: float  # of joining and leaving j: nothing but for the leaks, so the rest of it is rounding
    last_terms: float  # the probability that the last terms move about


def _try_terms(problem: QueueProblem, region: Region, slabs: list[Region], terms: int) -> _Trial:
    load, mu, sigma, _, h2, p, q, places, theta, _ = problem.centre
    operators = problem.operators
    likeliest = likeliest_calls(offered(problem.centre, problem.mean_redialling), operators, places, theta)
    parts = expand(problem, slabs, terms, likeliest)
    by_calls, redialling = _moment(parts, 0), _moment(parts, 1)
    flows = blank_flows(1, len(problem.thresholds))[0]
    measure(problem.centre, operators, by_calls, redialling, region.fewest_calls, problem.thresholds, flows)

    full = region.calls >= operators + places
    leaks, leak_error = np.zeros(len(SIDES)), 0.0
    leaks[LOW_N] = departures(region.fewest_calls, operators, theta) * by_calls[0]
    leaks[HIGH_N] = 0 if full[-1] else load * (1 - p) * by_calls[-1] + mu * (1 - q) * redialling[-1]
    for side, series, is_whole in _leaks_of_redialling(problem, parts):
        rounding = _ROUNDING * np.abs(series).sum()
        leaks[side] += max(abs(series.sum()) - rounding, 0)
        leak_error += 0 if is_whole else max(np.abs(series[-4:]).sum() - 10 * rounding, 0)
    leaving = (sigma + mu * (1 - h2 * np.where(full, 1, q))) @ redialling
    imbalance = abs(_joining(problem, region.calls) @ by_calls - leaving)
    cut_short = [part for part in parts if len(part.basis) < part.slab.shape[0]]
    last_terms = sum(np.abs(part.coefficients[:, -2:]).sum() / part.basis[0, 0] for part in cut_short)
    solution = RegionSolution(flows, leaks, lambda: _on_rectangle(parts, region))
    return _Trial(solution, leak_error, float(imbalance), last_terms)


def _moment(parts: list[Expansion], order: int) -> Floats:
    """P(n) at order 0 and J(n) at order 1, which rest on the first one or two terms alone."""
    terms = order + 1
    moments = [
        part.coefficients[:, :terms] @ (part.basis[:terms] @ part.slab.redialling**order) for part in parts
    ]
    return np.concatenate(moments).clip(0)


def _joining(problem: QueueProblem, calls: Whole) -> Floats:
    """The rate at which j rises."""
    load, _, _, h1, _, p, _, places, theta, ha = problem.centre
    waiting = np.maximum(calls - problem.operators, 0)
    return load * h1 * np.where(calls >= problem.operators + places, 1, p) + theta * ha * waiting


def _leaks_of_redialling(problem: QueueProblem, parts: list[Expansion]) -> Iterator[tuple[int, Floats, bool]]:
    """Each leak at a border of j: its side, its terms, and whether those are all that there are."""
    centre = problem.centre
    for part in parts:
        is_whole = len(part.basis) == part.slab.shape[0]
        leaving = part.slab.fewest_redialling * (centre.redial_rate + centre.give_up_rate)
        yield LOW_J, leaving * part.coefficients.sum(axis=0) * part.basis[:, 0], is_whole
        yield HIGH_J, _joining(problem, part.slab.calls) @ part.coefficients * part.basis[:, -1], is_whole
    for lower, upper in pairwise(parts):
        crossing = departures(upper.slab.fewest_calls, problem.operators, centre.hang_up_rate)
        for side, part, level, moved_by in (
            (LOW_J, lower, -1, upper.slab.fewest_redialling - lower.slab.redialling),
            (HIGH_J, upper, 0, upper.slab.redialling - lower.slab.most_redialling),
        ):
            series = crossing * part.coefficients[level] * (part.basis @ moved_by.clip(0))
            yield side, series, len(part.basis) == part.slab.shape[0]


def _on_rectangle(parts: list[Expansion], region: Region) -> Floats:
    chances = np.zeros(region.shape)
    for part in parts:
        j = part.slab.fewest_redialling - region.fewest_redialling
        calls = part.slab.fewest_calls - region.fewest_calls
        points, levels = part.slab.shape
        np.matmul(part.basis.T, part.coefficients.T, out=chances[j : j + points, calls : calls + levels])
    chances.clip(0, out=chances)
    chances /= chances.sum()
    return chances
