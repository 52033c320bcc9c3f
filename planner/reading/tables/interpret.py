"""From a DataFrame to a `Reading`."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np
import pandas as pd

from planner.errors import InputError
from planner.reading.tables.flat import flattened
from planner.reading.tables.handle_time import handle_time
from planner.reading.tables.headers import PER_HOUR, listed, ranked, wording
from planner.reading.tables.origin import Places
from planner.reading.tables.reading import Column, Reading, Request, Timeline
from planner.reading.tables.sources import OpenChoiceError, Sources
from planner.reading.tables.timelines import timing_of
from planner.reading.tables.values import sum_of
from planner.reading.tables.vocabulary import CALL_LOG, INPUTS
from planner.settings.definitions import SETTINGS, Role, Value
from planner.settings.run import Run
from planner.settings.values import parse
from planner.wording import column_option, command, option

_SHIFTED = (
    "the row has more fields than the header, so its cells may have shifted; put quotes around any "
    "value that holds the separator."
)
_ALSO_MEASURED = ("max_wait", "max_occupancy", "queue_size")  # a switch reports figures under these words


def interpret(table: pd.DataFrame, request: Request) -> Reading:
    """Read the columns that `request` asks for. Trouble with a cell is reported; with the table, raised."""
    table = flattened(table)
    places, run = Places(table), Run.of(table.attrs)
    origin = places.origin
    settings = (
        run.chosen if run else {name: parse(SETTINGS[name], each) for name, each in origin.settings.items()}
    )
    with places.naming_the_file():
        if not len(table):
            raise InputError("the table has no rows.")
        sources = _sources(table, places, request.columns)
        columns, warnings = _columns(table, request, sources, places, settings)
        needs_length = "interval_minutes" in request.wanted and not _gives_length(columns, settings)
        timing = timing_of(table, places, sources.choices, _day_first(table, request.day_first), needs_length)
        if "calls" in columns and wording(columns["calls"].headers[0]).unit == PER_HOUR:
            columns["calls"] = _per_interval(columns, {**settings, **request.given}, timing.timeline)
        overridden = _overridden(table, request, sources, places)
    warnings += _length_warnings({**settings, **request.given}, timing.timeline)
    readings = {name: each.words for name, each in columns.items()} | overridden
    shifted = np.flatnonzero(places.overlong()).tolist()
    return Reading(
        timing.timeline,
        columns,
        timing.bad_rows | {row: f"{places.cell(row, origin.headers[-1])}: {_SHIFTED}" for row in shifted},
        settings,
        origin.file,
        sources.choices | dict.fromkeys(overridden, ""),  # so that the next run passes them over too
        timing.day_first,
        (*origin.readings, *timing.readings, *(f"{name}: {words}" for name, words in readings.items())),
        (*origin.warnings, *timing.warnings, *warnings),
    )


def timeline(table: pd.DataFrame) -> Timeline:
    """The times and groups of a table, by the choices that it remembers."""
    table = flattened(table)
    places = Places(table)
    with places.naming_the_file():
        choices = _sources(table, places, {}).choices
        return timing_of(table, places, choices, _day_first(table, None), needs_length=False).timeline


def _sources(table: pd.DataFrame, places: Places, asked: Mapping[str, str]) -> Sources:
    """The choices given to `read` are the user's own until a run has added its results."""
    origin, run = places.origin, Run.of(table.attrs)
    if run:
        return Sources(table, asked, {**origin.inherited, **origin.columns, **run.columns})
    return Sources(table, {**origin.columns, **asked}, origin.inherited)


def _day_first(table: pd.DataFrame, asked: bool | None) -> bool | None:
    run = Run.of(table.attrs)
    orders = (asked, run.day_first if run else None, Places(table).origin.day_first)
    return next((order for order in orders if order is not None), None)


