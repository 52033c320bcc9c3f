"""The work of spread."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from planner.errors import InputError
from planner.jobs.forecast.dated import HANDED_ON, setting_cells, slot_seconds, used_settings
from planner.jobs.forecast.method.counts import by_weekday, ratio
from planner.jobs.forecast.remarks import hours_in_words
from planner.jobs.result import JobRequest, JobResult
from planner.jobs.shifts.shift import DAY, clock, weekday_of
from planner.jobs.spread import INTERVAL
from planner.jobs.spread.shapes import Shape, Shapes
from planner.jobs.spread.totals import Totals, read_totals
from planner.jobs.spread.typical import am_pm_warning
from planner.model.centre import Floats, Whole
from planner.reading.tables.groups import by_group
from planner.reading.tables.headers import stated_units
from planner.reading.tables.periods import MINUTES_A_DAY
from planner.settings.definitions import Value
from planner.settings.run import Run
from planner.wording import counted, option

_USUAL_MINUTES = 30.0
_MOST_ROWS = 5_000_000
_MOST_DAYS = 3660  # each takes a number for every minute


def compute(request: JobRequest) -> JobResult:
    like = request.further_table("like")
    request, like_columns = _with_own_columns(request, like)
    totals = read_totals(request)
    reading = totals.dated.reading
    minutes = request.options[INTERVAL.name] or _sheets_interval(reading.sheet_settings)
    seconds = slot_seconds(minutes or _USUAL_MINUTES)
    owner = np.repeat(np.arange(len(totals.rows)), totals.lengths)  # the total of each day
    days_before = totals.lengths.cumsum() - totals.lengths
    days = (totals.first_days - days_before)[owner] + np.arange(len(owner))
    if len(days) * DAY // seconds > _MOST_ROWS or len(np.unique(days)) > _MOST_DAYS:
        raise InputError(
            f"That is over ten years, or over {_MOST_ROWS:,} intervals; spread fewer totals at a time."
        )
    shapes = Shapes(request, np.unique(days), like, like_columns)
    groups = reading.timeline.group[totals.rows][owner]
    parts, cautions, hours = [], {}, {}
    for code in np.unique(groups):
        name, own = reading.timeline.group_names[code], groups == code
        shape, places = shapes.of(name), np.searchsorted(shapes.days, days[own])
        cautions[name] = list(shape.cautions)
        in_words = hours_in_words(by_weekday(shape.weights, weekday_of(shapes.days)) > 0)
        hours[name] = [f"open {in_words or 'on none of these days'}"]
        part = _shared_out(totals, owner[own], days[own], shape, places, seconds, cautions[name])
        parts.append(pd.DataFrame({"start": part.pop("start")} | ({"group": name} if name else {}) | part))
    table = pd.concat(parts).sort_values("start", kind="stable", ignore_index=True)
    if table.empty:
        raise InputError("Every total is 0 and falls on a closed day, so there is nothing to share out.")
    table = _with_settings(table, totals, request)
    inherited, readings, warnings = reading.sheet_settings, totals.readings, totals.warnings + totals.left_out
    if history := shapes.history:
        inherited = {**history.dated.reading.sheet_settings, **inherited}
        readings += [f"history, {each}" for each in history.readings]
        warnings += history.warnings
    run = Run(
        "spread",
        used_settings(inherited, {**request.settings, INTERVAL.name: seconds / 60}, {seconds}),
        reading.source,
        readings=(*readings, *by_group(hours)),
        warnings=(*warnings, *am_pm_warning(request.options["open"]), *by_group(cautions)),
        details={"left_out": totals.left_out},
    )
    return JobResult(table, run)


def _with_own_columns(request: JobRequest, like: pd.DataFrame | None) -> tuple[JobRequest, dict[str, str]]:
    """A choice of column is the history's, if only the history has that column."""
    if like is None:
        return request, {}
    theirs = {
        name: choice
        for name, choice in request.columns.items()
        if stated_units(list(like.columns), choice) and not stated_units(list(request.table.columns), choice)
    }
    own = {name: choice for name, choice in request.columns.items() if name not in theirs}
    return replace(request, columns=own), theirs


def _sheets_interval(sheet: Mapping[str, Value]) -> float | None:
    """Unless it is the length of the totals themselves."""
    minutes = sheet.get(INTERVAL.name)
    return minutes if isinstance(minutes, float) and minutes < MINUTES_A_DAY else None


def _shared_out(
    totals: Totals, owner: Whole, days: Whole, shape: Shape, places: Whole, seconds: int, cautions: list[str]
) -> dict[str, Any]:
    """One group's rows. `places` are the rows of its days in the shape."""
    weights, minutes = shape.weights[places], seconds // 60
    is_homeless = (np.bincount(owner, weights.sum(axis=1))[owner] == 0) & (totals.calls[owner] > 0)
    if is_homeless.any():
        weights[is_homeless] = shape.usual_day
        cautions.append(
            f"Some totals fall on closed days ({counted(is_homeless.sum(), 'day')}, from "
            f"{np.datetime64(int(days[is_homeless][0]), 'D')}). They were kept, and given the hours of the "
            "open days."
        )
    offset = _offset(weights, minutes)

    def by_slot(values: Floats) -> Floats:
        return np.asarray(np.roll(values, -offset, axis=1).reshape(len(values), -1, minutes).sum(axis=2))

    shares, open_minutes = by_slot(weights), by_slot(np.sign(weights))
    day, slot = np.nonzero(shares)
    if (is_short := open_minutes[day, slot] < minutes).any() and seconds < DAY:
        cautions.append(
            f"The interval at {clock(60 * (offset + minutes * slot[is_short][0]))} is open only in part, so "
            f"it will be planned too thinly; give an {option(INTERVAL.name)} that fits the opening hours."
        )
    scale = ratio(totals.calls, np.bincount(owner, shares.sum(axis=1), len(totals.calls)))
    part = {
        "start": (days[day] * DAY + 60 * offset + slot * seconds).astype("M8[s]"),
        "calls": shares[day, slot] * scale[owner[day]],
        "row": totals.rows[owner[day]],
    }
    if shape.handle_time is not None:
        part["handle_time"] = ratio(by_slot(weights * shape.handle_time[places]), shares)[day, slot].round(1)
    return part


def _offset(weights: Floats, minutes: int) -> int:
    """Minutes from midnight to the first interval: a centre that opens at 07:30 has hours from then."""
    is_open = weights.sum(axis=0) > 0
    return 0 if is_open[0] or is_open[-1] or minutes == MINUTES_A_DAY else int(is_open.argmax()) % minutes


def _with_settings(table: pd.DataFrame, totals: Totals, request: JobRequest) -> pd.DataFrame:
    """Each total's own settings go with its intervals. The user's handle time beats the history's."""
    reading, rows = totals.dated.reading, table.pop("row").to_numpy()
    stated = {**reading.sheet_settings, **request.settings}
    if "handle_time" in stated:
        table["handle_time"] = stated["handle_time"]
    for name in sorted(reading.columns.keys() & set(HANDED_ON), key=("handle_time", *HANDED_ON).index):
        own = pd.Series(setting_cells(name, reading.columns[name].values)[rows])
        table[name] = own.fillna(table[name]) if name in table else own
    return table
