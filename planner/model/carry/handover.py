"""What a change of staffing does to the state."""

import numpy as np

from planner.model.centre import Distribution, Floats
from planner.model.compiled import kernel


def handed_over(distribution: Distribution, before: int, after: int) -> Distribution:
    """The state once `before` operators have become `after`.

    Those who leave are a random pick, and take their calls with them, as answered. Newcomers take waiting
    calls, which leaves the number of calls in the centre as it is.
    """
    if after >= before:
        return distribution
    chances, level, calls = distribution
    leaving = before - after
    fewest = max(calls - leaving, 0)
    thinned = _thinned(np.ascontiguousarray(chances.T), calls, fewest, before, leaving)
    return Distribution(thinned.T, level, fewest)


@kernel
def _thinned(by_calls: Floats, first: int, fewest: int, operators: int, leaving: int) -> Floats:
    width, levels = by_calls.shape
    thinned = np.zeros((first + width - fewest, levels))
    weights = np.empty(leaving + 1)
    for at in range(width):
        busy = min(first + at, operators)
        low, high = _hypergeometric(operators, busy, leaving, weights)
        for gone in range(low, high + 1):
            for level in range(levels):
                thinned[first + at - gone - fewest, level] += weights[gone] * by_calls[at, level]
    return thinned


@kernel
def _hypergeometric(operators: int, busy: int, leaving: int, weights: Floats) -> tuple[int, int]:
    """Fill in the chance that k of those leaving are busy, outwards from the mode; give the k that matter."""
    staying_idle = operators - busy - leaving  # + k
    low = high = (leaving + 1) * (busy + 1) // (operators + 2)
    weights[low] = total = 1.0
    while high < min(busy, leaving) and weights[high] > 1e-22:
        ratio = (busy - high) * (leaving - high) / ((high + 1) * (staying_idle + high + 1))
        weights[high + 1] = weights[high] * ratio
        high += 1
        total += weights[high]
    while low > max(-staying_idle, 0) and weights[low] > 1e-22:
        weights[low - 1] = (
            weights[low] * low * (staying_idle + low) / ((busy - low + 1) * (leaving - low + 1))
        )
        low -= 1
        total += weights[low]
    for gone in range(low, high + 1):
        weights[gone] /= total
    return low, high
