"""Cuts a corner off a region: many redials and idle operators rarely go together.

Like the borders, this is a forecast. The moves that it holds back are counted, and checked after the solve.
"""

import math

import numpy as np

from planner.model.centre import Centre, Floats, Whole
from planner.model.compiled import kernel, subroutine
from planner.model.queue.chain import UNDERFLOW, departures
from planner.model.queue.region import HIGH_J, LOW_N, QueueProblem, Region
from planner.model.queue.stability import offered

_CAUTION = 0.9  # the top j is taken to be a little less rare than its border's depth says


def staircase(problem: QueueProblem, region: Region, depths: Floats) -> Whole:
    """For each j, the fewest calls worth keeping; never fewer than for the j before.

    The rarer a j is, the likelier an n must be to be kept with it.
    """
    lowest = np.full(region.shape[0], region.fewest_calls, np.int64)
    depth = min(depths[LOW_N], -math.log(UNDERFLOW))
    ends, top_depth = (region.fewest_redialling, region.most_calls), _CAUTION * min(depths[HIGH_J], depth)
    _descend(problem.centre, problem.operators, problem.mean_redialling, *ends, depth, top_depth, lowest)
    return lowest


@kernel
def _descend(
    centre: Centre,
    operators: int,
    mean: float,
    first_j: int,
    most_calls: int,
    depth: float,
    top_depth: float,
    lowest: Whole,
) -> None:
    """For each j, step down from its likely calls until their chance under its attempts is too small."""
    # Callers join j from a full queue, unless they do so by hanging up.
    waiting = 0.0 if centre.hang_up_rate * centre.redial_abandoned > 0 else centre.places
    scale = top_depth / (_rarity(first_j + len(lowest) - 1.0, mean) + 1e-9)
    for row in range(1, len(lowest)):
        j, calls, chance = float(first_j + row), int(min(operators + waiting, most_calls)), 1.0
        # The losses p raise j at any n, so that j then says little about the recent redials.
        flow = offered(centre, min(j, mean + 1e-9) if centre.loss_first * centre.redial_first > 0 else j)
        cut = math.exp(scale * _rarity(j - 1, mean) - depth)
        while calls > lowest[row - 1] and chance > cut:
            chance *= min(departures(calls, operators, centre.hang_up_rate) / flow, 1.0)
            calls -= 1
        lowest[row] = max(calls, lowest[row - 1])


@subroutine
def _rarity(j: float, mean: float) -> float:
    """Minus the logarithm of Poisson's upper tail, roughly."""
    return j * math.log(j / (mean + 1e-9)) - j + mean if j > mean + 1e-9 else 0.0
