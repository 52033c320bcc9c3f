"""Asterisk's `queue_log`: a line for each event. See "Queue Logs" in Asterisk's documentation."""

from collections.abc import Hashable

import numpy as np
import pandas as pd

from planner.reading.exports.export import Export, KnownTable, by_position, mostly, texts_of
from planner.reading.tables.cells import Floats
from planner.reading.tables.numbers import parse_numbers
from planner.reading.tables.starts import find_starts
from planner.wording import counted

_FIELDS = ("time", "callid", "queuename", "agent", "event", "data1", "data2", "data3", "data4", "data5")
_WAITS = {  # the events that end a wait, and where they give its length
    "CONNECT": "data1",
    "ABANDON": "data3",
    "EXITEMPTY": "data3",
    "EXITWITHTIMEOUT": "data3",
    "EXITWITHKEY": "data4",
}
_TALK_TIMES = {  # the same for a conversation
    "COMPLETECALLER": "data2",
    "COMPLETEAGENT": "data2",
    "TRANSFER": "data4",
    "BLINDTRANSFER": "data4",
    "ATTENDEDTRANSFER": "data4",
}
_REFUSALS = ("FULL", "JOINEMPTY", "JOINUNAVAIL")  # some dial plans log these; the call never enters
_ENTRY, _UNFINISHED = "ENTERQUEUE", "UNFINISHED"


def _shape(rows: pd.DataFrame) -> dict[str, Hashable]:
    headers = by_position(rows)
    fields = {name: headers[place] for place, name in enumerate(_FIELDS) if place in headers}
    if not {"time", "callid", "event"} <= fields.keys() or not mostly(rows[fields["event"]], "[A-Z_]+"):
        return {}
    events = texts_of(rows[fields["event"]])
    is_known = events.str.fullmatch(f"{_ENTRY}|QUEUESTART|CONFIGRELOAD|(ADD|REMOVE)MEMBER|(UN)?PAUSE(ALL)?")
    return fields if is_known.any() and mostly(rows[fields["time"]], r"\d{9,10}(\.\d+)?|.*\d:\d\d.*") else {}


def _rules(log: KnownTable) -> pd.DataFrame:
    """A row for each entry into a queue, with what the later events of that call say of it."""
    starts = find_starts(log.table, str(log.fields["time"]), day_first=False)
    events = pd.DataFrame(
        {
            "time": starts.wall if starts else np.nan,
            "call_id": log.text("callid"),
            "group": log.text("queuename"),
            "operator": log.text("agent"),
            "outcome": log.text("event", str.upper),
            "caller": log.text("data2"),
        }
    )
    events = events.assign(wait=_lengths(log, events, _WAITS), talk=_lengths(log, events, _TALK_TIMES))
    events = events.drop_duplicates().sort_values("time", kind="stable")
    is_entry = events["outcome"].isin([_ENTRY, *_REFUSALS])
    entry = events.index.to_series().where(is_entry).groupby([events["call_id"], events["group"]]).ffill()

    def first(names: dict[str, str]) -> pd.DataFrame:
        """For each entry, the first of these events after it."""
        rows = entry[events["outcome"].isin(names)].dropna().drop_duplicates().astype(int)
        return events.loc[rows.index].set_axis(rows).reindex(calls.index)

    calls = events[is_entry].sort_index()
    left, ended = first(_WAITS), first(_TALK_TIMES)
    if np.isfinite(parse_numbers(log.table[log.fields["time"]].iloc[:1])).any():
        log.warnings.append("queue_log keeps its times in UTC, so the intervals are in UTC too.")
    if cut_off := int((entry.isna() & events["outcome"].isin(_WAITS)).sum()):
        log.warnings.append(
            f"Left out for having entered the queue before the log: {counted(cut_off, 'call')}."
        )
    return calls[["call_id", "group", "caller"]].assign(
        outcome=left["outcome"].fillna(calls["outcome"].replace(_ENTRY, _UNFINISHED)),
        operator=left["operator"],
        wait=left["wait"].fillna(left["time"] - calls["time"]),
        handle_time=ended["talk"].fillna(ended["time"] - left["time"]),
    )


def _lengths(log: KnownTable, events: pd.DataFrame, places: dict[str, str]) -> Floats:
    """NaN where an event does not say, as a transfer by LINK, whose fields stand one further on."""
    lengths = np.full(len(events), np.nan)
    for place in set(places.values()):
        names = [name for name in places if places[name] == place]
        rows = events["outcome"].isin(names).to_numpy() & ~log.matches("data1", "LINK")
        if log.has(place):
            lengths[rows] = parse_numbers(log.table[log.fields[place]][rows])
    return lengths


EVENTS = Export(
    "Asterisk's queue_log",
    marks=("time", "callid", "queuename", "event", "data1"),
    columns={"start": "time"},
    is_log=True,
    note="a call that leaves the queue unanswered counts as abandoned",
    outcomes={
        **dict.fromkeys(_WAITS, "abandoned"),
        "CONNECT": "answered",
        **dict.fromkeys(_REFUSALS, "blocked"),
        _UNFINISHED: "ignore",
    },
    rules=_rules,
    shape=_shape,
)
