"""The mean handle time: as it is, from a total, or from talk, hold and wrap-up."""

import contextlib
from collections.abc import Hashable, Sequence
from dataclasses import replace

import numpy as np

from planner.errors import InputError
from planner.reading.tables.headers import SECONDS_IN, Unit, listed, names_for, wording
from planner.reading.tables.numbers import parse_numbers
from planner.reading.tables.reading import Column
from planner.reading.tables.sources import OpenChoiceError, Sources
from planner.reading.tables.values import is_allowed, made_of
from planner.reading.tables.vocabulary import HANDLE_TIME_PARTS, USUAL_HANDLE_TIME, mentions, says_mean
from planner.settings.definitions import SETTINGS, Range
from planner.wording import column_option

_SETTING = SETTINGS["handle_time"]
_SHORT, _LONG = USUAL_HANDLE_TIME
_IN_DAYS = 0.01  # a time cell that has lost its format shows 3:05 as 0.00214
_HANDLED = r"handled|answered|accepted|connected|completed|served|taken|resolved"
_NO_COUNT = r"time|duration|rate|avg|average|within|sla?|not|out\w*|\d+s?"


def handle_time(sources: Sources) -> Column | None:
    """None if no column gives it."""
    headers = sources.find("handle_time") or (() if sources.is_chosen("handle_time") else _parts(sources))
    if not headers:
        return None
    names = {header: part_named(header, sources) for header in headers}
    is_mean = not any(name.startswith("total_") for name in names.values())
    column = sources.column(_SETTING, headers) if is_mean and len(names) == 1 else _added_up(names, sources)
    if is_mean and _grows_with_calls(column, headers[0], sources):
        column = _as_total(column, names, sources)
    if unit := _unmarked_unit(column, names, sources):
        column = _in_unit(column, unit, headers)
    if len(names) == 1 and names[headers[0]].endswith("talk_time") and not sources.is_chosen("handle_time"):
        column = column.warned(
            f'"{headers[0]}" was taken as the handle time, though it may lack the wrap-up.'
        )
    is_unusual = (usual := _usual(column)) < _SHORT or usual > _LONG
    return column.warned(_unusual(column, headers)) if is_unusual and sources.places.origin.file else column


def part_named(header: Hashable, sources: Sources) -> str:
    """A name in `HANDLE_TIME_PARTS`, or `handle_time` for any other column."""
    name = [*names_for(sources.bare.get(header, header), HANDLE_TIME_PARTS), "handle_time"][0]
    is_total = sources.units.get(header, Unit()).is_total
    return name if is_total is None else "total_" * is_total + name.removeprefix("total_")


def _parts(sources: Sources) -> tuple[Hashable, ...]:
    if total := sources.find("handle_time", ("total_handle_time",)):
        return total
    talk, hold, wrap = (
        sources.find("handle_time", (part, f"total_{part}"))
        for part in ("talk_time", "hold_time", "wrap_time")
    )
    return (*talk, *hold, *wrap) if talk else ()


def _usual(column: Column) -> float:
    seconds = column.values.astype(np.float64)
    return float(np.median(known)) if len(known := seconds[~np.isnan(seconds)]) else np.nan


def _restated(headers: Sequence[Hashable], unit: str) -> str:
    return column_option("handle_time", f"{'+'.join(map(str, headers))} ({unit})")


def _grows_with_calls(column: Column, header: Hashable, sources: Sources) -> bool:
    """Whether a column that is not called a mean is steadier once divided by the calls."""
    if header == _SETTING.name or says_mean(header) or sources.units.get(header, Unit()).is_total is False:
        return False
    with contextlib.suppress(OpenChoiceError):
        if counts := sources.find("answered") or sources.find("calls", ("calls", "attempts")):
            calls, seconds = parse_numbers(sources.table[counts[0]]), column.values.astype(np.float64)
            known = (calls > 0) & (seconds > 0)
            each = seconds[known] / calls[known]
            if len(each) > 2 and np.median(each) >= _SHORT:
                return bool(2 * np.log(each).std() < np.log(seconds[known]).std())
    return False


def _as_total(mean: Column, names: dict[Hashable, str], sources: Sources) -> Column:
    """A switch's `HandleTime` is often a sum. One that could also be a mean is left so, with a warning."""
    first = next(iter(names))
    if _usual(mean) <= _LONG:
        return mean.warned(
            f'"{first}" was read as a mean, but it rises and falls with the calls; if it is the sum '
            f"over all calls, give {_restated(list(names), 'total')}."
        )
    totals = {header: name if says_mean(header) else f"total_{name}" for header, name in names.items()}
    return _added_up(totals, sources).warned(
        f'"{first}" was read as the sum over all calls, since it is very long and rises and falls with them; '
        f"if it is a mean, give {_restated(list(names), 'mean')}."
    )


