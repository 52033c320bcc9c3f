"""The work of forecast."""

from collections.abc import Iterator, Mapping
from functools import partial

import numpy as np
import pandas as pd

from planner.errors import InputError
from planner.jobs.forecast import ACCURACY, DAYS, DISCOUNTED
from planner.jobs.forecast.dated import HANDED_ON, setting_cells, slot_seconds, used_settings
from planner.jobs.forecast.group import forecast_group
from planner.jobs.forecast.history import History, read_history
from planner.jobs.forecast.method.counts import PastCalls
from planner.jobs.forecast.special_days import first_day_of, special_days
from planner.jobs.result import JobRequest, JobResult
from planner.jobs.shifts.shift import DAY, as_given
from planner.model.centre import Whole
from planner.model.holds import one_blas_thread
from planner.reading.tables.groups import by_group
from planner.reading.tables.reading import Calendar, Request
from planner.settings.definitions import SETTINGS, Role
from planner.settings.run import Run
from planner.wording import counted, option

_CHARTED = 91  # days of history, unless the forecast is longer
_STALE = 14  # days from a group's last calls to the end of the history


def compute(request: JobRequest) -> JobResult:
    given = request.settings
    for name in given:
        if SETTINGS[name].role is Role.TRAFFIC:
            raise InputError(f"forecast does not take {option(name)}; it works from the history.", about=name)
    first = first_day_of(request)
    history = read_history(
        request.table,
        Request((), columns=request.columns, day_first=request.day_first, given=given),
        seconds=slot_seconds(given["interval_minutes"]) if "interval_minutes" in given else None,
        before=first,
        year_by=first,
    )
    reading, calendar = history.dated.reading, history.dated.calendar
    _check_calendar(request, history)
    groups, left_out = _long_enough(history)
    last = max(int(each.days[-1]) for each in history.groups.values())
    days = (last + 1 if first is None else first) + np.arange(int(request.options["days"]))
    special = special_days(
        request, min(each.first_day for each in groups.values()), int(days[-1]), reading.day_first
    )
    uncertainty = given.get("forecast_uncertainty")
    assert uncertainty is None or isinstance(uncertainty, float)
    task = partial(forecast_group, days=days, special=special, stated=uncertainty)
    with one_blas_thread:
        forecasts = request.workers.map(task, list(groups.values()), [1] * len(groups))
    done = dict(zip(groups, forecasts, strict=True))

    cautions = {name: [*_stale(groups[name], last), *each.cautions] for name, each in done.items()}
    table = _stacked(
        {name: _with_own_settings(each.rows, history, name, cautions[name]) for name, each in done.items()}
    )
    if table.empty:
        raise InputError(
            f"By its history the centre is closed on every day asked for; give more {option('days')}.",
            about="days",
        )
    table = table.sort_values("start", kind="stable", ignore_index=True)
    table["start"] = as_given(table["start"].to_numpy(), calendar)
    sheet = {name: each for name, each in reading.sheet_settings.items() if name != "forecast_uncertainty"}
    hours = by_group({name: [f"open {each.hours}"] for name, each in done.items()})
    if calendar is Calendar.NO_YEAR:
        hours = []  # there are no weekdays to name
        history.warnings.append(
            f"The dates have no year, so the forecast's have none; {option('first_day')} gives them one."
        )
    run = Run(
        "forecast",
        used_settings(sheet, given, {each.slot_seconds for each in groups.values()}),
        reading.source,
        readings=(*history.readings, *hours),
        warnings=(*history.warnings, *left_out, *by_group(cautions)),
        calendar=calendar.value,
        details={"left_out": left_out},
    )
    tables = {
        ACCURACY: _stacked({name: each.accuracy for name, each in done.items()}),
        DISCOUNTED: _stacked({name: each.discounted for name, each in done.items()}),
        DAYS: _day_totals(groups, last, days),
    }
    return JobResult(table, run, tables)


def _check_calendar(request: JobRequest, history: History) -> None:
    calendar, source = history.dated.calendar, history.dated.source
    if calendar in (Calendar.WEEKDAY, Calendar.TIME):
        raise InputError(
            f"{source} gives only the {calendar.value}, but a forecast needs at least a week of dates."
        )
    for name in ("holidays", "special_days"):
        if calendar is Calendar.NO_YEAR and request.options[name] is not None:
            raise InputError(
                f"The dates of {source} have no year, which {option(name)} needs; give "
                f"{option('first_day')}, and the history is taken to come just before it.",
                about="first_day",
            )


def _long_enough(history: History) -> tuple[dict[str, PastCalls], list[str]]:
    """The groups that can be forecast, and why the others cannot."""
    names = [name for name in history.dated.reading.timeline.group_names if name or name in history.groups]
    reasons = {name: list(_lack(history.groups.get(name))) for name in names}
    if not (groups := {name: each for name, each in history.groups.items() if not reasons[name]}):
        raise InputError(f"{history.dated.source}: {' '.join(by_group(reasons))}")
    return groups, by_group(reasons)


def _lack(counts: PastCalls | None) -> Iterator[str]:
    if counts is not None and len(counts) < 7:
        days = counted(len(counts), "day")
        yield f"No forecast was made: the history covers {days}, and at least a week is needed."
    elif counts is None or not np.nansum(counts.calls):
        yield "No forecast was made: the history has no calls."


def _stale(counts: PastCalls, last: int) -> Iterator[str]:
    silence = last - counts.days[np.nansum(counts.calls, axis=1) > 0][-1]
    if silence >= _STALE:
        yield f"The history's last {silence} days have no calls; if the line has closed, delete its rows."


def _with_own_settings(rows: pd.DataFrame, history: History, group: str, cautions: list[str]) -> pd.DataFrame:
    """With the history's columns that hold one value for the group, such as the redial chances of fit."""
    for name, column in history.dated.reading.columns.items():
        if name in HANDED_ON and name not in ("handle_time", "forecast_uncertainty"):
            values = pd.Series(column.values[history.rows[group]]).dropna().unique()
            if len(values) == 1:
                rows[name] = setting_cells(name, np.asarray(values))[0]
            elif len(values):
                cautions.append(
                    f"{name} varies in the history, so the forecast has none; plan with {option(name)}."
                )
    return rows


def _stacked(tables: Mapping[str, pd.DataFrame]) -> pd.DataFrame:
    """With a column `group` after the time, if the history has groups."""
    filled = {name: each for name, each in tables.items() if len(each)} or tables
    table = pd.concat(filled.values(), ignore_index=True)
    if list(tables) != [""]:
        names = np.repeat(np.array(list(filled), object), [len(each) for each in filled.values()])
        table.insert(int("start" in table or "date" in table), "group", names)
    return table


def _day_totals(groups: Mapping[str, PastCalls], last: int, days: Whole) -> pd.DataFrame:
    """The end of the history, with all groups together, for the chart."""
    shown = np.arange(last - max(_CHARTED, len(days)), last) + 1
    totals = [
        pd.DataFrame(each.calls, each.days).sum(axis=1, min_count=1).reindex(shown)
        for each in groups.values()
    ]
    calls = pd.concat(totals, axis=1).sum(axis=1, min_count=1).to_numpy()
    table = pd.DataFrame({"date": (shown * DAY).astype("M8[s]"), "calls": calls})
    return table[shown >= min(each.first_day for each in groups.values())].reset_index(drop=True)
