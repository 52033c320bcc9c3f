"""What to say of a log's other columns: those that may give what is missing, or change the answer."""

from collections.abc import Hashable, Iterator, Mapping

import numpy as np
import pandas as pd

from planner.errors import InputError
from planner.reading.exports.export import mostly
from planner.reading.logs.columns import FALLBACK_WORDS, Headers, unclaimed
from planner.reading.logs.outcomes import holds_outcomes
from planner.reading.tables.headers import listed, ranked
from planner.reading.tables.missing import likeliest, missing_message
from planner.reading.tables.numbers import parse_durations, parse_numbers
from planner.reading.tables.time_parts import parts_of
from planner.reading.tables.unused import may_add_to_handle_time, may_be, may_be_grouping
from planner.reading.tables.vocabulary import CALL_LOG, GROUP, INPUTS, mentions
from planner.wording import column_option, command

_SAMPLE = 500
_MOST_KINDS = 20  # of a column that sorts calls into groups
_NUMBER = r"\+?[\d ()./-]{7,}"
_WRAP = r"wrap\w*|acw|after|post\w*|work|clerical|admin\w*|nachb\w*|hold|held|consult\w*|conferenc\w*"
_DURATIONS = {
    "wait": r"wait\w*|queue\w*|q|ring\w*|answer|delay|espera|attente|warte\w*",
    "handle_time": r"talk\w*|handl\w*|serv\w*|dur\w*|length|bill\w*|\w*dauer",
}
_KINDS = r"type|media|channel|language|priority|skill|queue|site|team|dst|dnis|called"


def refuse_if_incomplete(table: pd.DataFrame, found: Headers, choices: Mapping[str, str]) -> None:
    """One refusal for all that a fit needs. Without outcomes no redial shows, so no caller is needed."""
    rows = table[unclaimed(list(table.columns), found)].iloc[:_SAMPLE]
    missing = {} if "start" in found else {"start": _starts(rows)}
    if "outcome" not in found and "outcome" not in choices:
        _refuse_intervals(rows, found)
        if outcomes := [header for header in rows if holds_outcomes(rows[header])]:
            missing["outcome"] = outcomes
    if "caller" not in (*found, *choices) and "outcome" in (*found, *missing):
        missing["caller"] = _callers(rows)
    if not missing:
        return
    for name in _DURATIONS:
        if name not in (*found, *choices) and (headers := _durations(rows, _DURATIONS[name])):
            missing[name] = headers
    without = (
        f" To fit only the handle time and the patience, give {column_option('caller', '')} with no header."
    )
    raise InputError(missing_message(missing, list(table)) + without * ("caller" in missing), about="columns")


def _refuse_intervals(rows: pd.DataFrame, found: Headers) -> None:
    counts = [header for name in ("calls", "attempts") for _, header in ranked(rows, name, INPUTS[name])]
    counts = [header for header in counts if (parse_numbers(rows[header]) > 1).any()]
    if counts and not found.keys() & {"caller", "call_id"}:
        raise InputError(
            f"this has counts of calls in {listed(counts[:1])}, and a call log has a row for each call. Plan "
            f"it with {command('staff')}, or find its first attempts with {command('estimate')}."
        )


def _starts(rows: pd.DataFrame) -> list[Hashable]:
    """The columns with a time of day, the earliest first; each with the date, if that stands apart."""
    parts = {header: parts_of(rows[header], "date")[0] for header in rows if rows[header].dtype.kind in "OM"}
    dates = [header for header, each in parts.items() if each.gives("day", "first")]
    clocks = [header for header, each in parts.items() if np.nanmax(each.clock, initial=0) > 3600]
    clocks.sort(key=lambda header: float(np.nanmedian(parts[header].clock)))
    return [header if header in dates or not dates else f"{dates[0]}+{header}" for header in clocks]


def _callers(rows: pd.DataFrame) -> list[Hashable]:
    """By header; then the columns of many different numbers or codes that are no times."""
    terms = (CALL_LOG["caller"], FALLBACK_WORDS["caller"])
    named = [header for term in terms for header in likeliest(rows, "caller", term)]
    varied = [
        header
        for header in rows
        if 4 * rows[header].nunique() > len(rows) and mostly(rows[header], rf"{_NUMBER}|[A-Za-z]+-?\d{{4,}}")
    ]
    varied.sort(key=lambda header: rows[header].is_unique)  # some callers ring again
    return list(dict.fromkeys(named + varied))


def _durations(rows: pd.DataFrame, words: str) -> list[Hashable]:
    return [
        header
        for header in rows
        if mentions(words, header)
        and not mentions(r"id|code|count|number|no|name|start\w*|end|timestamp", header)
        and np.nanmax(parse_durations(rows[header]), initial=0) > 0
        and 2 * np.isfinite(parse_durations(rows[header])).sum() > rows[header].notna().sum()
    ]


def passed_over(table: pd.DataFrame, found: Headers, choices: Mapping[str, str]) -> Iterator[str]:
    """The columns that were not used, and look as if they should be."""
    rows = table[unclaimed(list(table.columns), found)].iloc[:_SAMPLE]
    for name, words in _DURATIONS.items():
        if name not in (*found, *choices) and "answered_at" not in found:
            for header in _durations(rows, words)[:1]:
                yield may_be([header], f"the {name}", column_option(name, header))
    own = found.get("handle_time", ())
    is_whole = any(mentions(r"handl\w*|aht", each) for each in own)
    if own and not is_whole and (parts := _durations(rows, _WRAP)):
        yield may_add_to_handle_time(parts, own)
    for header in rows:
        kinds = rows[header].nunique()
        if mentions(r"direc\w*|dir|richtung|sentido", header) and "direction" not in choices and kinds > 1:
            if not mostly(rows[header], "(?i)in.*"):
                yield may_be([header], "the direction, in words that are not known", "a log of inbound calls")
        elif "call_id" not in (*found, *choices) and _holds_call_ids(rows, header):
            yield may_be([header], "the same in all rows of one call", column_option("call_id", header))
    if choices.get("group") != "" and (headers := _groupings(rows)):
        yield may_be_grouping(headers, found.get("group", ()))


def _holds_call_ids(rows: pd.DataFrame, header: Hashable) -> bool:
    ids = rows[header].dropna()
    is_headed = mentions(r"call|contact|session|conversation|unique|linked", header)
    return is_headed and mentions(r"id|key|ref\w*|guid", header) and len(ids) > ids.nunique() > len(ids) / 5


def _groupings(rows: pd.DataFrame) -> list[Hashable]:
    headed = [header for _, header in ranked(rows, "group", GROUP)]
    headed += [
        each for each in rows if mentions(_KINDS, each) and not mentions(r"time|duration|pos\w*", each)
    ]
    most = min(_MOST_KINDS, len(rows) // 4)
    return [header for header in dict.fromkeys(headed) if 1 < rows[header].nunique() <= most]
