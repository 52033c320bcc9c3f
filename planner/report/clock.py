"""When and whose each row is: its name in words, and the rows that are in force together."""

import datetime as dt
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from planner.reading.tables.reading import Calendar, Timeline
from planner.wording import NO_GROUP

# Not strftime's names, which follow the locale while the rest of a report is English.
WEEKDAYS = ("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun")
_MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")


@dataclass(frozen=True)
class Clock:
    """A *moment* is a time at which some row starts. In a table without times, each row is a moment."""

    timeline: Timeline
    minutes: NDArray[np.float64]

    @property
    def has_times(self) -> bool:
        return self.timeline.start is not None and not np.isnat(self.timeline.start).all()

    @property
    def has_groups(self) -> bool:
        return len(self.timeline.group_names) > 1

    @cached_property
    def group_names(self) -> list[str]:
        return [name or NO_GROUP for name in self.timeline.group_names]

    @cached_property
    def start(self) -> NDArray[np.datetime64]:
        """By row; NaT where there is none."""
        start = self.timeline.start
        return np.full(len(self.minutes), "NaT", "M8[s]") if start is None else start.astype("M8[s]")

    @cached_property
    def elapsed(self) -> NDArray[np.float64]:
        if self.has_times and self.timeline.elapsed is not None:
            return np.where(np.isnat(self.start), np.nan, self.timeline.elapsed)
        return np.arange(len(self.minutes), dtype=np.float64)

    @cached_property
    def moments(self) -> NDArray[np.intp]:
        """A row that starts at each moment, in order of time."""
        times, rows = np.unique(self.elapsed, return_index=True)
        return rows[np.isfinite(times)]

    @cached_property
    def moment_of(self) -> NDArray[np.intp]:
        """By row; one past the last moment for a row whose time could not be read."""
        return np.searchsorted(self.elapsed[self.moments], self.elapsed)

    def together(self, values: NDArray[np.float64]) -> NDArray[np.float64]:
        """By moment: the sum over the rows in force, which may have begun earlier if intervals differ."""
        size = len(self.moments) + 1
        known = np.isfinite(values) & (self.moment_of < size - 1)
        first, last = self.moment_of[known], self._end_moment[known]

        def in_force(weights: NDArray[np.float64] | None) -> NDArray[np.float64]:
            changes = np.bincount(first, weights, size) - np.bincount(last, weights, size)
            return np.cumsum(changes, dtype=np.float64)[:-1]

        return np.where(in_force(None) > 0, in_force(values[known]).round(6), np.nan)

    def highest(self, key: NDArray[np.float64]) -> NDArray[np.intp]:
        """By moment: of the rows that start then, the one with the highest key."""
        return highest_of_each(self.moment_of, key)[: len(self.moments)]

    def row_name(self, row: int) -> str:
        """Such as `North, Mon 5 Jan 2026 09:00`."""
        group = [self.group_names[self.timeline.group[row]]] if self.has_groups else []
        return ", ".join([*group, self.when(row)])

    def when(self, row: int, *, year: bool = True) -> str:
        """The start, or else the row as a spreadsheet numbers it."""
        if (start := self.start[row].item()) is None:
            return f"row {row + 2}"
        return f"{self.day(row, year=year)} {start.hour:02}:{start.minute:02}".strip()

    def day(self, row: int, *, year: bool = True) -> str:
        """As much of the date as the table gave."""
        start: dt.datetime = self.start[row].item()
        name = day_name(start, self.timeline.calendar)
        return f"{name} {start.year}" if year and self.timeline.calendar is Calendar.DATE else name

    @cached_property
    def _end_moment(self) -> NDArray[np.intp]:
        """By row: the first moment at which it is over. The next row of its own group always ends it."""
        if not (self.has_times and self.has_groups):
            return self.moment_of + 1
        ends = self.elapsed + np.nan_to_num(60 * self.minutes) - 0.5
        end = np.searchsorted(self.elapsed[self.moments], ends)
        order = np.lexsort((self.moment_of, self.timeline.group))
        followed = np.diff(self.timeline.group[order]) == 0
        rows, next_rows = order[:-1][followed], order[1:][followed]
        end[rows] = np.minimum(end[rows], self.moment_of[next_rows])
        return np.maximum(end, self.moment_of + 1)


def day_name(day: dt.date, calendar: Calendar) -> str:
    """As much of `Mon 2 Mar` as a table's times show."""
    weekday, date = WEEKDAYS[day.weekday()], f"{day.day} {_MONTHS[day.month - 1]}"
    names = {Calendar.DATE: f"{weekday} {date}", Calendar.NO_YEAR: date, Calendar.WEEKDAY: weekday}
    return names.get(calendar, "")


def highest_of_each(sets: NDArray[np.int64] | NDArray[np.intp], key: NDArray[np.float64]) -> NDArray[np.intp]:
    """The position of the highest key in each set, in the order of the sets."""
    if (np.diff(sets) > 0).all():  # sets of one, as in most charts
        return np.arange(len(sets))
    return pd.Series(np.nan_to_num(key, nan=-np.inf)).groupby(sets).idxmax().to_numpy(np.intp)
