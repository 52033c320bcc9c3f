"""Who works which shift; or, without people, how many it takes."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping
from concurrent.futures import Executor
from dataclasses import replace
from typing import TYPE_CHECKING

from planner.jobs.definition import Demo, Form, Job, Option, SampleSheet, Template, Work, call_job
from planner.jobs.parallel import Progress
from planner.jobs.roster import samples
from planner.jobs.shifts import DEFAULT_TIME_LIMIT, REQUIRED_COLUMNS, SHIFT_COLUMNS, SHIFTS, TIME_LIMIT
from planner.settings.definitions import RULES, SETTINGS, Kind, Range, Role, Setting

if TYPE_CHECKING:
    import pandas as pd


def roster(
    plan: pd.DataFrame,
    *,
    shifts: pd.DataFrame | str | os.PathLike[str] | None = None,
    shift_hours: float | str | Iterable[float | str] | None = None,
    people: pd.DataFrame | str | os.PathLike[str] | None = None,
    requests: pd.DataFrame | str | os.PathLike[str] | None = None,
    ignore_people: bool = False,
    cyclic: bool = False,
    time_limit: float | str = DEFAULT_TIME_LIMIT,
    columns: Mapping[str, str] | None = None,
    day_first: bool | None = None,
    jobs: int | None = None,
    executor: Executor | None = None,
    progress: Progress | None = None,
    **settings: object,
) -> pd.DataFrame:
    """Who works which shift, under each person's rules. Without people, the fewest who cover the plan.

    The result has the columns person, group, shift, start, end and break_start; `coverage(result)` gives
    the cover of each interval. A shortfall or a reached time limit raises a PlannerWarning, and rules that
    contradict each other an InputError. A rule given as a keyword, such as `max_hours=36`, holds for
    everyone. The arguments not listed here are as in `shifts`.

    Args:
        people: The team, or its file: person and, optionally, group, shifts, min_hours, max_hours,
            min_rest_hours, max_days_on, min_days_on, min_days_off and max_weekends. By default, the sheet
            People of the workbook that the plan was read from.
        requests: Leave and wishes, or their file: person, date, request (leave, off or on) and,
            optionally, end_date, shift and weight. By default, the sheet Requests.
        ignore_people: Find the fewest people, although the workbook lists a team.
    """
    arguments = dict(locals())
    return call_job(ROSTER, arguments.pop("plan"), **arguments)


def _work() -> Work:
    from planner.jobs.roster.compute import compute
    from planner.jobs.roster.report import RosterReport

    return Work(compute, RosterReport)


WEIGHT = Setting(
    "weight", Kind.NUMBER, Role.PEOPLE, "Optional. How much a wish counts; blank for 1.", Range(high=1e6)
)
_PEOPLE_COLUMNS: dict[str, str | Setting] = {
    "person": "A name. Delete every row to learn how many people the plan takes.",
    "group": "The group that they work in, if the plan has several.",
    "shifts": "Optional. Those allowed, each with an optional most in the plan, as in Early, Night:4.",
    **{name: replace(SETTINGS[name], help=f"Optional. {SETTINGS[name].help}") for name in RULES},
}
_REQUEST_COLUMNS: dict[str, str | Setting] = {
    "person": "A name from People.",
    "date": "The day on which the shift would start; or weekdays, for every week.",
    "end_date": "Optional. The last day, if there are several.",
    "request": "leave, which binds; or a wish to be off or on.",
    "shift": "Optional. The one shift that is meant; blank for any.",
    "weight": WEIGHT,
}
_SETTINGS = (*SHIFTS.settings, "hours_per_week", *RULES)
ROSTER = Job(
    name="roster",
    purpose="Who works which shift, or how many people it takes.",
    input_name="PLAN",
    input_help="PLAN is a result of staff, or any table with start and required_operators. With people, "
    "their "
    "rules are never broken, and any shortfall is the least. Without people, it finds the fewest who cover "
    "the plan. A rule given here holds for everyone.",
    examples=(
        "forecast-staff.xlsx --shifts shifts.csv --people people.csv --requests requests.csv",
        "forecast-staff.xlsx --shift-hours 12 --cyclic --max-hours 42",
        "roster.xlsx",
    ),
    work=_work,
    sources=SHIFTS.sources,
    settings=_SETTINGS,
    options=(
        *(each for each in SHIFTS.options if each is not TIME_LIMIT),
        Option(
            "people",
            Form.FILE,
            "The team: person and, optionally, group, shifts and any rule. By default, the plan's sheet "
            "People.",
            "FILE",
        ),
        Option(
            "requests",
            Form.FILE,
            "Leave and wishes: person, date, request (leave, off or on) and, optionally, end_date, shift and "
            "weight. By default, the plan's sheet Requests.",
            "FILE",
        ),
        Option("ignore_people", Form.SWITCH, "Find the fewest people, although the workbook lists a team."),
        TIME_LIMIT,
    ),
    main_settings=("shift_hours", "shifts", "people", "requests", "cyclic", "max_hours"),
    template=Template(
        "roster",
        "required operators, shifts, people and requests, for roster",
        "Roster: who works which shift?",
        [
            SampleSheet("Required", samples.required, REQUIRED_COLUMNS),
            SampleSheet("Shifts", samples.shifts, SHIFT_COLUMNS),
            SampleSheet("People", samples.people, _PEOPLE_COLUMNS),
            SampleSheet("Requests", samples.requests, _REQUEST_COLUMNS),
        ],
        [SETTINGS[name] for name in _SETTINGS],
    ),
    main_figures=("People", "Paid hours", "Uncovered hours", "Wishes granted", "Cost", "Search"),
    demos=(Demo("A week for a small team", ""),),
    leads_to=("evaluate",),
)
