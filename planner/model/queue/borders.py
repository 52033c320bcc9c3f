"""A cheap forecast of where the probability lies. It is checked afterwards, so it bears only on speed.

A border's depth is minus the logarithm of the chance that it should leave outside. While every operator is
busy all rates are linear, and j and the queue are nearly Poisson with intensities that vary as Gaussians.
"""

import math
from typing import NamedTuple

import numpy as np

from planner.model.centre import Centre, Floats, Whole
from planner.model.compiled import kernel
from planner.model.queue.chain import UNDERFLOW, span
from planner.model.queue.region import FEWEST_CALLS, FEWEST_REDIALLING, MOST_CALLS, MOST_REDIALLING, Region


class _Count(NamedTuple):
    """Poisson with a Gaussian intensity, of which only the positive part counts."""

    mean: float
    variance: float  # of the intensity

    def fewest(self, depth: float) -> int:
        return int(max(self.mean - math.sqrt(2 * depth * (max(self.mean, 0) + self.variance)), 0))

    def most(self, depth: float) -> int:
        """Where Chernoff's bound on the tail reaches the depth, by bisection on the logarithm of its tilt."""
        variance, above, below = max(self.variance, 1e-6), max(self.mean, 0), max(-self.mean, 0)
        low, high = -40.0, 24.0
        for _ in range(16):
            step = math.exp(middle := (low + high) / 2)
            tilt, intensity = below / variance + step, above + variance * step
            reached = intensity * ((1 + tilt) * math.log1p(tilt) - tilt) + step * (
                variance * step / 2 + below
            )
            low, high = (middle, high) if reached < depth else (low, middle)
        return math.ceil(intensity * (1 + tilt))


def choose_region(centre: Centre, operators: int, crowd: float, depths: Floats) -> Region:
    """`crowd` is the mean of j under Poisson redials; `depths` has one entry for each side."""
    depth = depths.tolist()
    flow = centre.load * (1 - centre.loss_first) + centre.redial_rate * (1 - centre.loss_repeat) * crowd
    chain = flow, operators, centre.places, centre.hang_up_rate
    fewest_calls = span(*chain, max(math.exp(-depth[FEWEST_CALLS]), UNDERFLOW), 1.0)[0]
    most_calls = span(*chain, math.exp(-depth[MOST_CALLS]), UNDERFLOW)[1]
    counts = [_Count(crowd, 0.0)]
    if centre.hang_up_rate > 0:
        redialling, waiting = _with_room(centre, operators)
        most_calls = max(most_calls, operators + int(min(waiting.most(depth[MOST_CALLS]), centre.places)))
        if most_calls < operators + centre.places:
            counts.append(redialling)
            if shortest := waiting.fewest(depth[FEWEST_CALLS]):
                fewest_calls = min(fewest_calls, operators + shortest)
    if most_calls >= operators + centre.places:
        counts.append(_when_full(centre, operators, crowd))
    fewest = _Count(crowd, counts[-1].variance).fewest(depth[FEWEST_REDIALLING])
    most = max(count.most(depth[MOST_REDIALLING]) for count in counts)
    return Region(fewest, most, fewest_calls, most_calls)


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


def staircase(centre: Centre, operators: int, crowd: float, region: Region, depth: float) -> Whole:
    """For each j, the fewest calls worth keeping: many redials and idle operators rarely go together."""
    load, mu, _, h1, _, p, q, places, theta, ha = centre
    j = np.arange(region.fewest_redialling, region.most_redialling + 1)
    rarity = np.maximum(j - crowd - 1, 0) / max(region.most_redialling - crowd, 1)
    pressing = np.minimum(j, crowd) if p * h1 > 0 else j  # the losses p raise j at any n
    top = int(min(operators + (0 if theta * ha > 0 else places), region.most_calls))
    cuts = np.exp(-min(depth, 690.0) * (1 - 0.7 * rarity**2))
    flows = load * (1 - p) + mu * (1 - q) * pressing
    return _descend(flows, cuts, operators, theta, region.fewest_calls, top)


@kernel
def _descend(
    flows: Floats, cuts: Floats, operators: int, hang_up_rate: float, bottom: int, top: int
) -> Whole:
    """How far under `top` each Poisson flow keeps a chance above its cut; never lower than the one before."""
    lowest = np.empty(len(flows), np.int64)
    lowest[0] = bottom
    for j in range(1, len(flows)):
        calls, chance = top, 1.0
        while calls > lowest[j - 1] and chance > cuts[j]:
            chance *= min((min(calls, operators) + max(calls - operators, 0) * hang_up_rate) / flows[j], 1.0)
            calls -= 1
        lowest[j] = max(calls, lowest[j - 1])
    return lowest
