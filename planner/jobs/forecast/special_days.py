"""The days that differ from their weekday: public holidays, and the user's own list."""

import datetime as dt
import re

import holidays
import numpy as np
import pandas as pd

from planner.errors import InputError
from planner.jobs.forecast.dated import end_header, last_days
from planner.jobs.forecast.method.days import DayKind, Sort
from planner.jobs.forecast.method.opening import CLOSED
from planner.jobs.result import JobRequest
from planner.jobs.shifts.shift import DAY
from planner.reading.tables.cells import Cells
from planner.reading.tables.flat import flattened
from planner.reading.tables.headers import Term, best, listed
from planner.reading.tables.origin import Places
from planner.reading.tables.reading import Calendar
from planner.reading.tables.starts import find_starts
from planner.wording import option

_KIND = Term("type, event, name, holiday, reason, description, tipo, evento, art, ereignis")
_GROUP = Term("queue, skill, site, line")
_MARGIN = 14  # days; a holiday just before the history bears on its first days
_MOST_REGIONS = 0.75  # a holiday that fewer keep, such as Columbus Day, is a working day for many callers


def special_days(request: JobRequest, first: int, last: int, day_first: bool | None) -> dict[int, DayKind]:
    """Those from one day to another. The user's kind beats a public holiday."""
    code, own = request.options["holidays"], request.further_table("special_days")
    found = _public_holidays(code, first - _MARGIN, last) if code else {}
    found |= {} if own is None else _listed(own, day_first)
    return {day: kind for day, kind in found.items() if first - _MARGIN <= day <= last}


def _public_holidays(code: str, first_day: int, last_day: int) -> dict[int, DayKind]:
    """Those of a country (`US`) or of a region (`DE-BY`), by day, in the years of these days."""
    country, region, regions = _place(code)
    first, last = (np.datetime64(day, "D").item().year for day in (first_day, last_day))
    years = range(first, last + 1)
    named = holidays.country_holidays(country, region, years, language="en_US")
    others = [holidays.country_holidays(country, each, last) for each in regions]
    regional = {
        name
        for day, name in named.items()
        if day.year == last and sum(day in each for each in others) < _MOST_REGIONS * len(others)
    }
    found = {}
    for day, name in sorted(named.items()):
        sort = Sort.REGIONAL if name in regional else Sort.NATIONAL
        found[int(np.datetime64(day, "D").astype(np.int64))] = DayKind(
            re.sub(r" \((observed|estimated)[^)]*\)", "", name),
            Sort.AT_WEEKEND if day.weekday() in named.weekend else sort,
        )
    return found


def _place(code: str) -> tuple[str, str | None, list[str]]:
    """The country and the region; and all the country's regions, if none is named."""
    country, _, region = str(code).strip().upper().replace("_", "-").partition("-")
    known = holidays.list_supported_countries()
    if country not in known:
        raise InputError(
            f'{option("holidays")} is "{code}"; give a country\'s two-letter code, such as US or GB, or one '
            "with its region, such as DE-BY.",
            about="holidays",
        )
    regions = {each.upper(): each for each in known[country]}
    if region and region not in regions:
        raise InputError(
            f'{option("holidays")} is "{code}", but the regions of {country} are '
            f"{', '.join(regions.values()) or 'not known'}; give one of them, or {country} alone.",
            about="holidays",
        )
    return country, regions.get(region), [] if region else list(regions.values())


def _listed(table: pd.DataFrame, day_first: bool | None) -> dict[int, DayKind]:
    table = flattened(table)
    if table.empty:
        return {}
    places = Places(table)
    with places.naming_the_file():
        starts = find_starts(table, None, day_first)
        if starts is None or starts.days.calendar is not Calendar.DATE:
            raise InputError(
                "a list of special days needs the columns date (with the year) and kind; its columns are "
                f"{listed(list(table.columns))}.",
                about="special_days",
            )
        others = [
            each
            for each in table.columns
            if each not in starts.headers and each != end_header(table, starts.headers)
        ]
        for header in best(others, "group", _GROUP):
            raise InputError(
                f'a special day holds for every group; delete the column "{header}", or forecast the groups '
                "apart.",
                about="special_days",
            )
        headers = best(others, "kind", _KIND) or others
        if len(headers) > 1:
            raise InputError(f"the kind of day could be any of {listed(headers)}; head one of them kind.")
    if starts.bad:
        raise InputError(starts.bad[min(starts.bad)], about="special_days")
    cells = Cells.of(table[headers[0]] if headers else pd.Series(Sort.OWN.value, table.index))
    spellings: dict[str, str] = {}
    firsts = (starts.wall // DAY).astype(np.int64)
    lasts = last_days(
        table, starts.headers, firsts, day_first if starts.days.day_first is None else starts.days.day_first
    )
    ends = firsts if lasts is None else np.fmax(lasts, firsts)
    found: dict[int, DayKind] = {}
    for row, (first, last) in enumerate(zip(firsts.tolist(), ends.tolist(), strict=True)):
        name = Sort.OWN.value if cells.blank[row] else str(cells.shown(row)).strip()
        for day in range(first, int(last) + 1):
            if day not in found or found[day].name.casefold() != CLOSED:
                found[day] = DayKind(spellings.setdefault(name.casefold(), name), Sort.OWN)
    return found


def first_day_of(request: JobRequest) -> int | None:
    """The option `first_day`, as a day."""
    if (typed := request.options["first_day"]) is None:
        return None
    cell = str(typed)[:10] if isinstance(typed, dt.date | np.datetime64) else str(typed)
    try:
        starts = find_starts(pd.DataFrame({"date": [cell]}), "date", request.day_first)
    except InputError:
        starts = None
    if starts is None or starts.bad or starts.days.calendar is not Calendar.DATE or starts.days.warning:
        raise InputError(
            f'{option("first_day")} is "{typed}"; write a date as 2026-03-02.', about="first_day"
        )
    return int(starts.wall[0] // DAY)
