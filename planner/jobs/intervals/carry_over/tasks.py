"""Runs of intervals as tasks for the workers: each is worked through in order, apart from the others."""

import functools
import threading
from collections.abc import Callable, Sequence
from concurrent.futures import CancelledError
from dataclasses import replace
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from planner.jobs.intervals.batch import Batch, Columns
from planner.jobs.parallel import Progress, Workers

RunSolver: TypeAlias = Callable[[bool, Callable[[], None], Batch], Columns]
"""Takes whether the run opens steady, what to call after each row, and the run."""


def solved_in_turn(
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
