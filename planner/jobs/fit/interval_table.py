"""The table by interval and the settings, as `staff` takes them."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from planner.errors import InputError
from planner.jobs.fit.behaviour import CHANCES, FITTED, Behaviour, measure
from planner.jobs.fit.chains import Links
from planner.jobs.fit.demand import OpenIntervals, mean_handle_times, redials
from planner.reading.logs import CallLog
from planner.reading.logs.attempts import OUTCOMES, Attempts, Codes, rows_by_group
from planner.reading.tables.reading import START_FORMATS, Calendar
from planner.settings.definitions import SETTINGS
from planner.settings.run import UsedSetting
from planner.wording import option

FROM_THE_LOG = "call log"
_MOST_INTERVALS = 1_000_000


@dataclass(frozen=True)
class FittedGroup:
    """One group's part of the log, and what it shows."""

    name: str
    attempts: Attempts
    links: Links
    behaviour: Behaviour
    intervals: OpenIntervals
    answers: Attempts  # the rows that an operator took
    operators: Codes  # one for each of `answers`


def fitted_groups(log: CallLog, links: Links, seconds: int) -> list[FittedGroup]:
    """Each group of the log, with its intervals of so many seconds."""
    rows, answers = (rows_by_group(each.group, len(log.group_names)) for each in (log.attempts, log.answers))
    groups, size = [], 0
    for name, own, answered in zip(log.group_names, rows, answers, strict=True):
        attempts, linked = log.attempts[own], links[own]
        intervals = OpenIntervals.around(attempts.wall_clock, seconds)
        if (size := size + len(intervals.slots)) > _MOST_INTERVALS:
            raise InputError(
                f"The log spans over {_MOST_INTERVALS:,} intervals; give a longer "
                f"{option('interval_minutes')}."
            )
        staff = log.answers[answered], log.operators[answered]
        groups.append(FittedGroup(name, attempts, linked, measure(attempts, linked), intervals, *staff))
    return groups


def table_by_interval(log: CallLog, groups: Sequence[FittedGroup], whole: Behaviour) -> pd.DataFrame:
    """With several groups, each row has its group's settings."""
    parts = []
    for group in groups:
        behaviour = _completed(group.behaviour, whole)
        part = _counts(group, behaviour)
        if "operator" in log.headers:
            part["operators_seen"] = group.intervals.distinct(group.answers.wall_clock, group.operators)
        if len(groups) > 1:
            part |= {name: behaviour.settings[name].value for name in FITTED if name != "handle_time"}
        parts.append(pd.DataFrame(part))
    table = pd.concat(parts, ignore_index=True).dropna(axis="columns", how="all")
    table = table if "group" in log.headers else table.drop(columns="group")
    starts = table["start"].astype("M8[s]")
    return table.assign(
        start=starts if log.calendar is Calendar.DATE else starts.dt.strftime(START_FORMATS[log.calendar])
    )


def fitted_settings(groups: Sequence[FittedGroup], whole: Behaviour) -> list[UsedSetting]:
    """The whole log's values, for rows that have none of their own.

    A patience implies a queue, so a group that showed none is never given the others'.
    """
    used = []
    for name in FITTED:
        values = [_completed(group.behaviour, whole).settings[name].value for group in groups]
        value = whole.settings[name].value
        if not math.isnan(value):
            chosen = None if np.isnan(values).any() else max(float(f"{value:.6g}"), SETTINGS[name].range.low)
            used.append(UsedSetting(name, FROM_THE_LOG, chosen, chosen, varies=len(groups) > 1))
    return used


def _completed(own: Behaviour, whole: Behaviour) -> Behaviour:
    """What a group cannot show of itself, it takes from the whole log."""
    lacking = [name for name in FITTED if name != "patience" and not own.settings[name].exists]
    return replace(
        own,
        settings=own.settings | {name: whole.settings[name] for name in lacking},
        delays=whole.delays if CHANCES[0] in lacking else own.delays,
    )


def _counts(group: FittedGroup, behaviour: Behaviour) -> dict[str, Any]:
    attempts, intervals = group.attempts, group.intervals
    by_outcome = {
        name: intervals.total(attempts.wall_clock, attempts.outcome == code).astype(np.int64)
        for code, name in reversed(list(enumerate(OUTCOMES)))
    }
    total = sum(by_outcome.values())
    return {
        "start": intervals.starts,
        "group": group.name,
        "attempts": total,
        **by_outcome,
        "primary_calls": np.maximum(total - redials(intervals, attempts, group.links, behaviour), 0).round(6),
        "handle_time": mean_handle_times(intervals, attempts, behaviour.settings["handle_time"].value),
    }
