"""From the operators that each interval needs to the cheapest shifts that cover them."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping
from concurrent.futures import Executor
from dataclasses import replace
from typing import TYPE_CHECKING

from planner.jobs import samples
from planner.jobs.definition import Demo, Form, Job, Option, SampleSheet, Template, Work, call_job
from planner.jobs.evaluate import EVALUATE
from planner.jobs.intervals import LABEL_COLUMNS
from planner.jobs.parallel import Progress
from planner.jobs.staff import STAFF
from planner.settings.definitions import SETTINGS, Kind, Range, Role, Setting

if TYPE_CHECKING:
    import pandas as pd


DEFAULT_TIME_LIMIT = 60.0


def shifts(
    plan: pd.DataFrame,
    *,
    shifts: pd.DataFrame | str | os.PathLike[str] | None = None,
    shift_hours: float | str | Iterable[float | str] | None = None,
    cyclic: bool = False,
    time_limit: float | str = DEFAULT_TIME_LIMIT,
    columns: Mapping[str, str] | None = None,
    day_first: bool | None = None,
    jobs: int | None = None,
    executor: Executor | None = None,
    progress: Progress | None = None,
    **settings: object,
) -> pd.DataFrame:
    """The cheapest shifts that cover a plan's `scheduled`, or else its `required_operators`.

    The result has the columns group, shift, start, end, count and cost; `coverage(result)` gives the cover
    of each interval. Where the shifts cannot cover everything, they leave the least uncovered, with a
    PlannerWarning. The arguments not listed here are as in `staff`.

    Args:
        shifts: The allowed shifts, or their file: shift, start, hours and, optionally, cost, days,
            max_count, break_after_hours, break_minutes, break_window_hours and group. By default, the
            sheet Shifts of the workbook that the plan was read from.
        shift_hours: Instead, lengths that may start at any interval, such as `[8, 12]`.
        cyclic: Let a shift run from the plan's end into its start, as in a week that repeats.
        time_limit: Seconds for each group, after which the best schedule so far is taken, with a warning.
    """
    arguments = dict(locals())
    return call_job(SHIFTS, arguments.pop("plan"), **arguments)


def coverage(shifts: pd.DataFrame) -> pd.DataFrame:
    """The cover of a result of `shifts` or `roster`: a row for each interval, as on the sheet Coverage.

    It carries its settings, so it can go to `evaluate` or `write`. It describes the result as it was made;
    changing the rows of `shifts` does not change it.
    """
    from planner.jobs.frames import data_frame
    from planner.jobs.roster import ROSTER

    refusal = (
        "coverage takes a result of planner.shifts or planner.roster; a saved one has the sheet Coverage."
    )
    return data_frame(shifts, (SHIFTS, ROSTER), refusal)


def _work() -> Work:
    from planner.jobs.shifts.compute import compute
    from planner.jobs.shifts.report import ShiftsReport

    return Work(compute, ShiftsReport)


def _number(name: str, meaning: str, limits: Range, kind: Kind = Kind.NUMBER) -> Setting:
    return Setting(name, kind, Role.TRAFFIC, meaning, limits)


TIME_LIMIT = Setting(
    "time_limit",
    Kind.DURATION,
    Role.PLAN,
    "How long to search for each group, as 90 or 5m; then the best schedule so far is taken.",
    Range(high=1e9, low_allowed=False),
    default=DEFAULT_TIME_LIMIT,
    endless="unlimited",
)
_PEOPLE = SETTINGS["min_operators"].range
_REQUIRED = replace(
    SETTINGS["min_operators"],
    name="required_operators",
    help="Operators needed on the phones. A result of planner staff has them.",
)
SHIFT_COLUMNS: dict[str, str | Setting] = {
    "shift": "Its name.",
    "start": "The time of day at which it starts. A night shift runs on into the next day.",
    "hours": _number("hours", "Its length, the break included.", Range(high=72, low_allowed=False)),
    "cost": _number("cost", "Optional. The cost of one person on it; blank for its hours.", Range()),
    "days": "Optional. The weekdays on which it may start, such as Mon-Fri or Sat,Sun; blank for all.",
    "max_count": _number(
        "max_count", "Optional. The most people who may start it on one day.", _PEOPLE, Kind.WHOLE
    ),
    "break_after_hours": _number(
        "break_after_hours",
        "Optional. Hours from the start to the break.",
        Range(high=72),
    ),
    "break_minutes": _number(
        "break_minutes",
        "Optional. The length of the break, during which the person takes no calls.",
        Range(high=1440),
    ),
    "break_window_hours": _number(
        "break_window_hours",
        "Optional. How much later the break may start, person by person; blank if all take it together.",
        Range(high=72),
    ),
    "group": "Optional. The one group that may use it; blank for all.",
}
REQUIRED_COLUMNS: dict[str, str | Setting] = {**LABEL_COLUMNS, "required_operators": _REQUIRED}
SHIFTS = Job(
    name="shifts",
    purpose="The cheapest shifts that cover a plan.",
    input_help="FILE is a result of staff, or any table with start and required_operators. Where the shifts "
    "cannot cover everything, they leave the least uncovered. The settings of evaluate apply too, for the "
    "service on the sheet Coverage.",
    examples=(
        "forecast-staff.xlsx --shift-hours 8,12 --cyclic",
        "forecast-staff.xlsx --shifts shifts.csv",
        "shifts.xlsx",
    ),
    work=_work,
    sources={"calls": EVALUATE.sources["calls"]},
    settings=("interval_minutes", "shrinkage"),
    options=(
        Option(
            "shifts",
            Form.FILE,
            "The allowed shifts: shift, start, hours (or end) and, optionally, cost, days, max_count, "
            "break_after_hours, break_minutes, break_window_hours, group. By default, the plan's "
            "sheet Shifts.",
            "FILE",
        ),
        Option(
            "shift_hours",
            Form.TEXTS,
            "In place of a list of shifts: their lengths in hours. Each may start at any interval.",
            "8,12",
        ),
        Option(
            "cyclic",
            Form.SWITCH,
            "Join the plan's end to its start, as in a week that repeats.",
            label="The plan repeats",
        ),
        TIME_LIMIT,
    ),
    main_settings=("shift_hours", "shifts", "cyclic"),
    template=Template(
        "shifts",
        "required operators and allowed shifts, for shifts",
        "Shifts: which ones cover the need at the least cost?",
        [
            SampleSheet("Required", samples.required, REQUIRED_COLUMNS),
            SampleSheet("Shifts", samples.shifts, SHIFT_COLUMNS),
        ],
        [SETTINGS["interval_minutes"], SETTINGS["shrinkage"]],
    ),
    main_figures=("Cost", "Paid hours", "Needed hours", "Uncovered hours", "Shifts worked"),
    demos=(Demo("Shifts for a day", ""),),
    leads_to=("roster", "evaluate"),
)
PLAN_SETTINGS = tuple(name for name in STAFF.settings if name != "operators")
"""Those that are read from a plan, and handed on to the evaluation of its cover."""
