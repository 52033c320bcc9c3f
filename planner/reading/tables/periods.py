"""Rows that are a day, a week or a month long."""

import datetime as dt
import re
from collections.abc import Hashable

import numpy as np

from planner.reading.tables.calendar_words import month_named
from planner.reading.tables.cells import Cells, Floats
from planner.reading.tables.dates import Days, days_of
from planner.reading.tables.headers import plain, wording
from planner.reading.tables.reading import Calendar, Column
from planner.reading.tables.time_columns import TimeColumn
from planner.reading.tables.time_parts import DAY, Parts
from planner.reading.tables.vocabulary import mentions
from planner.wording import command, option

MINUTES_A_DAY = 1440
_WEEK_WORDS = {"w", "wk", "week", "kw", "cw", "s", "sem", "semana", "semaine", "woche"}
_ROLES = ("month", "week", "date", "interval", "start")  # of the columns that may name a period
_LONG_PERIOD = r"(?:fiscal |financial |calendar )?(?:year|fy|quarter|qtr|trimestre|quartal|ano|annee|jahr)"
_PER_PERIOD = r"daily|weekly|monthly|yearly|annual|day|week|month|year"
_FEWEST_DAYS = {"month": 28, "week": 7, "day": 0}


def spread_advice() -> str:
    return f"{command('spread')} shares totals out over the intervals of each day"


def undated_totals(headers: list[Hashable], calls: Column | None) -> list[str]:
    """A warning for a table with no times, if its headers say that each row is a day or more."""
    found = [each for each in (calls.headers if calls else ()) if mentions(_PER_PERIOD, each)]
    found += [str(each) for each in headers if re.fullmatch(_LONG_PERIOD, " ".join(wording(each).words))]
    return [
        f'"{header}" suggests totals for a day or more, but each row was planned as one hour; '
        f"{spread_advice()}, and {option('interval_minutes')} gives the rows another length."
        for header in found[:1]
    ]


def period_of(wall: Floats) -> str:
    """`day`, `week` or `month`, by the shortest step between these starts."""
    steps = np.diff(np.unique(wall[~np.isnan(wall)] // DAY))
    return next(period for period, days in _FEWEST_DAYS.items() if (steps.min() if len(steps) else 0) >= days)


def period_starts(wall: Floats, period: str, header: Hashable) -> Floats:
    """A month may be named by its last day, and a week under `Week ending` is."""
    if period == "week" and mentions("end|ending|ended|we|w e", header):
        return wall - 6 * DAY
    days = wall.astype("datetime64[s]").astype("datetime64[D]")
    months = days.astype("datetime64[M]")
    if period == "month" and not ((days + 1).astype("datetime64[M]") == months).any():
        return np.asarray(wall - (days - months).astype(np.float64) * DAY)
    return wall


def named_periods(columns: list[TimeColumn]) -> tuple[Days, str, list[TimeColumn]] | None:
    """The first days of months or weeks that have no date: `2026-01`, `Jan 26`, `2026-W03`, or a year beside
    a month or a week. With them, which of the two they are, and the columns that were used."""
    years = next((each for each in columns if each.role == "year" and each.parts.gives("year")), None)
    candidates = [each for each in columns if each.role in _ROLES]
    for column in sorted(candidates, key=lambda each: each.role != "week"):
        parts, used = _parts(column), [column]
        if years and not parts.gives("year"):
            parts.year, used = years.parts.year, [column, years]
        if 2 * (~np.isnan(parts.month)).sum() > (~column.cells.blank).sum():
            parts.day = np.where(np.isnan(parts.month), np.nan, 1)
            return days_of(parts, None, str), "month", used
        if 2 * (~np.isnan(parts.week + parts.year)).sum() > (~column.cells.blank).sum():
            mondays = np.array(list(map(_monday, parts.year.tolist(), parts.week.tolist())))
            return Days(mondays, Calendar.DATE, reading="ISO weeks, from Monday"), "week", used
    return None


def _parts(column: TimeColumn) -> Parts:
    cells = Cells.of(column.column.astype(str).str.removesuffix(".0").where(~column.cells.blank))
    found = np.array([_period(text, column.role) for text in cells.texts], float).reshape(-1, 3)
    parts = Parts.none(len(cells.codes))
    if (found[:, 0] < 100).any() and (np.diff(found[:, 1]) == 0).any() and column.role != "month":
        return parts  # Jan 26 and Jan 27 are days
    parts.year, parts.month, parts.week = map(cells.spread, found.T)
    return parts


def _period(text: str, role: str) -> tuple[float, float, float]:
    """The year, the month and the week; NaN for what the text does not say."""
    words = [word for word in re.findall(r"[^\W\d_]+", plain(text)) if word not in ("de", "m")]
    runs = re.findall(r"\d+", re.sub(r"^(20\d\d)(\d\d)$", r"\1-\2", text))
    years, others = [int(run) for run in runs if len(run) == 4], [int(run) for run in runs if len(run) < 3]
    if len(words) == 1 and len(runs) < 2 and (month := month_named(words[0])):
        return [*years, *others, np.nan][0], month, np.nan
    if len(others) == 1 and len(years) == len(runs) - 1 < 2:
        year = [*years, np.nan][0]
        if (role == "week" or words) and _WEEK_WORDS.issuperset(words):
            return year, np.nan, others[0]
        if not words and (years or role == "month") and 1 <= others[0] <= 12:
            return year, others[0], np.nan
    return np.nan, np.nan, np.nan


def _monday(year: float, week: float) -> float:
    try:
        monday = dt.date.fromisocalendar(int(year) + 2000 * (year < 100), int(week), 1)
        return (monday - dt.date(1970, 1, 1)).days
    except ValueError:  # a blank, or no such week
        return np.nan
