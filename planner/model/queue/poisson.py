"""Redials taken as a Poisson flow, which leaves a chain in one dimension.

That is exact where congestion makes nobody redial: the losses p and q then feed an infinite-server queue,
whose output is Poisson and independent of its state. Elsewhere it is a first guess.
"""

import math

import numpy as np

from planner.model import flows as f
from planner.model.centre import Centre, Floats, Whole
from planner.model.compiled import kernel, subroutine
from planner.model.queue.chain import UNDERFLOW, chain
from planner.model.queue.measures import measure
from planner.model.queue.stability import base_redialling, has_steady_state, leaving_rate, offered

_SMALL = 1e-20  # a state this much rarer than the likeliest changes no digit of a double
_ROUNDING = 1e-15  # relative, for each state of the chain
_UNSEEN = 1e-100  # congestion rarer than this is not followed into its redials
_UNSEEN_ERROR = 1e-90  # what it could add to the loss ratio, even if each such caller rang 1e10 times


@kernel
def poisson_flows(centres: Floats, all_operators: Whole, thresholds: Floats, all_flows: Floats) -> None:
    """Fill in the flows, which come blank. ERROR is infinite in the rows that are only a guess."""
    for row in range(len(centres)):
        c, operators, flows = centres[row], all_operators[row], all_flows[row]
        centre = Centre(c[0], c[1], c[2], c[3], c[4], c[5], c[6], c[7], c[8], c[9])
        if not has_steady_state(centre, operators):
            flows[f.VERDICT] = f.NO_STEADY_STATE
            continue
        is_erlang_c, has_feedback = _kind(centre, operators)
        mean_redialling, error = base_redialling(centre), 0.0
        if has_feedback:
            mean_redialling, error = _balanced_redialling(centre, operators)
        flow, places = offered(centre, mean_redialling), 0.0 if is_erlang_c else centre.places
        by_calls, fewest = chain(flow, operators, places, centre.hang_up_rate, _SMALL, UNDERFLOW)
        if math.isnan(by_calls[0] + mean_redialling):
            flows[f.VERDICT] = f.PAST_LIMIT
            continue
        free = _fold_tail(by_calls, fewest, operators, flow) if is_erlang_c else 0.0
        redialling = np.empty(len(by_calls))
        for i in range(len(by_calls)):
            redialling[i] = mean_redialling * by_calls[i]
        measure(centre, operators, by_calls, redialling, fewest, thresholds[row], flows)
        if is_erlang_c:  # those who wait do so for an exponential time
            flows[f.WAITED] = flow * flows[f.ALL_BUSY] / (operators - flow)
            for k in range(thresholds.shape[1]):
                in_time = -math.expm1((flow - operators) * thresholds[row, k])
                flows[f.IN_TIME + 2 * k] = flow * min(free + flows[f.ALL_BUSY] * in_time, 1.0)
        lost = flows[f.BLOCKED] + flows[f.ABANDONED] + flows[f.GIVEN_UP]
        if lost > 0:
            error += lost / (centre.load + flows[f.REPEATS]) * _ROUNDING * (len(by_calls) + 8)
        flows[f.ERROR], flows[f.IS_ESTIMATE] = error, has_feedback


@subroutine
def _kind(centre: Centre, operators: int) -> tuple[bool, bool]:
    """Whether the queue is Erlang C's, which never fills, and whether congestion makes anybody redial."""
    flow = offered(centre, base_redialling(centre))
    if centre.hang_up_rate == 0 and flow < operators and (flow / operators) ** centre.places < UNDERFLOW:
        return True, False
    refusals_return = centre.redial_first > 0 and centre.places < math.inf
    return False, flow > 0 and (refusals_return or centre.hang_up_rate * centre.redial_abandoned > 0)


@subroutine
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
def drift(centre: Centre, operators: int, mean_redialling: float) -> float:
    """How fast the number redialling would grow, were it held still while the queue settles."""
    places, hang_up_rate = centre.places, centre.hang_up_rate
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
    leaving_when_full = centre.give_up_rate + centre.redial_rate * (1 - centre.redial_again)
    return float(
        room * leaving_rate(centre) * (base_redialling(centre) - mean_redialling)
        + full * (centre.load * centre.redial_first - mean_redialling * leaving_when_full)
        + waiting * hang_up_rate * centre.redial_abandoned
    )


@subroutine
def _balanced_redialling(centre: Centre, operators: int) -> tuple[float, float]:
    """The root of `drift`, NaN when past the limit; and the error of taking redials for a Poisson flow.

    The root is bracketed, and then found by the Illinois method to seven digits: it is only a guess.
    """
    low = high = base_redialling(centre)
    at_low = at_high = drift(centre, operators, low)
    if at_low < centre.load * (_UNSEEN + _SMALL * centre.loss_first):
        return low, _UNSEEN_ERROR
    step = 2 * at_low / (centre.redial_rate + centre.give_up_rate)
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
    return math.nan if math.isnan(at_high) else high, math.inf
