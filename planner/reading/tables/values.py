"""A column's cells as values of one setting, with a message for each cell that is none."""

import math
import re
from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
import pandas as pd

from planner.errors import InputError
from planner.reading.tables.cells import Cells, Floats, Mask, Raw
from planner.reading.tables.headers import (
    FRACTION,
    HOURS_MINUTES,
    MINUTES_SECONDS,
    PER_HOUR,
    PERCENT,
    SECONDS_IN,
    Unit,
    wording,
)
from planner.reading.tables.numbers import (
    bare_numbers,
    decimal_mark,
    from_percent,
    percentages,
    written_durations,
)
from planner.reading.tables.origin import Places
from planner.reading.tables.reading import Column
from planner.reading.tables.vocabulary import CALL_COUNTS
from planner.settings.definitions import SETTINGS, AnswerGoal, Kind, Range, Setting, Value
from planner.settings.values import how_to_write, parse

NO_SAVED_VALUE = "is a formula with no saved value; open the workbook in Excel or LibreOffice, and save it."
_HOURS_AND_MINUTES = re.compile(r"h\]?:mm(?!:)", re.IGNORECASE)
_SMALL_SHARES = ("max_loss", "loss_")  # 0.5 under "(%)" may well be half a percent
_SURELY_PERCENT = 2  # no share is over 1, but a shrinkage of 1.3 may be a factor
_GOAL = (  # the two halves of a target
    replace(SETTINGS["answer_target"], kind=Kind.SHARE, range=Range(0, 1, False, False)),
    replace(SETTINGS["answer_target"], kind=Kind.DURATION),
)
_CLOCKS = (*SECONDS_IN, MINUTES_SECONDS, HOURS_MINUTES)
_UNITS = {Kind.SHARE: (PERCENT, FRACTION), Kind.DURATION: _CLOCKS, Kind.MINUTES: _CLOCKS}
_WHOLE_MINUTES = re.compile(r"\d+:[0-5]\d:00(?: [AP]M)?")
MISTYPED_REMEDY = (
    "a spreadsheet takes 3:05 for three hours, so write seconds (185) or the units (3m05s, 3h05m)"
)
_TOO_LONG = {  # seconds that nobody means
    "handle_time": 3600,
    "talk_time": 3600,
    "patience": 3600,
    "wrap_time": 600,
    "hold_time": 600,
    "max_wait": 600,
}
_LONG = 600  # seconds; a time cell of whole minutes from here on may have been typed as m:ss


@dataclass
class Parsed:
    """A column in a setting's unit, not yet checked against its range."""

    cells: Cells
    values: Floats  # NaN where blank or unreadable
    unit: str = ""  # of a bare number
    warnings: list[str] = field(default_factory=list)


def parsed(setting: Setting, column: Raw, header: Hashable, stated: str = "") -> Parsed:
    """The cells of a setting that is a number, a share or a duration; a `stated` unit beats the header's."""
    cells, unit = Cells.of(column), stated or wording(header).unit
    if stated and stated not in _UNITS.get(setting.kind, [PER_HOUR] * (setting.name in CALL_COUNTS)):
        raise InputError(f'"{header}" gives {setting.name}, which cannot be in {stated}.', about="columns")
    found = Parsed(cells, bare_numbers(cells))
    if warning := decimal_mark(cells.texts, cells.numbers)[1]:
        found.warnings.append(warning)
    if setting.kind is Kind.SHARE:
        _as_shares(found, setting, unit, is_stated=bool(stated))
    elif setting.kind in (Kind.DURATION, Kind.MINUTES):
        is_hours = says_hours_and_minutes(header, stated)
        _as_durations(found, setting, unit, is_hours, is_typed=column.dtype.kind != "m")
    if setting.endless and cells.texts:
        is_endless = written_durations(cells) == np.inf
        found.values = np.where(is_endless, np.inf, found.values)
    return found


def says_hours_and_minutes(header: Hashable, stated: str) -> bool:
    """Whether 0:30 is half an hour, by a stated unit or else by the header."""
    return stated == HOURS_MINUTES if stated else bool(_HOURS_AND_MINUTES.search(str(header)))


