"""The work of staff."""

import numpy as np
import pandas as pd

from planner.errors import InputError
from planner.jobs.intervals.batch import Batch, Columns
from planner.jobs.intervals.carry_over.rows import staff_run
from planner.jobs.intervals.checked import Intervals, intervals_of
from planner.jobs.intervals.periods import Periods, periods_of
from planner.jobs.intervals.result_table import job_result
from planner.jobs.intervals.solving import solved_rows, warn_of_heavy_loss
from planner.jobs.intervals.steady_rows import staff_rows
from planner.jobs.result import JobRequest, JobResult
from planner.jobs.staff.replanning import replan
from planner.jobs.staff.uncertainty import compare
from planner.model.centre import Floats
from planner.report.periods import PERIODS
from planner.wording import command, option


def compute(request: JobRequest) -> JobResult:
    intervals = intervals_of(request)
    batch = intervals.batch()
    periods = periods_of(intervals)
    if periods and request.options["carry_over"]:
        raise InputError(
            f"{option('target_period')} and {option('carry_over')} cannot plan together. Plan with one of "
            f"them; {command('evaluate')} can then judge that plan with both.",
            about="target_period",
        )
    solved, further = _plan(request, periods, intervals, batch)
    if batch.has_uncertainty:
        compare(request, intervals, batch, solved, lambda *rows: _plan(request, periods, *rows)[0])

    required, rows = solved["required_operators"], intervals.rows
    shrinkage = intervals.numbers("shrinkage")[rows]
    solved["scheduled"] = scheduled(required, shrinkage)
    solved["fractional_scheduled"] = solved["fractional_operators"] / (1 - shrinkage)
    if "operators" in intervals.values:
        solved["shortfall"] = np.maximum(required - intervals.numbers("operators")[rows], 0).round(9)
    warn_of_heavy_loss(intervals, batch, solved["loss_ratio"])
    return job_result(intervals, solved, request.options, further)


def _plan(
    request: JobRequest, periods: Periods | None, intervals: Intervals, batch: Batch
) -> tuple[Columns, dict[str, pd.DataFrame]]:
    """The results by row, and the further tables."""
    solved = solved_rows(request, intervals, batch, staff_rows, 1000, staff_run)
    return solved, {PERIODS: replan(intervals, batch, periods, solved, request.workers)} if periods else {}


def scheduled(required: Floats, shrinkage: Floats) -> Floats:
    """Rounded up, but not for floating point's sake: 21 / (1 - 0.3) comes out a hair above 30."""
    return np.ceil(required / (1 - shrinkage) * (1 - 1e-12))
