"""The work of evaluate."""

from planner.jobs.intervals.carry_over.rows import evaluate_run
from planner.jobs.intervals.checked import intervals_of
from planner.jobs.intervals.result_table import job_result
from planner.jobs.intervals.solving import solved_rows
from planner.jobs.intervals.steady_rows import evaluate_rows
from planner.jobs.result import JobRequest, JobResult


def compute(request: JobRequest) -> JobResult:
    intervals = intervals_of(request)
    batch = intervals.batch(operators=intervals.numbers("operators"))
    solved = solved_rows(request, intervals, batch, evaluate_rows, 2000, evaluate_run)
    return job_result(intervals, solved, request.options)
