"""One refusal for all the columns that are missing, with the likeliest of those that are there."""

import difflib
import re
from collections.abc import Collection, Hashable, Mapping, Sequence

import numpy as np
import pandas as pd

from planner.reading.tables.headers import PERCENT, SECONDS_IN, Term, listed, wording
from planner.reading.tables.numbers import parse_durations, parse_numbers
from planner.reading.tables.vocabulary import INPUTS, NOT_INBOUND, USUAL_HANDLE_TIME, is_input, mentions
from planner.settings.definitions import SETTINGS
from planner.wording import option, pairs_option

_SAMPLE = 500
_SHOWN = 3  # candidates for each name
_ODD_TIME = -10.0  # the fit of a time that is no usual mean: below that of any that is
_EMERGENCY = r"112|911|999"
_COUNTS = ("calls", "attempts", "operators")
_OTHER_FIGURE = re.compile(
    rf"{NOT_INBOUND}|aban\w*|ab|max\w*|rate|pct|wait\w*|asa|speed|level|transfer\w*|id"
)


def missing_columns(table: pd.DataFrame, missing: Sequence[str], used: Collection[Hashable]) -> str:
    """The refusal for these names. The columns in `used` give something else, and are not suggested."""
    free = table[[header for header in table.columns if header not in used]].iloc[:_SAMPLE]
    return missing_message({name: likeliest(free, name, INPUTS[name]) for name in missing}, list(table))


def missing_message(candidates: Mapping[str, Sequence[Hashable]], headers: Sequence[Hashable]) -> str:
    """The same, from each name's likeliest headers, best first."""
    names = list(candidates)
    text = f"no column gives {_either(names)}; name {'one' if len(names) == 1 else 'them'} with "
    text += pairs_option("columns", dict.fromkeys(names, "HEADER"))
    constants = [name for name in names if name in SETTINGS and name not in ("calls", "attempts")]
    if constants and "caller" not in names:
        text += f", or give {' and '.join(map(option, constants))} for every row"
    picks: dict[str, str] = {}
    for name in sorted(names, key=lambda each: len(candidates[each])):
        if free := [str(each) for each in candidates[name] if str(each) not in picks.values()]:
            picks[name] = free[0]
    if picks:
        ready = pairs_option("columns", {name: picks[name] for name in names if name in picks})
        text += f". Try {ready} if that fits"
    for name in picks:
        if others := [each for each in candidates[name] if str(each) not in picks.values()][: _SHOWN - 1]:
            text += f"; {name} may also be {listed(others)}"
    return f"{text}. The columns are {listed(headers)}."


def likeliest(table: pd.DataFrame, name: str, term: Term) -> list[Hashable]:
    """The headers that resemble the term's phrases; for a count or a handle time, with fitting numbers."""
    merits: dict[Hashable, tuple[int, float]] = {}
    for header in table.columns:
        words = wording(header)
        likeness = max(_likeness(words.words, phrase) for phrase in [wording(name).words, *term.phrases])
        likeness += name == "calls" and mentions(_EMERGENCY, header)
        if name in (*_COUNTS, "handle_time"):
            is_other = words.unit == PERCENT or any(map(_OTHER_FIGURE.fullmatch, words.words))
            is_other = is_other or (name == "handle_time" and is_input(header))
            if not is_other and (fit := _fit(name, table[header], is_named=likeness > 0)) is not None:
                merits[header] = (likeness, fit)
        elif likeness:
            merits[header] = (likeness, 0.0)
    named = [header for header in merits if merits[header][0]]
    return sorted(named or merits, key=merits.__getitem__, reverse=True)


def _either(names: Sequence[str]) -> str:
    return " or ".join(filter(None, [", ".join(names[:-1]), names[-1]]))


def _likeness(words: Sequence[str], phrase: Sequence[str]) -> int:
    """The letters of a phrase, if each of its words is in the header, cut short or slightly misspelt."""

    def is_there(part: str) -> bool:
        return (len(part) > 3 and part in "".join(words)) or any(
            word == part
            or (len(word) > 2 and part.startswith(word))
            or (len(word) > 3 and difflib.SequenceMatcher(None, word, part).ratio() > 0.8)
            for word in words
        )

    return len("".join(phrase)) if all(map(is_there, phrase)) else 0


def _fit(name: str, column: "pd.Series", is_named: bool) -> float | None:
    """How much a column's numbers look like the setting's, the more the higher; None if they cannot be."""
    unit = wording(column.name).unit
    numbers = (
        parse_durations(column, SECONDS_IN.get(unit, 1)) if name == "handle_time" else parse_numbers(column)
    )
    known = numbers[numbers > 0]
    is_row_number = len(known) > 6 and bool((np.diff(known) == 1).all()) and known[0] == 1
    if is_row_number or not len(known) or 2 * (numbers >= 0).sum() < column.notna().sum():
        return None
    if name != "handle_time":
        return float(known.std())  # of all the counts in a report, the calls swing the most
    shortest, longest = USUAL_HANDLE_TIME
    is_usual = shortest <= np.median(known) <= longest
    if is_usual and (len(known) < 4 or known.std() < known.mean() / 2):
        return -abs(float(np.log(np.median(known) / np.sqrt(shortest * longest))))
    if unit or "time" in wording(column.name).words:
        return _ODD_TIME
    return -np.inf if is_named else None
