"""The days of the plan that each request is for."""

import re
from dataclasses import dataclass

import numpy as np
import pandas as pd

from planner.errors import InputError
from planner.jobs.shifts.allowed import weekdays_in
from planner.jobs.shifts.lists import CheckedList
from planner.jobs.shifts.plan import Plan
from planner.jobs.shifts.shift import DAY
from planner.model.centre import Flags, Floats
from planner.reading.tables.calendar_words import month_named
from planner.reading.tables.dates import order_advice
from planner.reading.tables.reading import Calendar
from planner.reading.tables.time_parts import Parts, parts_of

_COLUMNS = ("date", "end_date")
_LEAP_YEAR = 2000  # in which every day and month exists
_YEAR = 12 * 31  # days, in `_day_number`


@dataclass(frozen=True)
class _RequestDates:
    """The requests' dates, read in one order of day and month."""

    exists: Flags  # [column, row]
    length: Floats  # the days from the first to the last, roughly
    ends: Flags  # [column, row, day of the plan]: whether the cell is that day
    covers: Flags  # [row, day of the plan]

    @property
    def sound_rows(self) -> int:
        return int((self.exists.all(axis=0) & (self.length >= 0)).sum())


def dates_meant(rows: CheckedList, plan: Plan, day_first: bool | None) -> list[list[int]]:
    """For each row, in days since 1970; none if outside the plan. Weekdays mean every week."""
    walls = np.concatenate([group.hours.wall for group in plan.groups])
    dates = np.arange(walls.min() // DAY, walls.max() // DAY + 1)
    days, calendar = pd.DatetimeIndex(dates.astype("M8[D]")), plan.reading.timeline.calendar
    parts = _parts(rows)
    has_date, weekday = ~np.isnan(parts.first) | ~np.isnan(parts.day + parts.month), days.day_of_week
    weekly = {row: _weekdays(rows, row, parts.weekday[:, row]) for row in _rows_where(~has_date[0])}
    _check_kinds(rows, parts, has_date, calendar)
    either = {order: _periods(parts, order, days, calendar) for order in (True, False)}
    periods = either[_order(rows, parts, either, plan.reading.day_first if day_first is None else day_first)]
    for column, row in np.argwhere(has_date & ~periods.exists).tolist():
        raise rows.refusal(row, _COLUMNS[column])
    for row in _rows_where(periods.length < 0):
        raise rows.refusal(row, "end_date", f'that is before the first day, "{rows.text(row, "date")}"')
    is_other_day = periods.ends & (abs(parts.weekday[..., None] - weekday.to_numpy()) > 0)
    for column, row, day in np.argwhere(is_other_day & (calendar is Calendar.DATE)).tolist():
        remedy = f"that date is a {days[day].day_name()}, so correct one of them"
        raise rows.refusal(row, _COLUMNS[column], remedy)
    return [
        dates[weekday.isin(weekly[row]) if row in weekly else covered].tolist()
        for row, covered in enumerate(periods.covers)
    ]


def _rows_where(flags: Flags) -> list[int]:
    return [int(row) for row in np.flatnonzero(flags)]


def _parts(rows: CheckedList) -> Parts:
    """Each part is [column, row]. With no end, a request ends on its first day."""
    first, (last, is_blank) = (
        parts_of(rows.columns["date"], "date")[0],
        parts_of(rows.columns["end_date"], "date"),
    )
    pairs = zip(vars(first).values(), vars(last).values(), strict=True)
    return Parts(*(np.array([start, np.where(is_blank, start, end)]) for start, end in pairs))


def _weekdays(rows: CheckedList, row: int, ends: Floats) -> list[int]:
    """From one weekday to another, or those of one cell, such as `Sat, Sun`."""
    if not np.isnan(ends).any():
        return [int(ends[0] + step) % 7 for step in range(int(ends[1] - ends[0]) % 7 + 1)]
    text = rows.text(row, "date")
    if month_named(text) or (named := weekdays_in(text)) is None:  # Mar is also a Tuesday, in Spanish
        raise rows.refusal(row, "date")
    if rows.text(row, "end_date"):
        raise rows.refusal(row, "end_date", "weekdays hold for every week, so leave it blank or give dates")
    return list(named)


def _check_kinds(rows: CheckedList, parts: Parts, has_date: Flags, calendar: Calendar) -> None:
    """Each cell is one day, and of a kind that the plan has."""
    for row in _rows_where(has_date[0] != has_date[1]):
        raise rows.refusal(row, "end_date", "write the first and last day both as dates, or both as weekdays")
    for column, row in np.argwhere(~np.isnan(parts.year) & np.isnan(parts.clock)).tolist():
        is_short = parts.year[column, row] < 100 and parts.month[column, row] > 0
        if _is_several_days(rows.text(row, _COLUMNS[column]), is_short):
            raise rows.refusal(row, _COLUMNS[column])
    usable = {Calendar.DATE: [True, False], Calendar.NO_YEAR: [True], Calendar.WEEKDAY: [False]}
    for row in _rows_where(~np.isin(has_date[0], usable.get(calendar, []))):
        raise rows.refusal(
            row, "date", f"the plan's starts show only the {calendar.value}; give it full dates"
        )


def _is_several_days(text: str, has_month_name_and_short_year: bool) -> bool:
    """Such as `23-26 Mar` or `23, 26 Mar`, which pass for 23 March 2026. A date has two dashes or none."""
    dashes = len(re.findall(r"[-\u2010-\u2015]", text))
    return dashes == 1 or bool(not dashes and has_month_name_and_short_year and re.search(r"\d\W+\d", text))


def _day_number(year: Floats | int, month: Floats, day: Floats) -> Floats:
    """In the order of the calendar, as if every month had 31 days."""
    return _YEAR * year + 31 * month + day


def _periods(parts: Parts, day_first: bool, days: pd.DatetimeIndex, calendar: Calendar) -> _RequestDates:
    day, month = parts.day_and_month(day_first)
    year = np.where(parts.year < 100, parts.year + 2000, parts.year)
    written = np.nan_to_num(10_000 * np.nan_to_num(year, nan=_LEAP_YEAR) + 100 * month + day).astype(np.int64)
    exists = pd.to_datetime(written.ravel().astype(str), format="%Y%m%d", errors="coerce").notna()
    exists = exists.reshape(written.shape)
    planned = _day_number(days.year.to_numpy(), days.month.to_numpy(), days.day.to_numpy())
    # With no year, a first day is the one nearest to the plan, and a last day that nearest to the first.
    numbers, near = np.where(exists, _day_number(year, month, day), np.nan), (planned[0] + planned[-1]) / 2
    for column, in_year in enumerate(np.where(exists, _day_number(0, month, day), np.nan)):
        nearest = in_year + _YEAR * np.round((near - in_year) / _YEAR)
        has_year = ~np.isnan(year[column]) & (calendar is Calendar.DATE)
        near = numbers[column] = np.where(has_year, numbers[column], nearest)
    first, last = numbers
    covers = (first[:, None] <= planned) & (planned <= last[:, None])
    return _RequestDates(exists, last - first, numbers[..., None] == planned, covers)


def _order(rows: CheckedList, parts: Parts, either: dict[bool, _RequestDates], known: bool | None) -> bool:
    """As the user or the plan says; else the order that makes more of them dates, or days of the plan."""
    if known is not None:
        return known
    if either[True].sound_rows != either[False].sound_rows:
        return either[True].sound_rows > either[False].sound_rows
    differing = _rows_where((either[True].covers != either[False].covers).any(axis=1))
    if not differing or parts.gives("dotted"):
        return True
    for order in (True, False):
        one, other = either[order], either[not order]
        # The wrong order stretches days into months, which may well begin or end in the plan.
        is_stretched = (one.length > other.length)[differing].any()
        if (one.ends > other.ends).any() and not (other.ends > one.ends).any() and not is_stretched:
            return order
    raise InputError(
        f'{rows.place(differing[0], "date")}: "{rows.text(differing[0], "date")}" could have the day or the '
        f"month first; {order_advice()}."
    )
