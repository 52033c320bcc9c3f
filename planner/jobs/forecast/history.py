"""From a table to each group's `PastCalls`."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from planner.errors import InputError
from planner.jobs.fit import fitted_intervals
from planner.jobs.forecast.dated import HANDED_ON, Dated, read_dated, rows_remark
from planner.jobs.forecast.grid import GroupRows, counts_of, own_seconds
from planner.jobs.forecast.method.counts import PastCalls, weekday_means
from planner.jobs.forecast.method.opening import SURELY_SOME
from planner.jobs.forecast.redials import first_attempts
from planner.jobs.shifts.shift import DAY, clock, weekday_of
from planner.model.centre import Floats, Whole
from planner.reading.logs.attempts import rows_by_group
from planner.reading.tables.flat import flattened
from planner.reading.tables.precedence import numbers_by_row, values_by_row
from planner.reading.tables.reading import Reading, Request
from planner.reading.tables.sources import Sources
from planner.reading.tables.vocabulary import mentions
from planner.settings.definitions import SETTINGS
from planner.settings.run import Run
from planner.wording import column_option, command, counted, option

_COUNTS = ("calls", "answered", "abandoned", "blocked", "operators")
_LONG_GAP = 56  # days
_LONGEST = 1461  # days; what is over four years old says little, and a mistyped year would stretch the grid


@dataclass(frozen=True)
class History:
    """Groups with no usable row are left out."""

    dated: Dated
    groups: dict[str, PastCalls]
    rows: dict[str, Whole]  # of the table
    readings: list[str]
    warnings: list[str]


def read_history(
    table: pd.DataFrame,
    request: Request,
    *,
    seconds: int | None = None,
    before: int | None = None,
    year_by: int | None = None,
) -> History:
    """`request` has the user's choices. Rows are added up to intervals of `seconds`, if given."""
    if (run := Run.of(table.attrs)) and run.command == "fit":
        table = fitted_intervals(table)
    given = {name: each for name, each in request.given.items() if name in HANDED_ON}
    wanted = [name for name in (*_COUNTS, *HANDED_ON) if name not in given]
    request = replace(request, wanted=wanted, required=["calls"], given=given)
    dated = read_dated(table, request, year_by, is_before=True)
    reading = dated.reading
    _check_times(dated)
    values = values_by_row(reading, given)
    calls, readings, warnings = first_attempts(reading, values)
    is_usable = dated.is_usable
    warnings += _bad_cells(dated) + _is_a_forecast(reading)
    if before is not None and (is_late := is_usable & (dated.seconds >= before * DAY)).any():
        is_usable &= ~is_late
        if not np.isnan(calls[is_late]).all():
            readings.append(f"history: only before {option('first_day')}")
    if not (is_known := is_usable & ~np.isnan(calls)).any():
        first = f" before {option('first_day')}" if before is not None else ""
        raise InputError(f"{dated.source} has no usable calls{first}. {' '.join(_bad_cells(dated))}".strip())
    last_day = _last_day(dated.seconds[is_known] // DAY, warnings)
    is_known &= dated.seconds // DAY <= last_day
    last_day = _before_zeros(dated.seconds[is_known] // DAY, calls[is_known], warnings)
    if (is_old := is_usable & (dated.seconds // DAY <= last_day - _LONGEST)).any():
        warnings.append(f"Left out as over four years older than the last: {counted(is_old.sum(), 'row')}.")
    is_usable &= ~is_old & (dated.seconds // DAY <= last_day)
    handle_time = numbers_by_row(values, "handle_time", len(calls))
    past_forecast = _past_forecast(table, reading, warnings)
    end = int(dated.seconds[is_known & is_usable].max())
    history = History(dated, {}, {}, [*reading.readings, *readings], [*reading.warnings, *warnings])
    names = reading.timeline.group_names
    for name, rows in zip(names, rows_by_group(reading.timeline.group, len(names)), strict=True):
        if (rows := rows[is_usable[rows]]).size and not np.isnan(calls[rows]).all():
            own = GroupRows(dated.seconds[rows], calls[rows], handle_time[rows], past_forecast[rows])
            step, coarsest = _steps(dated, rows, own.seconds, seconds)
            history.groups[name], history.rows[name] = counts_of(own, step, seconds or coarsest, end), rows
            history.warnings.extend(set(_partly_open(own, step, seconds or coarsest)) - {*history.warnings})
    return history


def _partly_open(rows: GroupRows, step: int, seconds: int) -> Iterator[str]:
    """Adding up can leave an interval with a few busy minutes, whose calls staff would spread over it all."""
    if not step < seconds < DAY:
        return
    times, listed = np.unique(rows.seconds % DAY // step, return_counts=True)
    slots, first, parts = np.unique(times * step // seconds, return_index=True, return_counts=True)
    for slot in slots[(parts < seconds // step) & (listed[first] > 0.9 * np.median(listed))][:1]:
        yield (
            f"The history covers only a part of the interval at {clock(slot * seconds)}, so it will be "
            f"planned too thinly; give an {option('interval_minutes')} that fits the opening hours."
        )


def _last_day(days: Whole, warnings: list[str]) -> int:
    """A lone day long after the others is a mistyped date, which must not move the forecast."""
    days = np.unique(days)
    while len(days) > 7 and days[-1] - days[-2] > max(_LONG_GAP, 2 * np.diff(days[:-1]).max()):
        warnings.append(f"{days[-1].astype('M8[D]')} was left out, since it lies long after the other dates.")
        days = days[:-1]
    return int(days[-1])


def _before_zeros(days: Whole, calls: Floats, warnings: list[str]) -> int:
    """The last day, but for closing zeros where calls were surely to be expected: a prefilled sheet."""
    last, busy = int(days.max()), days[calls > 0]
    if not len(busy):
        return last
    recent = np.arange(max(busy.min(), busy.max() - _LONG_GAP + 1), busy.max() + 1)
    totals = np.asarray(np.bincount(days - days.min(), calls), np.float64)[recent - days.min()]
    idle = np.arange(busy.max(), last) + 1
    usual = weekday_means(totals, weekday_of(recent))
    if usual[weekday_of(idle)].sum() < SURELY_SOME:
        return last
    warnings.append(
        f"The history has only zeros after {busy.max().astype('M8[D]')}. That was taken for its end, and the "
        f"{counted(len(idle), 'later day')} for not yet filled in."
    )
    return int(busy.max())


def _check_times(dated: Dated) -> None:
    times = dated.reading.timeline
    if times.start is None:
        raise InputError(
            f"{dated.source} has no dates or times, which a history needs; name their column with "
            f"{column_option('start')}."
        )
    if times.period in ("week", "month"):
        raise InputError(
            f"{dated.source} has one row a {times.period}, but a history needs a row for each day or "
            f"interval. {command('spread')} shares the totals that you expect out over intervals."
        )


def _steps(dated: Dated, rows: Whole, starts: Whole, wanted: int | None) -> tuple[int, int]:
    """The seconds in a group's intervals; and in its longest, if the report was changed at some time."""
    times = dated.reading.timeline
    if times.period or times.minutes is None or np.isnan(times.minutes[rows]).all():
        step = coarsest = DAY
    else:
        step = round(60 * np.nanmedian(times.minutes[rows]))
        coarsest = math.lcm(step, own_seconds(starts))
    if not step or DAY % step or step < 60:
        raise InputError(f"{dated.source} has intervals of {step / 60:g} minutes; they must divide a day.")
    coarsest = step if DAY % coarsest else coarsest
    if wanted and wanted % coarsest:
        raise InputError(
            f"{option('interval_minutes')} is {wanted // 60}, but the history's intervals of "
            f"{coarsest / 60:g} minutes can only be added up; give a multiple. {command('spread')} shares "
            "days out over intervals.",
            about="interval_minutes",
        )
    return step, coarsest


def _bad_cells(dated: Dated) -> list[str]:
    """A report gives a handle time of 0 where nothing was answered, and that is no fault."""
    columns, calls = dated.reading.columns, dated.reading.columns["calls"]
    warnings = rows_remark("Taken as gaps in the history:", {**calls.bad, **dated.bad_rows})
    for name in ("handle_time", "answered", "abandoned", "blocked"):
        cells = columns[name].bad if name in columns else {}
        bad = {row: text for row, text in cells.items() if calls.values[row] > 0 and "above zero" not in text}
        warnings += rows_remark(f"{name} was passed over in", bad)
    return warnings


def _is_a_forecast(reading: Reading) -> list[str]:
    header = reading.columns["calls"].headers[0]
    warning = (
        f'"{header}" was taken for the calls that came, but sounds like a forecast; {column_option("calls")} '
        f"names another column, and {column_option('past_forecast', header)} scores this one."
    )
    return [warning] * (
        mentions(r"forecast\w*|fcst|predict\w*|pr[eo][vng]\w+", header) and "calls" not in reading.choices
    )


def _past_forecast(table: pd.DataFrame, reading: Reading, warnings: list[str]) -> Floats:
    chosen = {name: each for name, each in reading.choices.items() if name == "past_forecast"}
    sources = Sources(flattened(table), chosen, {})
    if not (headers := sources.find("past_forecast")):
        return np.full(len(table), np.nan)
    column = sources.column(replace(SETTINGS["calls"], name="past_forecast"), headers)
    warnings += rows_remark("past_forecast was passed over in", column.bad)
    return np.asarray(column.values, np.float64)
