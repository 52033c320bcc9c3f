"""The coming days' calls, from those of the past."""

from __future__ import annotations

import datetime as dt
import os
from collections.abc import Mapping
from concurrent.futures import Executor
from typing import TYPE_CHECKING

from planner.errors import InputError
from planner.jobs.definition import Demo, Form, Job, Option, SampleSheet, Template, Work, call_job
from planner.jobs.parallel import Progress
from planner.settings.definitions import SETTINGS, Kind, Range, Role, Setting

if TYPE_CHECKING:
    import pandas as pd


ACCURACY, DISCOUNTED, DAYS = "Accuracy", "Discounted days", "Day totals"  # the further tables
_DEFAULT_DAYS = 14


def forecast(
    table: pd.DataFrame,
    *,
    days: int = _DEFAULT_DAYS,
    first_day: dt.date | str | None = None,
    holidays: str | None = None,
    special_days: pd.DataFrame | str | os.PathLike[str] | None = None,
    columns: Mapping[str, str] | None = None,
    day_first: bool | None = None,
    jobs: int | None = None,
    executor: Executor | None = None,
    progress: Progress | None = None,
    **settings: object,
) -> pd.DataFrame:
    """The first attempts and handle time of the coming days, and how far off they may be; ready for `staff`.

    Args:
        table: Calls by interval or by day, for a week or more; or a result of `estimate` or `fit`.
        days: How many days to forecast.
        first_day: The first of them; by default the day after the history. Later history is not used.
        holidays: Whose public holidays to allow for: a country (`US`) or a region (`DE-BY`).
        special_days: A table with the columns date and kind, for past and coming days.
        columns: As in `staff`; `{"past_forecast": "Plan"}` scores your own earlier forecasts.
        settings: `interval_minutes` adds up a finer history. With a redial chance and answered or lost
            counts, redials are taken out of the history. Every setting is handed on to `staff`.

    Returns:
        A row for each open interval: start, group, calls, handle_time, forecast_uncertainty, and the count's
        5% and 95% points, calls_low and calls_high.

    Raises:
        InputError: The history cannot be read, or covers less than a week.
    """
    return call_job(FORECAST, **locals())


def forecast_accuracy(result: pd.DataFrame) -> pd.DataFrame:
    """For a result of `forecast`: the errors that it and simpler methods made on the history's last weeks."""
    return _further_table(result, ACCURACY)


def discounted_days(result: pd.DataFrame) -> pd.DataFrame:
    """For a result of `forecast`: the days of the history that it gave little or no weight, and why."""
    return _further_table(result, DISCOUNTED)


def _further_table(table: pd.DataFrame, name: str) -> pd.DataFrame:
    from planner.jobs.frames import result_of

    result = result_of(table) if hasattr(table, "attrs") else None
    if result is None or name not in result.tables:
        raise InputError("This table is no result of planner.forecast.")
    return result.tables[name]


def _work() -> Work:
    from planner.jobs.forecast.compute import compute
    from planner.jobs.forecast.report import ForecastReport

    return Work(compute, ForecastReport)


def _sample() -> pd.DataFrame:
    from planner.jobs.forecast.sample import history

    return history(weeks=8, minutes=60)


DAY_COUNT = Setting(
    "days", Kind.WHOLE, Role.PLAN, "How many days to forecast.", Range(1, 1100), default=float(_DEFAULT_DAYS)
)
HOLIDAYS = Option(
    "holidays",
    Form.TEXT,
    "Whose public holidays to allow for: a country (US) or a region (DE-BY).",
    "CODE",
    "Public holidays of",
)
_FIRST_DAY = Option(
    "first_day",
    Form.TEXT,
    "The first day to forecast, as 2026-03-02; by default the day after the history ends.",
    "DATE",
)
_SPECIAL_DAYS = Option(
    "special_days",
    Form.FILE,
    "Your own special days, past and coming, with the columns date and kind. Days of one kind are alike.",
    "FILE",
)
_SETTINGS = ("interval_minutes", "redial_first", "redial_again", "redial_abandoned")
_COLUMNS: dict[str, str | Setting] = {
    "start": "When the interval started, with its date; or the date alone, for day totals.",
    "group": "Optional. A queue, skill or site; each is forecast apart.",
    "calls": Setting("calls", Kind.NUMBER, Role.TRAFFIC, "The calls offered in the interval."),
    "answered": Setting(
        "answered", Kind.NUMBER, Role.TRAFFIC, "Optional. With a redial chance, it lets redials be taken out."
    ),
    "handle_time": SETTINGS["handle_time"],
    "past_forecast": "Optional. What you had forecast for the interval, to be scored.",
}
FORECAST = Job(
    name="forecast",
    purpose="The coming days' calls, and how far off they may be.",
    input_name="HISTORY",
    input_help="HISTORY has the calls of past intervals or days, and perhaps their handle time; a result of "
    "estimate or fit will do. A week is the least, and three months or more are best. The forecast is tested "
    "on the history's last weeks, and is ready for staff.",
    examples=(
        "history.xlsx --days 28 --holidays US",
        "report.csv --interval-minutes 30 --special-days campaigns.csv --column past_forecast=Plan",
    ),
    work=_work,
    writes_every_row=False,
    required=("calls",),
    sources={"calls": ("primary_calls", "calls", "attempts")},
    settings=_SETTINGS,
    options=(DAY_COUNT, _FIRST_DAY, HOLIDAYS, _SPECIAL_DAYS),
    main_settings=("days", "holidays", "interval_minutes"),
    template=Template(
        "history",
        "past calls by interval, for forecast",
        "History: how many calls will come?",
        [SampleSheet("History", _sample, _COLUMNS)],
        [SETTINGS[name] for name in _SETTINGS[1:]],
    ),
    label="Forecast",
    hands_on_lists=True,
    demos=(Demo("Half a year of a service centre", "history.csv", {"holidays": "US"}),),
    leads_to=("staff", "spread"),
)
