"""The Coverage table: each interval's need, the people on shift, and the service that they give."""

import warnings
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from planner.errors import InputError, PlannerWarning
from planner.jobs.evaluation import evaluate
from planner.jobs.parallel import Workers
from planner.jobs.shifts.plan import Plan
from planner.jobs.shifts.problem import Positions
from planner.jobs.shifts.roster import Roster
from planner.jobs.shifts.times import as_given
from planner.model.centre import Floats
from planner.reading.tables.origin import Origin
from planner.reading.tables.precedence import numbers_by_row
from planner.settings.definitions import SETTINGS, Role
from planner.settings.results import OK, SKIPPED, UNREACHABLE, result_named
from planner.settings.run import Run
from planner.settings.values import show

_NOT_CARRIED = (
    "The plan does not carry the settings that it was made with, as a workbook would; the loss and service "
    "in Coverage assume the defaults, with no redials. Give the same flags again."
)


def coverage_table(
    plan: Plan, rosters: Sequence[Roster], run: Run, workers: Workers
) -> tuple[pd.DataFrame, Run]:
    """In order of group and time; and the run, with what the evaluation adds to it."""
    times = plan.reading.timeline
    assert times.elapsed is not None
    order = np.lexsort((times.elapsed, times.group))
    table = pd.DataFrame(_labels(plan) | _inputs(plan) | _people(plan, rosters)).iloc[order]
    table = table.reset_index(drop=True)
    if "calls" in plan.values and "handle_time" in plan.values:
        table, run = _evaluated(table, plan, run, workers)
    if "status" not in table:
        table = table.assign(status=OK, note="")
    return _with_troubles(table, plan, order), run


def _labels(plan: Plan) -> dict[str, Any]:
    times = plan.reading.timeline
    assert times.start is not None
    group = {"group": np.array(times.group_names, object)[times.group]} if any(times.group_names) else {}
    return group | {"start": as_given(times.start, times.calendar)}


def _inputs(plan: Plan) -> dict[str, Any]:
    """Under the settings' own names and in their units, so that no --column is needed to read them again."""
    columns: dict[str, Any] = {"interval_minutes": plan.minutes}
    for name, column in plan.reading.columns.items():
        if column.values.dtype == object:
            columns[name] = ["" if each is None else show(SETTINGS[name], each) for each in column.values]
        elif name != "interval_minutes":
            columns[name] = column.values
    if spoilt := list(_bad_cells(plan)):  # a blank would take a default, so the row is kept from being solved
        calls = _calls(plan)
        columns["calls"] = np.where(np.isin(np.arange(len(calls)), spoilt), np.nan, calls)
    return {name: values for name, values in columns.items() if name != "calls" or "calls" in plan.values}


def _bad_cells(plan: Plan) -> dict[int, str]:
    calls = _calls(plan)
    return {
        row: why
        for name, column in plan.reading.columns.items()
        for row, why in column.bad.items()
        if name != "handle_time" or calls[row] != 0
    }


def _calls(plan: Plan) -> Floats:
    return numbers_by_row(plan.values, "calls", len(plan.table))


def _people(plan: Plan, rosters: Sequence[Roster]) -> dict[str, Any]:
    on_shift, on_break = np.full((2, len(plan.table)), np.nan)
    for group, roster in zip(plan.groups, rosters, strict=True):
        on_shift[group.rows], on_break[group.rows] = roster.on_shift, roster.on_break
    need = plan.need.people.copy()
    need[list(plan.unknown)] = np.nan
    counts = {} if np.isnan(plan.need.required).all() else {"required_operators": plan.need.required}
    counts |= {
        "scheduled": need,
        "on_shift": on_shift,
        "on_break": on_break,
        "uncovered": np.maximum(need - on_shift + on_break, 0),
        "surplus": np.maximum(on_shift - on_break - need, 0),
        "operators": plan.need.operators(on_shift - on_break),
    }
    return {
        name: pd.Series(values).astype("Int64" if np.isnan(values).any() else "int64")
        for name, values in counts.items()
    }


def _evaluated(table: pd.DataFrame, plan: Plan, run: Run, workers: Workers) -> tuple[pd.DataFrame, Run]:
    """A plan that was made with carry-over is judged with it."""
    results = {result.name for header in plan.table if (result := result_named(header))}
    earlier = Run.of(plan.table.attrs)
    run = replace(run, carry_over="backlog_end" in results, opening=earlier.opening if earlier else "steady")
    run.store(table.attrs)
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", PlannerWarning)
            table = evaluate(
                table,
                carry_over=run.carry_over,
                opening=run.opening,
                jobs=workers.jobs,
                executor=workers.executor,
                progress=workers.progress,
            )
    except InputError as error:
        return table, replace(run, warnings=(*run.warnings, f"Coverage has no loss or service: {error}"))
    found = [f"Coverage: {_for_shifts(each)}" for each in (Run.of(table.attrs) or run).warnings]
    if "loss_ratio" in results and not (earlier or _has_settings(plan)):
        found.append(_NOT_CARRIED)
    return table.assign(note=table["note"].map(_for_shifts)), replace(run, warnings=(*run.warnings, *found))


def _for_shifts(advice: str) -> str:
    """The flag is not one of this command's."""
    return advice.replace("--carry-over", "planner evaluate --carry-over")


def _has_settings(plan: Plan) -> bool:
    """A result workbook, known by its headers in words, has them even if all were left at their default."""
    is_workbook = any(Origin.of(plan.table.attrs).sheets) and "loss_ratio" not in plan.table
    given = any(SETTINGS[name].role is Role.MODEL for name in plan.given.keys() - {"handle_time"})
    return is_workbook or given or bool(plan.reading.sheet_settings)


def _with_troubles(table: pd.DataFrame, plan: Plan, order: Positions) -> pd.DataFrame:
    status, notes = table["status"].to_numpy(object, copy=True), table["note"].to_numpy(object, copy=True)
    line_of = np.argsort(order)
    for row, why in _bad_cells(plan).items():
        notes[line_of[row]] = why
    uncovered = table["uncovered"].fillna(0).to_numpy(np.int64)
    for line in np.flatnonzero(uncovered).tolist():
        cause = (
            "the allowed shifts give no more"
            if table["on_shift"].iat[line]
            else "no shift can be worked then"
        )
        status[line], notes[line] = UNREACHABLE, f"{uncovered[line]:,} short: {cause}. {notes[line]}".strip()
    for row, why in plan.unknown.items():
        status[line_of[row]], notes[line_of[row]] = SKIPPED, f"Not planned for. {why}"
    return table.assign(status=status, note=notes)
