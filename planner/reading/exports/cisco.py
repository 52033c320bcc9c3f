"""Cisco Unified Contact Center Express: its reports of single calls, and of queues by interval."""

import re

import numpy as np
import pandas as pd

from planner.reading.exports.export import MENU, NO_OPERATOR, Export, KnownTable

_ID = "Node ID - Session ID - Sequence No|Node ID - Session ID - Sequence Number|Session ID"
_QUEUES, _TYPE = "CSQ Names|CSQ Name|Call Routed CSQ", "Contact Type"
_NOT_INBOUND = r"[236-9]|1\d|(outgoing|internal|.*outbound).*"  # 1 is incoming, 4 redirected, 5 transferred


def _rules(report: KnownTable) -> pd.DataFrame:
    """A call is handled, with disposition 2, also if a script dealt with it or an agent let it ring."""
    outcome = report.text("Contact Disposition")
    queue = report.text(_QUEUES, _queue)
    handled = report.matches("Contact Disposition", "2|handled")
    unanswered = handled & ~(report.seconds("Talk Time") > 0) & report.has("Talk Time")
    ended_early = unanswered | report.matches("Contact Disposition", "1|abandoned")
    was_queued = (queue != "") | (report.seconds("Queue Time") > 0) | (report.seconds("Ring Time") > 0)
    in_menu = ended_early & ~was_queued if report.has(_QUEUES) else unanswered & ~was_queued
    rules = pd.DataFrame(
        {
            "outcome": outcome.mask(unanswered, "abandoned").mask(in_menu, MENU),
            # The last number counts the parts of one call.
            "call_id": report.text(_ID, lambda text: re.sub(r"(?<=\d)(\D+\d+)\D+\d+$", r"\1", text)),
        }
    )
    if report.has(_TYPE):
        rules["direction"] = np.where(report.matches(_TYPE, _NOT_INBOUND), "outbound", "inbound")
    return rules.assign(group=queue) if report.has(_QUEUES) else rules


def _queue(names: str) -> str:
    """Of the queues that a call waited in, the one that answered has a star; failing that, the first."""
    queues = [name.strip() for name in names.split(",")]
    return next((name for name in queues if "*" in name), queues[0]).strip("* ")


CALLS = Export(
    "Cisco UCCX's report of calls",
    marks=(_ID, "Contact Disposition"),
    columns={
        "start": "Call Start Time|Start Time",
        "caller": "Originator DN (Calling Number)|Originator DN|Call ANI",
        "wait": "Queue Time",
        "handle_time": "Talk Time+Hold Time+Work Time|Talk Time+Work Time|Talk Time",
    },
    is_log=True,
    note="disposition 1 is abandoned, 2 answered, and 4 and over blocked",
    outcomes={
        "1": "abandoned",
        "2": "answered",
        **dict.fromkeys(["aborted", *map(str, range(4, 99))], "blocked"),  # each reason to reject has a code
        **NO_OPERATOR,
    },
    rules=_rules,
)
QUEUE_INTERVALS = Export(
    "Cisco UCCX's report of queues",
    marks=("CSQ Name", "Calls Presented"),
    columns={"calls": "Calls Presented"},
)
