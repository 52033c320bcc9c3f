"""A region's steady state with every state kept, and the moves out of the region dropped."""

import numpy as np

from planner.model.centre import Centre, Floats, Whole
from planner.model.compiled import kernel
from planner.model.flows import blank_flows
from planner.model.queue.band import stationary
from planner.model.queue.diagonals import STEPS, Diagonals, number, rates
from planner.model.queue.measures import measure
from planner.model.queue.region import (
    HIGH_J,
    HIGH_N,
    LOW_J,
    LOW_N,
    SIDES,
    QueueProblem,
    Region,
    RegionSolution,
)


def eliminate(problem: QueueProblem, region: Region, layout: Diagonals) -> RegionSolution:
    centre, operators, thresholds = problem.centre, problem.operators, problem.thresholds
    order = layout.first_total, layout.lowest, layout.starts
    chances = stationary(centre, operators, layout)
    by_calls, redialling, leaks = np.zeros(region.shape[1]), np.zeros(region.shape[1]), np.zeros(len(SIDES))
    _gather(centre, operators, *order, chances, region.most_calls, by_calls, redialling, leaks)
    flows = blank_flows(1, len(thresholds))[0]
    measure(centre, operators, by_calls, redialling, region.fewest_calls, thresholds, flows)
    return RegionSolution(flows, leaks, lambda: _on_rectangle(chances, region, layout))


def _on_rectangle(chances: Floats, region: Region, layout: Diagonals) -> Floats:
    diagonal = np.repeat(np.arange(len(layout.lowest)), np.diff(layout.starts))
    j = np.arange(len(chances)) + (layout.lowest - layout.starts[:-1])[diagonal]
    rectangle = np.zeros(region.shape)
    rectangle[j - region.fewest_redialling, layout.first_total + diagonal - j - region.fewest_calls] = chances
    return rectangle


@kernel
def _gather(
    centre: Centre,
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
                    side = HIGH_N if to_calls > most_calls else LOW_N
                    side = LOW_J if to_j < lowest[0] else side
                    side = HIGH_J if to_j > lowest[-1] else side
                    leaks[side] += chances[state] * out[move]
