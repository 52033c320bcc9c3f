"""A segment by uniformization: a jump chain takes its steps at the times of a Poisson flow."""

import math

import numpy as np

from planner.model.carry.moves import EXIT, EXIT_EACH, TRANSPOSED
from planner.model.carry.segment import Conditions, Segment, Setback
from planner.model.carry.stepping import BORDER, INSIDE, OUT_OF_WORK, ROW_COST, run_steps
from planner.model.carry.window import Box
from planner.model.centre import Distribution, Floats

_MOST_STEPS = 8192  # on average; the Poisson tail adds a tenth to these, and more to fewer
_MOST_WORK = 2e9


def fastest_rate(conditions: Conditions, box: Box) -> float:
    """A little over the highest rate out of any state of the box, so that the jump chain is not periodic."""
    by_level, by_calls = box.factors(conditions.centre, conditions.operators)
    return 1.01 * float((by_calls[EXIT] + by_level[EXIT_EACH, -1] * by_calls[EXIT_EACH]).max()) + 1e-9


def step_cost(start: Distribution) -> float:
    return float(np.count_nonzero(start.chances) + ROW_COST * (min(start.chances.shape) + 2))


def uniformized_segment(
    conditions: Conditions, start: Distribution, box: Box, longest: float, left: float
) -> Segment | Setback:
    """Go on for up to `longest`, or through all the time `left` if the chain turns out to be steady.

    A step of a Markov chain never moves more probability than the step before it. So if one moves d, all the
    steps left move at most d times their number, however slowly the chain mixes: that is the test.
    """
    rate = fastest_rate(conditions, box)
    duration = min(longest, min(_MOST_STEPS, _MOST_WORK / 4 / step_cost(start)) / rate)
    allowance = conditions.allowance_for(duration)
    weights = _poisson_weights(rate * duration, allowance / 16)
    steps_left = rate * left + weights.shape[1]
    still = conditions.allowance / 2 / steps_left
    negligible = allowance / (4 * weights.shape[1] * (box.levels + box.width))

    frame = box.padded(BORDER)
    chances = frame.filled(start)
    by_row, by_column = frame.factors(conditions.centre, conditions.operators)
    turned = start.chances.shape[0] > start.chances.shape[1]
    if turned:
        chances, by_row, by_column = chances.T.copy(), by_column[TRANSPOSED], by_row[TRANSPOSED]
    sums = np.zeros((2, *chances.shape))
    side, dropped, movement, work = run_steps(
        chances, by_row / rate, by_column, weights, sums, negligible, still, _MOST_WORK
    )
    work += frame.cells
    if side != INSIDE:
        return Setback(None if side == OUT_OF_WORK else (side + 2 * turned) % 4, work)

    end, mean = (sums.transpose(0, 2, 1) if turned else sums)[:, BORDER:-BORDER, BORDER:-BORDER]
    error = dropped + allowance / 16
    if movement <= still:
        mean = (duration * mean + (left - duration) * end) / left
        duration, error = left, error + movement * steps_left
    return Segment(duration, box.holding(end), box.holding(mean), error, work)


def _poisson_weights(mean: float, tail: float) -> Floats:
    """For each k, the chance of k steps by the end, and the share of the time spent after just k steps.

    The tails left out hold under `tail`, by Bernstein's inequality.
    """
    exponent = math.log(2 / min(tail, 1e-6))
    spread = math.sqrt(2 * exponent * mean)
    first, mode, last = max(int(mean - spread), 0), int(mean), math.ceil(mean + spread + 2 * exponent / 3)
    weights = np.zeros((2, last + 1))
    ending, lasting = weights
    ending[mode] = 1.0
    ending[mode + 1 :] = (mean / np.arange(mode + 1, last + 1)).cumprod()
    ending[first:mode] = (np.arange(mode, first, -1) / mean).cumprod()[::-1]
    lasting[:-1] = ending[:0:-1].cumsum()[::-1]
    weights /= weights.sum(axis=1, keepdims=True)
    return weights
