"""The days of the plan that each request is for."""

import re
from collections.abc import Iterator

import numpy as np
import pandas as pd

from planner.errors import InputError
from planner.jobs.shifts.lists import CheckedList
from planner.jobs.shifts.plan import Plan
from planner.jobs.shifts.shift import DAY
from planner.model.centre import Flags
from planner.reading.tables.reading import Calendar
from planner.reading.tables.time_parts import Parts, parts_of
from planner.wording import option

_LEAP_YEAR = 2000  # in which every day and month exists


def dates_meant(rows: CheckedList, plan: Plan, day_first: bool | None) -> Iterator[list[int]]:
    """For each row, in days since 1970; none for a date outside the plan. A weekday means every week."""
    walls = np.concatenate([group.hours.wall for group in plan.groups])
    dates = np.arange(walls.min() // DAY, walls.max() // DAY + 1)
    days, calendar = pd.DatetimeIndex(dates.astype("M8[D]")), plan.reading.timeline.calendar
    parts = parts_of(rows.columns["date"], "date")[0]
    has_date = ~np.isnan(parts.first) | ~np.isnan(parts.day + parts.month)
    for row in np.flatnonzero(~has_date & np.isnan(parts.weekday)).tolist():
        raise rows.refusal(row, "date")
    for row in np.flatnonzero(~np.isnan(parts.year) & np.isnan(parts.clock)).tolist():
        if _is_several_days(rows.text(row, "date"), parts.year[row] < 100 and parts.month[row] > 0):
            raise rows.refusal(row, "date", "write one date (2026-03-02), and give each day a row of its own")
    usable = {Calendar.DATE: [True, False], Calendar.NO_YEAR: [True], Calendar.WEEKDAY: [False]}
    for row in np.flatnonzero(~np.isin(has_date, usable.get(calendar, []))).tolist():
        raise rows.refusal(
            row, "date", f"the plan's starts show only the {calendar.value}; give it full dates"
        )
    either = {order: _matches(parts, order, days, calendar) for order in (True, False)}
    day_first = _order(rows, parts, either, plan.reading.day_first if day_first is None else day_first)
    exists, matches = either[day_first]
    for row in np.flatnonzero(has_date & ~exists).tolist():
        raise rows.refusal(row, "date")
    on_weekday = parts.weekday[:, None] == days.day_of_week.to_numpy()
    matches = np.where(has_date[:, None], matches, on_weekday)
    is_other_day = ~np.isnan(parts.weekday) & (matches & ~on_weekday).any(axis=1)
    for row in np.flatnonzero(is_other_day & (calendar is Calendar.DATE)).tolist():
        raise rows.refusal(
            row, "date", f"that date is a {days[matches[row]][0].day_name()}, so correct one of them"
        )
    return (dates[each].tolist() for each in matches)


def _is_several_days(text: str, has_month_name_and_short_year: bool) -> bool:
    """Such as `23-26 Mar` or `23, 26 Mar`, which pass for 23 March 2026. A date has two dashes or none."""
    dashes = len(re.findall(r"[-\u2010-\u2015]", text))
    return dashes == 1 or bool(not dashes and has_month_name_and_short_year and re.search(r"\d\W+\d", text))


def _matches(
    parts: Parts, day_first: bool, days: pd.DatetimeIndex, calendar: Calendar
) -> tuple[Flags, Flags]:
    """Whether each row is a date when read in this order; and [row, day of the plan], whether it is that."""
    is_open = ~np.isnan(parts.first)
    day = np.where(is_open, parts.first if day_first else parts.other, parts.day)
    month = np.where(is_open, parts.other if day_first else parts.first, parts.month)
    year = np.where(parts.year < 100, parts.year + 2000, parts.year)
    written = pd.Series(np.nan_to_num(10_000 * np.nan_to_num(year, nan=_LEAP_YEAR) + 100 * month + day))
    exists = pd.to_datetime(written.astype(np.int64).astype(str), format="%Y%m%d", errors="coerce").notna()
    any_year = np.isnan(year[:, None]) | (calendar is not Calendar.DATE)
    matches = (day[:, None] == days.day.to_numpy()) & (month[:, None] == days.month.to_numpy())
    return exists.to_numpy(), matches & (any_year | (year[:, None] == days.year.to_numpy()))


def _order(
    rows: CheckedList, parts: Parts, either: dict[bool, tuple[Flags, Flags]], known: bool | None
) -> bool:
    """As the user or the plan says; else the order that makes more of them dates, or days of the plan."""
    merit = {order: (int(exists.sum()), int(matches.sum())) for order, (exists, matches) in either.items()}
    differing = np.flatnonzero((either[True][1] != either[False][1]).any(axis=1))
    if known is not None:
        return known
    if merit[True][0] != merit[False][0] or not (merit[True][1] and merit[False][1] and len(differing)):
        return merit[True] >= merit[False]
    if parts.gives("dotted") or not either[False][1][differing].any():
        return True
    if not either[True][1][differing].any():
        return False
    raise InputError(
        f'{rows.place(differing[0], "date")}: "{rows.text(differing[0], "date")}" could have the day or the '
        f"month first; give {option('day_first', True)} or {option('day_first', False)}."
    )
