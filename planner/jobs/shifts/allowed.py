"""The allowed shifts, from a list of them or from their lengths alone."""

import math
import re
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from planner.errors import InputError
from planner.jobs.result import JobRequest
from planner.jobs.shifts.lists import CheckedList, list_given, seconds_in
from planner.jobs.shifts.shift import DAY, EVERY_DAY, HOUR, LONGEST_HOURS, Shift, clock
from planner.model.centre import Floats
from planner.reading.files.lists import SHIFT_SHEET
from planner.reading.tables.calendar_words import weekday_named
from planner.reading.tables.cells import Cells
from planner.reading.tables.flat import flattened
from planner.reading.tables.headers import PER_HOUR, Term, best, listed, plain, wording
from planner.reading.tables.numbers import bare_numbers, decimal_mark
from planner.reading.tables.origin import Places
from planner.reading.tables.time_parts import parts_of
from planner.reading.tables.vocabulary import SHIFT_LIST, TIMES
from planner.wording import option

_COLUMNS = {**SHIFT_LIST, "start": TIMES["start"], "end": TIMES["end"], "group": Term()}
_BLUNTER = {
    "shift": Term("name"),
    "end": Term("finish, until", extra="time"),
    "max_count": Term("max, maximum, cap, limit, max people, max staff, max agents"),
}
"""Words that count where the usual ones are missing."""
_NAMES = (
    "shift, start, hours (or end), cost, days, max_count, break_after_hours, break_minutes, "
    "break_window_hours, group"
)
_REMEDIES = {
    "start": "write a time of day (22:00)",
    "end": "write a time of day (06:00)",
    "hours": f"write its length in hours (8 or 7.5), above 0 and at most {LONGEST_HOURS}",
    "cost": "write a number from 0 to 1e12, or leave it blank for the hours",
    "days": "write weekdays (Mon-Fri, or Sat,Sun), or leave it blank for every day",
    "max_count": "write a whole number, or leave it blank for no limit",
    "break_after_hours": "write the hours from the start to a break that ends within the shift",
    "break_minutes": "write the length of the break in minutes, shorter than the shift; 0 for none",
    "break_window_hours": "write how many hours later the break may start and still end within the shift",
}
_DOUBLE_SHIFT = 16 * HOUR  # longer is likely a slip: 9:00 to 5:00, or 00:00 to 00:00 for a day off
_SETS = {
    r"week ?days?|work(?:ing)? ?days?|business days?": "mon-fri",
    r"week[- ]?ends?|fin(?:es)? de semana|fi[mn]s? de semana|wochenende": "sat-sun",
    r"every ?day|daily|all(?: days| week)?|any(?: day)?|todos|tous|taglich": "mon-sun",
}
_TO = r"\s*(?:-|\.\.|\b(?:to|through|thru|bis|au?)\b)\s*"
_AND = r"(?:[\s,;/+&.]|\b(?:and|und|et|y|e)\b)+"


@dataclass(frozen=True)
class Allowed:
    """The shifts to choose from, and what the user should be told about them."""

    shifts: tuple[Shift, ...]
    reading: str
    warnings: tuple[str, ...] = ()


def allowed_shifts(request: JobRequest) -> Allowed:
    hours = request.options["shift_hours"]
    if hours is not None and request.options["shifts"] is not None:
        raise InputError(
            f"Give {option('shifts')} or {option('shift_hours')}, not both.", about="shift_hours"
        )
    if hours is not None:
        return of_lengths(hours)
    table = list_given(request, "shifts", SHIFT_SHEET, "; for lengths in hours, use shift_hours")
    if table is not None:
        return of_list(table)
    raise InputError(
        f"Say which shifts are allowed: {option('shift_hours', '8,12')}, or a list of them in "
        f"{option('shifts')}, or a sheet Shifts in the plan's workbook (the template shifts has an example).",
        about="shift_hours",
    )


def of_lengths(hours: float | str | Iterable[float | str]) -> Allowed:
    """Such as `8`, `[8, 12]` or `"8,12"`."""
    typed = hours.split(",") if isinstance(hours, str) else hours if isinstance(hours, Iterable) else [hours]
    seconds = seconds_in(Cells.of(pd.Series(list(typed), dtype=object)), HOUR)
    if not len(seconds) or not ((seconds > 0) & (seconds <= LONGEST_HOURS * HOUR)).all():
        raise InputError(
            f'shift_hours is "{hours}"; write lengths in hours, above 0 and at most {LONGEST_HOURS}, '
            f"as in {option('shift_hours', '4,7.5,12')}.",
            about="shift_hours",
        )
    shifts = tuple(Shift(f"{length / HOUR:g}h", int(length)) for length in np.unique(seconds))
    return Allowed(shifts, f"shifts: {', '.join(each.name for each in shifts)}, starting at any interval")


def of_list(table: pd.DataFrame) -> Allowed:
    """One shift a row. A bad cell refuses the whole list, since any shift may change the answer."""
    rows = _ShiftList(flattened(table))
    shifts = tuple(rows.shift(row) for row in range(len(table)))
    reading = f"shifts: {listed([each.name for each in shifts], 12)}{rows.source}"
    return Allowed(shifts, reading, (*rows.places.origin.warnings, *rows.warnings(shifts)))


