"""From a DataFrame with a row a call to its attempts."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from planner.errors import InputError
from planner.model.centre import Flags
from planner.reading.logs.attempts import ANSWERED, BLOCKED, UNKNOWN, Attempts, Codes
from planner.reading.logs.callers import from_switchboards
from planner.reading.logs.cells import LogCells
from planner.reading.logs.columns import DURATIONS, Headers, check_distinct, find_headers, is_talk_time
from planner.reading.logs.joining import join_rows
from planner.reading.logs.privacy import hiding_ids, without_ids
from planner.reading.tables.headers import SECONDS_IN, listed, wording
from planner.reading.tables.origin import Places
from planner.reading.tables.reading import Calendar
from planner.reading.tables.starts import Starts, UnreadableTimesError, find_starts
from planner.wording import counted

_MOST_ROWS_A_CALL = 5


@dataclass(frozen=True)
class CallLog:
    """What could be read of a call log. No text in it holds a caller's id."""

    attempts: Attempts
    answers: Attempts  # the rows that an operator took, before a call's rows are joined
    operators: Codes  # one for each of `answers`
    group_names: tuple[str, ...]  # ("",) for a log without groups
    headers: Headers
    calendar: Calendar
    bad_rows: int
    readings: tuple[str, ...]
    warnings: tuple[str, ...]


def read_log(
    table: pd.DataFrame, outcomes: Mapping[str, str], choices: Mapping[str, str], day_first: bool | None
) -> CallLog:
    with Places(table).naming_the_file():
        with hiding_ids():
            if table.empty:
                raise InputError("the log has no rows.")
            cells = LogCells(table, find_headers(list(table.columns), choices))
        callers = cells.identities("caller").codes
        ids = _ids(cells, callers)
        with hiding_ids(ids):
            log = _log(cells, callers, _starts(cells, choices.get("start"), day_first), outcomes)
    return replace(log, warnings=tuple(without_ids(warning, ids) for warning in log.warnings))


def _ids(cells: LogCells, callers: Codes) -> set[str]:
    if "caller" not in cells.headers:
        return set()
    known = cells.table[cells.headers["caller"][0]][callers != UNKNOWN]
    return {str(cell).strip().removesuffix(".0") for cell in known.unique().tolist()}


def _starts(cells: LogCells, choice: str | None, day_first: bool | None) -> Starts:
    remedy = "name it with --column start=HEADER, or start=DATE+TIME for two columns"
    try:
        starts = find_starts(cells.table, choice, day_first)
    except UnreadableTimesError as error:
        raise InputError(f"{str(error).rpartition(';')[0]}; for the start of each call, {remedy}.") from None
    if starts is None or not starts.has_clock:
        raise InputError(
            f"no column gives the time of day at which a call began; {remedy}. "
            f"The columns are {listed(list(cells.table.columns))}."
        )
    cells.headers = {"start": starts.headers, **cells.headers}
    check_distinct(cells.headers)
    return starts


def _log(cells: LogCells, callers: Codes, starts: Starts, outcomes: Mapping[str, str]) -> CallLog:
    _say_what_is_read(cells, starts)
    usable = _usable(cells, starts)
    outcome = cells.outcomes(outcomes, usable)
    usable &= outcome >= 0
    answered = usable & (outcome == ANSWERED)
    wait = cells.durations("wait", usable & (outcome != BLOCKED))
    handle_time = np.where(answered, cells.durations("handle_time", answered), np.nan)
    group, names = cells.groups()
    present, group[usable] = np.unique(group[usable], return_inverse=True)
    start = starts.wall - pd.Series(starts.offset).ffill().bfill().fillna(0).to_numpy(np.float64)
    end = start + np.nan_to_num(wait) + np.nan_to_num(handle_time)
    rows = Attempts(start, end, starts.wall, callers, group, outcome, wait, handle_time)
    operators = cells.identities("operator").codes
    attempts = rows[usable]
    if "call_id" in cells.headers:
        attempts = _joined(attempts, cells.identities("call_id").codes[usable], operators[usable], cells)
    attempts = _without_switchboards(attempts, cells)
    by_operator = answered & (operators != UNKNOWN)
    return CallLog(
        attempts,
        rows[by_operator],
        operators[by_operator],
        tuple(names[code] for code in present),
        cells.headers,
        starts.days.calendar,
        len(cells.bad_rows),
        tuple(cells.readings),
        tuple(cells.warnings),
    )


def _say_what_is_read(cells: LogCells, starts: Starts) -> None:
    origin, sources = cells.places.origin, []
    for name, headers in cells.headers.items():
        shown = [f'"{header}"' for header in headers]
        if name in DURATIONS:
            units = [wording(header).unit for header in headers]
            shown = [
                f"{each} in {unit if unit in SECONDS_IN else 'seconds'}"
                for each, unit in zip(shown, units, strict=True)
            ]
            cells.warnings += [origin.doubts[str(each)] for each in headers if str(each) in origin.doubts]
        sources.append(f"{name} from {' + '.join(shown)}")
    cells.readings += [*origin.readings, f"columns: {'; '.join(sources)}"]
    cells.readings += [f"dates: {starts.days.reading}"] if starts.days.reading else []
    cells.warnings += [*origin.warnings, *filter(None, [starts.days.warning])]
    if starts.days.calendar is Calendar.TIME:
        cells.warnings.append(
            "The times have no month or weekday. If the log covers several days, name their column as well, "
            "with --column start=DATE+TIME."
        )
    if is_talk_time(cells.headers.get("handle_time", ())):
        cells.warnings.append(
            "handle_time is the talk time alone. If operators also wrap up, add that column with "
            "--column handle_time=TALK+WRAP, or the plan will have too few of them."
        )


def _usable(cells: LogCells, starts: Starts) -> Flags:
    overlong = cells.places.overlong()
    untimed = np.isnan(starts.wall) & ~overlong
    if (untimed | overlong).all():
        raise InputError(
            f"no row can be used. {next(iter(starts.bad.values()), 'Each has too many fields.')}"
        )
    first_untimed = np.flatnonzero(untimed)[:10].tolist()
    cells.report_bad(untimed, "Left out for want of a start", [starts.bad[row] for row in first_untimed])
    cells.report_bad(
        overlong,
        "Left out for having more fields than the header",
        [f"See {cells.places.cell(int(overlong.argmax()), cells.table.columns[0])}."]
        if overlong.any()
        else [],
    )
    return ~(untimed | overlong)


def _joined(rows: Attempts, calls: Codes, operators: Codes, cells: LogCells) -> Attempts:
    attempts = join_rows(rows, calls, operators)
    cells.readings.append(f"{counted(len(rows), 'row')} make {counted(len(attempts), 'attempt')}")
    if len(rows) > _MOST_ROWS_A_CALL * len(attempts):
        cells.warnings.append(
            f"There are over {_MOST_ROWS_A_CALL} rows to a call_id; if that column does not tell calls "
            "apart, give --column call_id= with no header."
        )
    return attempts


def _without_switchboards(attempts: Attempts, cells: LogCells) -> Attempts:
    shared = from_switchboards(attempts)
    if shared.any():
        cells.warnings.append(
            f"Taken as unknown callers: {counted(int(shared.sum()), 'attempt')} from "
            f"{counted(len(np.unique(attempts.caller[shared])), 'id')} with too many calls for one person, "
            "as from a switchboard."
        )
    return replace(attempts, caller=np.where(shared, UNKNOWN, attempts.caller))
