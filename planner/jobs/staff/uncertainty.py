"""The plans that one for an uncertain forecast is set beside: on the bare forecast, and for a 90% chance."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from planner.jobs.intervals.batch import Batch, Columns
from planner.jobs.intervals.carry_over import followed
from planner.jobs.intervals.carry_over.rows import evaluate_run
from planner.jobs.intervals.checked import Intervals
from planner.jobs.intervals.rare_days import USUAL_CHANCE, may_be_ruled_by_rare_days, tell_of_rare_days
from planner.jobs.result import JobRequest
from planner.jobs.staff.replanning import delivered
from planner.model.centre import Floats
from planner.report.rows import BARE
from planner.search.cases import Cases
from planner.wording import counted

_SUMMED_UP = (
    "required_operators",
    "attempts",
    "loss_ratio",
    "blocked_share",
    "abandon_share",
    "mean_answer_wait",
    "service_level",
)


def compare(
    request: JobRequest,
    intervals: Intervals,
    batch: Batch,
    solved: Columns,
    planned: Callable[[Intervals, Batch], Columns],
) -> None:
    """Add the bare plan's results to `solved`. `planned` plans any rows in the way that these were."""
    unheard = replace(intervals, warnings=[])
    batch = replace(batch, has_uncertainty=False)  # no chances are wanted

    def operators_for(cases: Cases) -> Floats:
        return planned(unheard, replace(batch, cases=cases))["required_operators"]

    required, bare = solved["required_operators"], operators_for(batch.cases.certain())
    if request.options["carry_over"]:
        staffed = replace(batch, inputs={"operators": bare})
        results = followed(unheard, staffed, evaluate_run, request.options["opening"], request.workers)
    else:
        results = delivered(batch, bare, request.workers)
    for name, values in (results | {"required_operators": bare}).items():
        if name.startswith(_SUMMED_UP):  # over the same rows as the plan itself
            solved[BARE + name] = np.where(np.isnan(required), np.nan, values)

    if (suspect := may_be_ruled_by_rare_days(batch, solved) & (required > bare)).any():
        usual = operators_for(replace(batch.cases, min_chance=np.full(len(batch), USUAL_CHANCE)).judged())
        rows = np.flatnonzero(suspect & (required > usual)).tolist()
        tell_of_rare_days(intervals, solved, {row: counted(usual[row], "operator") for row in rows})
