"""What share of the calls must go to another centre."""

from collections.abc import Mapping
from concurrent.futures import Executor

import pandas as pd

from planner.jobs.intervals.carry_over import check_opening
from planner.jobs.intervals.checked import Job, intervals_of
from planner.jobs.intervals.result_table import result_table
from planner.jobs.intervals.solving import solved_rows
from planner.jobs.parallel import Progress, Workers

_JOB = Job("redirect", "calls", ("calls", "handle_time", "operators"))


def redirect(
    table: pd.DataFrame,
    *,
    columns: Mapping[str, str] | None = None,
    day_first: bool | None = None,
    carry_over: bool = False,
    opening: str = "steady",
    jobs: int | None = None,
    executor: Executor | None = None,
    progress: Progress | None = None,
    **settings: object,
) -> pd.DataFrame:
    """The table, with the smallest share of first attempts to send elsewhere. Arguments as in `staff`."""
    check_opening(opening)
    workers = Workers(jobs, executor, progress)
    intervals = intervals_of(_JOB, table, settings, columns, day_first)
    batch = intervals.batch(operators=intervals.numbers("operators"))
    solved = solved_rows(intervals, batch, workers, carry_over, opening)
    calls = intervals.numbers("calls")[intervals.rows]
    solved["redirected_calls"] = calls * solved["redirect_share"]
    solved["kept_calls"] = calls * (1 - solved["redirect_share"])
    return result_table(intervals, solved, carry_over=carry_over, opening=opening)
