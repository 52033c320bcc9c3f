"""When each row starts: the columns that say so, put together."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from planner.errors import InputError
from planner.reading.tables.cells import Floats, Mask
from planner.reading.tables.dates import Days, days_of
from planner.reading.tables.headers import EXACT, open_choice
from planner.reading.tables.origin import Places
from planner.reading.tables.periods import named_periods
from planner.reading.tables.reading import Calendar
from planner.reading.tables.time_columns import (
    TIMES_PROPER,
    TimeColumn,
    chosen_columns,
    headed_columns,
    with_guesses,
)
from planner.reading.tables.time_parts import DAY, Parts
from planner.reading.tables.values import NO_SAVED_VALUE

_DATE = ("year", "month", "day", "first", "other", "dotted")
_AFTERNOON = "Times go from 12 to 1 with no AM or PM, and the later ones were taken for the afternoon."
_MAY_BE_ENDS = (
    "The times run to 24:00 and never begin at 0:00. They were taken as the intervals' starts; if "
    'they are their ends, head the column "Interval end".'
)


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
    period: str = ""  # "week" or "month", if the rows are named so and have no date


def find_starts(
    table: pd.DataFrame, choice: str | None = None, day_first: bool | None = None
) -> Starts | None:
    """Read the start of each row, from the chosen columns or else those that look right.

    None if the table has no times. Raises InputError where the columns or the date order are in doubt.
    """
    headed = headed_columns(table) if choice is None else chosen_columns(table, choice)
    sources, places = with_guesses(table, headed) if choice is None else headed, Places(table)
    parts, used = _combined(sources, len(table))
    has_days = any(each.role in ("day", "weekday") for each in used) or parts.gives("year", "clock")
    if not has_days and (periods := named_periods(headed)):
        return _of_periods(*periods, places)
    if not any(each.has_clock for each in used) or choice:
        _refuse_unreadable(headed, bool(used), is_chosen=bool(choice))
    if not used:
        return None
    days = days_of(parts, day_first, lambda row: _quoted(used[0], row, places))
    has_clock = parts.gives("clock") and any(source.has_clock for source in used)
    length, warnings = (parts.end - parts.clock) % DAY, [days.warning]
    if has_clock and (afternoon := _unmarked_afternoon(parts.clock)).any():
        length %= DAY / 2
        parts.clock = parts.clock + afternoon * DAY / 2
        warnings.append(_AFTERNOON)
    is_end = any(source.role == "end" for source in used)
    if not is_end and np.isnan(length).all() and _runs_to_24(parts.clock):
        warnings.append(_MAY_BE_ENDS)
    if lost := [each for each in headed if _is_lost(each, used, days)]:
        warnings.append(f"The {lost[0].trouble}, and was not used.")
    days = replace(days, warning=" ".join(warnings).strip())
    wall = days.days * DAY + (parts.clock if has_clock else 0)
    bad = {row: _trouble(used, row, places) for row in np.flatnonzero(np.isnan(wall)).tolist()}
    headers = tuple(each.header for each in used)
    return Starts(headers, wall, parts.offset, length, days, has_clock, is_end, bad)


def _of_periods(days: Days, period: str, used: list[TimeColumn], places: Places) -> Starts:
    wall, unsaid = days.days * DAY, np.full(len(days.days), np.nan)
    bad = {row: _trouble(used[:1], row, places) for row in np.flatnonzero(np.isnan(wall)).tolist()}
    return Starts(tuple(each.header for each in used), wall, unsaid, unsaid, days, False, False, bad, period)


def _refuse_unreadable(headed: list[TimeColumn], has_days: bool, is_chosen: bool) -> None:
    """Where no time of day was found, a column that is headed as a time must hold some."""
    for each in headed:
        is_time = each.role in TIMES_PROPER and (each.role == "start" or not each.cells.blank.all())
        if (is_time or is_chosen) and not each.parts.known.any():
            raise each.unreadable()
    for each in () if has_days else headed:
        if each.role in ("month", "week", "minute") and each.is_readable:
            raise each.unreadable()


def _is_lost(column: TimeColumn, used: list[TimeColumn], days: Days) -> bool:
    """Whether a column is headed as a part of the date that the starts lack, and cannot be read."""
    if column in used or column.is_readable or column.cells.blank.all() or days.calendar is Calendar.DATE:
        return False
    return column.role in ("year", "month", "date")


def _combined(sources: list[TimeColumn], size: int) -> tuple[Parts, list[TimeColumn]]:
    """The parts, each from the best column that has it; and those columns, the date's first."""
    ends = [source for source in sources if source.role == "end" and source.has_clock]
    sources = [source for source in sources if source.role != "end"]
    timer = _best([source for source in sources if source.has_clock]) or next(iter(ends), None)
    dater = timer if timer and timer.has_date else _best([source for source in sources if source.has_date])
    parts, used = Parts.none(size), []

    def use(source: TimeColumn | None, *names: str) -> None:
        nonlocal parts
        if source:
            parts = replace(parts, **{name: getattr(source.parts, name) for name in names})
            used.append(source)

    use(dater, *_DATE)
    for name in ("day", "month", "year") if not dater else () if dater.parts.gives("year") else ("year",):
        if name == "day" or parts.gives("day", "first"):
            use(next((source for source in sources if source.parts.gives(name)), None), name)
    weekdays = next((source for source in sources if source.parts.gives("weekday")), None)
    if weekdays and parts.gives("month", "first"):
        parts.weekday = weekdays.parts.weekday  # only a check on the date
    elif weekdays and not used:
        use(weekdays, "weekday")
        use(next((source for source in sources if source.parts.gives("week")), None), "week")
    use(timer, "clock", "end", "offset")
    if timer and timer.has_date:  # pandas and Excel leave out the time at midnight
        parts.clock = np.where(np.isnan(parts.clock) & _is_bare_date(timer), 0, parts.clock)
    if timer and ends and timer not in ends:
        parts.end = ends[0].parts.clock
    minutes = next((source for source in sources if source.role == "minute"), None)
    if timer and minutes and not (parts.clock % 3600 > 0).any():
        use(minutes, "minute")
        parts.clock = parts.clock + 60 * parts.minute
    return parts, list(dict.fromkeys(used))


