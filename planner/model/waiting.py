"""What becomes of the attempts that are admitted to a queue served in order of arrival.

With v operators and hang-up rate θ, the caller at place m of the queue is answered with chance
a(m) = v / (v + m θ), and has then waited a sum of exponential times with rates v + θ, .., v + m θ. That sum
is at most T exactly when N >= m, where N counts the events by time T of a pure birth process with those
rates: negative binomial, or Poisson at θ = 0. So the caller is answered within T with chance
a(m) P(N >= m), and hangs up within T with chance 1 - E a(min(m, N)).
"""

import math

import numpy as np

from planner.model.centre import Floats
from planner.model.compiled import subroutine

_HUGE = 1e100  # where a term is rescaled, well before it can overflow
_SUMMED_PLACES = 1000  # past these, two terms of Euler-Maclaurin's formula give every digit


@subroutine
def waiting_flows(
    admitted: Floats, fewest_calls: int, operators: int, hang_up_rate: float, thresholds: Floats
) -> Floats:
    """[answered, waited, in_time_0, hung_up_in_time_0, in_time_1, ...], in the units of `admitted`.

    `admitted[i]` is the flow of admitted attempts that find `fewest_calls + i` calls in the centre.
    """
    first_place = fewest_calls - operators + 1
    at_once = queued = answered = waited = 0.0
    wait = _mean_wait(max(first_place - 1, 0), operators, hang_up_rate)
    for i in range(len(admitted)):
        if first_place + i <= 0:
            at_once += admitted[i]
            continue
        queued += admitted[i]
        if operators > 0:
            stage = 1 / (operators + (first_place + i) * hang_up_rate)
            wait += stage
            answered += admitted[i] * operators * stage
            waited += admitted[i] * operators * stage * wait
    flows = np.empty(2 + 2 * len(thresholds))
    flows[0], flows[1] = at_once + answered, waited
    for k in range(len(thresholds)):
        in_time, hung_up = _within(admitted, first_place, queued, operators, hang_up_rate, thresholds[k])
        flows[2 + 2 * k], flows[3 + 2 * k] = at_once + min(in_time, answered), hung_up
    return flows


@subroutine
def _mean_wait(place: int, operators: int, hang_up_rate: float) -> float:
    """The sum of 1 / (v + m θ) up to m = place; its far terms by the Euler-Maclaurin formula."""
    if operators == 0:
        return 0.0
    if hang_up_rate == 0:
        return place / operators
    wait = 0.0
    for m in range(1, min(place, _SUMMED_PLACES) + 1):
        wait += 1 / (operators + m * hang_up_rate)
    if place > _SUMMED_PLACES:
        near = operators + (_SUMMED_PLACES + 0.5) * hang_up_rate
        rise = (place - _SUMMED_PLACES) * hang_up_rate
        far = near + rise
        wait += math.log1p(rise / near) / hang_up_rate - hang_up_rate / 24 * (1 / near / near - 1 / far / far)
    return wait


@subroutine
def _within(
    admitted: Floats, first_place: int, queued: float, operators: int, hang_up_rate: float, threshold: float
) -> tuple[float, float]:
    """Of the `queued` flow, what is answered and what hangs up within the threshold: a sum over N."""
    if operators + hang_up_rate == 0 or queued == 0:
        return 0.0, 0.0
    time = min(threshold, _HUGE)
    span = -math.expm1(-hang_up_rate * time) / hang_up_rate if hang_up_rate > 0 else time
    log_scale = -(operators + hang_up_rate) * time  # P(N = m) = term * scale, as P(N = 0) may underflow
    term, scale = 1.0, math.exp(log_scale)
    beyond = -math.expm1(log_scale)  # P(N > m)
    answered = hung_up = in_time = hung_up_in_time = 0.0
    m, last_place = 0, first_place + len(admitted) - 1
    # Past the last place the sum goes on only if `beyond` has lost its digits by subtraction.
    while m < last_place or beyond < 1e-3:
        m += 1
        rate = operators + m * hang_up_rate
        ratio = rate * span / m
        term *= ratio
        if term > _HUGE:
            log_scale += math.log(term)
            term, scale = 1.0, math.exp(log_scale)
        chance, leaves = term * scale, m * hang_up_rate / rate
        if first_place <= m <= last_place:
            flow = admitted[m - first_place]
            answered += flow * operators / rate
            hung_up += flow * leaves
            queued = max(queued - flow, 0.0)
        in_time += chance * answered
        hung_up_in_time += chance * (hung_up + leaves * queued)
        beyond -= chance
        spent = chance * answered <= 1e-18 * in_time and chance * hung_up <= 1e-18 * hung_up_in_time
        if ratio < 1 and beyond < 1e-3 and (chance < 1e-300 or (m >= last_place and spent)):
            return in_time, hung_up_in_time
    return in_time + beyond * answered, hung_up_in_time + beyond * hung_up
