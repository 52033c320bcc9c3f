"""How many operators a forecast needs."""

from collections.abc import Mapping
from concurrent.futures import Executor

import numpy as np
import pandas as pd

from planner.jobs.intervals.batch import Batch
from planner.jobs.intervals.carry_over import check_opening
from planner.jobs.intervals.checked import Intervals, Job, intervals_of
from planner.jobs.intervals.result_table import result_table
from planner.jobs.intervals.solving import solved_rows
from planner.jobs.parallel import Progress, Workers
from planner.model.centre import Floats
from planner.search.cases import MAX_LOSS

_JOB = Job("staff", "calls", ("calls", "handle_time"), ("operators",))
_HEAVY_LOSS = 0.2


def staff(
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
    """The table, with the fewest operators that meet every target in each interval.

    Any setting may be a keyword, which beats the table's own. `columns` names the header of an input, as in
    {"calls": "Offered"}, and `day_first` settles dates such as 03/04. With `carry_over`, each interval
    inherits the backlog of the one before, from a "steady" or "empty" `opening`. The work goes to `jobs`
    threads, or to an `executor`; `progress(done, total)` is called as it proceeds.

    A row's trouble is in its `status` and `note`; a table that cannot be used at all raises InputError.
    """
    check_opening(opening)
    workers = Workers(jobs, executor, progress)
    intervals = intervals_of(_JOB, table, settings, columns, day_first)
    batch = intervals.batch()
    solved = solved_rows(intervals, batch, workers, carry_over, opening)

    required, rows = solved["required_operators"], intervals.rows
    solved["scheduled"] = scheduled(required, intervals.numbers("shrinkage")[rows])
    if "operators" in intervals.values:
        solved["shortfall"] = np.maximum(required - intervals.numbers("operators")[rows], 0).round(9)
    _warn_of_heavy_loss(intervals, batch, solved["loss_ratio"])
    return result_table(intervals, solved, carry_over=carry_over, opening=opening)


def scheduled(required: Floats, shrinkage: Floats) -> Floats:
    """Rounded up, but not for floating point's sake: 21 / (1 - 0.3) comes out a hair above 30."""
    return np.ceil(required / (1 - shrinkage) * (1 - 1e-12))


def _warn_of_heavy_loss(intervals: Intervals, batch: Batch, loss: Floats) -> None:
    """A target for answered calls alone can be met by answering few of them."""
    unwatched = loss[np.isnan(batch.cases.targets[:, MAX_LOSS]) & (loss > _HEAVY_LOSS)]
    if len(unwatched):
        intervals.warnings.append(
            f"The waiting targets are met while up to {unwatched.max():.0%} of attempts are lost; "
            "set max_loss to limit that too."
        )
