"""Which column of a call log is what."""

from collections.abc import Hashable, Mapping, Sequence
from itertools import product
from typing import TypeAlias

from planner.errors import InputError
from planner.reading.tables.affixes import bare_headers
from planner.reading.tables.headers import Term, Vocabulary, best, chosen, find_columns
from planner.reading.tables.vocabulary import CALL_LOG, HANDLE_TIME_PARTS, TIMES, mentions
from planner.wording import column_option

Headers: TypeAlias = dict[str, tuple[Hashable, ...]]

DURATIONS = ("wait", "handle_time")
MOMENTS = ("answered_at", "ended_at")  # they give the durations, where no column does
NAMES = ("start", *CALL_LOG, *MOMENTS, "direction")
_JOINED = (*DURATIONS, "group")


def _lengths(things: str) -> str:
    lengths = ("", "time", "length", "duration", "dur")
    return ",".join(map(" ".join, product(things.split(","), lengths)))


_STAMP = "call at time date datetime timestamp"
FALLBACK_WORDS: Vocabulary = {
    "caller": Term(
        "clid, cid, caller phone, calling, a number, msisdn, originator", extra="number num no id"
    ),
    "outcome": Term(
        "status, call status, call disposition, estado, statut",
        "answered, answered y n, is answered, answered flag",
        "abandoned, abandoned y n, is abandoned, abandoned flag",
    ),
    "wait": Term(
        f"time to answer, speed of answer, answer delay, time in queue, {_lengths('wait,waiting,waited')}",
        _lengths("ring,ringing"),
        extra="call total",
    ),
    "handle_time": Term(
        f"{_lengths('handle,handling')}, service length, service duration",
        f"billsec, {_lengths('talk,talking')}, conversation time, conversation duration",
        extra="call total",
    ),
    "operator": Term("answered by, handled by, call taker, taker, advisor, rep", extra="name id"),
    "call_id": Term("linkedid, interaction id, session id, call reference, call guid"),
    "answered_at": Term("answered, answer, connected, connect, pickup, picked up", extra=_STAMP, units=()),
    "ended_at": Term(
        "ended, end, stop, finished, disconnected, disconnect, hangup, released, release",
        extra=_STAMP,
        units=(),
    ),
}
"""Words that in any other table mean something else. They count where the usual ones are missing."""
_KNOWN = {**TIMES, **HANDLE_TIME_PARTS, **CALL_LOG, **{f"{name} ": t for name, t in FALLBACK_WORDS.items()}}


def find_headers(headers: Sequence[Hashable], choices: Mapping[str, str]) -> Headers:
    """The columns of every name but `start` and `direction`. Several of one duration are to be added up."""
    if strangers := [name for name in choices if name not in NAMES]:
        raise InputError(
            f'a call log has no "{strangers[0]}"; the names are {", ".join(NAMES)}.', about="columns"
        )
    bare = bare_headers(headers, _KNOWN)
    found = {name: chosen(headers, name, choices[name]) for name in MOMENTS if choices.get(name)}
    found |= find_columns(headers, CALL_LOG, choices, bare)
    for name, term in FALLBACK_WORDS.items():
        if name not in found and name not in choices:
            fits = best(unclaimed(headers, found), name, term, bare)
            found |= {name: (fits[0],)} if len(fits) == 1 else {}
    if "handle_time" not in choices and is_talk_time(found.get("handle_time", ())):
        # Where no other column has the wait, a hold time may be the wait.
        for part in ("hold_time", "wrap_time") if "wait" in found else ("wrap_time",):
            parts = best(unclaimed(headers, found), part, HANDLE_TIME_PARTS[part], bare)
            found["handle_time"] += tuple(parts[:1])
    for name, columns in found.items():
        if len(columns) > 1 and name not in _JOINED:
            raise InputError(
                f"{name} takes one column; only start, {', '.join(_JOINED)} join several.", about="columns"
            )
    check_distinct(found)
    return found


def is_talk_time(headers: Sequence[Hashable]) -> bool:
    return len(headers) == 1 and (
        mentions(r"talk\w*|billsec|conversation|interaction", headers[0])
        or bool(best(headers, "talk_time", HANDLE_TIME_PARTS["talk_time"]))
    )


def check_distinct(found: Headers) -> None:
    uses: dict[Hashable, str] = {}
    for name, columns in found.items():
        for header in columns:
            if uses.setdefault(header, name) != name:
                raise InputError(
                    f'column "{header}" cannot give both {uses[header]} and {name}; name another for one of '
                    f"them, as in {column_option(name)}.",
                    about="columns",
                )


def unclaimed(headers: Sequence[Hashable], found: Headers) -> list[Hashable]:
    return [header for header in headers if not any(header in columns for columns in found.values())]
