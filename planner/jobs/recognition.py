"""Which job a table is meant for, as far as its headers and dates show it."""

import contextlib
from dataclasses import dataclass

import numpy as np
import pandas as pd

from planner.errors import InputError
from planner.reading.files.kinds import TableKind, kind_of, names_in
from planner.reading.files.lists import PEOPLE_SHEET, lists_beside
from planner.reading.tables.interpret import timeline
from planner.reading.tables.reading import Calendar

_HISTORY, _PLAN = "a history of past calls", "a staffing plan"
_SHORTEST_HISTORY = np.timedelta64(13, "D")  # from the first start to the last: two of each weekday


@dataclass(frozen=True)
class Recognised:
    """A table that can be staffed is staffed at once, and any other job that suits it is only offered."""

    job: str
    looks_like: str = ""
    offer: str = ""


def jobs_for(table: pd.DataFrame) -> Recognised:
    if table.empty:
        return Recognised("staff")
    if kind_of(table) is TableKind.CALL_LOG:
        return Recognised("fit", "a log of single calls")
    names = names_in(table.columns, {})
    has_calls = bool(names & {"calls", "erlangs", "primary_calls"})
    has_operators = bool(names & {"operators", "scheduled"})
    if "required_operators" in names:
        job = "roster" if PEOPLE_SHEET in lists_beside(table) else "shifts"
        return Recognised("staff", _PLAN, job) if has_calls else Recognised(job, _PLAN)
    if not has_calls and "attempts" in names:
        return Recognised("estimate", "a count of attempts, redials included")
    if not has_calls and has_operators:
        return Recognised("capacity", "a table of operators")
    period, is_history = _times(table, is_measured=bool(names & {"answered", "abandoned"}))
    if is_history and "forecast_uncertainty" not in names:
        can_be_staffed = not period and names & {"handle_time", "talk_time", "total_handle_time"}
        return (
            Recognised("staff", _HISTORY, "forecast") if can_be_staffed else Recognised("forecast", _HISTORY)
        )
    if period:
        return Recognised("spread", f"totals by {period}")
    if has_operators:
        return Recognised("staff", "an overload table, with calls and operators", "redirect")
    return Recognised("staff")


def _times(table: pd.DataFrame, *, is_measured: bool) -> tuple[str, bool]:
    """The period, if each row is a day or longer; and whether the rows are some weeks that are over."""
    with contextlib.suppress(InputError):
        times = timeline(table)
        if times.start is not None and len(starts := times.start[~np.isnat(times.start)]):
            is_long = starts.max() - starts.min() >= _SHORTEST_HISTORY
            is_over = times.calendar is Calendar.DATE and starts.max() < np.datetime64("today") + 1
            return times.period, bool(is_long and (is_over or is_measured) and times.period in ("", "day"))
    return "", False
