"""Each row's wait and handle time: from columns of durations, or from the times of the answer and the end."""

from collections.abc import Hashable
from typing import NamedTuple

import numpy as np

from planner.errors import InputError
from planner.model.centre import Flags, Floats
from planner.reading.logs.attempts import ANSWERED, BLOCKED, DAY, Codes
from planner.reading.logs.cells import CELLS_SHOWN, LogCells
from planner.reading.tables.cells import Cells
from planner.reading.tables.headers import SECONDS_IN
from planner.reading.tables.numbers import parse_durations
from planner.reading.tables.starts import Starts
from planner.reading.tables.time_parts import HOUR, parts_of
from planner.reading.tables.values import MISTYPED_REMEDY, says_hours_and_minutes
from planner.settings.definitions import SETTINGS
from planner.settings.values import how_to_write
from planner.wording import column_option, counted

_LONGEST_IN_DAYS = 0.25  # no column of seconds stays under this
_MOST_USUAL_SECONDS = 10_000  # a usual handle time past this, of nearly three hours, is in milliseconds


class _Scale(NamedTuple):
    """What the size of the handle times shows of all the durations."""

    bare: float  # seconds in a bare number
    minutes_as_hours: bool  # a spreadsheet has turned 3:05 into 3:05:00


def waits_and_handle_times(
    cells: LogCells, starts: Starts, usable: Flags, outcome: Codes | None
) -> tuple[Floats, Floats]:
    """Seconds; NaN where the log does not say. Without outcomes, a blank handle time is no fault."""
    answer, end = (seconds_after_start(cells, name, starts) for name in ("answered_at", "ended_at"))
    wait, handle_time = np.where(np.isnan(answer), end, answer), np.where(end >= answer, end - answer, np.nan)
    scale = _Scale(_scale_of_bare_numbers(cells), _has_minutes_as_hours(cells))
    if "wait" in cells.headers:
        wait = _summed(cells, "wait", usable if outcome is None else usable & (outcome != BLOCKED), scale)
    if "handle_time" in cells.headers:
        needed = usable if outcome is None else usable & (outcome == ANSWERED)
        handle_time = _summed(cells, "handle_time", needed, scale, may_be_blank=outcome is None)
    return wait, handle_time


def seconds_after_start(cells: LogCells, name: str, starts: Starts) -> Floats:
    """By the clock alone, since such a column often has no date. NaN if blank, or before the start."""
    if name not in cells.headers:
        return np.full(len(cells.table), np.nan)
    seconds = (parts_of(cells.table[cells.headers[name][0]], "start")[0].clock - starts.wall) % DAY
    return np.where(seconds < DAY / 2, seconds, np.nan)


def _scale_of_bare_numbers(cells: LogCells) -> float:
    """A handle time shows by its size that it is in milliseconds, and then so are the other durations."""
    for header in cells.headers.get("handle_time", ())[:1]:
        numbers = Cells.of(cells.table[header]).numbers
        if cells.unit("handle_time", header) or not (numbers > 0).any():
            break
        if _MOST_USUAL_SECONDS < np.median(numbers[numbers > 0]) < 1000 * _MOST_USUAL_SECONDS:
            cells.warnings.append(
                f'"{header}" is too long for seconds, so the durations were read as milliseconds; '
                f"{column_option('handle_time', f'{header} (s)')} states another unit."
            )
            return SECONDS_IN["milliseconds"]
    return 1.0


def _has_minutes_as_hours(log: LogCells) -> bool:
    """One call may last an hour to the second, but most calls do not."""
    for header in log.headers.get("handle_time", ())[:1]:
        column, stated = log.table[header], log.stated_unit("handle_time", header)
        if column.dtype.kind in "iufm" or says_hours_and_minutes(header, stated):
            break
        seconds = parse_durations(column)
        if _whole_minutes(Cells.of(column), seconds).any() and np.median(seconds[seconds > 0]) >= HOUR:
            log.warnings.append(
                f'"{header}" is too long for hours and minutes, so the durations were read as minutes and '
                f"seconds; {MISTYPED_REMEDY}. {column_option('handle_time', f'{header} (hh:mm)')} keeps them."
            )
            return True
    return False


def _whole_minutes(cells: Cells, seconds: Floats) -> Flags:
    """The cells such as 3:05:00, in a column in which no time has seconds."""
    is_timed = (seconds > 0) & np.isfinite(seconds)
    has_seconds = bool((seconds[is_timed] % 60).any())
    return is_timed & cells.matching(lambda text: text.count(":") == 2) & (not has_seconds)


def _summed(cells: LogCells, name: str, needed: Flags, scale: _Scale, may_be_blank: bool = False) -> Floats:
    """Only the rows in which the duration is `needed` are checked."""
    parts = [_seconds(cells, name, header, needed, scale) for header in cells.headers[name]]
    blank = np.logical_and.reduce([is_blank for _, is_blank in parts])
    if not may_be_blank and (count := int((blank & needed).sum())):
        first = cells.places.cell(int((blank & needed).argmax()), cells.headers[name][0])
        cells.warnings.append(
            f"{name} is blank for {counted(count, 'call')} (the first: {first}), which "
            "are left out of its mean; if a blank means no time, write 0."
        )
    return np.where(blank, np.nan, sum(np.where(is_blank, 0, seconds) for seconds, is_blank in parts))


def _seconds(
    log: LogCells, name: str, header: Hashable, needed: Flags, scale: _Scale
) -> tuple[Floats, Flags]:
    """One column, and which of its cells are blank."""
    cells, unit = Cells.of(log.table[header]), log.unit(name, header)
    seconds = parse_durations(log.table[header], SECONDS_IN.get(unit, scale.bare))
    if says_hours_and_minutes(header, log.stated_unit(name, header)):
        seconds = np.where(cells.matching(lambda text: text.count(":") == 1), seconds * 60, seconds)
    elif scale.minutes_as_hours:
        seconds = np.where(_whole_minutes(cells, seconds), seconds / 60, seconds)
    if not unit and scale.bare == 1 and 0 < np.fmax.reduce(seconds) < _LONGEST_IN_DAYS:
        seconds = seconds * DAY
        log.readings.append(f'"{header}" holds parts of a day, as a spreadsheet keeps times')
    good = (seconds >= 0) & (seconds < DAY)
    unsaved = log.places.unsaved(header)
    bad = needed & ~good & (~cells.blank | unsaved)
    messages = [
        f"{log.places.cell(row, header)}: {name} is "
        + (
            "a formula with no saved value; open the file in Excel and save it."
            if unsaved[row]
            else f'"{cells.shown(row)}"; {how_to_write(SETTINGS["handle_time"])}, from 0 to under a day.'
        )
        for row in np.flatnonzero(bad)[:CELLS_SHOWN].tolist()
    ]
    if bad.sum() > (needed & good).sum():
        raise InputError(f"{messages[0]} Or name another column with {column_option(name)}.", about="columns")
    log.report_bad(bad, f"Counted as attempts, but without their {name}", messages)
    return np.where(good, seconds, np.nan), cells.blank & ~unsaved
