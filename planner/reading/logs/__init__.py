"""From a DataFrame with a row for each call to its attempts."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from planner.errors import InputError
from planner.model.centre import Flags
from planner.reading.logs.advice import passed_over
from planner.reading.logs.attempts import ANSWERED, UNKNOWN, Attempts, Codes
from planner.reading.logs.callers import from_switchboards
from planner.reading.logs.cells import LogCells
from planner.reading.logs.columns import Headers
from planner.reading.logs.durations import waits_and_handle_times
from planner.reading.logs.joining import as_first_row, join_rows
from planner.reading.logs.layout import describe, settle
from planner.reading.logs.outcomes import IGNORED, outcomes_from_times
from planner.reading.logs.privacy import hiding_ids, without_ids
from planner.reading.logs.vendor import log_cells
from planner.reading.tables.directions import not_inbound
from planner.reading.tables.origin import Places
from planner.reading.tables.reading import Calendar
from planner.reading.tables.starts import Starts
from planner.reading.tables.unused import unused_warning
from planner.wording import column_option, counted

_MOST_ROWS_A_CALL = 5  # on average; more is a column that does not tell calls apart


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
    """`outcomes` are the user's own words and `choices` the user's columns; both beat a known export's."""
    with Places(table).naming_the_file():
        with hiding_ids():
            if table.empty:
                raise InputError("the log has no rows.")
            cells = log_cells(table, choices)
        callers = cells.identities("caller").codes
        ids = _ids(cells, callers)
        with hiding_ids(ids):
            starts = settle(cells, day_first)
            describe(cells, starts)
            log = _log(cells, callers, starts, outcomes)
    return replace(log, warnings=tuple(without_ids(warning, ids) for warning in log.warnings))


def _ids(cells: LogCells, callers: Codes) -> set[str]:
    if "caller" not in cells.headers:
        return set()
    known = cells.table[cells.headers["caller"][0]][callers != UNKNOWN]
    return {str(cell).strip().removesuffix(".0") for cell in known.unique().tolist()}


def _log(cells: LogCells, callers: Codes, starts: Starts, own_words: Mapping[str, str]) -> CallLog:
    words = {**(cells.known.export.outcomes if cells.known else {}), **own_words}
    start = starts.wall - pd.Series(starts.offset).ffill().bfill().fillna(0).to_numpy(np.float64)
    calls, operators = cells.identities("call_id").codes, cells.identities("operator").codes
    inbound = _inbound(cells, calls, start)
    outcome = cells.outcomes(words, inbound) if "outcome" in cells.headers else None
    usable = cells.with_start(starts, inbound if outcome is None else inbound & (outcome != IGNORED))
    if outcome is not None:
        usable &= outcome >= 0
    wait, handle_time = waits_and_handle_times(cells, starts, usable, outcome)
    if outcome is None:
        outcome = outcomes_from_times(wait, handle_time)
    answered = usable & (outcome == ANSWERED)
    handle_time = np.where(answered, handle_time, np.nan)
    group, names = cells.groups(usable)
    end = start + np.nan_to_num(wait) + np.nan_to_num(handle_time)
    rows = Attempts(start, end, starts.wall, callers, group, outcome, wait, handle_time)
    attempts = rows[usable]
    if "call_id" in cells.headers:
        attempts = _joined(attempts, calls[usable], operators[usable], cells)
    attempts = _without_switchboards(attempts, cells)
    cells.warnings += _on_failures(attempts, cells)
    cells.warnings += unused_warning(list(passed_over(cells.table, cells.headers, cells.asked)))
    by_operator = answered & (operators != UNKNOWN)
    return CallLog(
        attempts,
        rows[by_operator],
        operators[by_operator],
        names,
        cells.headers,
        starts.days.calendar,
        len(cells.bad_rows),
        tuple(cells.readings),
        tuple(cells.warnings),
    )


def _inbound(cells: LogCells, calls: Codes, start: np.ndarray) -> Flags:
    """A call has the direction of its first row: one that is passed on to a colleague is still demand."""
    if not (found := not_inbound(cells.table, cells.choices.get("direction"))):
        return np.ones(len(calls), bool)
    cells.headers["direction"], others = (found[0],), as_first_row(found[1], calls, start)
    keep = f"{column_option('direction', '')} with no header"
    if others.all():
        raise InputError(f"every call is outbound or internal, and no demand; to fit them, give {keep}.")
    if others.any():
        cells.warnings.append(
            f"Left out as outbound or internal, which is no demand: {counted(int(others.sum()), 'row')}. A "
            f"plan has no time for these calls; to count them as demand, give {keep}."
        )
    return ~others


def _joined(rows: Attempts, calls: Codes, operators: Codes, cells: LogCells) -> Attempts:
    attempts = join_rows(rows, calls, operators)
    cells.readings.append(f"{counted(len(rows), 'row')} make {counted(len(attempts), 'attempt')}")
    if len(rows) > _MOST_ROWS_A_CALL * len(attempts) and cells.headers["call_id"][0] not in cells.worked_out:
        cells.warnings.append(
            f"There are over {_MOST_ROWS_A_CALL} rows to a call_id; if that column does not tell calls "
            f"apart, give {column_option('call_id', '')} with no header."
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


def _on_failures(attempts: Attempts, cells: LogCells) -> list[str]:
    failed, has_outcomes = int(attempts.failed.sum()), "outcome" in cells.headers
    name_it = f" If a column gives the outcome, name it with {column_option('outcome')}." * (not has_outcomes)
    if not failed:
        return [
            "No failures show in this log: every call is taken as answered. If hang-ups and busy calls were "
            f"not recorded, the true demand is higher.{name_it}"
        ]
    calls = counted(failed, "call")
    guess = f"No column gives the outcome, so the {calls} with no handle time count as failed."
    return [] if has_outcomes else [guess + name_it]
