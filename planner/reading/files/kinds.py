"""The kinds of table, and how well a row of headers fits each."""

from collections.abc import Iterable, Mapping
from enum import Enum
from functools import lru_cache

import pandas as pd

from planner.reading.exports import export_headed, recognise
from planner.reading.files.grid import Table
from planner.reading.logs.columns import FALLBACK_WORDS
from planner.reading.tables.affixes import bare_headers
from planner.reading.tables.headers import names_for, ranked, stated_units
from planner.reading.tables.vocabulary import CALL_LOG, HANDLE_TIME_PARTS, INPUTS, SHIFT_LIST, TIMES
from planner.settings.results import result_named


class TableKind(Enum):
    """What a table's rows are."""

    INTERVALS = "intervals"
    CALL_LOG = "calls"
    SHIFT_LIST = "shifts"


_VOCABULARIES = (TIMES, INPUTS, HANDLE_TIME_PARTS, CALL_LOG, SHIFT_LIST)
IDENTIFIERS = frozenset({"group", "caller", "call_id", "operator", "shift"})
_TRAFFIC = frozenset({"calls", "erlangs", "attempts", "primary_calls"})
_STAFF = frozenset({"operators", "required_operators", "scheduled", "answered"})


@lru_cache(maxsize=8192)
def meanings(header: str) -> frozenset[str]:
    """The names that a header may stand for, in any kind of table."""
    result = result_named(header)
    names = [name for each in _VOCABULARIES for name in names_for(header, each)]
    return frozenset([*names, *([result.name] if result else [])])


def names_in(headers: Iterable[object], choices: Mapping[str, str]) -> set[str]:
    """What these headers stand for, by their words or by the user's choice."""
    texts = [header for header in headers if isinstance(header, str) and header]
    names = {name for header in (*texts, *bare_headers(texts).values()) for name in meanings(header)}
    if len(texts) > 1 and (export := export_headed(texts)):
        names |= {"caller", "outcome"} if export.is_log else {"calls"}
    return names | {name for name, choice in choices.items() if stated_units(texts, choice)}


def headed_as(table: Table, names: set[str], choices: Mapping[str, str]) -> list[str]:
    """The headers that stand for any of these names."""
    headers = list(table.columns)
    picked = [header for name in names & set(choices) for header in stated_units(headers, choices[name])]
    bare = bare_headers(headers)
    return [
        each for each in headers if each in picked or (meanings(each) or meanings(bare.get(each, ""))) & names
    ]


def fit(names: set[str], kind: TableKind | None) -> int:
    """How surely a table with these names is the one wanted; 0 if nothing says so."""
    is_shift_list = "hours" in names and bool(names & {"shift", "start"}) and not names & _TRAFFIC
    fits = {
        TableKind.INTERVALS: 4 if names & _TRAFFIC else 3 if names & _STAFF else 0,
        TableKind.CALL_LOG: len(names & {"caller", "outcome"}),
        TableKind.SHIFT_LIST: int(is_shift_list),
    }
    return fits[kind] if kind else max(fits.values())


def kind_of(table: pd.DataFrame) -> TableKind | None:
    """What a table's rows are, as far as its headers or a known export's shape show it."""
    if known := recognise(table):
        return TableKind.CALL_LOG if known.export.is_log else TableKind.INTERVALS
    names = names_in(table.columns, {})
    if names.isdisjoint(_TRAFFIC):
        names |= {name for name, term in FALLBACK_WORDS.items() if ranked(table.columns, name, term)}
        if names & {"caller", "call_id"} or len(names & {"outcome", "operator", "wait", "answered_at"}) > 1:
            return TableKind.CALL_LOG
    elif {"caller", "outcome"} <= names:
        return TableKind.CALL_LOG
    return next((kind for kind in (TableKind.SHIFT_LIST, TableKind.INTERVALS) if fit(names, kind)), None)
