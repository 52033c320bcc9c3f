"""The allowed shifts, from a list of them or from their lengths alone."""

import math
from collections.abc import Hashable, Iterable
from dataclasses import dataclass

import numpy as np
import pandas as pd

from planner.errors import InputError
from planner.jobs.shifts.days import weekdays_in
from planner.jobs.shifts.shift import DAY, EVERY_DAY, HOUR, LONGEST_HOURS, Shift, clock
from planner.model.centre import Floats
from planner.reading.tables.cells import Cells
from planner.reading.tables.flat import flattened
from planner.reading.tables.headers import SECONDS_IN, Term, best, listed, wording
from planner.reading.tables.numbers import bare_numbers, decimal_mark, written_durations
from planner.reading.tables.origin import Places
from planner.reading.tables.time_parts import parts_of
from planner.reading.tables.values import NO_SAVED_VALUE
from planner.reading.tables.vocabulary import SHIFT_LIST, TIMES
from planner.wording import option

_COLUMNS = {**SHIFT_LIST, "start": TIMES["start"], "end": TIMES["end"], "group": Term()}
_BLUNTER = {
    "shift": Term("name"),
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


@dataclass(frozen=True)
class Allowed:
    """The shifts to choose from, and what the user should be told about them."""

    shifts: tuple[Shift, ...]
    reading: str
    warnings: tuple[str, ...] = ()


def of_lengths(hours: float | str | Iterable[float | str]) -> Allowed:
    """Such as `8`, `[8, 12]` or `"8,12"`."""
    typed = hours.split(",") if isinstance(hours, str) else hours if isinstance(hours, Iterable) else [hours]
    seconds = _seconds(Cells.of(pd.Series(list(typed), dtype=object)), HOUR)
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
    where = rows.places.prefix.removesuffix(": ")
    reading = f"shifts: {listed([each.name for each in shifts], 12)}" + (where and f", from {where}")
    return Allowed(shifts, reading, (*rows.places.origin.warnings, *rows.warnings(shifts)))


class _ShiftList:
    """The columns of a list of shifts, each as numbers: NaN where a cell is blank or unreadable."""

    def __init__(self, table: pd.DataFrame) -> None:
        self.table, self.places = table, Places(table)
        with self.places.naming_the_file():
            self.headers = _headers(table)
        absent = pd.Series(np.nan, table.index)
        columns = {name: table[self.headers[name]] if name in self.headers else absent for name in _COLUMNS}
        self.cells = {name: Cells.of(column) for name, column in columns.items()}
        endless = written_durations(self.cells["max_count"]) == math.inf
        self.numbers = {
            "start": _times_of_day(columns["start"]),
            "end": _times_of_day(columns["end"]),
            "hours": self._durations("hours", HOUR),
            "cost": bare_numbers(self.cells["cost"]),
            "max_count": np.where(endless, math.inf, bare_numbers(self.cells["max_count"])),
            "break_after_hours": self._durations("break_after_hours", HOUR),
            "break_minutes": self._durations("break_minutes", 60),
            "break_window_hours": self._durations("break_window_hours", HOUR),
        }

    def shift(self, row: int) -> Shift:
        self._check_whole(row)
        start = int(self._number(row, "start", 0, 24 * HOUR))
        length = self._length(row, start)
        cost = self._number(row, "cost", 0, 1e12, blank=math.nan)
        most = self._number(row, "max_count", 0, math.inf, blank=math.inf)
        days = weekdays_in(self._text(row, "days")) if self._text(row, "days") else EVERY_DAY
        if days is None or most != np.floor(most):
            raise self._refusal(row, "days" if days is None else "max_count")
        return Shift(
            self._text(row, "shift") or f"{clock(start)} {length / HOUR:g}h",
            length,
            start,
            None if math.isnan(cost) else cost,
            days,
            most,
            *self._break(row, length),
            self._text(row, "group"),
            self.places.cell(row, self.headers["start"]),
        )

    def warnings(self, shifts: Iterable[Shift]) -> list[str]:
        found = []
        if unused := [header for header in self.table.columns if header not in self.headers.values()]:
            found.append(f"not used: {listed(unused)}. A shift's columns are {_NAMES}.")
        if doubt := decimal_mark(self.cells["cost"].texts, self.cells["cost"].numbers)[1]:
            found.append(f"cost: {doubt}")
        unpriced = self.cells["cost"].blank
        if unpriced.any() and any((each.cost or 0) > 3 * each.length / HOUR for each in shifts):
            found.append("a blank cost counts as the shift's hours, far below the other shifts' costs.")
        return [f"{self.places.prefix or 'The list of shifts: '}{each}" for each in found]

    def _length(self, row: int, start: int) -> int:
        if "end" in self.headers:
            return (int(self._number(row, "end", 0, DAY)) - start) % DAY or DAY
        return int(self._number(row, "hours", 1, LONGEST_HOURS * HOUR))

    def _break(self, row: int, length: int) -> tuple[int, int, int]:
        """When it may first start, how long it is, and how much later it may start."""
        has_time = any(self.numbers[name][row] > 0 for name in ("break_after_hours", "break_window_hours"))
        pause = int(self._number(row, "break_minutes", 0, length - 1, blank=None if has_time else 0))
        if not pause:
            return 0, 0, 0
        after = int(self._number(row, "break_after_hours", 0, length - pause))
        return after, pause, int(self._number(row, "break_window_hours", 0, length - pause - after, blank=0))

    def _check_whole(self, row: int) -> None:
        for name, header in self.headers.items():
            if self.places.unsaved(header)[row]:
                raise InputError(f"{self.places.cell(row, header)}: {name} {NO_SAVED_VALUE}")
        if self.places.overlong()[row]:
            raise InputError(
                f"{self.places.cell(row, self.headers['start'])}: the row has more fields than the header; "
                'put quotes around a value that holds the separator, as in "Sat,Sun".'
            )

    def _durations(self, name: str, unit: float) -> Floats:
        return _seconds(self.cells[name], SECONDS_IN.get(wording(self.headers.get(name, name)).unit, unit))

    def _text(self, row: int, name: str) -> str:
        cells = self.cells[name]
        if cells.codes[row] >= 0:
            return cells.texts[int(cells.codes[row])]
        return "" if cells.blank[row] else str(cells.shown(row))

    def _number(self, row: int, name: str, low: float, high: float, blank: float | None = None) -> float:
        if self.cells[name].blank[row] and blank is not None:
            return blank
        if not low <= self.numbers[name][row] <= high:
            raise self._refusal(row, name)
        return float(self.numbers[name][row])

    def _refusal(self, row: int, name: str) -> InputError:
        shown = f'"{self.cells[name].shown(row)}"' if self._text(row, name) else "blank"
        place = self.places.cell(row, self.headers.get(name, self.headers["start"]))
        return InputError(f"{place}: {name} is {shown}; {_REMEDIES[name]}.")


def _headers(table: pd.DataFrame) -> dict[str, Hashable]:
    fits = {name: best(table.columns, name, term) for name, term in _COLUMNS.items()}
    fits |= {name: best(table.columns, name, term) for name, term in _BLUNTER.items() if not fits[name]}
    if fits["hours"]:
        fits["end"] = []
    for name, headers in fits.items():
        if len(headers) > 1:
            raise InputError(f"a shift's {name} could be any of {listed(headers)}; keep one of them.")
    if missing := [
        name for name in ("start", "hours") if not (fits[name] or (name == "hours" and fits["end"]))
    ]:
        raise InputError(
            "a list of shifts needs the columns shift, start and hours (or end), but has no "
            f"{' or '.join(missing)}; its columns are {listed(list(table.columns))}."
        )
    if table.empty:
        raise InputError("the list of shifts has no rows.")
    return {name: headers[0] for name, headers in fits.items() if headers}


def _times_of_day(column: "pd.Series") -> Floats:
    """Seconds after midnight; NaN for a cell with a date."""
    parts = parts_of(column, "start")[0]
    return np.where(np.isfinite([parts.day, parts.first, parts.weekday]).any(axis=0), np.nan, parts.clock)


def _seconds(cells: Cells, unit: float) -> Floats:
    """A bare number counts `unit` seconds, and 7:30 is hours and minutes."""
    scale = cells.spread(np.array([60.0 if text.count(":") == 1 else 1.0 for text in cells.texts]))
    bare = bare_numbers(cells)
    return np.where(np.isnan(bare), written_durations(cells) * scale, bare * unit).round()