def _as_shares(found: Parsed, setting: Setting, unit: str, is_stated: bool) -> None:
    bare = found.values[found.values > 0]
    if (is_stated and unit == PERCENT) or (not unit and len(bare) and _SURELY_PERCENT <= bare.min() <= 100):
        found.values, found.unit = from_percent(found.values), PERCENT
    elif unit == PERCENT and len(bare):
        is_fraction = bare.max() <= 1 and bare.min() < 1 and not setting.name.startswith(_SMALL_SHARES)
        if not is_fraction:
            found.values, found.unit = from_percent(found.values), PERCENT
        if is_fraction or bare.max() < 1:
            percent = bare[0] * (100 if is_fraction else 1)
            found.warnings.append(
                f"{bare[0]:g} was read as {percent:g}%; if that is wrong, write the % sign."
            )
    if found.cells.texts:
        found.values = np.where(np.isnan(found.values), percentages(found.cells), found.values)


def _as_durations(found: Parsed, setting: Setting, unit: str, is_hours: bool, is_typed: bool) -> None:
    own = "minutes" if setting.kind is Kind.MINUTES else "seconds"
    found.unit = unit if unit in SECONDS_IN else own
    if found.unit != own:
        found.values = np.round(found.values * SECONDS_IN[found.unit] / SECONDS_IN[own], 9)
    if not found.cells.texts:
        return
    written = written_durations(found.cells)
    if (setting.kind is Kind.MINUTES and unit != MINUTES_SECONDS) or is_hours:  # then 0:30 is half an hour
        written *= np.where(found.cells.matching(lambda text: text.count(":") == 1), 60, 1)
    elif is_typed:
        written, warnings = _mended_clocks(setting.name, written, found.cells)
        found.warnings += warnings
    found.values = np.where(np.isnan(found.values), written / SECONDS_IN[own], found.values)


def _mended_clocks(name: str, seconds: Floats, cells: Cells) -> tuple[Floats, list[str]]:
    """The durations as they were meant, and any warning: a spreadsheet turns a typed 3:05 into 3:05:00.

    Where no time in the column has seconds and some are absurdly long, all are minutes and seconds. Beside
    times that do have seconds, an absurd one is left unread.
    """
    is_clock = cells.matching(lambda text: text.count(":") == 2)
    past_minute = np.where(is_clock, seconds, np.nan) % 60
    is_whole = past_minute == 0
    is_absurd = is_whole & (seconds >= _TOO_LONG.get(name, np.inf))
    has_seconds = (past_minute > 0).any()
    if is_absurd.any() and has_seconds:
        return np.where(is_absurd, np.nan, seconds), []
    if is_absurd.any():
        row = int(is_absurd.argmax())
        warning = f"{cells.shown(row)} was read as {seconds[row] / 60:g} s, and the other times likewise"
        return np.where(is_clock, seconds / 60, seconds), [f"{warning}; {MISTYPED_REMEDY}."]
    is_long = is_whole & cells.timed & (seconds >= _LONG)
    if is_long.any() and not has_seconds and not name.startswith("total_"):
        row = int(is_long.argmax())
        return seconds, [f"{cells.shown(row)} was read as {seconds[row] / 60:g} minutes; {MISTYPED_REMEDY}."]
    return seconds, []


def is_allowed(setting: Setting, values: Floats) -> Mask:
    limits = setting.range
    allowed = (values >= limits.low) if limits.low_allowed else (values > limits.low)
    allowed &= (values <= limits.high) if limits.high_allowed else (values < limits.high)
    if setting.kind is Kind.WHOLE:
        allowed &= values == np.floor(values)
    return allowed | (values == np.inf) if setting.endless else allowed


def sum_of(
    setting: Setting,
    table: pd.DataFrame,
    headers: Sequence[Hashable],
    places: Places,
    units: Mapping[Hashable, Unit] | None = None,
) -> Column:
    """One column, or the sum of those in a choice `A+B`. A target may be in two: percent, then seconds."""
    stated = {header: (units or {}).get(header, Unit()).name for header in headers}
    if setting.kind is Kind.GOALS and len(headers) == 2:
        share, seconds = (
            column_of(kind, table, at, places, stated[at]) for kind, at in zip(_GOAL, headers, strict=True)
        )
        pairs = zip(share.values.tolist(), seconds.values.tolist(), strict=True)
        goals = (None if math.isnan(sum(pair)) else (AnswerGoal(*pair),) for pair in pairs)
        return made_of([share, seconds], np.fromiter(goals, object))
    parts = [column_of(setting, table, header, places, stated[header]) for header in headers]
    if len(parts) == 1:
        return parts[0]
    if setting.kind not in (Kind.NUMBER, Kind.WHOLE):
        raise InputError(f"{setting.name} cannot be a sum of columns; name just one.")
    return made_of(parts, np.sum([part.values for part in parts], 0))


