"""What the given operators deliver."""

from collections.abc import Mapping
from concurrent.futures import Executor

import pandas as pd

from planner.jobs.intervals.carry_over import check_opening
from planner.jobs.intervals.checked import Job, intervals_of
from planner.jobs.intervals.result_table import result_table
from planner.jobs.intervals.solving import solved_rows
from planner.jobs.parallel import Progress, Workers

_JOB = Job("evaluate", "calls", ("calls", "handle_time", "operators"))


def evaluate(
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
    """The table, with the loss, service level and occupancy that its operators give. Arguments as in `staff`.

    A result of `staff` is evaluated at its `required_operators` unless it has `operators`, and a result of
    `redirect` with its `kept_calls`.
    """
    check_opening(opening)
    workers = Workers(jobs, executor, progress)
    intervals = intervals_of(_JOB, table, settings, columns, day_first)
    batch = intervals.batch(operators=intervals.numbers("operators"))
    solved = solved_rows(intervals, batch, workers, carry_over, opening)
    return result_table(intervals, solved, carry_over=carry_over, opening=opening)
