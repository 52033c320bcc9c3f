"""What share of the calls must go to another centre."""

from __future__ import annotations

from collections.abc import Mapping
from concurrent.futures import Executor
from typing import TYPE_CHECKING

from planner.jobs import samples
from planner.jobs.definition import Demo, Template, Work, call_job, settings_except
from planner.jobs.intervals import (
    BY_PERIOD,
    CALLERS_AND_TARGETS,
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


def redirect(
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
    """The table, with the smallest share of first attempts to send elsewhere. Arguments as in `staff`."""
    return call_job(REDIRECT, **locals())


def _work() -> Work:
    from planner.jobs.redirect.compute import compute
    from planner.jobs.redirect.report import RedirectReport

    return Work(compute, RedirectReport)


_SETTINGS = settings_except(*MEASURED_COUNTS, *BY_PERIOD, "min_operators", "hours_per_week")
REDIRECT = IntervalJob(
    name="redirect",
    purpose="The smallest share of calls to send to another centre.",
    input_help="FILE has the calls, the handle time and the operators of each interval.",
    examples=(
        "overload.xlsx --redial-first 80% --max-loss 5% --max-redirect 50%",
        "--calls 1350 --handle-time 120 --operators 30 --redial-first 0.8",
    ),
    work=_work,
    settings=_SETTINGS,
    options=CARRY_OVER,
    main_settings=("operators", *CALLERS_AND_TARGETS, "max_redirect"),
    template=Template(
        "overload",
        "calls and operators, for redirect and evaluate",
        "Overload: how many calls must go elsewhere?",
        template_sheet("Overload", samples.overload, SETTINGS["calls"], SETTINGS["operators"]),
        template_settings(_SETTINGS),
        samples.CALLERS | {"handle_time": 150, "max_loss": 0.05},
    ),
    main_figures=("* to redirect", "Extra operator-hours*", "Worst loss*", "Loss ratio", "Answered * s"),
    label="Redirection",
    demos=(Demo("A storm over two centres", "overload.csv", {"redial_first": "80%", "max_loss": "5%"}),),
    leads_to=("evaluate", "staff"),
)
