"""What-if curves, each made by running a job again and again."""

import math
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from planner.errors import InputError
from planner.jobs.definition import Job
from planner.jobs.evaluate import EVALUATE
from planner.jobs.parallel import Workers
from planner.jobs.result import JobResult
from planner.jobs.running import run_job
from planner.report.chart import BLUE, ORANGE, RED, Chart, Mark, Series
from planner.report.content import Figure
from planner.settings.definitions import SETTINGS, AnswerGoal, Value
from planner.settings.results import OK, service_level_name
from planner.settings.run import Run
from planner.settings.values import show

_LOSSES = (0.001, 0.002, 0.005, 0.01, 0.02, 0.05, 0.1)
_WAITS = (5.0, 10.0, 20.0, 30.0, 60.0, 120.0)
_LEVELS = (0.5, 0.6, 0.7, 0.8, 0.85, 0.9, 0.95, 0.99)
_TARGET_TITLES = {
    "answer_target": "Service level target",
    "max_wait": "Mean wait target",
    "max_loss": "Loss target",
}
_MOST_POINTS = 25  # of operators
_NO_REDIALS = dict.fromkeys(("redial_first", "redial_again", "redial_abandoned"), 0.0)
# The setting that gives the traffic, by the result that has it.
_DEMAND = {"primary_calls": "calls", "max_calls": "calls", "max_erlangs": "erlangs"}


def target_curve(job: Job, table: pd.DataFrame | None, given: Mapping[str, Any], workers: Workers) -> Chart:
    """The job's `cost_figure` at the usual values of its target.

    A target at which other rows can be planned than now leaves a gap, since its sum cannot be compared.
    """
    first = run_job(job, table, given, workers)
    run, solved = first.run, first.table["status"] == OK
    name, targets = _targets(run)
    costs = []
    for done, target in enumerate(targets):

        def progress(part: int, whole: int, done: int = done) -> None:
            if workers.progress and whole:
                workers.progress(done * whole + part, len(targets) * whole)

        typed = show(SETTINGS[name], target)
        result = run_job(job, table, {**given, name: typed}, replace(workers, progress=progress))
        figures = (each for each in result.report.figures() if isinstance(each, Figure))
        cost = next((float(each.value) for each in figures if each.label == job.cost_figure), math.nan)
        costs.append(cost if solved.equals(result.table["status"] == OK) else math.nan)
    now = [
        cost if target == run.used(name) else math.nan for cost, target in zip(costs, targets, strict=True)
    ]
    return Chart(
        f"{job.cost_figure} against the target",
        [show(SETTINGS[name], target) for target in targets],
        [Series(job.cost_figure, costs), Series("Your target", now, ORANGE)],
        job.cost_figure,
        "#,##0",
        category_title=_TARGET_TITLES[name],
        label_every=1,
        limits=(None, None),
    )


def _targets(run: Run) -> tuple[str, list[Value]]:
    goals, wait, loss = (run.used(name) for name in _TARGET_TITLES)
    if isinstance(goals, tuple):
        shares = sorted({*_LEVELS, goals[0].share})
        return "answer_target", [(AnswerGoal(share, goals[0].seconds), *goals[1:]) for share in shares]
    if isinstance(wait, float):
        return "max_wait", [*sorted({*_WAITS, wait})]
    return "max_loss", [*sorted({*_LOSSES, *([loss] if isinstance(loss, float) else [])})]


def service_curve(calculation: JobResult) -> Chart | None:
    """Service against operators around a calculator's answer; None if it does not fix the traffic."""
    row, run = calculation.table.iloc[0].dropna(), calculation.run
    if isinstance(operators := run.used("operators"), float):  # perhaps from the people scheduled
        row["operators"] = operators
    given: dict[str, Value | None] = {name: run.chosen.get(name) for name in EVALUATE.settings}
    given |= {"operators": None, "scheduled": None}
    if found := next((name for name in _DEMAND if name in row), None):
        given |= {"calls": None, "erlangs": None, "calls_scale": None, _DEMAND[found]: float(row[found])}
    staffed = [
        float(row[name]) for name in ("required_operators", "operators", "busy_operators") if name in row
    ]
    if not staffed:
        return None
    table = pd.DataFrame({"operators": _around(staffed[0] + row.get("extra_operators", 0), min(staffed))})
    measure, title, number_format, target = _measure(run)
    try:
        curves = [run_job(EVALUATE, table, given | change).table[measure] for change in ({}, _NO_REDIALS)]
    except InputError:
        return None
    series = [
        Series("If redials are ignored", curves[1], ORANGE),
        Series("With redials", curves[0], BLUE),
        Series("Target", np.full(len(table), target), RED, Mark.DASHED),
    ]
    return Chart(
        f"{title} against operators",
        [f"{each:,}" for each in table["operators"]],
        series,
        number_format=number_format,
        category_title="Operators",
    )


def _around(most: float, fewest: float) -> list[int]:
    """Service changes over some square roots of the load."""
    margin = math.sqrt(most) + 1
    last = math.ceil(min(most + margin, SETTINGS["operators"].range.high))
    first = max(math.floor(min(fewest, most - margin)), 1)
    return list(range(first, last + 1, math.ceil((last - first + 1) / _MOST_POINTS)))


def _measure(run: Run) -> tuple[str, str, str, float]:
    """The result that the target is about, its title, its number format and the target."""
    goals, wait, loss = (run.used(name) for name in _TARGET_TITLES)
    if isinstance(goals, tuple):
        share, seconds = goals[0]
        return service_level_name(seconds), f"Share answered within {seconds:g} s", "0%", share
    if isinstance(wait, float):
        return "mean_answer_wait", "Mean wait in seconds", "#,##0.0", wait
    return "loss_ratio", "Share of attempts lost", "0.0%", loss if isinstance(loss, float) else math.nan
