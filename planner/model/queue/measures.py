"""From the chances of the calls in the centre to the flows."""

import numpy as np

from planner.model.centre import (
    GIVE_UP_RATE,
    HANG_UP_RATE,
    LOAD,
    LOSS_FIRST,
    LOSS_REPEAT,
    PLACES,
    REDIAL_ABANDONED,
    REDIAL_AGAIN,
    REDIAL_FIRST,
    REDIAL_RATE,
    Floats,
)
from planner.model.compiled import kernel
from planner.model.flows import (
    ABANDONED,
    ALL_BUSY,
    ANSWERED,
    BLOCKED,
    BUSY,
    FIRST,
    GIVEN_UP,
    IN_TIME,
    REDIALLING,
    REPEATS,
    SOLVED,
    UNSERVED,
    VERDICT,
    WAITED,
)
from planner.model.waiting import waiting_flows


@kernel
def measure(
    centre: Floats,
    operators: int,
    by_calls: Floats,
    redialling: Floats,
    fewest_calls: int,
    thresholds: Floats,
    flows: Floats,
) -> None:
    """Fill in one row of `flows`, all but its error, from P(n) and J(n) at n = fewest_calls and up."""
    load, rate, p, q = centre[LOAD], centre[REDIAL_RATE], centre[LOSS_FIRST], centre[LOSS_REPEAT]
    admitted = np.empty(len(by_calls))
    busy = waiting = all_busy = mean_redialling = refused_first = refused_repeats = 0.0
    for i in range(len(by_calls)):
        calls = fewest_calls + i
        if calls >= operators + centre[PLACES]:
            p = q = 1.0
        admitted[i] = load * (1 - p) * by_calls[i] + rate * (1 - q) * redialling[i]
        refused_first += load * p * by_calls[i]
        refused_repeats += rate * q * redialling[i]
        mean_redialling += redialling[i]
        busy += min(calls, operators) * by_calls[i]
        if calls >= operators:
            all_busy += by_calls[i]
            waiting += (calls - operators) * by_calls[i]
    flows[VERDICT], flows[FIRST], flows[REPEATS], flows[REDIALLING] = (
        SOLVED,
        load,
        rate * mean_redialling,
        mean_redialling,
    )
    flows[BUSY], flows[ALL_BUSY] = min(busy, operators), min(all_busy, 1.0)
    flows[BLOCKED] = refused_first + refused_repeats
    flows[ABANDONED] = centre[HANG_UP_RATE] * waiting
    flows[GIVEN_UP] = centre[GIVE_UP_RATE] * mean_redialling
    leaving = refused_first * (1 - centre[REDIAL_FIRST]) + refused_repeats * (1 - centre[REDIAL_AGAIN])
    flows[UNSERVED] = min(leaving + flows[ABANDONED] * (1 - centre[REDIAL_ABANDONED]) + flows[GIVEN_UP], load)
    waits = waiting_flows(admitted, fewest_calls, operators, centre[HANG_UP_RATE], thresholds)
    flows[ANSWERED], flows[WAITED] = waits[0], waits[1]
    for k in range(2 * len(thresholds)):
        flows[IN_TIME + k] = waits[2 + k]


def losses(flows: Floats) -> float:
    """The numerator of the loss ratio."""
    return float(flows[BLOCKED] + flows[ABANDONED] + flows[GIVEN_UP])


def attempts(flows: Floats) -> float:
    return float(flows[FIRST] + flows[REPEATS])
