"""From a plan and the allowed shifts to the table of shifts."""

from collections.abc import Sequence
from dataclasses import asdict, replace

import numpy as np
import pandas as pd

from planner.errors import InputError
from planner.jobs.parallel import Workers
from planner.jobs.result import JobResult
from planner.jobs.shifts import PLAN_SETTINGS
from planner.jobs.shifts.allowed import Allowed
from planner.jobs.shifts.cautions import cautions
from planner.jobs.shifts.coverage import coverage_tables
from planner.jobs.shifts.deadline import Cancellation
from planner.jobs.shifts.outcome import Outcome, fingerprint
from planner.jobs.shifts.plan import Group, Plan
from planner.jobs.shifts.roster import Roster, Task, roster
from planner.jobs.shifts.shift import DAY, EVERY_DAY, Shift
from planner.jobs.shifts.times import as_given
from planner.reading.tables.headers import listed
from planner.reading.tables.precedence import used_setting
from planner.reading.tables.reading import Calendar
from planner.settings.definitions import SETTINGS
from planner.settings.run import Run


def schedule(plan: Plan, allowed: Allowed, workers: Workers, *, cyclic: bool, time_limit: float) -> JobResult:
    _check_against_plan(allowed.shifts, plan)
    need = np.nan_to_num(plan.need.people).astype(np.int64)
    need[list(plan.unknown)] = 0
    stop = Cancellation()
    tasks = [
        Task(group.name, group.hours, need[group.rows], _shifts_of(group, allowed), cyclic, time_limit, stop)
        for group in plan.groups
    ]
    with stop:
        rosters = workers.map(roster, tasks, [len(task.need) for task in tasks])
    table = _lines(tasks, rosters, plan.reading.timeline.calendar)
    outcome = _outcome(table, rosters)
    run = _run(plan, allowed, cyclic, cautions(plan, allowed.shifts, tasks, rosters, outcome))
    tables, run = coverage_tables(plan, rosters, run, workers)
    return JobResult(table, replace(run, details={"outcome": asdict(outcome)}), tables)


def _check_against_plan(shifts: Sequence[Shift], plan: Plan) -> None:
    times = plan.reading.timeline
    groups = [name.casefold() for name in times.group_names]
    for shift in shifts:
        if shift.days != EVERY_DAY and times.calendar in (Calendar.TIME, Calendar.NO_YEAR):
            raise InputError(
                f"{shift.in_words} is for some weekdays only, but the plan's times show no weekday; give the "
                "plan full dates or weekdays, or leave days blank."
            )
        if shift.group and shift.group.casefold() not in groups:
            known = f"its groups are {listed(times.group_names)}" if any(groups) else "leave group blank"
            raise InputError(f'{shift.in_words} is for group "{shift.group}", which the plan lacks; {known}.')


def _shifts_of(group: Group, allowed: Allowed) -> tuple[Shift, ...]:
    shifts = tuple(each for each in allowed.shifts if each.group.casefold() in ("", group.name.casefold()))
    if not shifts:
        raise InputError(f'No allowed shift is for group "{group.name}"; add one, or leave a group blank.')
    return shifts


def _lines(tasks: Sequence[Task], rosters: Sequence[Roster], calendar: Calendar) -> pd.DataFrame:
    lines = [
        (task.group, task.shifts[shift].name)
        for task, one in zip(tasks, rosters, strict=True)
        for shift in one.worked.shift
    ]
    table = pd.DataFrame(lines, columns=["group", "shift"]).assign(
        start=as_given(np.concatenate([one.worked.start for one in rosters]).astype("M8[s]"), calendar),
        end=as_given(np.concatenate([one.worked.end for one in rosters]).astype("M8[s]"), calendar),
        count=np.concatenate([one.schedule.count for one in rosters]),
        cost=np.concatenate([one.costs for one in rosters]),
    )
    if any(shift.break_window for task in tasks for shift in task.shifts):
        table["break_start"] = as_given(
            np.concatenate([one.worked.break_moments for one in rosters]), calendar
        )
    return table


def _outcome(table: pd.DataFrame, rosters: Sequence[Roster]) -> Outcome:
    return Outcome(
        fingerprint(table),
        sum(one.schedule.cost for one in rosters),
        sum(one.schedule.bound for one in rosters),
        any(one.schedule.out_of_time for one in rosters),
        sum(float(one.worked.hours @ one.schedule.count) for one in rosters),
        sum(int(one.schedule.count.sum()) for one in rosters),
        sum(len(np.unique(one.worked.shift * DAY + one.worked.start % DAY)) for one in rosters),
    )


def _run(plan: Plan, allowed: Allowed, cyclic: bool, found: Sequence[str]) -> Run:
    reading, rows = plan.reading, np.concatenate([group.rows for group in plan.groups])
    names = set(PLAN_SETTINGS) if "calls" in plan.values else {"interval_minutes", "shrinkage"}
    names = (names | {*plan.given, *reading.sheet_settings}) - {"operators"}
    return Run(
        "shifts",
        tuple(
            used_setting(name, reading, plan.given, plan.values, rows) for name in SETTINGS if name in names
        ),
        reading.source,
        calendar=reading.timeline.calendar.value,
        readings=(*reading.readings, *plan.need.readings, allowed.reading + ("; cyclic" if cyclic else "")),
        warnings=(*reading.warnings, *plan.need.warnings, *allowed.warnings, *found),
    )
