"""Genesys Cloud: the views Queue Performance and Interactions, exported as CSV."""

import numpy as np
import pandas as pd

from planner.reading.exports.export import MENU, NO_OPERATOR, Export, KnownTable

_USERS = "Users - Interacted|Users"
_HANDLE = "Total Handle|Total Talk+Total Hold+Total ACW|Total Talk+Total ACW|Total Talk"


def _rules(view: KnownTable) -> pd.DataFrame:
    """A call that is not abandoned may still have had no agent: it stayed in a flow, or left the queue."""
    has_agent = view.seconds(_HANDLE) > 0 if view.has(_HANDLE) else view.text(_USERS) != ""
    was_queued = (
        (view.text("Queue") != "") | view.matches("Abandoned", "yes|true|1") | (not view.has("Queue"))
    )
    rules = pd.DataFrame({"outcome": np.select([has_agent, was_queued], ["answered", "abandoned"], MENU)})
    for name, field in (("group", "Queue"), ("operator", _USERS)):
        if view.has(field):  # a call that was passed on lists them all
            rules[name] = view.text(field, lambda names: names.partition(";")[0])
    return rules


INTERACTIONS = Export(
    "Genesys Cloud's interactions",
    marks=("Conversation ID", "Media Type", "Date", f"{_USERS}|{_HANDLE}"),
    columns={"start": "Date", "caller": "ANI|Remote", "wait": "Total Queue", "handle_time": _HANDLE},
    is_log=True,
    note="a queued call that no agent handled counts as abandoned",
    units={"wait": "ms", "handle_time": "ms"},
    outcomes=NO_OPERATOR,
    rules=_rules,
)
QUEUE_INTERVALS = Export(
    "Genesys Cloud's queue performance",
    marks=("Interval Start", "Offer", "Interval Complete|Media Type|Queue Id|Avg Handle"),
    columns={"calls": "Offer", "answered": "Answer", "abandoned": "Abandon", "handle_time": "Avg Handle"},
    blank_is_zero=True,
    units={"handle_time": "ms"},
)
