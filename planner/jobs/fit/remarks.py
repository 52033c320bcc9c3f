"""What each figure was counted from, or why the log cannot show it."""

import numpy as np

from planner.jobs.fit.behaviour import AVAILABILITY, CHANCES, FITTED
from planner.jobs.fit.interval_table import FittedGroup
from planner.jobs.fit.operators import FittedOperators
from planner.reading.logs.attempts import ABANDONED, BLOCKED
from planner.reading.logs.columns import Headers
from planner.wording import column_option, counted, option, spoken

_NOT_MEASURED = "not measured: "
_OBSERVED = {
    "redial_first": "blocked first attempt",
    "redial_again": "blocked redial",
    "redial_abandoned": "hang-up",
    "redial_delay": "redial",
    "handle_time": "answered call",
    "patience": "hang-up",
}


def remarks_on(
    group: FittedGroup, headers: Headers, window: float, staffed: FittedOperators | None
) -> dict[str, str]:
    remarks = {name: _remark(name, group, headers, window) for name in FITTED}
    return remarks | ({AVAILABILITY: _on_availability(staffed)} if staffed else {})


def _on_availability(staffed: FittedOperators) -> str:
    if not staffed.availability.exists:
        return _NOT_MEASURED + staffed.why_not
    if not staffed.availability.observations:
        return "taken as full: no call waited long"
    if np.fmin(staffed.availability.low, staffed.availability.value) > 1:
        return "more operators were free than their calls show"
    return "of the operators present, those taking calls"


def _remark(name: str, group: FittedGroup, headers: Headers, window: float) -> str:
    estimate = group.behaviour.settings[name]
    if estimate.observations:
        whose = "" if name in ("handle_time", "patience") else " of known callers"
        return f"from {counted(estimate.observations, _OBSERVED[name])}{whose}"
    if stand_in := group.behaviour.stand_ins.get(name):
        outcome = ABANDONED if name == "redial_abandoned" else BLOCKED
        if (group.attempts.outcome == outcome).any():
            return f"as {stand_in}: no {_OBSERVED[name]} of a known caller could be followed"
        return f"as {stand_in}: no {'caller hung up' if outcome == ABANDONED else 'call was blocked'}"
    if name in (*CHANCES, "redial_delay"):
        return _NOT_MEASURED + _why_no_redials(group, window)
    return _NOT_MEASURED + _why_no_time(name, group, headers)


def _why_no_redials(group: FittedGroup, window: float) -> str:
    attempts = group.attempts
    if not attempts.failed.any():
        return "no attempt failed"
    if not (attempts.failed & attempts.known).any():
        return "no failed attempt has a known caller"
    if not (attempts.failed & attempts.known & group.links.watched).any():
        shorter = option("redial_window")
        return f"the log ends within {spoken(window)} of every failure; give a shorter {shorter}"
    return "no redial was seen" if not len(group.behaviour.delays) else "the times are too coarse"


def _why_no_time(name: str, group: FittedGroup, headers: Headers) -> str:
    if name == "patience" and not (group.attempts.outcome == ABANDONED).any():
        return "no caller hung up"
    if name == "handle_time" and group.attempts.failed.all():
        return "no call was answered"
    column = "wait" if name == "patience" else name
    if column not in headers:
        return f"no column gives the {column}; name it with {column_option(column)}"
    return f"the {column} of answered calls{' or of hang-ups' * (name == 'patience')} is always blank or 0"
