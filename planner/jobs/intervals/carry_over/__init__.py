"""Staff, evaluate and redirect with the backlog followed from each interval into the next."""

import functools
import threading
from collections.abc import Callable, Sequence
from concurrent.futures import CancelledError
from dataclasses import replace
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from planner.errors import InputError
from planner.jobs.intervals.batch import Batch, Columns, add_note
from planner.jobs.intervals.carry_over.cautions import warn_of_waiting_calls
from planner.jobs.intervals.carry_over.order import RowOrder, order_of, start_of
from planner.jobs.intervals.checked import Intervals
from planner.jobs.parallel import Progress, Workers
from planner.settings.results import SKIPPED
from planner.wording import column_option, option

_OPENINGS = {"steady": "its own steady state", "empty": "an empty centre"}
_OTHER_OPENINGS = {
    "capped": "The busiest days have no steady state, so they open as the centre would be just short of "
    "overload.",
    "empty": "This interval has no steady state to open with, so it starts from an empty centre.",
}
RunSolver: TypeAlias = Callable[[bool, Callable[[], None], Batch], Columns]
"""Takes whether the run opens steady, what to call after each row, and the run."""


def followed(
    intervals: Intervals, batch: Batch, solver: RunSolver, opening: str, workers: Workers
) -> Columns:
    """The results of `solver` for the rows of `batch`."""
    order = order_of(intervals, batch)
    if order is None:
        raise InputError(
            f"{intervals.reading.source or 'The table'} has no start times, and {option('carry_over')} needs "
            "them to tell which interval follows which. Add a start column, or name it with "
            f"{column_option('start')}.",
            about="carry_over",
        )
    _warn_of_overlaps(intervals, order)
    solved = _solved_in_turn(solver, batch, order.runs, opening == "steady", workers)
    _tell_of_restarts(intervals, order, solved, opening)
    _tell_of_other_openings(intervals, solved)
    warn_of_waiting_calls(intervals, batch, order, solved)
    return solved


def _warn_of_overlaps(intervals: Intervals, order: RowOrder) -> None:
    if len(rows := order.rows[order.overlaps]):
        intervals.warnings.append(
            f"{_intervals(len(rows))} before the last has ended, first at {start_of(intervals, rows[0])}; "
            "the backlog was followed as if they lay end to end. Check interval_minutes."
        )


def _tell_of_restarts(intervals: Intervals, order: RowOrder, solved: Columns, opening: str) -> None:
    after_limit = np.roll(solved["status"][order.rows] == SKIPPED, 1)
    rows = order.rows[order.same_group & (~order.follows | after_limit)]
    rows = rows[solved["status"][rows] != SKIPPED]
    for row in rows[solved["opening"][rows] == ""]:
        add_note(
            solved, row, f"After a gap or a skipped row, this interval starts from {_OPENINGS[opening]}."
        )
    if len(rows):
        intervals.warnings.append(
            f"The backlog is not followed across a gap in time or a skipped row: {_intervals(len(rows))} "
            f"again from {option('opening', opening)}, first at {start_of(intervals, rows[0])}."
        )


def _tell_of_other_openings(intervals: Intervals, solved: Columns) -> None:
    opening = solved.pop("opening")
    for row in np.flatnonzero(opening != ""):
        add_note(solved, row, _OTHER_OPENINGS[opening[row]])
    rows = np.flatnonzero(opening == "empty")
    if len(rows):
        intervals.warnings.append(
            f"With no steady state to open with, {_intervals(len(rows))} from an empty centre, first at "
            f"{start_of(intervals, rows[0])}. If a backlog had built up by then, begin the table earlier."
        )


def _intervals(count: int) -> str:
    return "1 interval starts" if count == 1 else f"{count:,} intervals start"


def _solved_in_turn(
    solver: RunSolver, batch: Batch, runs: Sequence[NDArray[np.intp]], opens_steady: bool, workers: Workers
) -> Columns:
    """Progress is told by row on the planner's own threads, and by run from a caller's executor."""
    runs = sorted(runs, key=len, reverse=True)  # so that no worker is left with a long one at the end
    counter = _RowCounter(workers.progress, len(batch))
    tick: Callable[[], None] = _no_tick
    if workers.executor is None:
        tick, workers = counter.tick, replace(workers, progress=None)
        counter.report()
    task = functools.partial(solver, opens_steady, tick)
    try:
        parts = workers.map(task, [batch[rows] for rows in runs], [len(rows) for rows in runs])
    finally:
        counter.is_closed = True
    places = np.argsort(np.concatenate(runs))
    return {name: np.concatenate([part[name] for part in parts])[places] for name in parts[0]}


class _RowCounter:
    """Counts finished rows, and stops the threads at their next row once nobody waits for them."""

    def __init__(self, progress: Progress | None, total: int) -> None:
        self.progress, self.total, self.done = progress, total, 0
        self.is_closed = False
        self._lock = threading.Lock()

    def tick(self) -> None:
        if self.is_closed:
            raise CancelledError
        with self._lock:
            self.done += 1
            self.report()

    def report(self) -> None:
        if self.progress:
            self.progress(self.done, self.total)


def _no_tick() -> None:
    """For a task that may be sent to another process."""
