"""What the given operators deliver."""

from collections.abc import Mapping
from concurrent.futures import Executor

import pandas as pd

from planner.planning import carry_over as backlog
from planner.planning.batch import solved_apart
from planner.planning.intervals import Job, intervals_of
from planner.planning.parallel import Progress, Workers
from planner.planning.result_table import result_table
from planner.planning.steady_rows import evaluate_rows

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
    backlog.check_opening(opening)
    workers = Workers(jobs, executor, progress)
    intervals = intervals_of(_JOB, table, settings, columns, day_first)
    batch = intervals.batch(operators=intervals.numbers("operators"))
    if carry_over:
        solved = backlog.followed(intervals, batch, opening, workers)
    else:
        solved = solved_apart(evaluate_rows, batch, workers, 2000)
        backlog.warn_if_it_matters(intervals, batch, solved)
    return result_table(intervals, solved, carry_over=carry_over, opening=opening)