class _ShiftList(CheckedList):
    def __init__(self, table: pd.DataFrame) -> None:
        with Places(table).naming_the_file():
            super().__init__(table, _headers(table), dict.fromkeys(_COLUMNS, "") | _REMEDIES)
        self.cells["cost"] = Cells.of(self.columns["cost"].map(_without_currency))
        self.numbers = {
            "start": _times_of_day(self.columns["start"]),
            "end": _times_of_day(self.columns["end"]),
            "hours": self.durations("hours", HOUR),
            "cost": bare_numbers(self.cells["cost"]),
            "max_count": self.limits("max_count"),
            "break_after_hours": self.durations("break_after_hours", HOUR),
            "break_minutes": self.durations("break_minutes", 60),
            "break_window_hours": self.durations("break_window_hours", HOUR),
        }

    def shift(self, row: int) -> Shift:
        self.check_whole(row)
        start = int(self.number(row, "start", 0, 24 * HOUR))
        length = self._length(row, start)
        cost = self.number(row, "cost", 0, 1e12, blank=math.nan)
        most = self.number(row, "max_count", 0, math.inf, blank=math.inf)
        if wording(self.headers.get("cost")).unit == PER_HOUR:
            cost *= length / HOUR
        days = weekdays_in(self.text(row, "days")) if self.text(row, "days") else EVERY_DAY
        if days is None or most != np.floor(most):
            raise self.refusal(row, "days" if days is None else "max_count")
        return Shift(
            self.text(row, "shift") or f"{clock(start)} {length / HOUR:g}h",
            length,
            start,
            None if math.isnan(cost) else cost,
            days,
            most,
            *self._break(row, length),
            self.text(row, "group"),
            self.places.cell(row, self.headers["start"]),
        )

    def warnings(self, shifts: Sequence[Shift]) -> list[str]:
        found = []
        if unused := self.unused():
            found.append(f"not used: {unused}. A shift's columns are {_NAMES}.")
        if warning := decimal_mark(self.cells["cost"].texts, self.cells["cost"].numbers)[1]:
            found.append(f"cost: {warning}")
        unpriced = self.cells["cost"].blank
        if unpriced.any() and any((each.cost or 0) > 3 * each.length / HOUR for each in shifts):
            found.append("a blank cost counts as the shift's hours, far below the other shifts' costs.")
        if "end" in self.headers:
            found += [
                f'shift "{each.name}" lasts {each.length / HOUR:g} hours; check its end, or give its hours.'
                for each in shifts
                if each.length > _DOUBLE_SHIFT and (each.length < DAY or not each.start)
            ]
        return [f"{self.places.prefix or 'The list of shifts: '}{each}" for each in found]

    def _length(self, row: int, start: int) -> int:
        if "end" in self.headers:
            return (int(self.number(row, "end", 0, DAY)) - start) % DAY or DAY
        return int(self.number(row, "hours", 1, LONGEST_HOURS * HOUR))

    def _break(self, row: int, length: int) -> tuple[int, int, int]:
        """When it may first start, how long it is, and how much later it may start."""
        has_time = any(self.numbers[name][row] > 0 for name in ("break_after_hours", "break_window_hours"))
        pause = int(self.number(row, "break_minutes", 0, length - 1, blank=None if has_time else 0))
        if not pause:
            return 0, 0, 0
        after = int(self.number(row, "break_after_hours", 0, length - pause))
        return after, pause, int(self.number(row, "break_window_hours", 0, length - pause - after, blank=0))


def _headers(table: pd.DataFrame) -> dict[str, Hashable]:
    fits = {name: best(table.columns, name, term) for name, term in _COLUMNS.items()}
    fits |= {name: best(table.columns, name, term) for name, term in _BLUNTER.items() if not fits[name]}
    if fits["hours"]:
        fits["end"] = []
    for name, headers in fits.items():
        if len(headers) > 1:
            raise InputError(f"a shift's {name} could be any of {listed(headers)}; keep one of them.")
    given = {"start": fits["start"], "hours": fits["hours"] or fits["end"]}
    if missing := [name for name, headers in given.items() if not headers]:
        raise InputError(
            "a list of shifts needs the columns shift, start and hours (or end), but has no "
            f"{' or '.join(missing)}; its columns are {listed(list(table.columns))}."
        )
    if table.empty:
        raise InputError("the list of shifts has no rows.")
    return {name: headers[0] for name, headers in fits.items() if headers}


def _without_currency(cell: object) -> object:
    """A sheet saved as CSV keeps the sign that its cells showed."""
    return cell.strip("$£€ \N{NO-BREAK SPACE}") if isinstance(cell, str) else cell


def _times_of_day(column: "pd.Series") -> Floats:
    """Seconds after midnight; NaN for a cell with a date."""
    parts = parts_of(column, "start")[0]
    return np.where(np.isfinite([parts.day, parts.first, parts.weekday]).any(axis=0), np.nan, parts.clock)


def weekdays_in(text: str) -> frozenset[int] | None:
    """Such as `Mon-Fri`, `Sat,Sun`, `Fri to Mon` or `weekdays`, with Monday as 0; None if it is not that."""
    text = re.sub(r"(?<!\.)\.(?!\.)|-feira", "", plain(text))
    for words, days in _SETS.items():
        text = re.sub(rf"\b(?:{words})\b", days, text)
    found: set[int] = set()
    for part in filter(None, re.split(_AND, re.sub(_TO, "-", text))):
        ends = [day for word in part.split("-") if (day := _weekday(word)) is not None]
        if len(ends) != part.count("-") + 1:
            return None
        if len(ends) == 2:
            ends = [(ends[0] + step) % 7 for step in range((ends[1] - ends[0]) % 7 + 1)]
        found.update(ends)
    return frozenset(found) or None


def _weekday(word: str) -> int | None:
    day = weekday_named(word)
    return weekday_named(word.removesuffix("s")) if day is None else day
