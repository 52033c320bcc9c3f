"""Cuts a corner off a region: many redials and idle operators rarely go together."""

import math
from typing import NamedTuple

import numpy as np

from planner.model.centre import Centre, Floats, Whole
from planner.model.compiled import kernel, subroutine
from planner.model.queue.borders import with_room
from planner.model.queue.chain import departures
from planner.model.queue.region import HIGH_J, LOW_N, QueueProblem, Region
from planner.model.queue.stability import leaving_rate, offered

_CAUTION = 0.9


class _Pull(NamedTuple):
    """How the queue's intensity follows that of j, where redials come from hang-ups."""

    mean: float = 0.0  # of j's intensity
    variance: float = 1.0
    level: float = 0.0  # the queue's intensity is level + slope * j's
    slope: float = 0.0
    spread: float = 0.0  # the variance of the queue's intensity


def staircase(problem: QueueProblem, region: Region, depths: Floats) -> Whole:
    """For each j, the fewest calls worth keeping; never fewer than for the j before."""
    lowest = np.full(region.shape[0], region.fewest_calls, np.int64)
    depth = min(depths[LOW_N], 690.0)
    budget = depth, _CAUTION * min(depths[HIGH_J], depth)
    ends = region.fewest_redialling, region.most_calls
    _descend(
        problem.centre,
        problem.operators,
        problem.mean_redialling,
        *budget,
        *ends,
        np.array(_pull(problem, region)),
        lowest,
    )
    return lowest


def _pull(problem: QueueProblem, region: Region) -> _Pull:
    centre = problem.centre
    returning = centre.hang_up_rate * centre.redial_abandoned
    if returning == 0 or region.most_calls >= problem.operators + centre.places:
        return _Pull()
    redialling, waiting = with_room(centre, problem.operators)
    slope = leaving_rate(problem.centre) / returning
    level = waiting.mean - slope * redialling.mean
    return _Pull(redialling.mean, redialling.variance, level, slope, waiting.variance)


@kernel
def _descend(
    centre: Centre,
    operators: int,
    mean_redialling: float,
    depth: float,
    spent: float,
    fewest_redialling: int,
    most_calls: int,
    pull: Floats,
    lowest: Whole,
) -> None:
    """Step down from each j's likely n until its chance is too small. The last j has `spent` of the depth."""
    mean, variance, level, slope, spread = pull[0], pull[1], pull[2], pull[3], pull[4]
    theta, rarest = (
        centre.hang_up_rate,
        _surprise(fewest_redialling + len(lowest) - 1.0, mean_redialling) + 1e-9,
    )
    for row in range(1, len(lowest)):
        j = float(fewest_redialling + row)
        cut, chance = math.exp(spent * _surprise(j - 1, mean_redialling) / rarest - depth), 1.0
        # The losses p raise j at any n, so that j then says little about the recent redials.
        flow = offered(centre, min(j, mean_redialling) if centre.loss_first * centre.redial_first > 0 else j)
        waiting = 0.0 if theta * centre.redial_abandoned > 0 else centre.places
        if slope > 0:
            half = (variance - mean) / 2
            waiting = _CAUTION * max(level + slope * (math.sqrt(half * half + variance * j) - half), 0.0)
        calls = int(min(operators + waiting, most_calls))
        while calls > lowest[row - 1] and chance > cut:
            if slope > 0 and calls > operators:
                chance *= (calls - operators + spread) / (waiting + spread)
            else:
                chance *= min(departures(calls, operators, theta) / flow, 1.0)
            calls -= 1
        lowest[row] = max(calls, lowest[row - 1])


@subroutine
def _surprise(count: float, mean: float) -> float:
    """Minus the logarithm of a Poisson count's upper tail, roughly."""
    return count * math.log(count / (mean + 1e-9)) - count + mean if count > mean + 1e-9 else 0.0
