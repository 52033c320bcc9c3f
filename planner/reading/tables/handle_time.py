"""The mean handle time: as it is, from a total, or from talk, hold and wrap-up."""

import contextlib
from collections.abc import Hashable
from dataclasses import replace

import numpy as np
import pandas as pd

from planner.errors import InputError
from planner.reading.tables.headers import listed, wording
from planner.reading.tables.numbers import parse_numbers
from planner.reading.tables.origin import Places
from planner.reading.tables.reading import Column
from planner.reading.tables.sources import OpenChoiceError, Sources
from planner.reading.tables.time_parts import DAY
from planner.reading.tables.values import column_of, is_allowed, made_of
from planner.reading.tables.vocabulary import HANDLE_TIME_PARTS, says_mean
from planner.settings.definitions import SETTINGS, Range
from planner.wording import column_option

_SETTING = SETTINGS["handle_time"]
_SHORT, _LONG = 30, 1800  # seconds; a usual handle time lies between


def handle_time(table: pd.DataFrame, sources: Sources, places: Places) -> Column | None:
    """None if no column gives it."""
    headers = sources.find("handle_time") or (() if sources.is_chosen("handle_time") else _parts(sources))
    if not headers:
        return None
    names = [_part_named(header) for header in headers]
    if len(headers) == 1 and not names[0].startswith("total_"):
        column = column_of(_SETTING, table, headers[0], places)
    else:
        column = _added_up(table, dict(zip(headers, names, strict=True)), sources, places)
    is_mean = not any(name.startswith("total_") for name in names)
    if is_mean and _grows_with_calls(column, table, sources):
        column = _as_total(column, dict(zip(headers, names, strict=True)), table, sources, places)
    elif is_mean and _is_in_days(column):
        seconds = np.round(column.values.astype(np.float64) * DAY, 3)
        column = replace(column, values=seconds, words=f"{listed(headers)} in days", warnings=()).warned(
            f'"{headers[0]}" was read as fractions of a day, which is how a spreadsheet keeps times.'
        )
    if names in (["talk_time"], ["total_talk_time"]) and not sources.is_chosen("handle_time"):
        column = column.warned(
            f'"{headers[0]}" was taken as the handle time, though it may lack the wrap-up.'
        )
    if places.origin.file:
        column = replace(column, warnings=(*column.warnings, *_if_unusual(column)))
    return column


def _as_total(
    mean: Column, names: dict[Hashable, str], table: pd.DataFrame, sources: Sources, places: Places
) -> Column:
    """A switch's `HandleTime` is often a sum. One that could also be a mean is left so, with a warning."""
    first = next(iter(names))
    if _usual(mean) <= _LONG:
        return mean.warned(
            f'"{first}" was read as a mean, but it rises and falls with the calls; if it is the sum '
            f'over all calls, head it "Total {first}".'
        )
    totals = {header: name if says_mean(header) else f"total_{name}" for header, name in names.items()}
    total = _added_up(table, totals, sources, places)
    return total.warned(
        f'"{first}" was read as the sum over all calls, since it is very long and rises and falls with them; '
        f'if it is a mean, head it "Average {first}".'
    )


def _is_in_days(column: Column) -> bool:
    """A time cell that has lost its format shows 3:05 as 0.00214."""
    header = column.headers[0]
    return header != _SETTING.name and not wording(header).unit and _usual(column) < 0.01


def _usual(column: Column) -> float:
    return float(pd.Series(column.values, dtype=np.float64).dropna().median())


def _parts(sources: Sources) -> tuple[Hashable, ...]:
    if total := sources.find("handle_time", ("total_handle_time",)):
        return total
    talk, hold, wrap = (
        sources.find("handle_time", (part, f"total_{part}"))
        for part in ("talk_time", "hold_time", "wrap_time")
    )
    return (*talk, *hold, *wrap) if talk else ()


def _part_named(header: Hashable) -> str:
    parts = [name for name, term in HANDLE_TIME_PARTS.items() if term.rank(name, header) is not None]
    return parts[0] if parts else "handle_time"


def _added_up(table: pd.DataFrame, names: dict[Hashable, str], sources: Sources, places: Places) -> Column:
    parts = {
        header: column_of(replace(_SETTING, name=name, range=Range()), table, header, places)
        for header, name in names.items()
    }
    for header, part in parts.items():
        if names[header].endswith("hold_time") and len(parts) > 1:  # a report is blank where nobody held
            part.values[list(part.blank)] = 0
            parts[header] = replace(part, blank={})
    totals = [header for header, name in names.items() if name.startswith("total_")]
    used, handled = list(parts.values()), np.ones(len(table))
    words = " + ".join(part.words for part in used)
    if totals:
        used.append(_calls_handled(table, totals[0], sources, places))
        handled = used[-1].values.astype(np.float64)
        words += f", totals divided by {used[-1].words}"
    with np.errstate(divide="ignore", invalid="ignore"):
        values = np.sum([part.values / (handled if at in totals else 1) for at, part in parts.items()], 0)
    column = made_of(used, values)
    bad, blank = dict(column.bad), column.blank
    is_good = is_allowed(_SETTING, values)
    for row in set(np.flatnonzero(~is_good).tolist()) - bad.keys() - blank.keys():
        cause = "no calls were handled" if handled[row] == 0 else f"it comes to {values[row]:g} s"
        bad[row] = f"{places.cell(row, next(iter(names)))}: handle_time is unknown, as {cause}; write one in."
    return replace(column, values=np.where(is_good, values, np.nan), bad=bad, words=words)


def _calls_handled(table: pd.DataFrame, total: Hashable, sources: Sources, places: Places) -> Column:
    if answered := sources.find("answered"):
        return column_of(SETTINGS["answered"], table, answered[0], places)
    if not (offered := sources.find("calls", ("calls", "attempts"))):
        raise InputError(
            f'"{total}" is a total; name the calls that it covers with {column_option("answered")}.'
        )
    return column_of(SETTINGS["calls"], table, offered[0], places).warned(
        f'"{total}" was divided by "{offered[0]}", which is too many if some were not answered; '
        f"name the calls handled with {column_option('answered')}."
    )


def _grows_with_calls(column: Column, table: pd.DataFrame, sources: Sources) -> bool:
    """Whether a column that does not call itself a mean is steadier once divided by the calls."""
    if column.headers[0] == _SETTING.name or says_mean(column.headers[0]):
        return False
    with contextlib.suppress(OpenChoiceError):
        if counts := sources.find("answered") or sources.find("calls", ("calls", "attempts")):
            calls, seconds = parse_numbers(table[counts[0]]), column.values.astype(np.float64)
            known = (calls > 0) & (seconds > 0)
            each = seconds[known] / calls[known]
            if len(each) > 2 and np.median(each) >= _SHORT:
                return bool(2 * np.log(each).std() < np.log(seconds[known]).std())
    return False


def _if_unusual(column: Column) -> list[str]:
    if np.isnan(usual := _usual(column)) or _SHORT <= usual <= _LONG:
        return []
    remedy = 'check that it is the right column, and if it holds minutes, head it "AHT (min)"'
    if usual > 1000 * _SHORT and says_mean(column.headers[0]):
        remedy = 'if it holds milliseconds, head it "AHT (ms)"'
    elif usual > _LONG:
        remedy = 'if that is the sum over all calls, head it "Total handle time"'
    elif usual < 0.05:
        remedy = "if those are fractions of a day, format the cells as times"
    shown = f"{usual:,.0f}" if usual > _LONG else f"{usual:.4g}"
    return [f'The handle time in "{column.headers[0]}" is typically {shown} seconds; {remedy}.']
