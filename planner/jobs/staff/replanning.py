"""From the plan with each interval on target, to the plan with each period on target."""

from dataclasses import replace

import numpy as np
import pandas as pd

from planner.jobs.intervals.batch import Batch, Columns, solved_apart, spread
from planner.jobs.intervals.checked import Intervals
from planner.jobs.intervals.periods import Periods, is_judged_at_one_rate, periods_table
from planner.jobs.intervals.steady_rows import evaluate_rows
from planner.jobs.parallel import Workers
from planner.jobs.staff.by_period import DECIDING, staffed_by_period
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
            own = replace(batch, cases=cases)[rows]
            found = staffed_by_period(own, by_interval[rows].astype(np.int64), periods.number[rows], workers)
            operators[rows], deciding[rows] = found.operators, np.array(DECIDING)[found.deciding].tolist()
            if unproven := len(np.unique(periods.number[rows[~found.is_proven]])):
                intervals.warnings.append(
                    f"In {counted(unproven, 'period')} the search reached a limit. The targets hold there, "
                    "but slightly fewer hours might do."
                )
        return {"required_operators": operators, "deciding_target": deciding}

    def delivered(cases: Cases, operators: Floats) -> Columns:
        rows = np.flatnonzero(~np.isnan(operators))
        own = replace(batch, cases=cases, inputs={"operators": operators})[rows]
        return spread(solved_apart(evaluate_rows, own, workers, 2000), rows, len(batch))

    solved |= planned(batch.cases, alone)
    required = solved["required_operators"]
    moved = periods.is_pooled & ~np.isnan(required)
    for name, values in delivered(batch.cases, np.where(moved, required, np.nan)).items():
        if name != "status":  # it is ok at the rate of min_chance, though the average may be lacking
            solved[name] = np.where(moved, values, solved[name])
    solved["fractional_operators"] = np.where(moved, required, solved["fractional_operators"])

    plain = required
    if batch.cases.has_redials.any():
        without = batch.cases.with_redials_moved(-1)
        plain = planned(without, solved["operators_without_redials"])["required_operators"]
    solved["operators_without_redials"] = plain
    solved["loss_if_redials_ignored"] = (solved if plain is required else delivered(batch.cases, plain))[
        "loss_ratio"
    ]

    judged = delivered(batch.cases.judged(), required) if is_judged_at_one_rate(batch) else solved
    return periods_table(intervals, batch, periods, judged, {HOURS: required, HOURS_BY_INTERVAL: alone})
