"""The most calls that the given operators can take."""

from __future__ import annotations

from collections.abc import Mapping
from concurrent.futures import Executor
from typing import TYPE_CHECKING

from planner.jobs import samples
from planner.jobs.definition import Demo, Template, Work, call_job, settings_except
from planner.jobs.intervals import BY_PERIOD, MEASURED_COUNTS, IntervalJob, template_settings, template_sheet
from planner.jobs.parallel import Progress
from planner.settings.definitions import SETTINGS

if TYPE_CHECKING:
    import pandas as pd


def capacity(
    table: pd.DataFrame,
    *,
    columns: Mapping[str, str] | None = None,
    day_first: bool | None = None,
    jobs: int | None = None,
    executor: Executor | None = None,
    progress: Progress | None = None,
    **settings: object,
) -> pd.DataFrame:
    """The table, with the most first attempts that its operators can take on target. Arguments as in `staff`.

    The measures are those at that limit. `max_erlangs` needs no handle time unless callers redial or wait.
    """
    return call_job(CAPACITY, **locals())


def _work() -> Work:
    from planner.jobs.capacity.compute import compute
    from planner.jobs.capacity.report import CapacityReport

    return Work(compute, CapacityReport)


_SETTINGS = settings_except(*MEASURED_COUNTS, *BY_PERIOD, "max_redirect", "min_operators", "hours_per_week")
CAPACITY = IntervalJob(
    name="capacity",
    label="Capacity",
    purpose="The most calls that the given operators can take on target.",
    input_help="FILE has the operators and the handle time of each interval. If it has calls too, the "
    "summary compares them with the limit.",
    examples=(
        "roster.xlsx --answer-target 80/20 --patience 90",
        "--operators 15 --max-loss 1%",
        "--scheduled 20 --shrinkage 30% --handle-time 3:00 --answer-target 80/20",
    ),
    work=_work,
    settings=_SETTINGS,
    required=("operators",),
    helpful=("calls", "erlangs"),
    demos=(
        Demo("How much can this roster take?", "overload.csv", {"redial_first": "80%", "max_loss": "5%"}),
    ),
    template=Template(
        "capacity",
        "operators by interval, for capacity",
        "Capacity: how many calls can the operators take?",
        template_sheet("Operators", samples.overload, SETTINGS["calls"], SETTINGS["operators"]),
        template_settings(_SETTINGS),
        samples.CALLERS | {"handle_time": 150},
    ),
    leads_to=("redirect", "staff"),
)
