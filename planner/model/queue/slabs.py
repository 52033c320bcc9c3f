"""Cuts a region into slabs of n, each with its own range of j.

Where nearly all who hang up ring again, j and the queue rise and fall together, and the probability lies
along a ridge. Slabs that follow the ridge need far fewer terms than one range of j for all n.
"""

import numpy as np

from planner.model.centre import Floats
from planner.model.queue.borders import with_room
from planner.model.queue.region import HIGH_J, LOW_J, QueueProblem, Region
from planner.model.queue.stability import leaving_rate

_SLACK = 0.2  # by how much of its width a slab's range may exceed that of its first n
_LEAST_GAIN = 0.25  # of the width; a narrower range saves fewer terms than the joints between slabs cost
_MARGIN = 3  # of depth, since each joint leaks too


def cut_slabs(problem: QueueProblem, region: Region, depths: Floats) -> list[Region]:
    """By rising n; the region itself where that gains little."""
    centre = problem.centre
    if (
        centre.hang_up_rate * centre.redial_abandoned == 0
        or region.most_calls >= problem.operators + centre.places
    ):
        return [region]
    low, high = _ridge(problem, region, depths)
    if np.mean(high - low) > (1 - _LEAST_GAIN) * region.shape[0]:
        return [region]
    slabs, start = [], 0
    while start < len(low):
        end = int(high.searchsorted(high[start] + _SLACK * (high[start] - low[start]), "right"))
        calls = region.fewest_calls + start, region.fewest_calls + end - 1
        slabs.append(Region(int(low[start]), int(high[end - 1]), *calls))
        start = end
    return slabs


def _ridge(problem: QueueProblem, region: Region, depths: Floats) -> tuple[Floats, Floats]:
    """The least and the greatest j worth keeping at each n, by regression of j's intensity on the queue."""
    centre, operators = problem.centre, problem.operators
    redialling, waiting = with_room(centre, operators)
    leaving = leaving_rate(problem.centre)
    slope = leaving / (centre.hang_up_rate * centre.redial_abandoned)
    queue = np.maximum(np.arange(region.fewest_calls, region.most_calls + 1) - operators, 0)
    noise = queue + operators / (leaving + centre.hang_up_rate)
    gain = slope * redialling.variance / (slope**2 * redialling.variance + noise + 1e-9)
    mean = np.maximum(redialling.mean + gain * (queue - waiting.mean), 0)
    variance = mean + gain * noise / slope
    below, above = depths[LOW_J] + _MARGIN, depths[HIGH_J] + _MARGIN
    low = np.floor(mean - np.sqrt(2 * below * variance)).clip(
        region.fewest_redialling, region.most_redialling - 1
    )
    high = np.ceil(mean + np.sqrt(2 * above * variance) + above * (1 + gain))
    high = high.clip(low + 1, region.most_redialling)
    return np.minimum.accumulate(low[::-1])[::-1], np.maximum.accumulate(high)
