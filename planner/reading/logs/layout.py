"""Checking a log's columns against what they hold, and saying how they are read."""

from collections.abc import Hashable

from planner.errors import InputError
from planner.reading.logs.advice import refuse_if_incomplete
from planner.reading.logs.cells import LogCells
from planner.reading.logs.columns import DURATIONS, MOMENTS, check_distinct, is_talk_time
from planner.reading.logs.durations import seconds_after_start
from planner.reading.logs.privacy import without_ids
from planner.reading.tables.headers import SECONDS_IN
from planner.reading.tables.reading import Calendar
from planner.reading.tables.starts import Starts, find_starts
from planner.reading.tables.time_columns import UnreadableTimesError
from planner.reading.tables.time_parts import parts_of
from planner.settings.run import Source, SourceLine
from planner.wording import column_option, option

_SAMPLE = 200
_BY_RULES = "by the rules for this export"
_LONGEST_USUAL_CALL = 2 * 3600  # seconds; a column that is further from the start holds durations


def settle(cells: LogCells, day_first: bool | None) -> Starts:
    """Find the starts, and give up the columns that were found by a header that their cells belie."""
    starts = _starts(cells, day_first)
    if starts:
        cells.headers = {"start": starts.headers, **cells.headers}
        if {"outcome", "answered_at"}.isdisjoint(cells.choices) and _is_moment(cells, "outcome", starts):
            cells.headers["answered_at"] = cells.headers.pop("outcome")  # headed Answered
        for name in MOMENTS:
            if name in cells.headers and name not in cells.choices and not _is_moment(cells, name, starts):
                del cells.headers[name]
    if {"outcome", *DURATIONS} <= cells.headers.keys() or "answered_at" not in cells.headers:
        cells.headers = {name: each for name, each in cells.headers.items() if name not in MOMENTS}
    if "group" in cells.headers and "group" not in cells.choices and cells.has_too_many_groups():
        del cells.headers["group"]  # as a switch's `channel`, which is new for each call
    refuse_if_incomplete(cells.table, cells.headers, cells.choices)
    check_distinct(cells.headers)
    assert starts
    return starts


def _starts(cells: LogCells, day_first: bool | None) -> Starts | None:
    choice = cells.choices.get("start")
    try:
        starts = find_starts(cells.table, choice, day_first)
    except UnreadableTimesError as error:
        if not choice:
            return None
        raise InputError(
            f"{error.trouble}; for the start of each call, name another with "
            f"{column_option('start')}, or {column_option('start', 'DATE+TIME')} for two columns.",
            about="columns",
        ) from None
    return starts if starts and starts.has_clock else None


def _is_moment(cells: LogCells, name: str, starts: Starts) -> bool:
    if name not in cells.headers or (header := cells.headers[name][0]) in starts.headers:
        return False
    sample = cells.table[header].dropna().iloc[:_SAMPLE]
    if not len(sample) or not parts_of(sample, "date")[0].gives("clock"):
        return False
    is_soon = seconds_after_start(cells, name, starts) < _LONGEST_USUAL_CALL
    return bool(2 * is_soon.sum() > cells.table[header].count())


def _shown(cells: LogCells, name: str, header: Hashable) -> str:
    unit = cells.unit(name, header) if cells.unit(name, header) in SECONDS_IN else "seconds"
    return f'"{header}" in {unit}' if name in DURATIONS else f'"{header}"'


def describe(cells: LogCells, starts: Starts) -> None:
    """Add the readings, and the warnings that are about whole columns."""
    origin, sources, worked_out = cells.places.origin, {}, []
    for name, headers in cells.headers.items():
        if name in DURATIONS:
            cells.warnings += filter(None, (origin.mark_warnings.get(str(each)) for each in headers))
        if headers[0] in cells.worked_out:
            worked_out.append(name)
        else:
            words = " + ".join(_shown(cells, name, each) for each in headers)
            sources[name] = Source(headers, without_ids(words))
    parts = [f"{name} from {each.words}" for name, each in sources.items()]
    parts += [f"{', '.join(worked_out)} {_BY_RULES}"] if worked_out else []
    sources |= dict.fromkeys(worked_out, Source((), _BY_RULES))
    readings, warnings = ([cells.known.reading], cells.known.warnings) if cells.known else ([], [])
    cells.readings += [*origin.readings, *readings, SourceLine.of(sources, f"columns: {'; '.join(parts)}")]
    cells.readings += [f"dates: {starts.days.reading}"] if starts.days.reading else []
    cells.warnings += [*origin.warnings, *warnings, *filter(None, [starts.days.warning])]
    if starts.days.calendar is Calendar.TIME:
        cells.warnings.append(
            "The times have no month or weekday. If the log covers several days, name their column as well, "
            f"with {column_option('start', 'DATE+TIME')}."
        )
    handle_time = cells.headers.get("handle_time", ())
    if is_talk_time(handle_time):
        cells.warnings.append(
            "handle_time is the talk time alone. If operators also wrap up, add that column with "
            f"{column_option('handle_time', 'TALK+WRAP')}, or the plan will have too few of them."
        )
    elif handle_time[0] in cells.worked_out if handle_time else "ended_at" in cells.headers:
        cells.warnings.append(
            "handle_time is the talk time alone. If operators also wrap up, plan with a longer "
            f"{option('handle_time')}, or the plan will have too few of them."
        )
