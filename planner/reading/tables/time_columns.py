"""The columns that may give a row's time: by the user's choice, by header, or by what they hold."""

from collections.abc import Callable, Hashable, Sequence
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from planner.errors import InputError
from planner.reading.tables.affixes import bare_headers
from planner.reading.tables.cells import Cells
from planner.reading.tables.headers import EXACT, chosen, names_for, ranked
from planner.reading.tables.time_parts import Parts, parts_of
from planner.reading.tables.vocabulary import TIMES, is_input
from planner.settings.results import result_named
from planner.wording import column_option, command, option

_BY_PLACE = (  # what the columns of `start=A+B+...` are, where their headers do not say
    ("start",),
    ("date", "time"),
    ("month", "day", "hour"),
    ("year", "month", "day", "hour"),
    ("year", "month", "day", "hour", "minute"),
)
_CLOCKS = ("start", "time", "interval", "hour")
TIMES_PROPER = (*_CLOCKS, "date")  # as against a year, say, or an end
_SAMPLE = 200
_GUESSED = 9  # the rank of a column whose header says nothing


class UnreadableTimesError(InputError):
    """A column is headed as the time, and holds none."""

    trouble: str  # the message without its remedy


class TimeColumn:
    """`role` is a name in `TIMES`."""

    def __init__(self, table: pd.DataFrame, header: Hashable, role: str, rank: int) -> None:
        self.header, self.role, self.rank = header, role, rank
        self.column: pd.Series[Any] = table[header]

    @cached_property
    def parts(self) -> Parts:
        return parts_of(self.column, self.role)[0]

    @cached_property
    def cells(self) -> Cells:
        return Cells.of(self.column)

    @cached_property
    def is_readable(self) -> bool:
        if self.column.dtype.kind == "M":
            return bool(self.column.notna().any())
        parts, blank = parts_of(self.column.iloc[:: len(self.column) // _SAMPLE + 1], self.role)
        is_mostly_known = parts.known.any() and 2 * parts.known.sum() >= (~blank).sum()
        return bool(is_mostly_known) and not self._has_kinds_of_day(parts)

    @cached_property
    def has_date(self) -> bool:
        return self.parts.gives("first") or (self.parts.gives("month") and self.parts.gives("day"))

    @cached_property
    def has_clock(self) -> bool:
        """Dates that are all at midnight have none, unless they are one and the same start."""
        if not self.has_date or (self.role == "start" and self.column.iloc[:_SAMPLE].nunique() == 1):
            return self.parts.gives("clock")
        return bool((self.parts.clock > 0).any())

    @property
    def trouble(self) -> str:
        filled = np.flatnonzero(~self.cells.blank)
        example = f' (such as "{self.cells.shown(filled[0])}")' if len(filled) else ""
        return f'column "{self.header}" holds no dates or times{example}'

    def unreadable(self) -> UnreadableTimesError:
        has_totals = self.role in ("week", "month")
        totals = f" {command('spread')} takes totals by dated week or month." if has_totals else ""
        error = UnreadableTimesError(
            f"{self.trouble}; write them as 2026-03-02 08:30, name the right column with "
            f"{column_option('start')}, or give {option('interval_minutes')} to do without.{totals}"
        )
        error.trouble = self.trouble
        return error

    def _has_kinds_of_day(self, parts: Parts) -> bool:
        """`Sat` and `Sun` among `Weekday` and `Holiday` name kinds of day, which are groups."""
        if not parts.gives("weekday") or parts.gives("clock", "day", "first"):
            return False
        others = self.column[~self.parts.known & ~self.cells.blank]
        return bool(others.duplicated().any())


def chosen_columns(table: pd.DataFrame, choice: str) -> list[TimeColumn]:
    """Those that the user chose for `start`."""
    headers, columns = chosen(list(table.columns), "start", choice), []
    by_place = _BY_PLACE[min(len(headers), len(_BY_PLACE)) - 1]
    for place, header in enumerate(headers):
        roles = names_for(header, TIMES)
        is_clear = roles and roles[0] not in ("interval", "end")
        role = roles[0] if is_clear else by_place[min(place, len(by_place) - 1)]
        columns.append(TimeColumn(table, header, role, EXACT))
    return columns


def headed_columns(table: pd.DataFrame) -> list[TimeColumn]:
    """The columns that are headed as times, whatever they hold."""
    has_clock = any(ranked(table.columns, role, TIMES[role]) for role in _CLOCKS)
    bare = {} if has_clock else bare_headers(table.columns)
    return [
        TimeColumn(table, header, role, rank)
        for role, term in TIMES.items()
        for rank, header in ranked(table.columns, role, term, bare)
    ]


def with_guesses(table: pd.DataFrame, headed: list[TimeColumn]) -> list[TimeColumn]:
    """Those of them that hold times and, if they lack the day or the time, others that hold it."""
    columns = [each for each in headed if each.is_readable]
    others = [header for header in table.columns if all(header != each.header for each in headed)]
    if not any(each.has_clock for each in columns if each.role != "end"):
        columns += _guessed(table, others, _has_starts)
    if not any(each.parts.gives("day", "first", "weekday") for each in columns):
        columns += _guessed(table, others, _has_days)
    if not any(each.has_clock for each in columns):  # then a few good cells are better than none
        unread = [each for each in headed if each.role in TIMES_PROPER and each not in columns]
        columns += [each for each in unread if each.parts.known.any()]
    return columns


def _guessed(
    table: pd.DataFrame, headers: Sequence[Hashable], fits: Callable[[TimeColumn], bool]
) -> list[TimeColumn]:
    for header in headers:
        if is_input(header) or result_named(header) or table[header].dtype.kind in "iufb":
            continue
        column = TimeColumn(table, header, "start", _GUESSED)
        if column.is_readable and _varies(column) and fits(column):
            return [column]
    return []


def _varies(column: TimeColumn) -> bool:
    """One time for all rows is when the report was made."""
    return column.column[column.parts.known].nunique() > 1


def _has_starts(column: TimeColumn) -> bool:
    """Without a header to go by, `3:05` may be a duration; starts have a date, or round minutes."""
    clock = column.parts.clock[~np.isnan(column.parts.clock)]
    is_written = column.column.dtype.kind in "mM" or any(":" in text for text in column.cells.texts[:_SAMPLE])
    return column.has_clock and is_written and (column.has_date or not (clock % 300).any())


def _has_days(column: TimeColumn) -> bool:
    is_named = not column.has_date and column.parts.gives("weekday")
    return is_named or (column.has_date and column.parts.gives("year"))
