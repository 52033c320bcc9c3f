"""How many operators a forecast needs."""

from __future__ import annotations

from collections.abc import Mapping
from concurrent.futures import Executor
from typing import TYPE_CHECKING

from planner.jobs import samples
from planner.jobs.definition import Demo, Template, Work, call_job, settings_except
from planner.jobs.intervals import (
    CALLERS_AND_TARGETS,
    CALLS,
    CARRY_OVER,
    MEASURED_COUNTS,
    IntervalJob,
    template_settings,
    template_sheet,
)
from planner.jobs.parallel import Progress
from planner.settings.definitions import SETTINGS

if TYPE_CHECKING:
    import pandas as pd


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
    return call_job(STAFF, **locals())


def _work() -> Work:
    from planner.jobs.staff.compute import compute
    from planner.jobs.staff.report import StaffReport

    return Work(compute, StaffReport)


_SETTINGS = settings_except(*MEASURED_COUNTS, "max_redirect", "scheduled")
STAFF = IntervalJob(
    name="staff",
    purpose="The fewest operators that meet every target.",
    input_help="FILE has the calls and the handle time of each interval.",
    examples=(
        "forecast.xlsx --redial-first 80% --max-loss 1%",
        "forecast.xlsx --answer-target 80/20 --patience 90 --shrinkage 30%",
        "--calls 660 --handle-time 2:00 --redial-first 0.8",
    ),
    work=_work,
    settings=_SETTINGS,
    required=("calls", "handle_time"),
    helpful=("operators",),
    sources={"calls": CALLS},
    options=CARRY_OVER,
    main_settings=(*CALLERS_AND_TARGETS, "shrinkage"),
    template=Template(
        "forecast",
        "calls by interval, for staff",
        "Forecast: how many operators does each interval need?",
        template_sheet("Forecast", samples.forecast, SETTINGS["calls"], SETTINGS["handle_time"]),
        template_settings(_SETTINGS),
        samples.CALLERS | {"shrinkage": 0.3},
    ),
    label="Staffing",
    main_figures=(
        "Operator-hours",
        "Full-time*",
        "Peak operators",
        "Loss ratio",
        "Answered * s",
        "Occupancy",
    ),
    cost_figure="Operator-hours",
    demos=(
        Demo("A week at an emergency centre", "emergency_week.csv", {"redial_first": "80%"}),
        Demo(
            "A service centre with a queue",
            "service_centre_week.csv",
            {"answer_target": "80/20", "patience": "90", "shrinkage": "30%"},
        ),
    ),
    hands_on_lists=True,
    leads_to=("shifts", "roster", "evaluate"),
)
