"""A segment by the Chebyshev series of the matrix exponential.

With no rate out of a state above Λ, and P = 1 + Q / Λ the jump chain, exp(Q t) = exp(z (P - 1)) at
z = Λ t. That is the sum over k of 2 exp(-z) I(k, z) T(k, P), with I a Bessel function and the first term
halved. Uniformization, the series in powers of P, takes z terms; this one takes about 10 √z.

The price is that the terms have signs, and grow while the probability drifts. So their size is watched: it
tells when to stop, and how many digits cancel. A segment in which too many would is given up as too long.
"""

import functools
import itertools
import math
from typing import NamedTuple

import numpy as np

from planner.model.carry.moves import (
    ENTER,
    EXIT,
    EXIT_EACH,
    FINISH,
    HANG_UP,
    JOIN,
    LEAVE,
    RETURN,
    STEPS,
    TRANSPOSED,
)
from planner.model.carry.segment import Conditions, Segment, Setback
from planner.model.carry.window import within_reach
from planner.model.centre import Distribution, Flags, Floats, Whole
from planner.model.compiled import kernel

_ROUNDING = math.ulp(1.0)
_HARMLESS_GROWTH = 1e3  # of the terms: three of sixteen digits may cancel at any tolerance
_ROW_COST = 24  # starting on a row takes as long as this many cells
_SETUP_COST = 30  # for each state of the box, in updates
_TERMS = 10  # times √z
_Z_STEP = 1.03  # Λ is rounded up so that z is a power of this, and segments can share their weights
_LOOKS = 24  # at the size of the terms, in a whole series: each costs as much as a few terms
_DEPTH = 100  # weights are prepared down to exp(-100), enough for 16 digits of growth and accuracy together
_UP, _RIGHT = np.array(STEPS).T[:, :, None]
_NORMAL = 1e-200  # added to every cell: numbers near underflow are many times slower on some processors


class _SummedSeries(NamedTuple):
    sums: Floats  # the chances at the end, and their mean over time
    work: float
    growth: float  # the terms' sizes added up, where probabilities would add up to 1
    rest: float  # the size of the terms left out


def series_segment(
    conditions: Conditions, start: Distribution, room: Whole, duration: float, most_work: float
) -> Segment | Setback:
    """Only the states within `room` of the start are worked on. Probability that leaves them is lost."""
    box, allowance = conditions.box(start, room), conditions.allowance_for(duration)
    frame, inside = box.padded(1), np.s_[..., 1:-1, 1:-1]
    by_level, by_calls = frame.factors(conditions.centre, conditions.operators)
    live = np.zeros((frame.levels, frame.width), bool)
    live[inside] = within_reach(start, box, room)
    rate = float((by_level[EXIT:].T @ by_calls[EXIT:]).max(where=live, initial=1e-9))
    z = _Z_STEP ** math.ceil(math.log(rate * duration, _Z_STEP))
    if _TERMS * math.sqrt(z) * np.count_nonzero(live) > most_work:
        return Setback(None, _SETUP_COST * live.size)
    small = allowance / 32
    series = _summed(frame.filled(start), live, by_level * (2 * duration / z), by_calls, z, small)
    if not series.rest <= small:
        return Setback(None, series.work)
    leaks = duration * _flows_out(series.sums[1], live, by_level, by_calls)
    if leaks.sum() > allowance / 2:
        return Setback(int(leaks.argmax()), series.work)
    end, mean = np.maximum(series.sums[inside], 0)
    error = leaks.sum() + 2 * series.rest + _ROUNDING * series.growth
    return Segment(duration, box.holding(end), box.holding(mean), error, series.work)


