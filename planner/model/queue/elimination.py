"""A region's steady state by the elimination of Grassmann, Taksar and Heyman, within the band.

Nothing is subtracted, so even the smallest chances keep their digits. Moves out of the region are dropped.
"""

import numpy as np

from planner.model.centre import Floats, Whole
from planner.model.compiled import kernel
from planner.model.flows import blank_flows
from planner.model.queue.diagonals import STEPS, Diagonals, number, rates
from planner.model.queue.measures import measure
from planner.model.queue.region import (
    FEWEST_CALLS,
    FEWEST_REDIALLING,
    MOST_CALLS,
    MOST_REDIALLING,
    SIDES,
    Region,
    Solution,
)

_LANES = 8  # rows are padded to a multiple of this, to spare the vector loop its remainder


def eliminate(
    centre: Floats, operators: int, region: Region, layout: Diagonals, thresholds: Floats
) -> Solution:
    order = layout.first_total, layout.lowest, layout.starts
    states = int(layout.starts[-1])
    shares, reach = np.empty(layout.stored), np.empty(states, np.int64)
    rows = np.empty((layout.band + 1) * (2 * layout.band + _LANES))
    last, used = _censor(centre, operators, *order, rows, np.zeros(layout.band + _LANES), shares, reach)
    chances = np.zeros(states)
    _restore(shares[:used], reach, last, chances)
    by_calls, redialling, leaks = np.zeros(region.shape[1]), np.zeros(region.shape[1]), np.zeros(len(SIDES))
    _gather(centre, operators, *order, chances, region.most_calls, by_calls, redialling, leaks)
    flows = blank_flows(1, len(thresholds))[0]
    measure(centre, operators, by_calls, redialling, region.fewest_calls, thresholds, flows)
    return Solution(flows, leaks, lambda: _on_rectangle(chances, region, layout))


def _on_rectangle(chances: Floats, region: Region, layout: Diagonals) -> Floats:
    diagonal = np.repeat(np.arange(len(layout.lowest)), np.diff(layout.starts))
    j = np.arange(len(chances)) + (layout.lowest - layout.starts[:-1])[diagonal]
    rectangle = np.zeros(region.shape)
    rectangle[j - region.fewest_redialling, layout.first_total + diagonal - j - region.fewest_calls] = chances
    return rectangle


@kernel
def _censor(
    centre: Floats,
    operators: int,
    first_total: int,
    lowest: Whole,
    starts: Whole,
    rows: Floats,
    exits: Floats,
    shares: Floats,
    reach: Whole,
) -> tuple[int, int]:
    """Take the states out from the last down, passing each one's inflow on to where it leads.

    `rows` is a ring of the generator's rows in use, each centred on its diagonal entry. A state's chance is
    the sum of those of the `reach` states before it, times their `shares`. Returns the state that is left
    and the number of shares.
    """
    band = len(exits) - _LANES
    stride = 2 * band + _LANES
    loaded, loading, used = starts[-1], len(lowest) - 1, 0
    diagonal = loading
    for state in range(starts[-1] - 1, 0, -1):
        if state < starts[diagonal]:
            diagonal -= 1
        first = 0
        if diagonal > 0:
            j = lowest[diagonal] + state - starts[diagonal]
            first = starts[diagonal - 1] + max(j - 1 - lowest[diagonal - 1], 0)
        while loaded > first:
            loaded -= 1
            if loaded < starts[loading]:
                loading -= 1
            at = loaded % (band + 1) * stride
            for k in range(stride):
                rows[np.uint64(at + k)] = 0.0
            j = lowest[loading] + loaded - starts[loading]
            out = rates(centre, operators, j, first_total + loading - j)
            for move in range(len(STEPS)):
                target = number(lowest, starts, loading + STEPS[move][0] + STEPS[move][1], j + STEPS[move][0])
                if target >= 0:
                    rows[at + band + target - loaded] = out[move]
        size = reach[state] = state - first
        at, total = state % (band + 1) * stride + band - size, 0.0
        for k in range(size):
            exits[k] = rows[np.uint64(at + k)]
            total += exits[k]
        if total < 1e-150:  # the states before this one are left for good, as without operators
            return state, used
        for k in range(_LANES):
            exits[size + k] = 0.0
        padded, slot, stay = (size + _LANES - 1) // _LANES * _LANES, first % (band + 1), 1 / total
        for i in range(size):
            at = slot * stride + band - i
            share = shares[np.uint64(used + i)] = rows[np.uint64(at + size)] * stay
            for k in range(padded):
                rows[np.uint64(at + k)] += share * exits[k]
            slot = slot + 1 if slot < band else 0
        used += size
    return 0, used


@kernel
def _restore(shares: Floats, reach: Whole, last: int, chances: Floats) -> None:
    """Put the states back in, from the one that was left."""
    used, oldest = len(shares), last
    chances[last] = total = 1.0
    for state in range(last + 1, len(chances)):
        size, chance = reach[state], 0.0
        used -= size
        for i in range(size):
            chance += shares[np.uint64(used + i)] * chances[np.uint64(state - size + i)]
        chances[state] = chance
        total += chance
        if total > 1e100:
            for i in range(oldest, state + 1):
                chances[i] /= total
            while chances[oldest] == 0:
                oldest += 1
            total = 1.0
    for i in range(len(chances)):
        chances[i] /= total


@kernel
def _gather(
    centre: Floats,
    operators: int,
    first_total: int,
    lowest: Whole,
    starts: Whole,
    chances: Floats,
    most_calls: int,
    by_calls: Floats,
    redialling: Floats,
    leaks: Floats,
) -> None:
    """Add up P(n), J(n) and the dropped moves, which all start at an end of a diagonal."""
    for diagonal in range(len(lowest)):
        for state in range(starts[diagonal], starts[diagonal + 1]):
            j = lowest[diagonal] + state - starts[diagonal]
            calls = first_total + diagonal - j
            by_calls[calls - most_calls - 1] += chances[state]
            redialling[calls - most_calls - 1] += j * chances[state]
            if starts[diagonal] < state < starts[diagonal + 1] - 1:
                continue
            out = rates(centre, operators, j, calls)
            for move in range(len(STEPS)):
                to_j, to_calls = j + STEPS[move][0], calls + STEPS[move][1]
                if number(lowest, starts, to_j + to_calls - first_total, to_j) < 0:
                    side = MOST_CALLS if to_calls > most_calls else FEWEST_CALLS
                    side = FEWEST_REDIALLING if to_j < lowest[0] else side
                    side = MOST_REDIALLING if to_j > lowest[-1] else side
                    leaks[side] += chances[state] * out[move]
