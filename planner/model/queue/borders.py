"""A cheap forecast of where the probability lies. It is checked afterwards, so it bears only on speed.

A border's depth is minus the logarithm of the chance that it should leave outside. While every operator is
busy all rates are linear, and j and the queue are nearly Poisson with intensities that vary as Gaussians.
"""

import math
from typing import NamedTuple

import numpy as np

from planner.model.centre import (
    HANG_UP_RATE,
    LOSS_FIRST,
    PLACES,
    REDIAL_ABANDONED,
    REDIAL_FIRST,
    Centre,
    Floats,
    Whole,
)
from planner.model.compiled import kernel
from planner.model.queue.chain import UNDERFLOW, departures, span
from planner.model.queue.region import FEWEST_CALLS, FEWEST_REDIALLING, MOST_CALLS, MOST_REDIALLING, Region
from planner.model.queue.stability import background, offered


class _Count(NamedTuple):
    """Poisson with a Gaussian intensity, of which only the positive part counts."""

    mean: float
    variance: float  # of the intensity

    def fewest(self, depth: float) -> int:
        return int(max(self.mean - math.sqrt(2 * depth * (max(self.mean, 0) + self.variance)), 0))

    def most(self, depth: float) -> int:
        return math.ceil(_chernoff(float(self.mean), max(self.variance, 1e-6), depth))


@kernel
def _chernoff(mean: float, variance: float, depth: float) -> float:
    """Where Chernoff's bound on a count's tail reaches the depth, by bisection on the log of its tilt."""
    above, below = max(mean, 0.0), max(-mean, 0.0)
    low, high = -40.0, 24.0
    for _ in range(20):
        middle = (low + high) / 2
        step = math.exp(middle)
        tilt, intensity = below / variance + step, above + variance * step
        reached = intensity * ((1 + tilt) * math.log1p(tilt) - tilt) + step * (variance * step / 2 + below)
        low, high = (middle, high) if reached < depth else (low, middle)
    return intensity * (1 + tilt)


def choose_region(centre: Centre, operators: int, crowd: float, depths: Floats) -> Region:
    """`crowd` is the mean of j under Poisson redials; `depths` has one entry for each side."""
    depth, row = depths.tolist(), np.array(centre)
    queue = operators, centre.places, centre.hang_up_rate
    most_calls = span(offered(row, crowd), *queue, math.exp(-depth[MOST_CALLS]), UNDERFLOW)[1]
    counts, shortest = [_Count(crowd, 0.0)], 0
    if centre.hang_up_rate > 0:
        redialling, waiting = _with_room(centre, operators)
        most_calls = max(most_calls, operators + int(min(waiting.most(depth[MOST_CALLS]), centre.places)))
        if most_calls < operators + centre.places:
            counts.append(redialling)
            shortest = waiting.fewest(depth[FEWEST_CALLS])
    if most_calls >= operators + centre.places:
        counts.append(_when_full(centre, operators, crowd))
    variance = counts[-1].variance
    # The centre is emptiest in the spells when few are redialling.
    lull = max(crowd - math.sqrt(variance * depth[FEWEST_CALLS] / 4), background(row))
    fewest_calls = span(offered(row, lull), *queue, max(math.exp(-depth[FEWEST_CALLS]), UNDERFLOW), 1.0)[0]
    return Region(
        _Count(crowd, variance).fewest(depth[FEWEST_REDIALLING]),
        max(count.most(depth[MOST_REDIALLING]) for count in counts),
        operators + shortest if shortest else fewest_calls,
        most_calls,
    )


def _with_room(centre: Centre, operators: int) -> tuple[_Count, _Count]:
    """j and the queue where nobody is refused: the means and the Lyapunov equation of the linear system."""
    load, mu, sigma, h1, h2, p, q, _, theta, ha = centre
    leaving, returning = sigma + mu * (1 - q * h2), mu * (1 - q)
    trace, determinant = leaving + theta, theta * max(leaving - ha * returning, 1e-9 * leaving)
    joining, surplus = load * p * h1, load * (1 - p) - operators
    noise = operators / (trace * determinant)
    return (
        _Count(theta * (joining + ha * surplus) / determinant, noise * (theta * ha) ** 2),
        _Count((returning * joining + leaving * surplus) / determinant, noise * (determinant + leaving**2)),
    )


