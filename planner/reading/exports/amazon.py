"""Amazon Connect: historical metrics by interval, and contact records as a table.

See "Historical metrics definitions" and "Contact records data model" in its administrator guide.
"""

import numpy as np
import pandas as pd

from planner.reading.exports.export import MENU, NO_OPERATOR, Export, KnownTable

_AGENT, _QUEUE = "Agent.Username|Agent", "Queue.Name|Queue"
_CONNECTED = "Agent.ConnectedToAgentTimestamp|Connected to agent timestamp"
_ENQUEUED = "Queue.EnqueueTimestamp|Enqueue timestamp"
_PARTS = ("AgentInteractionDuration", "CustomerHoldDuration", "AfterContactWorkDuration")
_HANDLE = (
    "+".join(f"Agent.{part}" for part in _PARTS),
    "agent_interaction_duration_ms+agent_customer_hold_duration_ms+agent_after_contact_work_duration_ms",
    "+".join(_PARTS),
    f"Agent.{_PARTS[0]}+Agent.{_PARTS[2]}",
    f"{_PARTS[0]}+{_PARTS[2]}",
    f"Agent.{_PARTS[0]}",
    _PARTS[0],
)


def _rules(records: KnownTable) -> pd.DataFrame:
    """An abandoned contact has a queue and no agent. Each transfer is a further record."""
    has_agent = records.text(f"{_CONNECTED}|{_AGENT}") != ""
    was_queued = (records.text(f"{_ENQUEUED}|{_QUEUE}") != "") | (not records.has(f"{_ENQUEUED}|{_QUEUE}"))
    first = records.text("InitialContactId")
    is_inbound = records.matches("InitiationMethod", r"|inbound|(queue.)?transfer|(webrtc.)?api")
    return pd.DataFrame(
        {
            "outcome": np.select([has_agent, was_queued], ["answered", "abandoned"], MENU),
            "call_id": first.mask(first == "", records.text("ContactId")),
            "direction": np.where(is_inbound, "inbound", "outbound"),
        }
    )


CONTACTS = Export(
    "Amazon Connect's contact records",
    marks=("ContactId", "InitiationTimestamp", f"{_CONNECTED}|{_AGENT}"),
    columns={
        "start": f"{_ENQUEUED}|InitiationTimestamp",
        "answered_at": _CONNECTED,
        "ended_at": "DisconnectTimestamp",
        "caller": "CustomerEndpoint.Address|Customer phone number",
        "wait": "Queue.Duration|queue_duration_ms",
        "handle_time": "|".join(_HANDLE),
        "operator": _AGENT,
        "group": _QUEUE,
    },
    is_log=True,
    note="a queued contact that reached no agent counts as abandoned",
    outcomes=NO_OPERATOR,
    rules=_rules,
)
METRICS = Export(
    "Amazon Connect's historical metrics",
    marks=("StartInterval", "Contacts queued|Contacts incoming|Contacts handled incoming"),
    columns={
        "calls": "Contacts queued|Contacts incoming|Contacts handled incoming+Contacts abandoned",
        "answered": "Contacts handled incoming",  # Contacts handled has the outbound ones too
        "abandoned": "Contacts abandoned",
    },
    blank_is_zero=True,
)
