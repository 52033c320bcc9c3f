"""How much of the measured traffic is real demand."""

from __future__ import annotations

from collections.abc import Mapping
from concurrent.futures import Executor
from dataclasses import replace
from typing import TYPE_CHECKING

from planner.jobs import samples
from planner.jobs.definition import Demo, Template, Work, call_job, settings_except
from planner.jobs.intervals import BY_PERIOD, OPERATORS, IntervalJob, template_settings, template_sheet
from planner.jobs.parallel import Progress
from planner.settings.definitions import SETTINGS

if TYPE_CHECKING:
    import pandas as pd


def estimate(
    table: pd.DataFrame,
    *,
    columns: Mapping[str, str] | None = None,
    day_first: bool | None = None,
    jobs: int | None = None,
    executor: Executor | None = None,
    progress: Progress | None = None,
    **settings: object,
) -> pd.DataFrame:
    """The table, with the first attempts behind its `attempts`, ready for `staff`. Arguments as in `staff`.

    Each row needs `answered` (or the `abandoned` or `blocked` count), or else `operators`. Without
    `attempts`, the demand is worked out from `answered`, `operators` and `handle_time`.
    """
    return call_job(ESTIMATE, **locals())


def _work() -> Work:
    from planner.jobs.estimate.compute import compute
    from planner.jobs.estimate.report import EstimateReport

    return Work(compute, EstimateReport)


_SETTINGS = settings_except(
    *BY_PERIOD,
    "calls",
    "calls_scale",
    "erlangs",
    "scheduled",
    "hours_per_week",
    "max_redirect",
    "shrinkage",
    "max_occupancy",
    "min_operators",
    "forecast_uncertainty",
    "min_chance",
)
_SHEETS = template_sheet(
    "Measured",
    samples.measured,
    SETTINGS["attempts"],
    replace(
        SETTINGS["answered"],
        help="Attempts that were answered. A column abandoned or blocked will do instead.",
    ),
    replace(
        SETTINGS["operators"],
        help="Optional. Operators taking calls; needed only without a count of answered calls.",
    ),
)
ESTIMATE = IntervalJob(
    name="estimate",
    purpose="The real demand behind measured attempts.",
    input_help="FILE has the attempts of each interval, and either how many were answered (or abandoned, or "
    "blocked), or the operators and the handle time. Where a switch counts no refusals, the answered calls, "
    "the operators and the handle time will do.",
    examples=(
        "measured.xlsx --redial-first 50%",
        "--attempts 2000 --answered 800 --redial-first 0.5",
        "--answered 400 --handle-time 180 --operators 24",
    ),
    work=_work,
    settings=_SETTINGS,
    required=("attempts",),
    helpful=("handle_time", "operators", "answered", "abandoned", "blocked"),
    sources={"attempts": ("attempts", "calls"), "operators": OPERATORS},
    stand_ins={"attempts": "answered"},
    main_settings=("redial_first", "handle_time"),
    template=Template(
        "measured",
        "attempts and answered calls, for estimate",
        "Measured traffic: how many callers are behind the attempts?",
        _SHEETS,
        template_settings(_SETTINGS),
        samples.CALLERS | {"handle_time": 150},
    ),
    label="Real demand",
    demos=(Demo("Attempts counted by a switch", "measured.csv", {"redial_first": "80%"}),),
    leads_to=("staff",),
)
