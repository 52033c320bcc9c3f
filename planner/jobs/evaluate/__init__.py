"""What the given operators deliver."""

from __future__ import annotations

from collections.abc import Mapping
from concurrent.futures import Executor
from typing import TYPE_CHECKING

from planner.jobs.definition import Demo, Work, call_job, settings_except
from planner.jobs.intervals import CALLS, CARRY_OVER, MEASURED_COUNTS, OPERATORS_OR_FITTED, IntervalJob
from planner.jobs.parallel import Progress

if TYPE_CHECKING:
    import pandas as pd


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
    return call_job(EVALUATE, **locals())


def _work() -> Work:
    from planner.jobs.evaluate.compute import compute
    from planner.jobs.evaluate.report import EvaluateReport

    return Work(compute, EvaluateReport)


EVALUATE = IntervalJob(
    name="evaluate",
    purpose="What the given operators deliver.",
    input_help="FILE has the calls, the handle time and the operators of each interval, or is a result of "
    "another command.",
    examples=(
        "roster.xlsx --redial-first 80% --carry-over",
        "--calls 660 --handle-time 120 --operators 30 --redial-first 0.8",
    ),
    work=_work,
    settings=settings_except(*MEASURED_COUNTS, "max_redirect", "min_operators", "hours_per_week"),
    sources={"calls": ("kept_calls", *CALLS), "operators": OPERATORS_OR_FITTED},
    options=CARRY_OVER,
    main_figures=("Loss ratio", "Answered * s", "Occupancy", "Callers never served", "Intervals off target"),
    label="Service",
    demos=(Demo("A surge after an incident", "incident.csv", {"carry_over": "true"}),),
    leads_to=("staff", "redirect"),
)
