"""From the parts of dates to days: day first or month first, and stand-ins for what is not said."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from planner.errors import InputError
from planner.reading.tables.cells import Floats
from planner.reading.tables.reading import Calendar
from planner.reading.tables.time_parts import Parts
from planner.wording import option

_A_MONDAY = float(np.datetime64("2001-01-01").astype(np.int64))
_STAND_IN_YEARS = range(2001, 2029)  # every calendar that a year can have
_ORDER = {True: "day first", False: "month first"}


@dataclass(frozen=True)
class Days:
    """Each row's day, counted from 1970; NaN where it has none."""

    days: Floats
    calendar: Calendar
    day_first: bool | None = None  # None where no date needed it
    reading: str = ""
    warning: str = ""


def days_of(parts: Parts, day_first: bool | None, quote: Callable[[int], str]) -> Days:
    """`quote(row)` gives a date cell's address and text, for a message."""
    if not parts.gives("day", "first"):
        return _undated(parts)
    if not parts.gives("month", "first"):
        return Days(_A_MONDAY + parts.day - 1, Calendar.TIME)
    calendar = Calendar.DATE if parts.gives("year") else Calendar.NO_YEAR
    if np.isnan(parts.first).all():
        return Days(_dated(parts, True), calendar)
    if mended := _mended(parts, calendar):
        return mended
    if day_first is not None:
        return Days(_dated(parts, day_first), calendar, day_first, f"{_ORDER[day_first]}, as asked")
    if year_first := _year_first(parts):
        return year_first
    either = {order: _dated(parts, order) for order in (True, False)}
    day_first, reason, is_sure = _order(parts, either, quote)
    reading = f"{_ORDER[day_first]}, {reason}"
    warning = "" if is_sure else f"Dates were read {reading}; if that is wrong, {order_advice()}."
    return Days(either[day_first], calendar, day_first if is_sure else None, reading, warning)


def order_advice() -> str:
    return f"give {option('day_first', True)} or {option('day_first', False)}"


def _mended(parts: Parts, calendar: Calendar) -> Days | None:
    """A spreadsheet set to the other order swaps 11/03 into 3 November, and leaves 13/03 as text."""
    converted, typed = ~np.isnan(parts.day), ~np.isnan(parts.first)
    day_first = bool((parts.first[typed] > 12).all())
    is_other_order = day_first or (parts.other[typed] > 12).all()
    if not (converted.any() and is_other_order and (parts.day[converted] <= 12).all()):
        return None
    kept = _dated(parts, day_first)
    swapped = _dated(replace(parts, day=parts.month, month=parts.day), day_first)
    if np.isnan(kept + swapped).all() or np.ptp(swapped[~np.isnan(swapped)]) >= np.ptp(kept[~np.isnan(kept)]):
        return None
    warning = (
        "Some dates are text, and the others seem to have had their day and month swapped by a spreadsheet; "
        "they were swapped back. Write dates as 2026-03-02 to be sure."
    )
    return Days(swapped, calendar, day_first, _ORDER[day_first], warning)


def _year_first(parts: Parts) -> Days | None:
    """26-03-16, 26-03-17 and 26-03-18 are three days of 2026, not one day in each of three years."""
    years, firsts = (pd.Series(each).nunique() for each in (parts.year, parts.first))
    if years < 3 or firsts > 2 or np.nanmax(parts.year) > 31:
        return None
    days = _dated(replace(parts, year=parts.first, first=parts.year), True)
    if np.isnan(days[~np.isnan(parts.first)]).any() or np.median(np.diff(np.unique(days[days > 0]))) > 1:
        return None
    reading = "year first, since the days then follow one another"
    warning = f"Dates were read {reading}; if that is wrong, {order_advice()}."
    return Days(days, Calendar.DATE, None, reading, warning)


