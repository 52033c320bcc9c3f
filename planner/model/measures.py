"""From flows to the shares and means that users read. Times are still in handle times."""

import math

import numpy as np

from planner.model import flows as f
from planner.model.centre import Floats
from planner.model.compiled import kernel, subroutine

MEASURES = (
    "loss_ratio",
    "blocked_share",
    "abandon_share",
    "unserved_share",
    "occupancy",
    "busy_operators",
    "all_busy",
    "attempts",
    "redialling",
    "repeat_share",
    "redials_per_call",
    "mean_answer_wait",
    "error_bound",
)
"""The columns of `measures_of`; a service level for each threshold comes after them."""

LOSS_RATIO, OCCUPANCY, MEAN_WAIT = map(MEASURES.index, ("loss_ratio", "occupancy", "mean_answer_wait"))
SERVICE_LEVEL = len(MEASURES)
OVER_ATTEMPTS, OVER_ANSWERED, WITHOUT_SHORT_ABANDONS = 0.0, 1.0, 2.0  # as in SERVICE_LEVEL_BASES


def measures_of(flows: Floats, servers: Floats, basis: Floats) -> Floats:
    """NaN in the rows that are not solved. With no attempts, nothing is lost and nobody is answered late."""
    measures = np.empty((len(flows), SERVICE_LEVEL + (flows.shape[1] - f.IN_TIME) // 2))
    _measure(
        np.ascontiguousarray(flows), np.ascontiguousarray(servers), np.ascontiguousarray(basis), measures
    )
    return measures


@kernel
def _measure(all_flows: Floats, servers: Floats, basis: Floats, measures: Floats) -> None:
    for row in range(len(measures)):
        flows, out = all_flows[row], measures[row]
        attempts = flows[f.FIRST] + flows[f.REPEATS]
        values = (
            _share(flows[f.BLOCKED] + flows[f.ABANDONED] + flows[f.GIVEN_UP], attempts),  # π_c (9)
            min(_share(flows[f.BLOCKED], attempts), 1.0),
            _share(flows[f.ABANDONED], attempts),
            _share(flows[f.UNSERVED], flows[f.FIRST]),
            min(_share(flows[f.BUSY], servers[row]), 1.0),
            flows[f.BUSY],
            flows[f.ALL_BUSY],
            attempts,
            flows[f.REDIALLING],
            _share(flows[f.REPEATS], attempts),
            _share(flows[f.REPEATS], flows[f.FIRST]),
            flows[f.WAITED] / flows[f.ANSWERED] if attempts else 0.0,
            flows[f.ERROR],
        )
        for column in range(len(out)):
            if flows[f.VERDICT] != f.SOLVED:
                out[column] = math.nan
            elif column < SERVICE_LEVEL:
                out[column] = values[column]
            else:
                out[column] = _service_level(flows, 2 * (column - SERVICE_LEVEL), basis[row])


@subroutine
def _share(part: float, whole: float) -> float:
    if whole == 0:
        return 0.0 if part == 0 else math.nan
    return part / whole


@subroutine
def _service_level(flows: Floats, offset: int, basis: float) -> float:
    counted = flows[f.FIRST] + flows[f.REPEATS]
    if counted == 0:
        return 1.0
    if basis == OVER_ANSWERED:
        counted = flows[f.ANSWERED]
    elif basis == WITHOUT_SHORT_ABANDONS:
        counted -= flows[f.HUNG_UP_IN_TIME + offset]
    return min(flows[f.IN_TIME + offset] / counted, 1.0) if counted > 0 else 0.0