def made_of(parts: Sequence[Column], values: Any) -> Column:
    """Values that were worked out from these columns, with all their troubles."""
    bad = {row: text for part in parts for row, text in part.bad.items()}
    return Column(
        tuple(header for part in parts for header in part.headers),
        values,
        bad,
        {row: text for part in parts for row, text in part.blank.items() if row not in bad},
        " + ".join(part.words for part in parts),
        tuple(warning for part in parts for warning in part.warnings),
    )


def column_of(setting: Setting, table: pd.DataFrame, header: Hashable, places: Places, unit: str) -> Column:
    """One column, checked."""
    values: Any
    if setting.kind in (Kind.GOALS, Kind.CHOICE):
        cells = Cells.of(table[header].map(_in_words) if table[header].dtype == object else table[header])
        found = Parsed(cells, cells.numbers)
        by_text = np.fromiter([*(_or_none(setting, text) for text in cells.texts), None], object)
        values = by_text[cells.codes]
        is_good = ~pd.isna(values)
    else:
        found = parsed(setting, table[header], header, unit)
        if setting.kind is Kind.WHOLE:  # a formula may leave 29.999999999999996
            with np.errstate(over="ignore"):
                found.values = np.where(abs(found.values) < 1e15, np.round(found.values, 9), found.values)
        is_good = is_allowed(setting, found.values)
        values = np.where(is_good, found.values, np.nan)
    words = f'"{header}"' + (f" in {found.unit}" if found.unit else "")
    warnings = dict.fromkeys(filter(None, [places.origin.mark_warnings.get(str(header)), *found.warnings]))
    column = Column((str(header),), values, {}, {}, words, tuple(f'Column "{header}": {w}' for w in warnings))
    if is_good.all():
        return column
    unsaved = places.unsaved(header)
    is_blank = found.cells.blank & ~unsaved

    def messages(rows: Mask, trouble: Callable[[int], str]) -> dict[int, str]:
        return {row: f"{places.cell(row, header)}: {trouble(row)}" for row in np.flatnonzero(rows).tolist()}

    bad = messages(
        ~is_good & ~is_blank,
        lambda row: f"{setting.name} {NO_SAVED_VALUE}" if unsaved[row] else _refusal(setting, found, row),
    )
    blank = messages(is_blank, lambda _: f"{setting.name} is blank; {_for_a_blank(setting)}.")
    return replace(column, bad=bad, blank=blank)


def one_value(setting: Setting, cell: object, name: str) -> tuple[Value, list[str]]:
    """A single cell under the same rules as a column, with any warnings. `name` may carry a unit."""
    if setting.kind in (Kind.GOALS, Kind.CHOICE):
        return parse(setting, cell), []
    is_bare_share = setting.kind is Kind.SHARE and not wording(name).unit  # one number shows no convention
    found = parsed(setting, np.fromiter([cell], object), name, FRACTION * is_bare_share)
    if not is_allowed(setting, found.values)[0]:
        raise InputError(_refusal(setting, found, 0))
    return float(found.values[0]), found.warnings


def _in_words(cell: Any) -> Any:
    if isinstance(cell, tuple | list):
        return ",".join(
            "/".join(map(str, part)) if isinstance(part, tuple | list) else str(part) for part in cell
        )
    return cell


def _or_none(setting: Setting, text: str) -> Value | None:
    try:
        return parse(setting, text)
    except InputError:
        return None


def _for_a_blank(setting: Setting) -> str:
    return "write a number, or 0 for none" if setting.name in ("calls", "attempts") else how_to_write(setting)


def _refusal(setting: Setting, found: Parsed, row: int) -> str:
    shown, value = found.cells.shown(row), float(found.values[row])
    if value < 0:
        return f"{setting.name} is {shown}; it cannot be negative."
    if value == 0 and setting.kind is Kind.DURATION:
        shown = f'"{shown}", which is zero' if isinstance(shown, str) else "0"
        return f"{setting.name} is {shown}; write a time above zero."
    if not np.isnan(value):
        try:
            parse(setting, int(value) if value.is_integer() and abs(value) < 1e15 else value)
        except InputError as error:
            return str(error)
    if isinstance(shown, float | int):
        return f"{setting.name} is {shown}; {how_to_write(setting)}."
    is_mistyped = setting.kind is Kind.DURATION and _WHOLE_MINUTES.fullmatch(shown)
    return f'{setting.name} is "{shown}"; {MISTYPED_REMEDY if is_mistyped else how_to_write(setting)}.'