def _order(parts: Parts, either: dict[bool, Floats], quote: Callable[[int], str]) -> tuple[bool, str, bool]:
    """Whether the day is first, why, and whether that is beyond doubt."""
    only = {order: np.flatnonzero(np.isnan(either[not order]) & ~np.isnan(either[order])) for order in either}
    if len(only[True]) and len(only[False]):
        raise InputError(
            f"{quote(only[True][0])} has the day first, but {quote(only[False][0])} has the month first; "
            f"mend the dates, or {order_advice()} to skip the others."
        )
    for order, rows in only.items():
        if len(rows):
            return order, "as a day above 12 shows", True
    if parts.gives("year") and parts.gives("weekday"):
        fits = [order for order, days in either.items() if _weekdays_fit(days, parts.weekday)]
        if len(fits) == 1:
            return fits[0], "as the weekdays show", True
    if parts.gives("dotted"):
        return True, "as is usual with points", True
    if np.array_equal(either[True], either[False], equal_nan=True):
        return True, "though either order gives the same", False
    steps = {order: np.diff(np.sort(pd.unique(days[~np.isnan(days)]))) for order, days in either.items()}
    if not len(steps[True]):
        return True, "though the one date could be either", False
    runs = [order for order, step in steps.items() if len(step) >= 2 and step.max() <= 4]
    if len(runs) == 1:
        return runs[0], "since the days then follow one another", False
    row = int(np.flatnonzero(~np.isnan(parts.first) & (parts.first != parts.other))[0])
    raise InputError(
        f"{quote(row)} could have the day or the month first, and no other date tells; {order_advice()}."
    )


def _weekdays_fit(days: Floats, weekdays: Floats) -> bool:
    misfit = (days - _A_MONDAY - weekdays) % 7
    return not (misfit > 0).any()


def _dated(parts: Parts, day_first: bool) -> Floats:
    day, month = parts.day_and_month(day_first)
    if parts.gives("year"):
        century = np.where(parts.year < 70, 2000, np.where(parts.year < 100, 1900, 0))
        return _civil(parts.year + century, month, day)
    later = _in_next_year(month)
    has_leap_day = ((month == 2) & (day == 29)).any()
    sample = slice(0, 1000)
    to_february = later[month == 2][:1].sum()  # years
    years = [year for year in _STAND_IN_YEARS if ((year + to_february) % 4 == 0) == has_leap_day]
    fitting = (
        year
        for year in years
        if _weekdays_fit(_civil(year + later[sample], month[sample], day[sample]), parts.weekday[sample])
    )
    return _civil(next(fitting, years[0]) + later, month, day)


def _in_next_year(month: Floats) -> Floats:
    """With no year, the table begins after its longest run of missing months: December, then January."""
    present = np.unique(month[(month >= 1) & (month <= 12)])
    if not len(present):
        return np.zeros(len(month))
    gaps = np.diff(present, prepend=present[-1] - 12)
    later: Floats = (month < present[gaps.argmax()]).astype(np.float64)
    return later


def _civil(year: Floats, month: Floats, day: Floats) -> Floats:
    valid = (year > 1900) & (year < 2200) & (month >= 1) & (month <= 12) & (day >= 1)
    months = np.where(valid, (year - 1970) * 12 + month - 1, 0).astype(np.int64)
    earliest = months.min()
    calendar = np.arange(earliest, months.max() + 2).astype("datetime64[M]")
    firsts = calendar.astype("datetime64[D]").astype(float)
    days = firsts[months - earliest] + day - 1
    return np.where(valid & (days < firsts[months - earliest + 1]), days, np.nan)


def _undated(parts: Parts) -> Days:
    if not parts.gives("weekday"):
        return Days(np.full(len(parts.clock), _A_MONDAY), Calendar.TIME)
    weekday = parts.weekday
    opening = weekday[~np.isnan(weekday)][0]
    in_order = (np.diff((pd.unique(weekday[~np.isnan(weekday)]) - opening) % 7) > 0).all()
    days = opening + (weekday - opening) % 7 if in_order else weekday  # a week may begin on any day
    if parts.gives("week"):
        days = days + 7 * (parts.week - np.nanmin(parts.week))
    return Days(_A_MONDAY + days, Calendar.WEEKDAY)
