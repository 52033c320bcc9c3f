"""Totals by day, week or month, shared out over intervals."""

from __future__ import annotations

import datetime as dt
import os
from collections.abc import Mapping
from dataclasses import replace
from typing import TYPE_CHECKING

from planner.jobs import samples
from planner.jobs.definition import Demo, Form, Job, Option, SampleSheet, Template, Work, call_job
from planner.jobs.forecast import DAY_COUNT, FORECAST, HOLIDAYS
from planner.settings.definitions import SETTINGS, Setting

if TYPE_CHECKING:
    import pandas as pd


def spread(
    table: pd.DataFrame | None = None,
    *,
    like: pd.DataFrame | str | os.PathLike[str] | None = None,
    open: str | None = None,
    open_days: str | None = None,
    first_day: dt.date | str | None = None,
    days: int | None = None,
    holidays: str | None = None,
    columns: Mapping[str, str] | None = None,
    day_first: bool | None = None,
    **settings: object,
) -> pd.DataFrame:
    """Share totals out over intervals, keeping each total; ready for `staff`.

    Args:
        table: Calls by day, week or month. Without it, give `calls`, `first_day` and `days`.
        like: A history whose shape of the week and the day is followed.
        open: Without a history, the opening hours (`06:00-23:00`), over which a typical shape is laid.
        open_days: And the open weekdays (`Mon-Fri`).
        first_day: With `days`, the span of totals that have no dates.
        holidays: Whose public holidays to allow for: a country (`US`) or a region (`DE-BY`).
        settings: `interval_minutes` is 30 unless given. Every setting is handed on to `staff`.

    Returns:
        A row for each open interval: start, group, calls and handle_time.

    Raises:
        InputError: The totals or the history cannot be used.
    """
    return call_job(SPREAD, **locals())


def _work() -> Work:
    from planner.jobs.spread.compute import compute
    from planner.jobs.spread.report import SpreadReport

    return Work(compute, SpreadReport)


def _sample() -> pd.DataFrame:
    months = [dt.date(2026, month, 1) for month in (7, 8, 9)]
    return samples.frame({"month": months, "calls": [39_000, 36_500, 41_000], "handle_time": [235, 235, 240]})


INTERVAL = replace(SETTINGS["interval_minutes"], default=None, default_rule="30")
_TOTAL = replace(SETTINGS["calls"], help="First attempts in the whole month, week or day.", slider=None)
_OPTIONS = (
    Option(
        "like", Form.FILE, "Past calls by interval, whose shape is followed.", "HISTORY", "History to follow"
    ),
    Option(
        "open",
        Form.TEXT,
        "The opening hours, for a typical shape; by default all day.",
        "06:00-23:00",
        "Opening hours",
    ),
    Option("open_days", Form.TEXT, "The open weekdays, for a typical shape; by default all.", "Mon-Fri"),
    Option("first_day", Form.TEXT, "The first day of a total that has no date, as 2026-03-01.", "DATE"),
    replace(DAY_COUNT, help="How many days such a total covers.", default=None),
    HOLIDAYS,
    INTERVAL,
)
_COLUMNS: dict[str, str | Setting] = {
    "month": "The first day of the month. For other totals, head the column week or date.",
    "group": "Optional. A queue, skill or site.",
    "calls": _TOTAL,
    "handle_time": SETTINGS["handle_time"],
}
SPREAD = Job(
    name="spread",
    purpose="Totals by day, week or month, shared out over intervals.",
    input_name="TOTALS",
    input_help="TOTALS has the calls of each day, week or month, and perhaps their handle time. Without it, "
    "give one total with its first day and its days. The shape is that of a history, or else a typical one. "
    "The result is ready for staff.",
    examples=(
        "months.xlsx --like history.csv",
        "--calls 40000 --first-day 2026-03-01 --days 31 --open 08:00-20:00 --open-days Mon-Fri",
    ),
    work=_work,
    needs_table=False,
    writes_every_row=False,
    required=("calls",),
    sources=FORECAST.sources,
    settings=("calls", "handle_time"),
    reworded=(_TOTAL,),
    options=_OPTIONS,
    main_settings=("calls", "first_day", "days", "handle_time", "open", "open_days", "like"),
    uses_workers=False,
    template=Template(
        "totals",
        "calls by month, week or day, for spread",
        "Totals: how do they fall over the intervals?",
        [SampleSheet("Totals", _sample, _COLUMNS)],
        [SETTINGS["handle_time"], SETTINGS["forecast_uncertainty"]],
    ),
    label="Spread totals",
    hands_on_lists=True,
    demos=(Demo("Three months, shaped like a history", "", {"like": "history.csv", "holidays": "US"}),),
    leads_to=("staff",),
)
