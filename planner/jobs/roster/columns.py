"""Which column of People or Requests is what."""

import difflib
import re
from collections.abc import Hashable, Sequence

import pandas as pd

from planner.errors import InputError
from planner.reading.tables.headers import Term, Vocabulary, best, listed, wording
from planner.reading.tables.time_parts import holds
from planner.reading.tables.vocabulary import PEOPLE_LIST, REQUEST_LIST

_FIRST_DAY = Term("start, starts, from, first, begin, desde, inicio, debut, von", extra="date day leave")
_LAST_DAY = Term(
    "end, ends, to, until, till, through, thru, last, finish, hasta, fin, fim, bis",
    extra="date day leave inclusive",
)
_LENGTH = Term("days, duration, length, return, back", extra="number no total date on")
_WEEKLY_HOURS = re.compile(
    r"(?:max|maximum|contract|contracted|weekly|[\W_])*h(?:ou)?rs(?:per|a|week|[\W_])*"
)
_BLUNTER = {
    "shifts": Term("shift"),
    "min_rest_hours": Term("min rest"),
    "max_days_on": Term("max days in a row"),
    "request": Term("leave type, absence type, absence"),
}
"""Words that count where the usual ones are missing."""

Fits = dict[str, list[Hashable]]


def people_headers(table: pd.DataFrame, *, has_groups: bool) -> dict[str, Hashable]:
    fits = _fits(table, PEOPLE_LIST)
    if not fits["max_hours"]:
        fits["max_hours"] = [each for each in table.columns if _WEEKLY_HOURS.fullmatch(str(each).casefold())]
    if not has_groups:  # a site or a skill is then a mere note
        fits["group"] = best(fits["group"], "group", Term())
    return _chosen(table, fits, ["person"])


def request_headers(table: pd.DataFrame) -> dict[str, Hashable]:
    """Beside From and To, a Date is that of asking; unless those two are times of day."""
    fits = _fits(table, REQUEST_LIST)
    first = [
        each for each in best(table.columns, "start_date", _FIRST_DAY) if holds(table[each], "day").any()
    ]
    last = [
        each for each in best(table.columns, "end_date", _LAST_DAY) if not holds(table[each], "time").any()
    ]
    fits |= {"date": first or fits["date"], "end_date": last}
    for header in () if last else best(table.columns, "days", _LENGTH):
        if not (pd.to_numeric(table[header].dropna().astype(str), errors="coerce") <= 1).all():
            raise InputError(
                f'"{header}" does not say for sure on which day a request ends; give its last day in a '
                "column end_date."
            )
    return _chosen(table, fits, ["person", "date", "request"])


def _fits(table: pd.DataFrame, terms: Vocabulary) -> Fits:
    fits = {
        name: best(table.columns, name, term) or best(table.columns, name, _BLUNTER.get(name, term))
        for name, term in terms.items()
    }
    names = [each for each in fits["person"] if "id" not in wording(each).words]
    return fits | {"person": names or fits["person"]}


def _chosen(table: pd.DataFrame, fits: Fits, required: Sequence[str]) -> dict[str, Hashable]:
    for name, headers in fits.items():
        if len(headers) > 1:
            raise InputError(f"the column {name} could be any of {listed(headers)}; keep one of them.")
    if missing := [name for name in required if not fits[name]]:
        raise InputError(
            f"the list has no column {' or '.join(missing)}; its columns are {listed(list(table.columns))}."
        )
    found = {name: headers[0] for name, headers in fits.items() if headers}
    for header in table.columns.difference(pd.Index(list(found.values())), sort=False):
        # Passing over a misspelt rule would break it.
        typed = "_".join(str(header).casefold().split())
        if near := difflib.get_close_matches(typed, [name for name in fits if name not in found], 1, 0.85):
            raise InputError(
                f'the column "{header}" looks like {near[0]}; call it that, or something unlike it.'
            )
    return found
