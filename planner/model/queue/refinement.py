"""Adds terms to the projection until its answer stands still."""

import math
from dataclasses import replace

from planner.model.queue.measures import attempts, losses
from planner.model.queue.region import MOST_NUMBERS, Problem, Region, Solution
from planner.model.queue.trial import ROUNDING, try_terms

_GROWTH = 1.3
_LEAST_RIPPLE = 1e-11  # that rounding allows


def likely_terms(slabs: list[Region]) -> int:
    """About what a bell needs, or more to resolve single callers where the range starts at nobody."""
    points = slabs[0].shape[0]
    return 50 if slabs[0].fewest_redialling else max(50, int(3 * math.sqrt(points)))


def work(slabs: list[Region], terms: int) -> float:
    """The time of one projection, counted in multiplications of the elimination."""
    shapes = (slab.shape for slab in slabs)
    return sum(
        levels * (3 * min(terms, points) ** 3 + 4e5) + 6 * points * terms**2 for points, levels in shapes
    )


def _fits(slabs: list[Region], terms: int, most_work: float) -> bool:
    numbers = sum((slab.shape[1] * terms + 4 * slab.shape[0]) * terms for slab in slabs)
    return numbers <= MOST_NUMBERS and work(slabs, terms) <= most_work


def refine(
    problem: Problem, region: Region, slabs: list[Region], harm: float, most_work: float
) -> Solution | None:
    """None if the answer does not settle within `most_work`. One that leaks too much comes back early."""
    points = max(slab.shape[0] for slab in slabs)
    bell = min(12 - 1.45 * math.log(problem.tolerance), points / _GROWTH)
    terms = max(int(bell), min(likely_terms(slabs), points) // 4, 1)
    if not _fits(slabs, math.ceil(terms * _GROWTH), most_work - work(slabs, terms)):
        return None  # it takes two solutions to see one stand still
    ratio, noise, leaked = math.inf, 0.0, math.inf
    while _fits(slabs, terms, most_work):
        most_work -= work(slabs, terms)
        solution, blur, imbalance, ripple = try_terms(problem, region, slabs, terms)
        ratio_before, noise_before, leaked_before = ratio, noise, leaked
        lost, leaked = losses(solution.flows), solution.leaks.sum()
        ratio = lost / attempts(solution.flows)
        noise = harm * max(imbalance - leaked, 0) / attempts(solution.flows) + ROUNDING * terms * ratio
        change, allowed = abs(ratio - ratio_before), problem.leak_share(harm) * lost
        settled = change <= problem.tolerance / 8 * ratio + noise + noise_before and blur <= allowed / 4
        if leaked > allowed and (settled or abs(leaked - leaked_before) < leaked / 10):
            return solution
        if settled and (not problem.pointwise or ripple <= max(problem.tolerance / 10, _LEAST_RIPPLE)):
            return replace(solution, doubt=2 * change + noise)
        if terms == points:
            break
        terms = min(math.ceil(terms * _GROWTH), points)
    return None
