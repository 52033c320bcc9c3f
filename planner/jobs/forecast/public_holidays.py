"""Public holidays, from the `holidays` package."""

import re

import holidays
import numpy as np

from planner.errors import InputError
from planner.jobs.forecast.method.days import DayKind, Sort
from planner.wording import option

_MOST_REGIONS = 0.75  # a holiday that fewer keep, such as Columbus Day, is a working day for many callers


def public_holidays(code: str, first_day: int, last_day: int) -> dict[int, DayKind]:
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