def _unmarked_afternoon(clock: Floats) -> Mask:
    """The rows after noon, where a twelve-hour clock runs 12:30, 1:00."""
    hours = clock / 3600
    known = hours[~np.isnan(hours)]
    passes_noon = known.min() >= 1 and known.max() < 13 and ((known[:-1] >= 12) & (known[1:] == 1)).any()
    return np.asarray((hours < known[0]) & passes_noon)


def _runs_to_24(clock: Floats) -> bool:
    return bool(np.nanmax(clock, initial=0) == DAY and 0 < np.nanmin(clock) <= 3600)


def _is_bare_date(source: TimeColumn) -> Any:
    if not np.isnan(source.parts.clock).any() or source.column.dtype.kind == "M":
        return False
    return source.cells.matching(lambda text: ":" not in text)


def _best(sources: Sequence[TimeColumn]) -> TimeColumn | None:
    """The first of the columns that tell the most rows apart: `Hour` gives way to `Interval`."""
    if len(sources) < 2 or (sources[0].role, sources[0].rank) == ("start", EXACT):
        return next(iter(sources), None)
    best = max(sources, key=lambda source: (len(pd.unique(source.parts.clock)), source.has_date))
    for rival in sources:
        is_peer = (rival.role, rival.rank, rival.has_date) == (best.role, best.rank, best.has_date)
        pairs = zip(vars(best.parts).values(), vars(rival.parts).values(), strict=True)
        if is_peer and not all(np.array_equal(mine, theirs, equal_nan=True) for mine, theirs in pairs):
            raise InputError(open_choice("start", [best.header, rival.header]))
    return best


def _quoted(source: TimeColumn, row: int, places: Places) -> str:
    return f'{places.cell(row, source.header)}: "{source.cells.shown(row)}"'


def _trouble(used: list[TimeColumn], row: int, places: Places) -> str:
    source = next((each for each in used if _lacks(each, row)), used[0])
    cell = places.cell(row, source.header)
    if places.unsaved(source.header)[row]:
        return f"{cell}: start {NO_SAVED_VALUE}"
    what = "blank" if source.cells.blank[row] else f'"{source.cells.shown(row)}"'
    return f"{cell}: start is {what}; write a date or time, as in 2026-03-02 08:30."


def _lacks(source: TimeColumn, row: int) -> bool:
    parts = [source.parts.clock] if source.has_clock else vars(source.parts).values()
    return all(np.isnan(part[row]) for part in parts)
