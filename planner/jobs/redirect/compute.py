"""The work of redirect."""

from planner.jobs.intervals.carry_over.rows import redirect_run
from planner.jobs.intervals.checked import intervals_of
from planner.jobs.intervals.rare_days import may_be_ruled_by_rare_days, tell_of_rare_days
from planner.jobs.intervals.result_table import job_result
from planner.jobs.intervals.solving import solved_rows
from planner.jobs.intervals.steady_rows import redirect_rows
from planner.jobs.result import JobRequest, JobResult


def compute(request: JobRequest) -> JobResult:
    intervals = intervals_of(request)
    batch = intervals.batch(operators=intervals.numbers("operators"))
    solved = solved_rows(request, intervals, batch, redirect_rows, 250, redirect_run)
    ruled = may_be_ruled_by_rare_days(batch, solved) & (solved["redirect_share"] > 0)
    tell_of_rare_days(intervals, solved, dict.fromkeys(ruled.nonzero()[0].tolist(), "a smaller share"))
    calls = intervals.numbers("calls")[intervals.rows]
    solved["redirected_calls"] = calls * solved["redirect_share"]
    solved["kept_calls"] = calls * (1 - solved["redirect_share"])
    return job_result(intervals, solved, request.options)
