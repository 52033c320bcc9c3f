"""Asterisk's and FreePBX's call detail records: `Master.csv`, or the table `cdr` with its headers.

There is a record for each phone that was rung, and for each transfer. See "CDR Specification" in Asterisk's
documentation, and `cdr_csv.c` for the order of the fields.
"""

import re
from collections.abc import Hashable

import numpy as np
import pandas as pd

from planner.reading.exports.export import (
    EXTENSION,
    MENU,
    NO_OPERATOR,
    VOICEMAIL,
    Export,
    KnownTable,
    by_position,
    mostly,
)
from planner.reading.tables.cells import Floats
from planner.reading.tables.starts import find_starts

UNIQUE_ID = r"(.*-)?\d{9,10}\.\d+"  # perhaps a system's name, then the time and a counter
_FIRST_FIELDS = {1: "src", 2: "dst", 3: "dcontext"}
_UP_TO_DISPOSITION = "channel dstchannel lastapp lastdata start answer end duration billsec disposition"
_DISPOSITION_PLACES = (14, 13)  # as cdr_csv writes, and as the sample of cdr_custom does
_START = "calldate|start|start time"
_OUTSIDE_NUMBER = r"\+?\d{7,}"
_DEVICE = re.compile(r"^[^/]*/|@.*|-[0-9a-f]+(;\d)?$", re.IGNORECASE)  # all of a channel's name but that
_SAME_CALL_WITHIN = 10  # seconds from one record's end to the next; nobody redials so fast


def _shape(rows: pd.DataFrame) -> dict[str, Hashable]:
    headers, names = by_position(rows), _UP_TO_DISPOSITION.split()
    for last in _DISPOSITION_PLACES:
        places = _FIRST_FIELDS | dict(enumerate(names, last + 1 - len(names)))
        fields = {name: headers[place] for place, name in places.items() if place in headers}
        looks = {
            "disposition": "ANSWERED|NO ANSWER|BUSY|FAILED|CONGESTION|CANCEL",
            "billsec": r"[\d.]+",
            "duration": r"[\d.]+",
            "channel": r"\w+/.+",
            "start": r".*\d:\d\d.*",
        }
        if all(name in fields and mostly(rows[fields[name]], look) for name, look in looks.items()):
            # Which fields follow is a matter of settings. Of the two ids, linkedid is the later.
            ids = [each for place, each in headers.items() if place > last and mostly(rows[each], UNIQUE_ID)]
            return fields | ({"uniqueid": ids[-1]} if ids else {})
    return {}


def _rules(cdr: KnownTable) -> pd.DataFrame:
    channel, rung = cdr.text("channel"), cdr.text("dstchannel")
    outcome = _outcomes(cdr, rung)
    # A queue rings a member through a Local channel, whose far half has a record of its own. That is no
    # call, but it has the true talk time if the caller's channel was answered before, to play music.
    halves = rung[rung.str.endswith(";1")].str[:-1] + "2"
    is_half = channel.isin(halves).to_numpy() | cdr.matches("channel", r"Local/.*@from-queue.*")
    talk = np.where(outcome.isin(["ANSWERED", VOICEMAIL]), cdr.seconds("billsec"), 0)
    members_talk = pd.Series(talk[is_half]).groupby(channel[is_half].to_numpy()).max()
    talk[halves.index] = np.fmin(talk[halves.index], halves.map(members_talk[members_talk > 0]))
    wait = (cdr.seconds("duration") - talk).clip(0)
    queued = cdr.matches("lastapp", "Queue") & (outcome == "ANSWERED")
    if queued.any() and (wait[queued] == 0).mean() > 0.9:  # a phone rings for a second at the least
        cdr.warnings.append(
            "Asterisk answered these calls before they queued, so their handle time includes the wait, and "
            "is too long. Its file queue_log has the two apart: fit that instead."
        )
    columns = {
        "outcome": outcome,
        "wait": wait,
        "handle_time": talk,
        "call_id": _calls(cdr, channel),
        "direction": _directions(cdr, is_half),
        **({"operator": cdr.text("dstchannel", _device)} if (rung != "").any() else {}),
    }
    return pd.DataFrame(columns)[~is_half]


def _device(channel: str) -> str:
    return _DEVICE.sub("", channel)


def _outcomes(cdr: KnownTable, rung: "pd.Series[str]") -> "pd.Series[str]":
    """ANSWERED with no channel at the other end means that Asterisk itself answered."""
    outcome = cdr.text("disposition", str.upper)
    by_application = {"queue": "NO ANSWER", "dial": "ANSWERED", "": "ANSWERED", "voicemail": VOICEMAIL}
    by_application |= {"busy": "BUSY", "congestion": "CONGESTION"}
    unattended = cdr.text("lastapp", lambda name: by_application.get(name.lower(), MENU))
    is_alone = (rung == "") & ((unattended == VOICEMAIL) | bool((rung != "").any()))
    return outcome.mask((outcome == "ANSWERED") & is_alone, unattended)


def _calls(cdr: KnownTable, channel: "pd.Series[str]") -> "pd.Series[int]":
    """A number for each call, from 1: by its id, or else by the caller's channel while that is in use."""
    ids = cdr.text("linkedid|uniqueid")
    ids = ids.mask(ids == "", cdr.text("uniqueid"))
    if (has_id := ids != "").all() and cdr.table[cdr.headers("linkedid|uniqueid")[0]].dtype.kind != "f":
        return pd.Series(pd.factorize(ids)[0] + 1)
    keys = ids.where(has_id, channel) + " " + cdr.text("src")  # as numbers, the ids .1 and .10 are one
    start = _starts(cdr)
    rows = pd.DataFrame(
        {"key": pd.factorize(keys)[0], "start": start, "end": start + cdr.seconds("duration")}
    )
    rows = rows.sort_values(["key", "start"])
    pause = rows["start"] - rows.groupby("key")["end"].cummax().shift()
    is_reused = ~(has_id | cdr.matches("channel", r".*-[0-9a-f]{8}"))[rows.index]  # as DAHDI/1-1 is
    is_new = ~rows["key"].duplicated() | (is_reused & (pause > _SAME_CALL_WITHIN))
    return is_new.astype(int).cumsum().sort_index()


def _starts(cdr: KnownTable) -> Floats:
    starts = find_starts(cdr.table, str(cdr.headers(_START)[0]), day_first=False)
    return starts.wall if starts else np.full(len(cdr.table), np.nan)


def _directions(cdr: KnownTable, is_half: np.ndarray) -> np.ndarray:
    """Asterisk records none. A call from an extension is no demand, unless all the calls are such."""
    from_extension = cdr.matches("src", EXTENSION)
    from_phone = cdr.matches("dcontext", r"(from-)?internal|out(bound|going).*")
    from_phone |= cdr.matches("channel", rf"\w*SIP/{EXTENSION}-\w+")
    outbound = (from_extension | from_phone) & cdr.matches("dst", _OUTSIDE_NUMBER)
    internal = from_extension & (~(from_extension | outbound | is_half)).any()
    return np.select([outbound, internal], ["outbound", "internal"], "inbound")


CALL_RECORDS = Export(
    "Asterisk's or FreePBX's call detail records",
    marks=("src", "dst", "duration", "billsec", "disposition", "channel|uniqueid|linkedid", _START),
    columns={"start": _START, "caller": "src", "group": ""},
    is_log=True,
    note="a call's rows are one attempt, billsec is the handle time, and the rest of duration is the wait",
    outcomes={"FAILED": "blocked", **NO_OPERATOR},
    rules=_rules,
    shape=_shape,
)