def _added_up(names: dict[Hashable, str], sources: Sources) -> Column:
    parts = {
        header: sources.column(replace(_SETTING, name=name, range=Range()), [header])
        for header, name in names.items()
    }
    for header, part in parts.items():
        if names[header].endswith("hold_time") and len(parts) > 1:  # a report is blank where nobody held
            part.values[list(part.blank)] = 0
            parts[header] = replace(part, blank={})
    totals = [header for header, name in names.items() if name.startswith("total_")]
    counts = [_calls_handled(totals[0], sources)] if totals else []
    handled = counts[0].values.astype(np.float64) if counts else np.ones(len(sources.table))
    words = " + ".join(part.words for part in parts.values())
    words += f", totals divided by {counts[0].words}" if counts else ""
    with np.errstate(divide="ignore", invalid="ignore"):
        values = np.sum([part.values / (handled if at in totals else 1) for at, part in parts.items()], 0)
    column, is_good = made_of([*parts.values(), *counts], values), is_allowed(_SETTING, values)
    bad = dict(column.bad)
    for row in set(np.flatnonzero(~is_good).tolist()) - bad.keys() - column.blank.keys():
        cause = "no calls were handled" if handled[row] == 0 else f"it comes to {values[row]:g} s"
        cell = sources.places.cell(row, next(iter(names)))
        bad[row] = f"{cell}: handle_time is unknown, as {cause}; write one in."
    values, divided_by = np.where(is_good, values, np.nan), counts[0].headers if counts else ()
    return replace(column, values=values, bad=bad, words=words, divided_by=divided_by)


def _calls_handled(total: Hashable, sources: Sources) -> Column:
    if answered := sources.find("answered"):
        return sources.column(SETTINGS["answered"], answered)
    offered, advice = sources.find("calls", ("calls", "attempts")), column_option("answered")
    likely = [
        header
        for header in ([] if sources.is_chosen("answered") else sources.unclaimed)
        if mentions(_HANDLED, header) and not mentions(_NO_COUNT, header) and not wording(header).unit
    ]
    if len(likely) == 1 and (parse_numbers(sources.table[likely[0]]) > 1).any():
        return sources.column(SETTINGS["answered"], likely).warned(
            f'"{total}" was divided by "{likely[0]}"; if it covers other calls, give {advice}.'
        )
    if not offered:
        raise InputError(f'"{total}" is a total; name the calls that it covers with {advice}.')
    return sources.column(SETTINGS["calls"], offered).warned(
        f'"{total}" was divided by "{offered[0]}", which is too many if some were not answered; '
        f"name the calls handled with {advice}."
    )


def _unmarked_unit(column: Column, names: dict[Hashable, str], sources: Sources) -> str:
    """Days or milliseconds, where no unit is given and the numbers are absurd as seconds."""
    first, usual = next(iter(names)), _usual(column)
    if first == _SETTING.name or any(map(sources.unit, names)):
        return ""
    if usual < _IN_DAYS:
        return "days"
    is_mean = says_mean(first) or column.divided_by or len(column.values) > 2
    if is_mean and usual > 1000 * _SHORT and (parse_numbers(sources.table[first]) > 0).any():
        return "milliseconds"
    return ""


def _in_unit(column: Column, unit: str, headers: Sequence[Hashable]) -> Column:
    seconds = np.round(column.values.astype(np.float64) * SECONDS_IN[unit], 3 if unit == "days" else 9)
    words = column.words.replace('" in seconds', f'" in {unit}')
    how = (
        "fractions of a day, which is how a spreadsheet keeps times"
        if unit == "days"
        else f"milliseconds, since as seconds a call would last {_usual(column) / 3600:,.0f} hours"
    )
    return replace(column, values=seconds, words=words).warned(
        f"{listed(headers)} was read as {how}; if that is wrong, give {_restated(headers, 's')}."
    )


def _unusual(column: Column, headers: Sequence[Hashable]) -> str:
    usual = _usual(column)
    remedy = f"check that it is the right column, and if it holds minutes, give {_restated(headers, 'min')}"
    if usual > 1000 * _SHORT:
        remedy = f"if it holds milliseconds, give {_restated(headers, 'ms')}"
    elif usual > _LONG:
        remedy = f"if that is the sum over all calls, give {_restated(headers, 'total')}"
    elif usual < 5 * _IN_DAYS:
        remedy = f"if those are fractions of a day, give {_restated(headers, 'days')}"
    shown = f"{usual:,.0f}" if usual > _LONG else f"{usual:.4g}"
    return f'The handle time in "{headers[0]}" is typically {shown} seconds; {remedy}.'
