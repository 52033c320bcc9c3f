"""The inner loop of uniformization: steps of the jump chain on a window that follows the probability.

The arrays hold a box of states inside a border. Rows and columns are j and n or n and j, whichever makes
the rows longer; the moves are named as if the rows were j. Each row has a span (first, stop) of live cells,
which is (columns, 0) if it has none, and every other cell is 0.

Indices are unsigned in the long loops: numba's test for negative ones would keep them from vectorising.
"""

import numpy as np

from planner.model.carry.moves import ENTER, EXIT, EXIT_EACH, FINISH, HANG_UP, JOIN, LEAVE, RETURN
from planner.model.centre import Floats, Whole
from planner.model.compiled import kernel

BORDER = 2
INSIDE, OUT_OF_WORK = -1, -2
ROW_COST = 24  # starting on a row takes as long as this many cells
_CHECK_EVERY = 64


@kernel
def run_steps(
    chances: Floats,
    by_row: Floats,
    by_column: Floats,
    weights: Floats,
    sums: Floats,
    negligible: float,
    still: float,
    most_work: float,
) -> tuple[int, float, float, float]:
    """Add `weights[i, k]` times the chances after k steps to `sums[i]`. `chances` is used up.

    Cells under `negligible` are dropped from the ends of the rows. Once a step moves at most `still` of
    probability, its result stands for all later steps.

    Returns INSIDE, OUT_OF_WORK or the side by which probability left the box (0 to 3: first row, last row,
    first column, last column); the probability dropped; the last movement measured; and the cells worked on.
    """
    rows, columns = chances.shape
    old, new = chances, np.zeros((rows, columns))
    spans, stale = np.zeros((rows, 2), np.int64), np.zeros((rows, 2), np.int64)
    for row in range(rows):
        spans[row, 1] = stale[row, 0] = columns
    top, bottom, movement, work = 0, rows, np.inf, 0.0
    side, dropped = _trim(old, spans, top, bottom, negligible)
    for step in range(weights.shape[1]):
        if side != INSIDE or work > most_work:
            return OUT_OF_WORK if side == INSIDE else side, dropped, movement, work
        while not (spans[top, 1] or stale[top, 1]):
            top += 1
        while not (spans[bottom - 1, 1] or stale[bottom - 1, 1]):
            bottom -= 1
        for i in range(len(sums)):
            weight = weights[i, step:].sum() if movement <= still else weights[i, step]
            if weight > 0:
                _add(sums[i], weight, old, spans, top, bottom)
        if movement <= still:
            break
        top, bottom = top - 1, bottom + 1
        work += _widen(spans, stale, top, bottom)
        _step(old, new, by_row, by_column, stale, top, bottom)
        if step % _CHECK_EVERY == 0:
            movement = _distance(old, new, stale, top, bottom)
        old, new, spans, stale = new, old, stale, spans
        side, cut = _trim(old, spans, top, bottom, negligible)
        dropped += cut
    return INSIDE, dropped, movement, work


@kernel
def _widen(spans: Whole, stale: Whole, top: int, bottom: int) -> int:
    """Widen the spans of the array to be overwritten to all that one step reaches, and give its cost."""
    work = 0
    for row in range(top, bottom):
        stale[row, 0] = min(stale[row, 0], min(spans[row - 1, 0], spans[row, 0], spans[row + 1, 0]) - 1)
        stale[row, 1] = max(stale[row, 1], max(spans[row - 1, 1], spans[row, 1], spans[row + 1, 1]) + 1)
        work += max(stale[row, 1] - stale[row, 0], 0) + ROW_COST
    return work


@kernel
def _step(
    old: Floats, new: Floats, by_row: Floats, by_column: Floats, spans: Whole, top: int, bottom: int
) -> None:
    one = np.uint64(1)
    for row in range(np.uint64(top), np.uint64(bottom)):
        above, below = row - one, row + one
        enter, finish = by_row[ENTER, row], by_row[FINISH, row]
        exit_, exit_each = by_row[EXIT, row], by_row[EXIT_EACH, row]
        join, hang_up = by_row[JOIN, above], by_row[HANG_UP, above]
        leave, return_ = by_row[LEAVE, below], by_row[RETURN, below]
        for at in range(np.uint64(spans[row, 0]), np.uint64(spans[row, 1])):
            left, right = at - one, at + one
            new[row, at] = (
                (1 - exit_ * by_column[EXIT, at] - exit_each * by_column[EXIT_EACH, at]) * old[row, at]
                + enter * by_column[ENTER, left] * old[row, left]
                + finish * by_column[FINISH, right] * old[row, right]
                + join * by_column[JOIN, at] * old[above, at]
                + hang_up * by_column[HANG_UP, right] * old[above, right]
                + leave * by_column[LEAVE, at] * old[below, at]
                + return_ * by_column[RETURN, left] * old[below, left]
            )


@kernel
def _trim(chances: Floats, spans: Whole, top: int, bottom: int, negligible: float) -> tuple[int, float]:
    """Shorten the spans. Returns a side where one is still in the border, and the probability dropped."""
    rows, columns = chances.shape
    side, dropped = INSIDE, 0.0
    for row in range(top, bottom):
        first, stop = spans[row, 0], spans[row, 1]
        while first < stop and chances[row, first] < negligible:
            dropped += chances[row, first]
            chances[row, first] = 0.0
            first += 1
        while first < stop and chances[row, stop - 1] < negligible:
            stop -= 1
            dropped += chances[row, stop]
            chances[row, stop] = 0.0
        if first >= stop:
            first, stop = columns, 0
        elif row < BORDER or row >= rows - BORDER:
            side = int(row >= BORDER)
        elif first < BORDER or stop > columns - BORDER:
            side = 2 + int(first >= BORDER)
        spans[row, 0], spans[row, 1] = first, stop
    return side, dropped


@kernel
def _add(total: Floats, weight: float, chances: Floats, spans: Whole, top: int, bottom: int) -> None:
    for row in range(np.uint64(top), np.uint64(bottom)):
        for at in range(np.uint64(spans[row, 0]), np.uint64(spans[row, 1])):
            total[row, at] += weight * chances[row, at]


@kernel
def _distance(old: Floats, new: Floats, spans: Whole, top: int, bottom: int) -> float:
    distance = 0.0
    for row in range(top, bottom):
        for at in range(spans[row, 0], spans[row, 1]):
            distance += abs(new[row, at] - old[row, at])
    return distance
