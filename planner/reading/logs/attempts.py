"""A call log as arrays."""

from dataclasses import dataclass, fields
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from planner.model.centre import Flags, Floats

Codes: TypeAlias = NDArray[np.intp]

OUTCOMES = ("blocked", "abandoned", "answered")
BLOCKED, ABANDONED, ANSWERED = range(len(OUTCOMES))  # in the order of how far a call got
UNKNOWN = -1
DAY = 86_400


@dataclass(frozen=True)
class Attempts:
    """One entry an attempt. Times are in seconds; ids are replaced by codes, so none can be shown."""

    start: Floats  # on a clock that never changes
    end: Floats
    wall_clock: Floats  # the start as the centre's clock showed it, from 1970
    caller: Codes  # UNKNOWN where the caller cannot be told from others
    group: Codes
    outcome: Codes
    wait: Floats  # NaN where the log does not say
    handle_time: Floats  # NaN where the log does not say, and for calls not answered

    def __len__(self) -> int:
        return len(self.start)

    def __getitem__(self, rows: Codes | Flags) -> "Attempts":
        return Attempts(*(getattr(self, each.name)[rows] for each in fields(self)))

    @property
    def known(self) -> Flags:
        return np.not_equal(self.caller, UNKNOWN)

    @property
    def failed(self) -> Flags:
        return np.not_equal(self.outcome, ANSWERED)


def rows_by_group(group: Codes, count: int) -> list[Codes]:
    """The positions of each group's entries, in their order."""
    order = np.argsort(group, kind="stable")
    return np.split(order, np.searchsorted(group[order], np.arange(1, count)))
