"""Redials taken as a Poisson flow, which leaves a chain in one dimension.

That is exact where congestion makes nobody redial: the losses p and q then feed an infinite-server queue,
whose output is Poisson and independent of its state. Elsewhere it is a first guess.
"""

import math

import numpy as np

from planner.model.centre import (
    GIVE_UP_RATE,
    HANG_UP_RATE,
    LOAD,
    LOSS_FIRST,
    PLACES,
    REDIAL_ABANDONED,
    REDIAL_AGAIN,
    REDIAL_FIRST,
    REDIAL_RATE,
    Floats,
    Whole,
)
from planner.model.compiled import kernel
from planner.model.flows import (
    ABANDONED,
    ALL_BUSY,
    BLOCKED,
    ERROR,
    GIVEN_UP,
    IN_TIME,
    IS_ESTIMATE,
    NO_STEADY_STATE,
    PAST_LIMIT,
    REPEATS,
    VERDICT,
    WAITED,
)
from planner.model.queue.chain import UNDERFLOW, chain
from planner.model.queue.measures import measure
from planner.model.queue.stability import base_redialling, has_steady_state, leaving_rate, offered

_SMALL = 1e-20
_ROUNDING = 1e-15  # relative, for each state of the chain
_UNSEEN = 1e-100  # congestion rarer than this is not followed into its redials


@kernel
def poisson_flows(centres: Floats, operators: Whole, thresholds: Floats, flows: Floats) -> None:
    """Fill in `flows`, which come blank. ERROR is infinite in the rows that are only a guess."""
    for row in range(len(centres)):
        if has_steady_state(centres[row], operators[row]):
            _solve_row(centres[row], operators[row], thresholds[row], flows[row])
        else:
            flows[row, VERDICT] = NO_STEADY_STATE


@kernel
def _solve_row(centre: Floats, operators: int, thresholds: Floats, flows: Floats) -> None:
    mean_redialling = base_redialling(centre)
    flow = offered(centre, mean_redialling)
    never_full = flow < operators and (flow / operators) ** centre[PLACES] < UNDERFLOW
    geometric = centre[HANG_UP_RATE] == 0 and never_full
    refusals_return = centre[REDIAL_FIRST] > 0 and math.isfinite(centre[PLACES]) and not geometric
    feedback = flow > 0 and (refusals_return or centre[HANG_UP_RATE] * centre[REDIAL_ABANDONED] > 0)
    unseen = centre[LOAD] * (_UNSEEN + _SMALL * centre[LOSS_FIRST])
    guess = feedback and not drift(centre, operators, mean_redialling) < unseen
    if guess:
        mean_redialling = _balanced_redialling(centre, operators)
        flow = offered(centre, mean_redialling)
    places = 0.0 if geometric else centre[PLACES]
    by_calls, fewest = chain(flow, operators, places, centre[HANG_UP_RATE], _SMALL, UNDERFLOW)
    if math.isnan(by_calls[0] + mean_redialling):
        flows[VERDICT] = PAST_LIMIT
        return
    free = _fold_tail(by_calls, fewest, operators, flow) if geometric else 0.0
    redialling = np.empty(len(by_calls))
    for i in range(len(by_calls)):
        redialling[i] = mean_redialling * by_calls[i]
    measure(centre, operators, by_calls, redialling, fewest, thresholds, flows)
    if geometric:  # Erlang C: those who wait do so for an exponential time
        flows[WAITED] = flow * flows[ALL_BUSY] / (operators - flow)
        for k in range(len(thresholds)):
            in_time = -math.expm1((flow - operators) * thresholds[k])
            flows[IN_TIME + 2 * k] = flow * min(free + flows[ALL_BUSY] * in_time, 1.0)
    lost = flows[BLOCKED] + flows[ABANDONED] + flows[GIVEN_UP]
    rounding = lost / (centre[LOAD] + flows[REPEATS]) * _ROUNDING * (len(by_calls) + 8) if lost > 0 else 0.0
    flows[ERROR] = math.inf if guess else rounding + (1e10 * _UNSEEN if feedback else 0.0)
    flows[IS_ESTIMATE] = 1.0 if feedback else 0.0


@kernel
def _fold_tail(by_calls: Floats, fewest: int, operators: int, flow: float) -> float:
    """Let the last of Erlang B's states stand for all the longer queues too; return P(n < v)."""
    if fewest + len(by_calls) <= operators:
        return 1.0
    free = 0.0
    for i in range(len(by_calls) - 1):
        free += by_calls[i]
    by_calls[-1] *= operators / (operators - flow)
    total = free + by_calls[-1]
    for i in range(len(by_calls)):
        by_calls[i] /= total
    return float(free / total)


@kernel
def drift(centre: Floats, operators: int, mean_redialling: float) -> float:
    """How fast a crowd of redialling callers would grow, were its size held while the queue settles."""
    places, hang_up_rate = centre[PLACES], centre[HANG_UP_RATE]
    by_calls, fewest = chain(
        offered(centre, mean_redialling), operators, places, hang_up_rate, _SMALL, _UNSEEN * _SMALL
    )
    room = full = waiting = 0.0
    for i in range(len(by_calls)):
        waiting += max(fewest + i - operators, 0) * by_calls[i]
        if fewest + i < operators + places:
            room += by_calls[i]
        else:
            full += by_calls[i]
    leaving_when_full = centre[GIVE_UP_RATE] + centre[REDIAL_RATE] * (1 - centre[REDIAL_AGAIN])
    return float(
        room * leaving_rate(centre) * (base_redialling(centre) - mean_redialling)
        + full * (centre[LOAD] * centre[REDIAL_FIRST] - mean_redialling * leaving_when_full)
        + waiting * hang_up_rate * centre[REDIAL_ABANDONED]
    )


@kernel
def _balanced_redialling(centre: Floats, operators: int) -> float:
    """The root of `drift`, bracketed and then found by the Illinois method; NaN when past the limit."""
    low = high = base_redialling(centre)
    at_low = at_high = drift(centre, operators, low)
    step = 2 * at_low / (centre[REDIAL_RATE] + centre[GIVE_UP_RATE])
    while at_high > 0:
        low, at_low, high, step = high, at_high, high + step, 4 * step
        at_high = drift(centre, operators, high)
    while abs(high - low) > 1e-7 * high and abs(at_high) > 0:
        middle = high - at_high / (at_high - at_low) * (high - low)
        if abs(middle - high) <= 1e-9 * high:
            break
        at_middle = drift(centre, operators, middle)
        low, at_low = (low, at_low / 2) if (at_middle > 0) == (at_high > 0) else (high, at_high)
        high, at_high = middle, at_middle
    return math.nan if math.isnan(at_high) else high
