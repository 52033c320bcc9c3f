"""What staff, evaluate and redirect share: rows are solved apart, or with the backlog carried over."""

from planner.jobs.intervals.batch import Batch, Columns, solved_apart
from planner.jobs.intervals.carry_over import followed, warn_if_it_matters
from planner.jobs.intervals.checked import Intervals
from planner.jobs.intervals.steady_rows import evaluate_rows, redirect_rows, staff_rows
from planner.jobs.parallel import Workers

# With the rows that make a piece of some hundredths of a second.
_TASKS = {"staff": (staff_rows, 1000), "evaluate": (evaluate_rows, 2000), "redirect": (redirect_rows, 250)}


def solved_rows(
    intervals: Intervals, batch: Batch, workers: Workers, carry_over: bool, opening: str
) -> Columns:
    _warn_of_idle_chances(intervals, batch)
    if carry_over:
        return followed(intervals, batch, opening, workers)
    task, rows_a_piece = _TASKS[intervals.job.command]
    solved = solved_apart(task, batch, workers, rows_a_piece)
    warn_if_it_matters(intervals, batch, solved)
    return solved


def _warn_of_idle_chances(intervals: Intervals, batch: Batch) -> None:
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
