"""When each row starts: the columns that say so, put together."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from planner.errors import InputError
from planner.tables.cells import Cells, Floats
from planner.tables.dates import Days, days_of
from planner.tables.headers import EXACT, chosen, open_choice, ranked
from planner.tables.origin import Places
from planner.tables.time_parts import DAY, Parts, parts_of
from planner.tables.vocabulary import TIMES, is_input

_DATE = ("year", "month", "day", "first", "other", "dotted")
_BY_PLACE = (  # what the columns of `start=A+B+...` are, where their headers do not say
    ("start",),
    ("date", "time"),
    ("month", "day", "hour"),
    ("year", "month", "day", "hour"),
    ("year", "month", "day", "hour", "minute"),
)
_SAMPLE = 200


class UnreadableTimesError(InputError):
    """A column is headed as the time, and holds none."""


@dataclass(frozen=True)
class Starts:
    """Each row's start. What the table does not say (see `days.calendar`) is a stand-in."""

    headers: tuple[Hashable, ...]
    wall: Floats  # seconds since 1970 on the wall clock; NaN where unreadable
    offset: Floats  # seconds ahead of UTC; NaN where not said
    length: Floats  # seconds to the end of the row's range; NaN where not said
    days: Days
    has_clock: bool  # False for dates alone
    is_end: bool  # the table gives only the times at which its intervals end
    bad: dict[int, str]  # for each unreadable row: its cell, and what to write

    @property
    def datetimes(self) -> NDArray[np.datetime64]:
        """The wall clock, in seconds; NaT where unreadable."""
        return self.wall.astype("datetime64[s]")


