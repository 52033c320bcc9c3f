"""The cheap test of whether a run that takes each interval alone can be trusted."""

import numpy as np

from planner.jobs.intervals.batch import Batch, Columns
from planner.jobs.intervals.carry_over.order import order_of, start_of
from planner.jobs.intervals.checked import Intervals
from planner.settings.results import UNSTABLE
from planner.wording import can_give, counted, option

_SHARE_OF_CALLS = 0.05
_FEWEST_CALLERS = 1.0


def warn_if_it_matters(intervals: Intervals, batch: Batch, solved: Columns) -> None:
    """Taken alone, an interval starts with its own steady backlog, where in truth it inherits the last one's.

    That matters if the inherited one is the larger by a noticeable share of the interval's calls.
    """
    order = order_of(intervals, batch)
    if order is None or not can_give("carry_over"):
        return
    calls = batch.units.count(batch.cases.load)
    waiting = np.nan_to_num(solved["mean_answer_wait"]) * calls / batch.units.interval  # Little's law
    backlog = np.where(solved["status"] == UNSTABLE, np.inf, solved["redialling"] + waiting)[order.rows]
    inherited = np.roll(backlog, 1)
    noticeable = np.maximum(_SHARE_OF_CALLS * calls[order.rows], _FEWEST_CALLERS)
    rows = order.rows[order.follows & (inherited >= backlog + noticeable)]
    if len(rows):
        intervals.warnings.append(
            "Callers still redialling or waiting are likely to spill into "
            f"{counted(len(rows), 'interval')}, first at {start_of(intervals, rows[0])}. Each interval was "
            f"taken alone, so the results there are too hopeful; use {option('carry_over', True)} to follow "
            "the backlog."
        )
