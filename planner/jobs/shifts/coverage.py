"""The Coverage table: each interval's need, the people on shift, and the service that they give."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from planner.errors import InputError
from planner.jobs.evaluate import EVALUATE
from planner.jobs.intervals.batch import Batch
from planner.jobs.intervals.checked import intervals_of, lost_settings
from planner.jobs.intervals.stand_ins import kept_share, scale_so_far
from planner.jobs.parallel import Workers
from planner.jobs.result import JobRequest, JobResult
from planner.jobs.running import run_job
from planner.jobs.shifts.covering import Positions
from planner.jobs.shifts.need import operators_among
from planner.jobs.shifts.plan import Plan
from planner.jobs.shifts.schedule import GroupSchedule
from planner.jobs.shifts.shift import as_given
from planner.report.periods import PERIODS
from planner.report.rows import INPUTS, inputs_table
from planner.settings.definitions import SETTINGS
from planner.settings.results import OK, SKIPPED, UNREACHABLE, result_named
from planner.settings.run import Run
from planner.settings.values import show
from planner.wording import front_end, worded_for

COVERAGE = "Coverage"


def coverage_tables(
    plan: Plan,
    schedules: Sequence[GroupSchedule],
    run: Run,
    workers: Workers,
    why_short: Callable[[int], str],
) -> tuple[dict[str, pd.DataFrame], Run]:
    """Coverage and its parsed inputs, by group and time; and the run, with what the evaluation adds.

    `why_short` words the cause of a shortfall, from the people on shift.
    """
    times = plan.reading.timeline
    assert times.elapsed is not None
    order = np.lexsort((times.elapsed, times.group))
    table = pd.DataFrame(_labels(plan) | _inputs(plan) | _people(plan, schedules)).iloc[order]
    table = table.reset_index(drop=True)
    inputs = inputs_table(times, plan.values, run).iloc[order].reset_index(drop=True)
    periods = {}
    if plan.has_traffic:
        judged = _evaluated(table, plan, run, workers)
        table, run = judged.table, judged.run
        periods = {name: each for name, each in judged.tables.items() if name == PERIODS}
    if "status" not in table:
        table = table.assign(status=OK, note="")
    inputs["operators"] = table["operators"].astype(np.float64)
    return {COVERAGE: _with_troubles(table, plan, order, why_short), INPUTS: inputs, **periods}, run


def traffic_of(plan: Plan, run: Run) -> tuple[Batch, Positions] | None:
    """The calls as evaluate would read them, and their rows of the plan; None if there are none to use."""
    if not plan.has_traffic:
        return None
    table = pd.DataFrame(_labels(plan) | _inputs(plan) | {"operators": 1})
    run.store(table.attrs)
    try:
        intervals = intervals_of(JobRequest(EVALUATE, table, {}, {}, {}, None, Workers()))
        return intervals.batch(), intervals.rows
    except InputError:  # which the evaluation of the cover will report
        return None


def _labels(plan: Plan) -> dict[str, Any]:
    times = plan.reading.timeline
    assert times.start is not None
    group = {"group": np.array(times.group_names, object)[times.group]} if any(times.group_names) else {}
    return group | {"start": as_given(times.start, times.calendar)}


def _inputs(plan: Plan) -> dict[str, Any]:
    """Under the settings' own names and in their units, so that they are read again as they are."""
    columns: dict[str, Any] = {"interval_minutes": plan.minutes}
    for name, column in plan.reading.columns.items():
        if column.values.dtype == object:
            columns[name] = ["" if each is None else show(SETTINGS[name], each) for each in column.values]
        elif name != "interval_minutes":
            columns[name] = column.values
    if "calls" in columns:
        columns["calls"] = columns["calls"] / scale_so_far(plan.reading)
    elif "erlangs" in columns:
        columns["erlangs"] = columns["erlangs"] * kept_share(EVALUATE, plan.table)
    # A blank would take a default, so a row with a bad cell is kept from being solved.
    if plan.load_name in plan.values and (spoilt := list(_bad_cells(plan))):
        load = columns.get(plan.load_name, plan.load)
        columns[plan.load_name] = np.where(np.isin(np.arange(len(plan.table)), spoilt), np.nan, load)
    return columns


def _bad_cells(plan: Plan) -> dict[int, str]:
    load = plan.load
    return {
        row: why
        for name, column in plan.reading.columns.items()
        for row, why in column.bad.items()
        if name != "handle_time" or load[row] != 0
    }


def _people(plan: Plan, schedules: Sequence[GroupSchedule]) -> dict[str, Any]:
    on_shift, on_break = np.full((2, len(plan.table)), np.nan)
    for group, schedule in zip(plan.groups, schedules, strict=True):
        on_shift[group.rows], on_break[group.rows] = schedule.on_shift, schedule.on_break
    need = plan.need.people
    counts = {} if np.isnan(plan.need.required).all() else {"required_operators": plan.need.required}
    counts |= {
        "scheduled": need,
        "on_shift": on_shift,
        "on_break": on_break,
        "uncovered": np.maximum(need - on_shift + on_break, 0),
        "surplus": np.maximum(on_shift - on_break - need, 0),
        "operators": operators_among(on_shift - on_break, plan.need.on_phones),
    }
    return {
        name: pd.Series(values).astype("Int64" if np.isnan(values).any() else "int64")
        for name, values in counts.items()
    }


def _evaluated(table: pd.DataFrame, plan: Plan, run: Run, workers: Workers) -> JobResult:
    """A plan that was made with carry-over is judged with it."""
    results = {result.name for header in plan.table if (result := result_named(header))}
    plan_run = Run.of(plan.table.attrs)
    run = replace(
        run, carry_over="backlog_end" in results, opening=plan_run.opening if plan_run else "steady"
    )
    run.store(table.attrs)
    try:
        with worded_for(replace(front_end(), elsewhere={"carry_over": EVALUATE.name})):
            given = {"carry_over": run.carry_over, "opening": run.opening} if run.carry_over else {}
            evaluated = run_job(EVALUATE, table, given, workers)
    except InputError as error:
        return JobResult(
            table, replace(run, warnings=(*run.warnings, f"Coverage has no loss or service: {error}"))
        )
    found = [f"Coverage: {each}" for each in evaluated.run.warnings]
    found += lost_settings(plan.table, plan.reading, plan.given)
    return replace(evaluated, run=replace(run, warnings=(*run.warnings, *found)))


def _with_troubles(
    table: pd.DataFrame, plan: Plan, order: Positions, why_short: Callable[[int], str]
) -> pd.DataFrame:
    status, notes = table["status"].to_numpy(object, copy=True), table["note"].to_numpy(object, copy=True)
    line_of = np.argsort(order)
    for row, why in _bad_cells(plan).items():
        notes[line_of[row]] = why
    uncovered = table["uncovered"].fillna(0).to_numpy(np.int64)
    for line in np.flatnonzero(uncovered).tolist():
        cause = why_short(table["on_shift"].to_numpy()[line])
        status[line], notes[line] = UNREACHABLE, f"{uncovered[line]:,} short: {cause}. {notes[line]}".strip()
    for row, why in plan.unknown.items():
        status[line_of[row]], notes[line_of[row]] = SKIPPED, f"Not planned for. {why}"
    return table.assign(status=status, note=notes)
