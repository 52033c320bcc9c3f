"""From the chances of the calls in the centre to the flows."""

import numpy as np

from planner.model import flows as f
from planner.model.centre import Centre, Floats
from planner.model.compiled import kernel
from planner.model.waiting import waiting_flows


@kernel
def measure(
    centre: Centre,
    operators: int,
    by_calls: Floats,
    redialling: Floats,
    fewest_calls: int,
    thresholds: Floats,
    flows: Floats,
) -> None:
    """Fill in one row of `flows`, all but its error, from P(n) and J(n) at n = fewest_calls and up."""
    load, rate, p, q = centre.load, centre.redial_rate, centre.loss_first, centre.loss_repeat
    admitted = np.empty(len(by_calls))
    busy = waiting = all_busy = mean_redialling = refused_first = refused_repeats = 0.0
    for i in range(len(by_calls)):
        calls = fewest_calls + i
        if calls >= operators + centre.places:
            p = q = 1.0
        admitted[i] = load * (1 - p) * by_calls[i] + rate * (1 - q) * redialling[i]
        refused_first += load * p * by_calls[i]
        refused_repeats += rate * q * redialling[i]
        mean_redialling += redialling[i]
        busy += min(calls, operators) * by_calls[i]
        if calls >= operators:
            all_busy += by_calls[i]
            waiting += (calls - operators) * by_calls[i]
    flows[f.VERDICT], flows[f.FIRST] = f.SOLVED, load
    flows[f.REPEATS], flows[f.REDIALLING] = rate * mean_redialling, mean_redialling
    flows[f.BUSY], flows[f.ALL_BUSY] = min(busy, float(operators)), min(all_busy, 1.0)
    flows[f.BLOCKED] = refused_first + refused_repeats
    flows[f.ABANDONED] = centre.hang_up_rate * waiting
    flows[f.GIVEN_UP] = centre.give_up_rate * mean_redialling
    leaving = refused_first * (1 - centre.redial_first) + refused_repeats * (1 - centre.redial_again)
    flows[f.UNSERVED] = leaving + flows[f.ABANDONED] * (1 - centre.redial_abandoned) + flows[f.GIVEN_UP]
    waits = waiting_flows(admitted, fewest_calls, operators, centre.hang_up_rate, thresholds)
    flows[f.ANSWERED], flows[f.WAITED] = waits[0], waits[1]
    for k in range(2 * len(thresholds)):
        flows[f.IN_TIME + k] = waits[2 + k]
