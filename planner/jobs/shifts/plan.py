"""A plan, read and checked: each group's open hours and need, and the inputs that Coverage hands on."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from planner.errors import InputError
from planner.jobs.definition import Job
from planner.jobs.result import JobRequest
from planner.jobs.shifts import PLAN_SETTINGS
from planner.jobs.shifts.covering import Positions
from planner.jobs.shifts.need import Need, need_of
from planner.jobs.shifts.opening import OpenHours
from planner.model.centre import Floats
from planner.reading.tables.flat import flattened
from planner.reading.tables.interpret import interpret
from planner.reading.tables.origin import Places
from planner.reading.tables.precedence import numbers_by_row, used_setting, values_by_row
from planner.reading.tables.reading import Calendar, Reading, Request
from planner.settings.definitions import SETTINGS, Role, Value
from planner.settings.run import Run
from planner.wording import column_option


@dataclass(frozen=True)
class PlanGroup:
    """The rows of one group that have a place in time, in that order."""

    name: str
    rows: Positions
    hours: OpenHours


@dataclass(frozen=True)
class Plan:
    """Row numbers are positions in the table."""

    table: pd.DataFrame
    reading: Reading
    given: dict[str, Value]  # keywords and flags
    values: dict[str, Any]  # every setting: one value, or an array by row
    minutes: Floats
    need: Need
    unknown: dict[int, str]  # the rows whose need cannot be planned for, and why
    groups: list[PlanGroup]

    @property
    def has_weekdays(self) -> bool:
        return self.reading.timeline.calendar not in (Calendar.TIME, Calendar.NO_YEAR)

    @property
    def has_traffic(self) -> bool:
        """Whether the service of a cover can be worked out."""
        return self.load_name == "erlangs" or {"calls", "handle_time"} <= self.values.keys()

    @property
    def load_name(self) -> str:
        """The input that gives each row's traffic, if any does."""
        is_in_erlangs = "erlangs" in self.given or "calls" not in self.values
        return "erlangs" if is_in_erlangs and "erlangs" in self.values else "calls"

    @property
    def load(self) -> Floats:
        return numbers_by_row(self.values, self.load_name, len(self.table))


def plan_of(request: JobRequest) -> Plan:
    given = request.settings
    for name in given.keys() - {*PLAN_SETTINGS}:
        if SETTINGS[name].role is Role.TRAFFIC:
            raise InputError(
                f"{request.job.name} does not take {name}; it covers scheduled or required_operators."
            )
    table = flattened(request.table)
    wanted = [name for name in PLAN_SETTINGS if name not in given]
    reading = interpret(table, Request(wanted, (), request.job.sources, request.columns, request.day_first))
    values = values_by_row(reading, given)

    def by_row(name: str) -> Floats:
        return numbers_by_row(values, name, len(table))

    has_shrinkage = "shrinkage" in {*given, *reading.columns, *reading.sheet_settings}
    need = need_of(
        table, reading, by_row("shrinkage") if has_shrinkage else None, is_new="shrinkage" in given
    )
    unknown = dict(need.unknown)
    for name in reading.columns.keys() & {"shrinkage", "interval_minutes"}:
        unknown |= reading.columns[name].bad
    unknown |= reading.bad_rows
    if len(unknown) == len(table):
        raise InputError(f"No row of the plan can be used. The first: {unknown[0]}")
    need.people[list(unknown)] = np.nan
    groups = _groups(reading, by_row("interval_minutes"), Places(table))
    return Plan(table, reading, given, values, by_row("interval_minutes"), need, unknown, groups)


def run_of(job: Job, plan: Plan, readings: Sequence[str], warnings: Sequence[str]) -> Run:
    """The readings and warnings follow the plan's own."""
    reading, rows = plan.reading, np.concatenate([group.rows for group in plan.groups])
    names = {
        *job.settings,
        *plan.given,
        *reading.sheet_settings,
        *(PLAN_SETTINGS if plan.load_name in plan.values else ()),
    }
    names.discard("operators")
    return Run(
        job.name,
        tuple(
            used_setting(name, reading, plan.given, plan.values, rows) for name in SETTINGS if name in names
        ),
        reading.source,
        calendar=reading.timeline.calendar.value,
        readings=(*reading.readings, *plan.need.readings, *readings),
        warnings=(*reading.warnings, *plan.need.warnings, *warnings),
    )


def _groups(reading: Reading, minutes: Floats, places: Places) -> list[PlanGroup]:
    times = reading.timeline
    if times.start is None or times.elapsed is None:
        raise InputError(
            f"{places.prefix}Shifts need the time of each interval; add a column start, or name it with "
            f"{column_option('start')}."
        )
    usable = np.ones(len(minutes), bool)
    usable[list(reading.bad_rows)] = False
    rows = np.flatnonzero(usable)
    rows = rows[np.lexsort((times.elapsed[rows], times.group[rows]))]
    wall = times.start.astype("datetime64[s]").astype(np.int64)
    if times.calendar is Calendar.TIME:  # the hours after midnight are those of the next day
        wall = np.nan_to_num(times.elapsed).round().astype(np.int64)
    groups = []
    for own in np.split(rows, np.flatnonzero(np.diff(times.group[rows])) + 1):
        begin = np.round(times.elapsed[own]).astype(np.int64)
        end = begin + np.maximum(np.round(60 * minutes[own]), 1).astype(np.int64)
        if (overlaps := end[:-1] > begin[1:] + 1).any():
            first = overlaps.argmax()
            raise InputError(
                f"{places.prefix}interval_minutes is {minutes[own[first]]:g}, but the next interval starts "
                f"after {(begin[first + 1] - begin[first]) / 60:g} minutes; correct it, or leave it out."
            )
        end[:-1] = np.where(abs(begin[1:] - end[:-1]) <= 1, begin[1:], end[:-1])
        groups.append(
            PlanGroup(times.group_names[times.group[own[0]]], own, OpenHours(wall[own], begin, end))
        )
    return groups