class _Source:
    """A column that may give some of the time."""

    def __init__(self, header: Hashable, column: "pd.Series[Any]", role: str, rank: int) -> None:
        self.header, self.column, self.role, self.rank = header, column, role, rank

    @cached_property
    def parts(self) -> Parts:
        return parts_of(self.column, self.role)[0]

    @cached_property
    def cells(self) -> Cells:
        return Cells.of(self.column)

    @cached_property
    def is_readable(self) -> bool:
        parts, blank = parts_of(self.column.iloc[:: len(self.column) // _SAMPLE + 1], self.role)
        return bool(parts.known.any() and 2 * parts.known.sum() >= (~blank).sum())

    @cached_property
    def has_date(self) -> bool:
        return self.parts.gives("first") or (self.parts.gives("month") and self.parts.gives("day"))

    @cached_property
    def has_clock(self) -> bool:
        return bool((self.parts.clock > 0).any()) if self.has_date else self.parts.gives("clock")


def find_starts(
    table: pd.DataFrame, choice: str | None = None, day_first: bool | None = None
) -> Starts | None:
    """Read the start of each row, from the columns of `--column start=CHOICE` or else those that look right.

    None if the table has no times. Raises InputError where the columns or the date order are in doubt.
    """
    headers = list(table.columns)
    if choice is None:
        sources = _found(table)
    else:
        named = chosen(headers, "start", choice)
        sources = [_named(table, header, place, len(named)) for place, header in enumerate(named)]
    parts, used = _combined(sources, len(table))
    if not used:
        if period := next((source for source in sources if source.role in ("month", "week")), None):
            raise UnreadableTimesError(_no_times(period))
        return None
    places = Places(table)
    days = days_of(parts, day_first, lambda row: _quoted(used[0], row, places))
    has_clock = parts.gives("clock") and any(source.has_clock for source in used)
    wall = days.days * DAY + (parts.clock if has_clock else 0)
    length = (parts.end - parts.clock) % DAY
    bad = {row: _trouble(used, row, places) for row in np.flatnonzero(np.isnan(wall)).tolist()}
    is_end = any(source.role == "end" for source in used)
    return Starts(
        tuple(each.header for each in used), wall, parts.offset, length, days, has_clock, is_end, bad
    )


def _named(table: pd.DataFrame, header: Hashable, place: int, count: int) -> _Source:
    roles = [role for role, term in TIMES.items() if term.rank(role, header) is not None]
    by_place = _BY_PLACE[min(count, len(_BY_PLACE)) - 1]
    is_clear = roles and roles[0] not in ("interval", "end")
    role = roles[0] if is_clear else by_place[min(place, len(by_place) - 1)]
    source = _Source(header, table[header], role, EXACT)
    if not source.parts.known.any():
        raise UnreadableTimesError(_no_times(source))
    return source


def _found(table: pd.DataFrame) -> list[_Source]:
    """The columns headed as times and, if those lack the day or the time, one that holds it."""
    headed = [
        _Source(header, table[header], role, rank)
        for role, term in TIMES.items()
        for rank, header in ranked(table.columns, role, term)
    ]
    sources = [source for source in headed if source.is_readable]
    has_days = any(source.parts.gives("day", "first", "weekday") for source in sources)
    if not has_days or not any(source.has_clock for source in sources if source.role != "end"):
        unnamed = [header for header in table.columns[:3] if header not in [each.header for each in headed]]
        guesses = [_Source(header, table[header], "start", 9) for header in unnamed]
        sources += [guess for guess in guesses if _holds_times(guess)][:1]
    if not any(source.has_clock for source in sources):
        for source in headed:
            if source.role in ("start", "time", "interval", "hour", "date") and source not in sources:
                if source.parts.known.any():
                    sources.append(source)
                elif not source.cells.blank.all() or source.role == "start":
                    raise UnreadableTimesError(_no_times(source))
    return sources


def _holds_times(source: _Source) -> bool:
    """Without a header to go by, `03:05` may be a duration: only dates count, or a first, unnamed column."""
    if source.column.dtype.kind in "iufb" or is_input(source.header) or not source.is_readable:
        return False
    is_unnamed = str(source.header).startswith(("Column ", "Unnamed", "index"))
    is_dated = source.has_date and (source.has_clock or source.parts.gives("year"))
    return is_dated or (is_unnamed and source.has_clock)


def _no_times(source: _Source) -> str:
    filled = np.flatnonzero(~source.cells.blank)
    example = f' (such as "{source.cells.shown(filled[0])}")' if len(filled) else ""
    return (
        f'column "{source.header}" holds no dates or times{example}; write them as 2026-03-02 08:30, '
        "name the right column with --column start=HEADER, or give --interval-minutes to do without."
    )


def _combined(sources: list[_Source], size: int) -> tuple[Parts, list[_Source]]:
    """The parts, each from the best column that has it; and those columns, the date's first."""
    ends = [source for source in sources if source.role == "end" and source.has_clock]
    sources = [source for source in sources if source.role != "end"]
    timer = _best([source for source in sources if source.has_clock]) or next(iter(ends), None)
    dater = timer if timer and timer.has_date else _best([source for source in sources if source.has_date])
    parts, used = Parts.none(size), []

    def take(source: _Source | None, *names: str) -> None:
        nonlocal parts
        if source:
            parts = replace(parts, **{name: getattr(source.parts, name) for name in names})
            used.append(source)

    take(dater, *_DATE)
    for name in ("day", "month", "year") if not dater else () if dater.parts.gives("year") else ("year",):
        if name == "day" or parts.gives("day", "first"):
            take(next((source for source in sources if source.parts.gives(name)), None), name)
    weekdays = next((source for source in sources if source.parts.gives("weekday")), None)
    if weekdays and parts.gives("month", "first"):
        parts.weekday = weekdays.parts.weekday  # only a check on the date
    elif weekdays and not used:
        take(weekdays, "weekday")
        take(next((source for source in sources if source.parts.gives("week")), None), "week")
    take(timer, "clock", "end", "offset")
    if timer and timer.has_date:  # pandas and Excel leave out the time at midnight
        parts.clock = np.where(np.isnan(parts.clock) & _is_bare_date(timer), 0, parts.clock)
    if timer and ends and timer not in ends:
        parts.end = ends[0].parts.clock
    minutes = next((source for source in sources if source.role == "minute"), None)
    if timer and minutes and not (parts.clock % 3600 > 0).any():
        take(minutes, "minute")
        parts.clock = parts.clock + 60 * parts.minute
    return parts, list(dict.fromkeys(used))


def _is_bare_date(source: _Source) -> Any:
    if not np.isnan(source.parts.clock).any() or source.column.dtype.kind == "M":
        return False
    return source.cells.spread(np.array([":" not in text for text in source.cells.texts], float)) == 1


def _best(sources: Sequence[_Source]) -> _Source | None:
    """The first of the columns that tell the most rows apart: `Hour` gives way to `Interval`."""
    if len(sources) < 2 or (sources[0].role, sources[0].rank) == ("start", EXACT):
        return next(iter(sources), None)
    best = max(sources, key=lambda source: (len(pd.unique(source.parts.clock)), source.has_date))
    for rival in sources:
        if (rival.role, rival.rank, rival.has_date) == (best.role, best.rank, best.has_date) and not all(
            np.array_equal(mine, theirs, equal_nan=True)
            for mine, theirs in zip(vars(best.parts).values(), vars(rival.parts).values(), strict=True)
        ):
            raise InputError(open_choice("start", [best.header, rival.header]))
    return best


def _quoted(source: _Source, row: int, places: Places) -> str:
    return f'{places.cell(row, source.header)}: "{source.cells.shown(row)}"'


def _trouble(used: list[_Source], row: int, places: Places) -> str:
    source = next((each for each in used if _lacks(each, row)), used[0])
    what = "blank" if source.cells.blank[row] else f'"{source.cells.shown(row)}"'
    return (
        f"{places.cell(row, source.header)}: start is {what}; write a date or time, as in 2026-03-02 08:30."
    )


def _lacks(source: _Source, row: int) -> bool:
    parts = source.parts
    return bool(
        np.isnan(parts.clock[row] if source.has_clock else [v[row] for v in vars(parts).values()]).all()
    )
