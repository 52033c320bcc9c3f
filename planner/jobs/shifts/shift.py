"""A shift that people may be given."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from planner.model.centre import Whole
from planner.reading.tables.reading import Calendar
from planner.report.clock import day_name

HOUR, DAY = 3600, 86_400
LONGEST_HOURS = 72
EVERY_DAY = frozenset(range(7))
SATURDAY, SUNDAY = 5, 6
WORKING_WEEK = 5  # days
_THURSDAY = 3  # 1 January 1970


@dataclass(frozen=True)
class Shift:
    """Times are whole seconds."""

    name: str
    length: int
    start: int | None = None  # after midnight; None if it may start at any interval
    cost: float | None = None  # of one person; None for the hours worked
    days: frozenset[int] = EVERY_DAY  # on which it may start; Monday is 0
    max_count: float = math.inf  # people who start it on one day, in one group
    break_after: int = 0
    break_length: int = 0
    break_window: int = 0  # how much later than `break_after` each person's break may start
    group: str = ""  # the one group that may use it; empty for all
    place: str = ""  # where it was read, for messages

    @property
    def in_words(self) -> str:
        hours = f"{self.length / HOUR:g} hours"
        if self.start is None:
            return f"a shift of {hours}"
        return f'{self.place}{": " if self.place else ""}shift "{self.name}" ({clock(self.start)}, {hours})'


def weekday_of(dates: Whole) -> Whole:
    """Of days since 1970, with Monday as 0."""
    return (dates + _THURSDAY) % 7


def clock(seconds: int) -> str:
    """The time of day."""
    minutes, rest = divmod(int(seconds) % DAY, 60)
    return f"{minutes // 60:02}:{minutes % 60:02}" + (f":{rest:02}" if rest else "")


def as_given(moments: NDArray[np.datetime64], calendar: Calendar) -> NDArray[Any]:
    """Timestamps, or else texts: `2 Mar 08:00`, `Mon 08:00` or `08:00`, which the reader takes back."""
    if calendar is Calendar.DATE:
        return moments
    codes, distinct = pd.factorize(pd.DatetimeIndex(moments))
    texts = [
        f"{day_name(at, calendar)} {clock(int(at.timestamp()))}".strip() for at in pd.DatetimeIndex(distinct)
    ]
    return np.array([*texts, ""], object)[codes]
