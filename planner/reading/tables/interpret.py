"""From a DataFrame to a `Reading`."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from planner.errors import InputError
from planner.reading.exports import recognise
from planner.reading.exports.export import KnownTable
from planner.reading.tables.cells import Floats
from planner.reading.tables.flat import flattened
from planner.reading.tables.headers import PER_HOUR, ranked
from planner.reading.tables.inputs import Inputs, inputs_of, overridden
from planner.reading.tables.missing import missing_columns
from planner.reading.tables.origin import Origin, Places
from planner.reading.tables.periods import MINUTES_A_DAY, spread_advice, undated_totals
from planner.reading.tables.reading import Column, Reading, Request, Timeline
from planner.reading.tables.sources import Sources
from planner.reading.tables.timelines import Timing, timing_of
from planner.reading.tables.unused import unused_columns, unused_warning
from planner.reading.tables.vocabulary import CALL_LOG
from planner.settings.definitions import SETTINGS, Value
from planner.settings.run import Run, Source, SourceLine
from planner.settings.values import parse
from planner.wording import column_option, command

_SHIFTED = (
    "the row has more fields than the header, so its cells may have shifted; put quotes around any "
    "value that holds the separator."
)
_COUNTS = ("calls", "attempts")


def interpret(table: pd.DataFrame, request: Request) -> Reading:
    """Read the columns that `request` asks for. Trouble with a cell is reported; with the table, raised."""
    table = flattened(table)
    origin, run = Origin.of(table.attrs), Run.of(table.attrs)
    settings = run.chosen if run else {key: parse(SETTINGS[key], raw) for key, raw in origin.settings.items()}
    with Places(table).naming_the_file():
        if not len(table):
            raise InputError("the table has no rows.")
        known = recognise(table)
        sources = _sources(known.with_zeros() if known else table, request.columns, known)
        inputs = inputs_of(request, sources, settings)
        timing = _checked_timing(request, sources, inputs, settings)
        times, in_force = timing.timeline, {**settings, **request.given}
        sources.minutes = minutes = _minutes(inputs.columns, in_force, times)
        if PER_HOUR in map(sources.unit, sources.headers):  # only now can a rate be made a count
            inputs = inputs_of(request, sources, settings)
        columns, beaten = inputs.columns, overridden(request, sources)
    warnings = inputs.warnings + unused_warning(unused_columns(request, sources, inputs, timing))
    if "interval_minutes" in (*request.wanted, *request.given):
        warnings += _length_warnings(in_force, times, minutes)
        if times.start is None and "interval_minutes" not in {*in_force, *columns}:
            warnings += undated_totals(sources.unclaimed, columns.get("calls"))
    by_input = {name: each.source for name, each in columns.items()}
    by_input |= {name: Source((), words) for name, words in beaten.items()}
    shifted = np.flatnonzero(sources.places.overlong()).tolist()
    return Reading(
        times,
        columns,
        timing.bad_rows
        | {row: f"{sources.places.cell(row, origin.headers[-1])}: {_SHIFTED}" for row in shifted},
        settings,
        origin.file,
        sources.choices | dict.fromkeys(beaten, ""),  # so that the next run passes them over too
        timing.day_first,
        (
            *origin.readings,
            *([known.reading] if known else []),
            *timing.readings,
            *(SourceLine.of({name: each}) for name, each in by_input.items()),
        ),
        (*origin.warnings, *timing.warnings, *warnings),
    )


def timeline(table: pd.DataFrame) -> Timeline:
    """The times and groups of a table, by the choices that it remembers."""
    table = flattened(table)
    with Places(table).naming_the_file():
        return timing_of(_sources(table, {}), _day_first(table, None), needs_length=False).timeline


def _sources(table: pd.DataFrame, asked: Mapping[str, str], known: KnownTable | None = None) -> Sources:
    """The choices given to `read` are the user's own until a run has added its results.

    A known export's choices give way to all others, and to a column that is headed with the input's name.
    """
    implied = known.choices() if known and not known.export.is_log else {}
    implied = {name: choice for name, choice in implied.items() if name not in table.columns}
    origin, run = Origin.of(table.attrs), Run.of(table.attrs)
    if run:
        return Sources(table, asked, {**implied, **origin.inherited, **origin.columns, **run.columns})
    return Sources(table, {**origin.columns, **asked}, {**implied, **origin.inherited})


def _day_first(table: pd.DataFrame, asked: bool | None) -> bool | None:
    run = Run.of(table.attrs)
    orders = (asked, run.day_first if run else None, Origin.of(table.attrs).day_first)
    return next((order for order in orders if order is not None), None)


def _checked_timing(
    request: Request, sources: Sources, inputs: Inputs, settings: Mapping[str, Value]
) -> Timing:
    """The times; or one refusal with all that is wrong with the columns and the times."""
    length = inputs.columns.get("interval_minutes")
    gives_length = "interval_minutes" in settings or (length is not None and not length.blank)
    needs_length = "interval_minutes" in request.wanted and not gives_length
    timing, refusals = None, list(inputs.refusals)
    try:
        timing = timing_of(sources, _day_first(sources.table, request.day_first), needs_length)
    except InputError as error:
        refusals.append(str(error))
    if set(inputs.missing) & set(_COUNTS) and _is_call_log(sources, timing):
        raise InputError(
            f"this looks like a log of single calls, which {command('fit')} turns into intervals to plan. "
            f"If each row is an interval, name its count with {column_option(inputs.missing[0])}."
        )
    if inputs.missing:
        used = [header for column in inputs.columns.values() for header in column.headers]
        used += timing.timeline.headers if timing else ()
        refusals.insert(0, missing_columns(sources.table, inputs.missing, used))
    if refusals or timing is None:
        raise InputError(" Also, ".join(refusals))
    return timing


def _is_call_log(sources: Sources, timing: Timing | None) -> bool:
    """By its headers, or by starts that are not on whole minutes."""
    if known := recognise(sources.table):
        return known.export.is_log
    names = {name for name, term in CALL_LOG.items() if ranked(sources.headers, name, term, sources.bare)}
    if names & {"caller", "call_id"} or ("outcome" in names and names & {"operator", "wait", "handle_time"}):
        return True
    if timing is None or (starts := timing.timeline.start) is None:
        return False
    return bool((starts[~np.isnat(starts)].astype(np.int64) % 60 > 0).sum() > len(starts) / 2)


def _minutes(columns: Mapping[str, Column], settings: Mapping[str, Value], times: Timeline) -> Floats:
    """Each row's length."""
    own = columns["interval_minutes"].values if "interval_minutes" in columns else None
    minutes = np.full(len(times.group), SETTINGS["interval_minutes"].default, float)
    for better in (times.minutes, settings.get("interval_minutes"), own):
        lengths = np.asarray(better, float)  # NaN for None
        minutes = np.where(np.isnan(lengths), minutes, lengths)
    return minutes


def _length_warnings(settings: Mapping[str, Value], times: Timeline, minutes: Floats) -> list[str]:
    if (minutes >= MINUTES_A_DAY).any() or times.period:
        return [
            f"Each row is planned as if its calls came evenly over {minutes.max():,g} minutes, so the "
            f"busy hours will be short of operators; {spread_advice()}."
        ]
    given = settings.get("interval_minutes")
    if times.minutes is None or not isinstance(given, float):
        return []
    others = times.minutes[abs(times.minutes - given) > 1 / 60]
    return [
        f"interval_minutes is {given:g}, but the start times are {step:g} minutes apart; if each row's "
        "count covers the time to the next, leave interval_minutes out."
        for step in others[:1]
    ]
