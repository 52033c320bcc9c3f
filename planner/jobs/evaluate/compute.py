"""The work of evaluate."""

from dataclasses import replace

from planner.jobs.intervals.carry_over.rows import evaluate_run
from planner.jobs.intervals.checked import intervals_of
from planner.jobs.intervals.periods import is_judged_at_one_rate, periods_of, periods_table
from planner.jobs.intervals.result_table import job_result
from planner.jobs.intervals.solving import solved_rows
from planner.jobs.intervals.steady_rows import evaluate_rows
from planner.jobs.result import JobRequest, JobResult
from planner.report.periods import HOURS, PERIODS


def compute(request: JobRequest) -> JobResult:
    intervals = intervals_of(request)
    batch = intervals.batch(operators=intervals.numbers("operators"))
    solved = solved_rows(request, intervals, batch, evaluate_rows, 2000, evaluate_run)
    if not (periods := periods_of(intervals)):
        return job_result(intervals, solved, request.options)
    judged = solved
    if is_judged_at_one_rate(batch):
        at_that_rate, unheard = replace(batch, cases=batch.cases.judged()), replace(intervals, warnings=[])
        judged = solved_rows(request, unheard, at_that_rate, evaluate_rows, 2000, evaluate_run)
    table = periods_table(intervals, batch, periods, judged, {HOURS: batch.inputs["operators"]})
    return job_result(intervals, solved, request.options, {PERIODS: table})