def _summed(
    chances: Floats, live: Flags, by_row: Floats, by_column: Floats, z: float, small: float
) -> _SummedSeries:
    """Stops once the rest is `small`, or the terms have grown so large that rounding would not be."""
    if len(chances) > chances.shape[1]:  # long rows vectorise best
        turned = _summed(chances.T, live.T, by_column[TRANSPOSED], by_row[TRANSPOSED], z, small)
        return turned._replace(sums=turned.sums.transpose(0, 2, 1))
    weights, first = _weights(z), live.argmax(axis=1)
    chain = np.array([first, first + live.sum(axis=1)]), by_row, by_column
    terms, sums = np.zeros((2, 2, *chances.shape))
    terms[1] = chances
    _add_terms(terms, *chain, weights[:1], sums)  # 2 P T(0), which is twice T(1)
    terms[1], terms[0] = terms[0] / 2, chances
    sums[:] = weights[0, :, None, None] * terms[0] + weights[1, :, None, None] * terms[1]
    remaining = np.append(weights[::-1, 0].cumsum()[::-1], 0)
    stride = 2 * max(len(weights) // (2 * _LOOKS), 4)
    growth, rest, done = 1.0, math.inf, 2
    while (
        rest > small and growth < max(_HARMLESS_GROWTH, small / _ROUNDING) and done + stride <= len(weights)
    ):
        _add_terms(terms, *chain, weights[done : done + stride], sums)
        size, done = float(np.abs(terms[1]).sum()), done + stride
        growth += (size - 1) * (remaining[done - stride] - remaining[done])
        rest = size * remaining[done]
    work = done * (np.count_nonzero(live) + _ROW_COST * len(live)) + _SETUP_COST * live.size
    return _SummedSeries(sums, float(work), growth, rest)


@functools.lru_cache(64)
def _weights(z: float) -> Floats:
    """For each term, its weight in the chances at the end, and in their mean over time.

    The ratios of the Bessel functions come from their recurrence, run downwards. Integrating the
    recurrence of their derivatives makes each weight of the mean a double sum of the later ones of the end.
    """
    last = math.ceil(math.sqrt(2 * _DEPTH * z)) + _DEPTH // 3
    ratios = itertools.accumulate(range(last, 0, -1), lambda ratio, k: z / (2 * k + z * ratio), initial=0.0)
    weights = np.zeros((last + 1, 2))
    weights[:, 0] = np.array([*ratios, 1.0][:0:-1]).cumprod()
    weights[:-1, 1] = weights[:0:-1, 0].cumsum().cumsum()[::-1]
    weights[0] /= 2
    weights /= weights.sum(axis=0)
    return weights


def _flows_out(chances: Floats, live: Flags, by_level: Floats, by_calls: Floats) -> Floats:
    """The flow of probability out of the live states, by the side on which more room would keep it in."""
    levels, width = live.shape
    neighbours = [live[1 + up : levels - 1 + up, 1 + right : width - 1 + right] for up, right in STEPS]
    at_edge = live[1:-1, 1:-1] & ~np.logical_and.reduce(neighbours)
    level, calls = np.add(np.divmod(np.flatnonzero(at_edge), width - 2), 1)
    flows = chances[level, calls] * by_level[: len(STEPS), level] * by_calls[: len(STEPS), calls]
    sides = np.where(live[level + _UP, calls], 2 + (_RIGHT > 0), _UP > 0)
    return np.abs(np.bincount(sides.ravel(), (flows * ~live[level + _UP, calls + _RIGHT]).ravel(), 4))


@kernel
def _add_terms(
    terms: Floats, spans: Whole, by_row: Floats, by_column: Floats, weights: Floats, sums: Floats
) -> None:
    """Add an even number of terms T(k+1) = 2 P T(k) - T(k-1), the k-th to `sums[i]` with `weights[k, i]`.

    `terms` holds the last but one and the last, before and after, each a box of states inside a border of
    zeros. The factors give the rates of 2 P, and the moves are named as if the rows were j. Only the span
    (first, stop) of each row is worked on. Indices are unsigned, or the loops would not vectorise.
    """
    one, rows = np.uint64(1), np.uint64(terms.shape[1])
    end, mean = sums[0], sums[1]
    for k in range(len(weights)):
        new, old = terms[k % 2], terms[1 - k % 2]
        for row in range(one, rows - one):
            above, below = row - one, row + one
            first, stop = np.uint64(spans[0, row]), np.uint64(spans[1, row])
            enter, finish = by_row[ENTER, row], by_row[FINISH, row]
            exit_, exit_each = by_row[EXIT, row], by_row[EXIT_EACH, row]
            join, hang_up = by_row[JOIN, above], by_row[HANG_UP, above]
            leave, return_ = by_row[LEAVE, below], by_row[RETURN, below]
            for at in range(first, stop):
                left, right = at - one, at + one
                new[row, at] = (
                    (_NORMAL - new[row, at])
                    + (2 - exit_ * by_column[EXIT, at] - exit_each * by_column[EXIT_EACH, at]) * old[row, at]
                    + enter * by_column[ENTER, left] * old[row, left]
                    + finish * by_column[FINISH, right] * old[row, right]
                    + join * by_column[JOIN, at] * old[above, at]
                    + hang_up * by_column[HANG_UP, right] * old[above, right]
                    + leave * by_column[LEAVE, at] * old[below, at]
                    + return_ * by_column[RETURN, left] * old[below, left]
                )
            if k % 2:  # two terms at a time, to halve the traffic to the sums
                a, b, c, d = weights[k - 1, 0], weights[k, 0], weights[k - 1, 1], weights[k, 1]
                for at in range(first, stop):
                    end[row, at] += a * old[row, at] + b * new[row, at]
                    mean[row, at] += c * old[row, at] + d * new[row, at]