def _when_full(centre: Centre, operators: int, crowd: float) -> _Count:
    """j where every place is taken as soon as it frees, by a first attempt or a redial."""
    load, mu, sigma, h1, h2, p, q, places, theta, ha = centre
    freed, first, repeats = operators + places * theta, load * (1 - p), mu * (1 - q) * crowd
    repeats = max(repeats, freed - first)
    spared = (first * h1 + repeats * h2) / (first + repeats)  # redials spared by a place that frees
    leaving = sigma + mu * (1 - h2) + freed * max(h2 - h1, 0) * first * mu / (first + repeats) ** 2
    leaving = max(leaving, 1e-9 * mu)
    mean = (load * h1 + places * theta * ha - freed * spared) / leaving
    noise = operators * spared**2 + places * theta * (spared - ha) ** 2
    return _Count(min(mean, crowd), noise / leaving)


def staircase(centre: Centre, operators: int, crowd: float, region: Region, depths: Floats) -> Whole:
    """For each j, the fewest calls worth keeping: many redials and idle operators rarely go together."""
    lowest = np.empty(region.shape[0], np.int64)
    lowest[0] = region.fewest_calls
    depth = min(depths[FEWEST_CALLS], 690.0)
    spent = min(depths[MOST_REDIALLING], depth)
    ends = region.fewest_redialling, region.most_calls
    _descend(
        np.array(centre), operators, crowd, depth, spent, *ends, *_push(centre, operators, region), lowest
    )
    return lowest


def _push(centre: Centre, operators: int, region: Region) -> tuple[float, float, float, float]:
    """The mean and variance of j's intensity, then the level and slope in it of the flow that feeds the queue."""
    _, mu, sigma, _, h2, _, q, places, theta, ha = centre
    if theta * ha == 0 or region.most_calls >= operators + places:
        return 0.0, 1.0, 0.0, 0.0
    redialling, waiting = _with_room(centre, operators)
    slope = (sigma + mu * (1 - q * h2)) / ha
    level = operators + theta * waiting.mean - slope * redialling.mean
    return redialling.mean, max(redialling.variance, 1e-6), level, slope


@kernel
def _descend(
    centre: Floats,
    operators: int,
    crowd: float,
    depth: float,
    spent: float,
    fewest_redialling: int,
    most_calls: int,
    mean: float,
    variance: float,
    level: float,
    slope: float,
    lowest: Whole,
) -> None:
    """Step down from each j's likely n until its chance is too small. The last j has `spent` of the depth."""
    theta, centred = centre[HANG_UP_RATE], crowd + 1e-9
    last = fewest_redialling + len(lowest) - 1.0
    for row in range(1, len(lowest)):
        j = float(fewest_redialling + row)
        rarity = _surprise(j - 1, centred) / (_surprise(last, centred) + 1e-9)
        cut, chance = math.exp(spent * rarity * 0.9 - depth), 1.0
        # The losses p raise j at any n, so that j then says little about the recent redials.
        flow = offered(centre, min(j, crowd) if centre[LOSS_FIRST] * centre[REDIAL_FIRST] > 0 else j)
        queue_flow, top = flow, operators + (0.0 if theta * centre[REDIAL_ABANDONED] > 0 else centre[PLACES])
        if slope > 0:
            half = (variance - mean) / 2
            queue_flow = level + slope * (math.sqrt(half * half + variance * j) - half)
            top += max(queue_flow - operators, 0.0) / theta * 0.8
        calls = int(min(top, most_calls))
        while calls > lowest[row - 1] and chance > cut:
            chance *= min(
                departures(calls, operators, theta) / (queue_flow if calls > operators else flow), 1.0
            )
            calls -= 1
        lowest[row] = max(calls, lowest[row - 1])


@kernel
def _surprise(count: float, mean: float) -> float:
    """Minus the logarithm of a Poisson count's upper tail, roughly."""
    return count * math.log(count / mean) - count + mean if count > mean else 0.0
