"""3CX: the report "Call Log", and the call data records of its CDR service."""

import re

import numpy as np
import pandas as pd

from planner.reading.exports.export import EXTENSION, MENU, NO_OPERATOR, VOICEMAIL, Export, KnownTable

_CALLER, _CALLED = "From|Caller ID", "To|Destination"
_VOICEMAIL = r".*\b(voice ?mail|vmail)\b.*"
_MENU = r".*\b(ivr|digital receptionist)\b.*"


def _call_log_rules(log: KnownTable) -> pd.DataFrame:
    """3CX has the status Answered, and a time under Talking, for whatever picks up: a menu or a queue too."""
    status = log.text("Status")
    picked_up = log.matches("Status", "Answered")
    outcome = status.mask(picked_up & log.matches(_CALLED, _MENU), MENU)
    outcome = outcome.mask(picked_up & log.matches(_CALLED, _VOICEMAIL), VOICEMAIL)
    queued = np.where(picked_up, 0, np.nan_to_num(log.seconds("Talking")))
    rules = pd.DataFrame({"outcome": outcome, "wait": log.seconds("Ringing") + queued})
    from_extension = log.matches(_CALLER, rf".*\({EXTENSION}\)|{EXTENSION}")
    if log.has("Direction") or from_extension.all():
        return rules
    return rules.assign(direction=np.where(from_extension, "internal", "inbound"))


def _record_rules(cdr: KnownTable) -> pd.DataFrame:
    """The last party to a call is its final number if it was passed on, and else the one that was called."""
    party = cdr.text("final-number").replace("", None).fillna(cdr.text("to-no"))
    kind = cdr.text("final-type", str.lower).replace("", None).fillna(cdr.text("to-type", str.lower))
    unattended = kind.map({"ivr": MENU, "vmail": VOICEMAIL, "voicemail": VOICEMAIL, "queue": "unanswered"})
    from_extension = cdr.matches("from-no", rf"Ext\.\d+|{EXTENSION}")
    return pd.DataFrame(
        {
            "outcome": unattended.fillna("answered").where(cdr.text("time-answered") != "", "unanswered"),
            "operator": party.map(lambda number: re.sub(r"^Ext\.", "", number)),
            "direction": np.where(from_extension, "internal", "inbound"),
        }
    )


CALL_LOG = Export(
    "3CX's call log",
    marks=("Call Time", _CALLER, "Status", "Ringing", "Talking"),
    columns={"start": "Call Time", "caller": _CALLER, "handle_time": "Talking", "operator": _CALLED},
    is_log=True,
    note="the wait is the time spent ringing or in a queue",
    outcomes={"Waiting": "abandoned", "Redirected": "abandoned", **NO_OPERATOR},
    rules=_call_log_rules,
)
CALL_RECORDS = Export(
    "3CX's call data records",
    marks=("time-start", "time-answered", "time-end", "from-no"),
    columns={
        "start": "time-start",
        "answered_at": "time-answered",
        "ended_at": "time-end",
        "caller": "from-no",
        "call_id": "historyid|callid",
    },
    is_log=True,
    outcomes=NO_OPERATOR,
    rules=_record_rules,
)
