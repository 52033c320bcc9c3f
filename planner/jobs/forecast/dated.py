"""What forecast and spread share: reading dated calls, and handing the settings on to staff."""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from planner.errors import InputError
from planner.jobs.forecast import FORECAST
from planner.jobs.shifts.shift import DAY
from planner.model.centre import Flags, Floats, Whole
from planner.reading.tables.cells import Cells
from planner.reading.tables.flat import flattened
from planner.reading.tables.headers import Term, best
from planner.reading.tables.interpret import interpret
from planner.reading.tables.origin import Places
from planner.reading.tables.reading import Calendar, Reading, Request
from planner.reading.tables.starts import find_starts
from planner.settings.definitions import SETTINGS, Role, Value
from planner.settings.run import GIVEN, SHEET, TIMES, UsedSetting
from planner.settings.values import show
from planner.wording import column_option, counted, option

# A table's own columns of these go on to the next job. Its interval is not the result's.
HANDED_ON = tuple(
    name for name, each in SETTINGS.items() if each.role is not Role.TRAFFIC and name != "interval_minutes"
)
_LAST_DAY = Term(
    "last day, end date, to, date to, until, through, period end, week ending, hasta, fin, fim, bis, ende"
)


@dataclass(frozen=True)
class Dated:
    """A table of calls. Row numbers are positions in it."""

    reading: Reading
    seconds: Whole  # since 1970, on the wall clock; 0 in a row with no start
    calendar: Calendar
    bad_rows: dict[int, str]  # with no usable start or group

    @property
    def is_usable(self) -> Flags:
        return ~np.isin(np.arange(len(self.seconds)), list(self.bad_rows))

    @property
    def source(self) -> str:
        """To begin a message."""
        return self.reading.source or "The table"


def read_dated(table: pd.DataFrame, request: Request, year_by: int | None, *, is_before: bool) -> Dated:
    """Dates with no year get the one that puts them just before the day `year_by`, or else from it on."""
    reading = interpret(table, replace(request, sources=FORECAST.sources))
    times, bad_rows = reading.timeline, dict(reading.bad_rows)
    if times.start is None:
        return Dated(reading, np.zeros(len(table), np.int64), Calendar.TIME, bad_rows)
    starts, calendar = pd.DatetimeIndex(times.start), times.calendar
    if calendar is Calendar.NO_YEAR and year_by is not None:
        day, edge = pd.Timestamp(year_by, unit="D"), starts.min()
        years = day.year - edge.year - (is_before and (edge.month, edge.day) >= (day.month, day.day))
        starts, calendar = starts + pd.DateOffset(years=years), Calendar.DATE
    seconds = np.where(starts.isna(), 0, starts.to_numpy("M8[s]").astype(np.int64))
    if times.period:
        places = Places(flattened(table))
        is_repeat = pd.DataFrame({"group": times.group, "start": seconds}).duplicated()
        for row in np.flatnonzero(is_repeat).tolist():
            bad_rows.setdefault(
                row,
                f"{places.cell(row, times.headers[0])}: an earlier row has the same date; delete one, or "
                f"name the column that tells them apart with {column_option('group')}.",
            )
    return Dated(reading, seconds, calendar, bad_rows)


def end_header(table: pd.DataFrame, start_headers: Sequence[Hashable]) -> Hashable | None:
    """That of the column with each row's last day."""
    return next(iter(best([each for each in table if each not in start_headers], "end", _LAST_DAY)), None)


def last_days(
    table: pd.DataFrame, start_headers: Sequence[Hashable], firsts: Whole, day_first: bool | None
) -> Floats | None:
    """By row, if a column gives the date on which it ends; NaN where that is blank."""
    table = flattened(table)
    header = end_header(table, start_headers)
    if header is None or (is_blank := Cells.of(table[header]).blank).all():
        return None
    try:
        ends = find_starts(table, str(header), day_first)
    except InputError:
        raise InputError(f'"{header}" should give the last days; write dates as 2026-03-31.') from None
    if ends is None or ends.days.calendar is not Calendar.DATE:
        return None
    lasts = (ends.wall - ends.has_clock) // DAY  # an end at midnight belongs to the day before
    for row in np.flatnonzero(~is_blank & ~(lasts >= firsts)).tolist():
        cell, first = Places(table).cell(row, header), firsts[row].astype("M8[D]")
        raise InputError(f"{cell}: the last day must be a date from {first} on.")
    return lasts


def rows_remark(opening: str, bad: Mapping[int, str]) -> list[str]:
    """How many rows are bad, and what is wrong with the first; nothing if none is."""
    return [f"{opening} {counted(len(bad), 'row')}. The first: {bad[min(bad)]}"] if bad else []


def slot_seconds(minutes: Value | None) -> int:
    """The option `interval_minutes`."""
    assert isinstance(minutes, float)
    if not minutes.is_integer() or DAY % (60 * minutes):
        raise InputError(
            f"{option('interval_minutes')} is {minutes:g}; write whole minutes that divide a day, such as "
            "15, 30 or 60.",
            about="interval_minutes",
        )
    return 60 * int(minutes)


def setting_cells(name: str, values: Any) -> Any:
    """A setting's values as they can be written and read again; NaN or None where blank."""
    if values.dtype != object and not np.isinf(values).any():
        return values
    codes, distinct = pd.factorize(values)
    return np.array([*(show(SETTINGS[name], each) for each in distinct), None], object)[codes]


def used_settings(
    sheet: Mapping[str, Value], given: Mapping[str, Value], slots: set[int]
) -> tuple[UsedSetting, ...]:
    """The user's choices, for the next job. `slots` are the lengths of the result's intervals, in seconds."""
    used = {
        name: UsedSetting(name, GIVEN if name in given else SHEET, each, each)
        for name, each in {**sheet, **given}.items()
        if name in HANDED_ON
    }
    if len(slots) == 1:  # a day is not handed on as an interval, so that staff refuses to plan it flat
        minutes, name = min(slots) / 60, "interval_minutes"
        is_chosen = name in given and min(slots) < DAY
        source = GIVEN if name in given else TIMES
        used[name] = UsedSetting(name, source, minutes if is_chosen else None, minutes)
    return tuple(used[name] for name in SETTINGS if name in used)
