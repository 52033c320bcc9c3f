"""From the plan with each interval on target, to the plan with each period on target."""

from dataclasses import replace

import numpy as np
import pandas as pd

from planner.jobs.intervals.batch import Batch, Columns, solved_apart, spread
from planner.jobs.intervals.checked import Intervals
from planner.jobs.intervals.periods import Periods, is_judged_at_one_rate, periods_table
from planner.jobs.intervals.steady_rows import evaluate_rows
from planner.jobs.parallel import Workers
from planner.jobs.staff.by_period import staffed_by_period
from planner.model.centre import Floats
from planner.report.periods import HOURS, HOURS_BY_INTERVAL
from planner.search.cases import Cases
from planner.wording import counted


def replan(
    intervals: Intervals, batch: Batch, periods: Periods, solved: Columns, workers: Workers
) -> pd.DataFrame:
    """Put the new plan in the place of the old in `solved`, and give the table of periods.

    A row with no answer of its own keeps its status, and is left out of its period.
    """
    batch = replace(batch, inputs={"interval_leeway": intervals.numbers("interval_leeway")[intervals.rows]})
    alone = solved["required_operators"].copy()

    def planned(cases: Cases, by_interval: Floats) -> Columns:
        rows = np.flatnonzero(periods.is_pooled & ~np.isnan(by_interval))
        operators, deciding = by_interval.copy(), solved["deciding_target"].copy()
        if len(rows):
            own, number = replace(batch, cases=cases)[rows], periods.number[rows]
            operators[rows], deciding[rows], is_proven = staffed_by_period(
                own, by_interval[rows].astype(np.int64), number, workers
            )
            if unproven := len(np.unique(number[~is_proven])):
                intervals.warnings.append(
                    f"In {counted(unproven, 'period')} the search reached a limit. The targets hold there, "
                    "but slightly fewer hours might do."
                )
        return {"required_operators": operators, "deciding_target": deciding}

    solved |= planned(batch.cases, alone)
    required = solved["required_operators"]
    moved = periods.is_pooled & ~np.isnan(required)
    for name, values in delivered(batch, np.where(moved, required, np.nan), workers).items():
        if name != "status":  # it is ok at the rate of min_chance, though the average may be lacking
            solved[name] = np.where(moved, values, solved[name])
    solved["fractional_operators"] = np.where(moved, required, solved["fractional_operators"])

    plain, loss = required, solved["loss_ratio"]
    if batch.cases.has_redials.any():
        without = batch.cases.with_redials_moved(-1)
        plain = planned(without, solved["operators_without_redials"])["required_operators"]
        loss = delivered(batch, plain, workers)["loss_ratio"]
    solved["operators_without_redials"], solved["loss_if_redials_ignored"] = plain, loss

    judged = solved
    if is_judged_at_one_rate(batch):
        judged = delivered(replace(batch, cases=batch.cases.judged()), required, workers)
    return periods_table(intervals, batch, periods, judged, {HOURS: required, HOURS_BY_INTERVAL: alone})


def delivered(batch: Batch, operators: Floats, workers: Workers) -> Columns:
    """What these operators deliver in each row taken alone. Rows whose operators are NaN get no results."""
    rows = np.flatnonzero(~np.isnan(operators))
    staffed = replace(batch, inputs={"operators": operators})[rows]
    return spread(solved_apart(evaluate_rows, staffed, workers, 2000), rows, len(batch))