def _columns(
    table: pd.DataFrame, request: Request, sources: Sources, places: Places, settings: Mapping[str, Value]
) -> tuple[dict[str, Column], list[str]]:
    found, warnings = {}, []
    for name in request.wanted:
        is_needed = name in request.required and name not in settings
        is_extra = SETTINGS[name].role is Role.TRAFFIC and name not in request.required
        try:
            column = _column(name, table, request, sources, places)
        except OpenChoiceError as error:
            if not is_extra:
                raise
            warnings.append(f"No column was taken: {error}")
            continue
        if column is None:
            if is_needed:
                raise InputError(_missing(name, sources))
        elif _is_measured(name, column, sources):
            warnings.append(
                f'Column "{column.headers[0]}" looks like a measurement, and was not '
                f"used; if it is a setting, give {column_option(name, column.headers[0])}."
            )
        elif is_needed or not pd.isna(column.values).all():
            found[name] = column
        elif column.bad and is_extra:
            first = next(iter(column.bad.values()))
            warnings.append(f"{first} No row has a usable {name}, so the column was not used.")
        elif column.bad:
            found[name] = column
    warnings += [warning for column in found.values() for warning in column.warnings]
    if "calls" in found and (rivals := sources.rivals("calls")):
        warnings.append(
            f"The calls are those of {found['calls'].words}, not of {listed(rivals)}; "
            f"{column_option('calls')} names another."
        )
    return found, warnings + sources.misspelt([name for name in request.wanted if name not in found])


def _is_measured(name: str, column: Column, sources: Sources) -> bool:
    """A report's `Max Wait` is the longest wait that there was, and no target."""
    if name not in _ALSO_MEASURED or sources.is_chosen(name) or column.headers == (name,):
        return False
    is_report = bool(ranked(sources.headers, "abandoned", INPUTS["abandoned"]))
    return is_report or pd.Series(column.values).nunique() > min(max(1, len(column.values) // 2), 4)


def _column(
    name: str, table: pd.DataFrame, request: Request, sources: Sources, places: Places
) -> Column | None:
    if name == "handle_time":
        return handle_time(table, sources, places)
    headers = sources.find(name, request.sources.get(name, ()))
    return sum_of(SETTINGS[name], table, headers, places) if headers else None


def _overridden(table: pd.DataFrame, request: Request, sources: Sources, places: Places) -> dict[str, str]:
    """The flags that beat a column with other values, in words."""
    words = {}
    for name, value in request.given.items():
        try:
            column = _column(name, table, request, sources, places)
        except InputError:
            words[name] = "as given, not from a column"
            continue
        if column and set(column.values.tolist()) != {value}:
            words[name] = f"as given, not from {listed(column.headers)}"
    return words


def _length_warnings(settings: Mapping[str, Value], times: Timeline) -> list[str]:
    minutes = settings.get("interval_minutes")
    if times.minutes is None or not isinstance(minutes, float):
        return []
    others = times.minutes[abs(times.minutes - minutes) > 1 / 60]
    return [
        f"interval_minutes is {minutes:g}, but the start times are {step:g} minutes apart; if each row's "
        "count covers the time to the next, leave interval_minutes out."
        for step in others[:1]
    ]


def _missing(name: str, sources: Sources) -> str:
    flag = "" if name in ("calls", "attempts") else f", or give {option(name)} for every row"
    is_log = not flag and all(ranked(sources.headers, each, CALL_LOG[each]) for each in ("caller", "outcome"))
    hint = (
        f" This looks like a log of single calls, which {command('fit')} turns into intervals."
        if is_log
        else ""
    )
    return (
        f"no column gives {name}; name one with {column_option(name)}{flag}. "
        f"The columns are {listed(sources.headers)}.{hint}"
    )


def _gives_length(columns: Mapping[str, Column], settings: Mapping[str, Value]) -> bool:
    column = columns.get("interval_minutes")
    return "interval_minutes" in settings or (column is not None and not column.blank)


def _per_interval(columns: Mapping[str, Column], settings: Mapping[str, Value], times: Timeline) -> Column:
    """Calls that are given by the hour."""
    calls = columns["calls"]
    minutes = pd.Series(np.nan, range(len(calls.values)))
    given = columns["interval_minutes"].values if "interval_minutes" in columns else None
    for source in (
        given,
        settings.get("interval_minutes"),
        times.minutes,
        SETTINGS["interval_minutes"].default,
    ):
        minutes = minutes if source is None else minutes.where(minutes.notna(), source)  # type: ignore[arg-type]
    return replace(calls, values=calls.values * minutes.to_numpy() / 60)
