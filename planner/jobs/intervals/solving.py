"""What staff, evaluate and redirect share: rows are solved apart, or with the backlog carried over."""

from collections.abc import Callable

import numpy as np

from planner.jobs.intervals.batch import Batch, Columns, solved_apart
from planner.jobs.intervals.carry_over import RunSolver, followed
from planner.jobs.intervals.carry_over.cautions import warn_if_it_matters, warn_of_deadlines
from planner.jobs.intervals.checked import Intervals
from planner.jobs.result import JobRequest
from planner.model.centre import Floats
from planner.search.cases import MAX_LOSS
from planner.wording import option

_HEAVY_LOSS = 0.2


def solved_rows(
    request: JobRequest,
    intervals: Intervals,
    batch: Batch,
    alone: Callable[[Batch], Columns],
    rows_a_piece: int,
    in_turn: RunSolver,
) -> Columns:
    """`alone` solves rows in their steady state; `rows_a_piece` of them take some hundredths of a second.

    `in_turn` solves a run of rows with carry-over.
    """
    warn_of_idle_chances(intervals, batch)
    warn_of_deadlines(intervals, batch)
    if not batch.has_uncertainty and (batch.cases.min_chance > 0).any():
        intervals.warnings.append(
            f"{option('min_chance')} has no effect on a forecast that is certain; set "
            f"{option('forecast_uncertainty')}."
        )
    if request.options["carry_over"]:
        return followed(intervals, batch, in_turn, request.options["opening"], request.workers)
    if request.options["opening"] != "steady":
        intervals.warnings.append(f"{option('opening')} has no effect without {option('carry_over')}.")
    solved = solved_apart(alone, batch, request.workers, rows_a_piece)
    if not intervals.is_timeless:
        warn_if_it_matters(intervals, batch, solved)
    return solved


def warn_of_idle_chances(intervals: Intervals, batch: Batch) -> None:
    """A user who sets a redial chance expects redials, and should hear if the other settings allow none."""
    if batch.cases.has_redials.any():
        return
    if (intervals.numbers("redial_first") > 0).any():
        cause = "in an unlimited queue nobody is refused, and nobody hangs up and rings again; set patience"
        remedy = f"{cause} (and redial_abandoned above 0), or queue_size"
    elif (intervals.numbers("redial_abandoned") > 0).any():
        remedy = "nobody hangs up; set patience, with a queue_size above 0"
    elif (intervals.numbers("redial_again") > 0).any():
        remedy = "redial_again applies only after a first redial; set redial_first"
    else:
        return
    intervals.warnings.append(f"These results have no redials: {remedy}.")


def warn_of_heavy_loss(intervals: Intervals, batch: Batch, loss: Floats) -> None:
    """A target for answered calls alone can be met by answering few of them."""
    unwatched = loss[np.isnan(batch.cases.targets[:, MAX_LOSS]) & (loss > _HEAVY_LOSS)]
    if len(unwatched):
        intervals.warnings.append(
            f"The waiting targets are met while up to {unwatched.max():.0%} of attempts are lost; "
            "set max_loss to limit that too."
        )
