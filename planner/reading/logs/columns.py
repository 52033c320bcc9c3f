"""Which column of a call log is what."""

from collections.abc import Hashable, Mapping, Sequence
from typing import TypeAlias

from planner.errors import InputError
from planner.reading.tables.headers import Term, Vocabulary, best, find_columns, listed
from planner.reading.tables.vocabulary import CALL_LOG, HANDLE_TIME_PARTS

Headers: TypeAlias = dict[str, tuple[Hashable, ...]]

NAMES = ("start", *CALL_LOG)
DURATIONS = ("wait", "handle_time")
_BLUNTER: Vocabulary = {
    "outcome": Term(
        "status, call status, estado, statut",
        "answered, answered y n, is answered, answered flag",
        "abandoned, abandoned y n, is abandoned, abandoned flag",
    ),
    "wait": Term("time to answer, speed of answer, answer delay, time in queue", "ring time"),
    "handle_time": Term("billsec"),
}
"""Words that in any other table mean something else. They count where the usual ones are missing."""
_WITHOUT = {"caller": " To fit only the handle time and the patience, give --column caller= with no header."}


def find_headers(headers: Sequence[Hashable], choices: Mapping[str, str]) -> Headers:
    """The columns of every name but `start`. Several columns of a duration are to be added up."""
    if strangers := [name for name in choices if name not in NAMES]:
        raise InputError(f'--column: a call log has no "{strangers[0]}"; the names are {", ".join(NAMES)}.')
    found = find_columns(headers, CALL_LOG, choices)
    missing = {name: term for name, term in _BLUNTER.items() if name not in found and name not in choices}
    found |= find_columns(_free(headers, found), missing, {})
    if "handle_time" not in choices and is_talk_time(found.get("handle_time", ())):
        # Where no other column has the wait, a hold time may be the wait.
        for part in ("hold_time", "wrap_time") if "wait" in found else ("wrap_time",):
            found["handle_time"] += tuple(best(_free(headers, found), part, HANDLE_TIME_PARTS[part])[:1])
    for name in ("outcome", "caller"):
        if name not in found and (name == "outcome" or name not in choices):
            raise InputError(
                f"no column gives the {name}; name it with --column {name}=HEADER. "
                f"The columns are {listed(headers)}.{_WITHOUT.get(name, '')}"
            )
    for name, columns in found.items():
        if len(columns) > 1 and name not in DURATIONS:
            raise InputError(
                f"--column {name} takes one column; only start, wait and handle_time join several."
            )
    check_distinct(found)
    return found


def is_talk_time(headers: Sequence[Hashable]) -> bool:
    return len(headers) == 1 and bool(best(headers, "talk_time", HANDLE_TIME_PARTS["talk_time"]))


def check_distinct(found: Headers) -> None:
    uses: dict[Hashable, str] = {}
    for name, columns in found.items():
        for header in columns:
            if uses.setdefault(header, name) != name:
                raise InputError(
                    f'column "{header}" cannot give both {uses[header]} and {name}; name each with --column.'
                )


def _free(headers: Sequence[Hashable], found: Headers) -> list[Hashable]:
    return [header for header in headers if not any(header in columns for columns in found.values())]
