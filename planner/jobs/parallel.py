"""Pieces of work on threads, or on any executor."""

import contextlib
import numbers
import os
from collections.abc import Callable, Sequence
from concurrent.futures import FIRST_COMPLETED, Executor, ThreadPoolExecutor, wait
from dataclasses import dataclass
from typing import TypeAlias, TypeVar

from planner.errors import InputError
from planner.wording import FrontEnd, front_end, worded_for

Progress: TypeAlias = Callable[[int, int], None]
"""Called with the work done so far and the work in all."""

_WAKE_UP = 0.1  # seconds; before Python 3.14, Ctrl-C cannot end a wait with no timeout on Windows
_Piece = TypeVar("_Piece")
_Result = TypeVar("_Result")


@dataclass(frozen=True)
class Workers:
    """Who does the work: the caller's `executor`, else `jobs` threads, by default one for each core."""

    jobs: int | None = None
    executor: Executor | None = None
    progress: Progress | None = None

    def __post_init__(self) -> None:
        if self.jobs is not None and not (isinstance(self.jobs, numbers.Integral) and self.jobs >= 1):
            raise InputError(f"jobs is {self.jobs}; it must be a whole number, at least 1.")

    def map(
        self, task: Callable[[_Piece], _Result], pieces: Sequence[_Piece], sizes: Sequence[int]
    ) -> list[_Result]:
        """The results in the order of the pieces. `task` and the pieces must be picklable, for a cluster."""
        report = self.progress or (lambda done, total: None)
        done, total = 0, sum(sizes)
        report(done, total)
        with contextlib.ExitStack() as stack:
            executor = self.executor
            if executor is None:
                executor = ThreadPoolExecutor(self.jobs or _cores())
                stack.callback(executor.shutdown, wait=False)
            futures = {}
            for piece, size in zip(pieces, sizes, strict=True):
                future = executor.submit(_worded, front_end(), task, piece)
                stack.callback(future.cancel)  # after an error or an interrupt, start nothing more
                futures[future] = size
            waiting = set(futures)
            while waiting:
                finished, waiting = wait(waiting, _WAKE_UP, FIRST_COMPLETED)
                for future in finished:
                    future.result()
                    done += futures[future]
                    report(done, total)
            return [future.result() for future in futures]


def _worded(wording: FrontEnd, task: Callable[[_Piece], _Result], piece: _Piece) -> _Result:
    with worded_for(wording):
        return task(piece)


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
