"""Cuts a corner off a region: many redials and idle operators rarely go together.

Like the borders, this is a forecast. The moves that it holds back are counted, and checked after the solve.
"""

import math

import numpy as np

from planner.model.centre import Floats, Whole
from planner.model.compiled import kernel
from planner.model.queue.chain import UNDERFLOW, departures
from planner.model.queue.region import HIGH_J, LOW_N, QueueProblem, Region
from planner.model.queue.stability import offered

_CAUTION = 0.9  # the top j is taken to be a little less rare than its border's depth says


def staircase(problem: QueueProblem, region: Region, depths: Floats) -> Whole:
    """For each j, the fewest calls worth keeping; never fewer than for the j before.

    The rarer a j is, the likelier an n must be to be kept with it.
    """
    centre, mean, j = problem.centre, problem.mean_redialling + 1e-9, region.redialling
    above = np.maximum(j, mean)
    rarity = above * np.log(above / mean) - above + mean  # minus the log of Poisson's upper tail, roughly
    depth = min(depths[LOW_N], -math.log(UNDERFLOW))
    cuts = np.exp(_CAUTION * min(depths[HIGH_J], depth) / (rarity[-1] + 1e-9) * rarity - depth)
    # The losses p raise j at any n, so that j then says little about the recent redials.
    flows = offered(centre, np.minimum(j, mean) if centre.loss_first * centre.redial_first > 0 else j)
    # Callers join j from a full queue, unless they do so by hanging up.
    waiting = 0 if centre.hang_up_rate * centre.redial_abandoned > 0 else centre.places
    start = int(min(problem.operators + waiting, region.most_calls))
    lowest = np.full(len(j), region.fewest_calls, np.int64)
    _descend(start, problem.operators, centre.hang_up_rate, flows, cuts, lowest)
    return lowest


@kernel
def _descend(
    start: int, operators: int, hang_up_rate: float, flows: Floats, cuts: Floats, lowest: Whole
) -> None:
    """For each j, step down from `start` calls until their chance under j's flow of attempts is too small."""
    for row in range(1, len(lowest)):
        calls, chance = start, 1.0
        while calls > lowest[row - 1] and chance > cuts[row - 1]:
            chance *= min(departures(calls, operators, hang_up_rate) / flows[row], 1.0)
            calls -= 1
        lowest[row] = max(calls, lowest[row - 1])
