"""One column as parts of a date and time."""

import re
from dataclasses import dataclass, fields
from typing import Any

import numpy as np
import pandas as pd

from planner.reading.tables.calendar_words import month_named
from planner.reading.tables.cells import Cells, Floats, Mask, Raw
from planner.reading.tables.numbers import POINT, numbers_in
from planner.reading.tables.time_shapes import TimeLayout, layout_of, respelt

HOUR, DAY = 3600, 86400.0
_ZEROS = str.maketrans("123456789", "000000000")
_EXCEL_1970 = 25569
_STAND_IN_DATES = (1899_12_30, 1899_12_31, 1900_01_01)  # what databases put before a time of day
_CLOCK_ROLES = ("time", "interval", "hour", "start", "end")
_NUMBER = re.compile(r"0*[.,]?0*")
_GROUPED = re.compile(r"00?0?(?:[,.' ]000)+")  # a year or a serial with a thousands separator: 2,024
_GROUPED_ROLES = ("year", "month", "day", "date")
_WHOLE_PARTS = {"year": (0, 2200), "month": (1, 12), "minute": (0, 59), "week": (0, 5000), "day": (0, 9999)}


@dataclass
class Parts:
    """Each is NaN where a cell does not give it."""

    year: Floats
    month: Floats
    day: Floats
    first: Floats  # the day and month, in an order that is still open
    other: Floats
    dotted: Floats  # 1 where those two were written with a point
    week: Floats
    weekday: Floats  # 0 for Monday
    minute: Floats  # from a column of its own
    clock: Floats  # seconds after midnight
    end: Floats  # the same, for the end of a range
    offset: Floats  # seconds ahead of UTC

    @classmethod
    def none(cls, size: int) -> "Parts":
        return cls(*np.full((len(fields(cls)), size), np.nan))

    @property
    def known(self) -> Mask:
        """The rows that give anything."""
        known: Mask = ~np.logical_and.reduce([np.isnan(values) for values in vars(self).values()])
        return known

    def gives(self, *names: str) -> bool:
        """Whether most of the rows that give anything give one of these parts."""
        given = ~np.logical_and.reduce([np.isnan(getattr(self, name)) for name in names])
        return bool(given.any() and 2 * given.sum() >= self.known.sum())

    def day_and_month(self, day_first: bool) -> tuple[Floats, Floats]:
        """With the order that is still open taken this way."""
        day, month = (self.first, self.other) if day_first else (self.other, self.first)
        is_open = ~np.isnan(self.first)
        return np.where(is_open, day, self.day), np.where(is_open, month, self.month)

    def set_moments(self, rows: Mask | slice, seconds: Floats) -> None:
        """From seconds since 1970 on the wall clock."""
        days = (seconds // DAY).astype(np.int64).astype("datetime64[D]")
        months = days.astype("datetime64[M]")
        self.year[rows], self.month[rows] = np.divmod(months.astype(np.int64), 12)
        self.year[rows] += 1970
        self.month[rows] += 1
        self.day[rows] = (days - months).astype(np.int64) + 1
        self.clock[rows] = seconds % DAY


def parts_of(column: Raw, role: str) -> tuple[Parts, Mask]:
    """A column's parts, and its blank cells. `role`, a name in `TIMES`, says what a bare number is."""
    if isinstance(column, pd.Series) and isinstance(column.dtype, pd.PeriodDtype):
        column = column.dt.start_time
    if isinstance(column, pd.Series) and column.dtype.kind == "M":
        return _of_datetimes(column), column.isna().to_numpy()
    cells = Cells.of(column)
    parts, bare = Parts.none(len(column)), cells.numbers
    if cells.texts:
        by_text, numbers = _of_texts(respelt(cells.texts), role)
        parts = Parts(*map(cells.spread, vars(by_text).values()))
        _refuse_past_midnight(parts.clock, cells.timed)
        bare = np.where(cells.codes < 0, bare, cells.spread(numbers))
    if np.isfinite(bare).any():
        _add_numbers(parts, np.where(np.isfinite(bare), bare, np.nan), role)
    return parts, cells.blank


def holds(cells: Raw, what: str) -> Mask:
    """Which cells are a `day` (a date or a weekday) or a `time` of day."""
    parts, _ = parts_of(cells, "date" if what == "day" else "time")
    is_day: Mask = ~(np.isnan(parts.day) & np.isnan(parts.first) & np.isnan(parts.weekday))
    return is_day & ~(parts.clock > 0) if what == "day" else ~is_day & ~np.isnan(parts.clock)


def _refuse_past_midnight(clock: Floats, timed: Mask) -> None:
    """24:30 is a typing error, unless it is a time cell, or the night runs on from 24:00 hour by hour."""
    if (clock > DAY).any():
        late = np.unique(clock[clock >= DAY])
        run = late[np.cumsum(np.diff(late, prepend=DAY - 3600) > 3600) == 0]
        clock[(clock > run.max(initial=DAY)) & ~timed] = np.nan


def _of_datetimes(column: "pd.Series[Any]") -> Parts:
    parts, rows = Parts.none(len(column)), column.notna().to_numpy()
    moments = pd.DatetimeIndex(column[rows])
    wall = np.round(moments.tz_localize(None).to_numpy("datetime64[ms]").astype(np.int64) / 1000)
    if len(wall) and moments.year.max() <= 1900:  # a time of day on a stand-in date
        parts.clock[rows] = wall % DAY
        return parts
    parts.set_moments(rows, wall)
    if moments.tz is not None:
        parts.offset[rows] = (moments.tz_localize(None) - moments.tz_convert(None)).total_seconds()
    return parts


def _of_texts(texts: list[str], role: str) -> tuple[Parts, Floats]:
    """The parts of the texts that are dates or times, and the value of those that are numbers."""
    parts, numbers, written = Parts.none(len(texts)), np.full(len(texts), np.nan), np.array(texts, object)
    codes, shapes = pd.factorize(np.array("\n".join(texts).translate(_ZEROS).split("\n"), object))
    order = np.argsort(codes, kind="stable")
    for shape, rows in zip(shapes, np.split(order, np.bincount(codes).cumsum()[:-1]), strict=True):
        if len(shape) > 80:
            continue
        if role == "month" and (month := month_named(shape.rstrip("."))):
            parts.month[rows] = month
        elif role in _GROUPED_ROLES and _GROUPED.fullmatch(shape):
            numbers[rows] = [float(re.sub(r"\D", "", text)) for text in written[rows]]
        elif _NUMBER.fullmatch(shape) and (role, shape) != ("date", "00.00"):
            numbers[rows] = numbers_in([text.replace(",", ".") for text in written[rows]], POINT)
        elif layout := layout_of(shape, role in _CLOCK_ROLES):
            letters = np.frombuffer("".join(written[rows]).encode("ascii", "replace"), np.uint8)
            for name, values in _picked(layout, letters.reshape(len(rows), -1)).items():
                getattr(parts, name)[rows] = values
    stand_in = np.isin(10_000 * parts.year + 100 * parts.month + parts.day, _STAND_IN_DATES)
    parts.year[stand_in] = parts.month[stand_in] = parts.day[stand_in] = np.nan
    return parts, numbers


def _picked(layout: TimeLayout, letters: Any) -> dict[str, Any]:
    """The parts of texts of one shape, from their letters in rows."""
    found: dict[str, Any] = dict(layout.fixed)
    for name, (start, stop) in layout.spans.items():
        places = 10.0 ** np.arange(stop - start)[::-1]
        found[name] = ((letters[:, start:stop] - ord("0")) * places).sum(axis=1)
        if name.endswith("fraction"):
            found[name] /= 10.0 ** (stop - start)
    if "end_hour" in found:
        found["end"] = _clock(found, "end_")
    if "hour" in found:
        if "end_half" in found and "half" not in found:  # 11:30-12:00 PM
            found["half"] = found["end_half"]
            found["half"] = np.where(_clock(found, "") > found["end"], 12 - found["half"], found["half"])
        found["clock"] = _clock(found, "")
    if "sign" in found:
        ahead = 3600 * found.get("zone_hour", 0) + 60 * found.get("zone_minute", 0)
        found["offset"] = found["sign"] * ahead
    if "end_or_zone" in found and np.median((found["end"] - found["clock"]) % DAY) > 2 * 3600:
        found["offset"] = -found.pop("end")  # 2026-03-02 08:00-05:00
    return {each.name: found[each.name] for each in fields(Parts) if each.name in found.keys() - {"minute"}}


def _clock(found: dict[str, Any], tag: str) -> Any:
    hour, minute, second = found[f"{tag}hour"], found.get(f"{tag}minute", 0), found.get(f"{tag}second", 0)
    if (half := found.get(f"{tag}half")) is not None:
        hour = np.where(hour <= 12, hour % 12 + half, np.where(half, hour, np.nan))
    seconds = np.round(3600 * hour + 60 * minute + second + found.get(f"{tag}fraction", 0))
    return np.where((minute < 60) & (second < 60), seconds, np.nan)


def _add_numbers(parts: Parts, numbers: Floats, role: str) -> None:
    is_serial = (numbers >= 20_000) & (numbers < 80_000)
    role = "day" if role == "weekday" else role  # which day is 1 differs, so they are only counted
    if role == "year":  # 2.024, already taken for a decimal
        is_grouped = (numbers > 1.9) & (numbers < 2.2) & (numbers != 2)
        numbers = np.where(is_grouped, np.round(numbers * 1000, 6), numbers)
    if role in _WHOLE_PARTS:
        low, high = _WHOLE_PARTS[role]
        rows = (numbers >= low) & (numbers <= high) & (numbers % 1 == 0)
        getattr(parts, role)[rows] = numbers[rows]
    elif role in _CLOCK_ROLES and (rows := (numbers >= 0) & (numbers <= 2400)).any():
        parts.clock[rows] = _clock_of_numbers(numbers[rows], role)
    if role in _WHOLE_PARTS and role != "day":
        return
    seconds = np.round((numbers[is_serial] - _EXCEL_1970) * DAY)
    minutes = np.round(seconds / 60) * 60  # a serial saved with few decimals is some seconds out
    parts.set_moments(is_serial, minutes if (np.abs(seconds - minutes) <= 5).all() else seconds)
    for scale in (1, 1000):  # seconds or milliseconds since 1970
        rows = (numbers >= 9e8 * scale) & (numbers < 4e9 * scale)
        parts.set_moments(rows, np.round(numbers[rows] / scale))
    for digits in (0, 2, 4, 6):  # 20260302, with 08, 0830 or 083000 after it
        date, time = np.divmod(numbers, 10**digits)
        rows = (date >= 19_000_101) & (date < 22_000_000)
        if digits == 2 and ((time > 24) | (date % 100 > 31) | (date % 10_000 > 1231))[rows].any():
            continue  # seconds since 1970
        date, time = date[rows], time[rows] * 10 ** (6 - digits)
        parts.year[rows], parts.month[rows], parts.day[rows] = date // 10_000, date // 100 % 100, date % 100
        parts.clock[rows] = 3600 * (time // 10_000) + 60 * (time // 100 % 100) + time % 100


def _clock_of_numbers(numbers: Floats, role: str) -> Floats:
    """Fractions of a day, hours, 8.30 or 830. The numbers 1, 2, 3 under `Interval` only count the rows."""
    whole = bool((numbers % 1 == 0).all())
    if not whole and numbers.max() <= 1 and role != "hour":
        return np.round(numbers * 1440) * 60 if len(numbers) < 2 or _on_minutes(numbers) else numbers * DAY
    if whole and np.median(numbers) > 24 and numbers.max() >= 100 and (numbers % 100 % 5 == 0).all():
        return np.where(numbers % 100 < 60, 3600 * (numbers // 100) + 60 * (numbers % 100), np.nan)
    hundredths = np.round(numbers % 1 * 100, 6)
    if (whole and role == "interval") or (numbers > 24).mean() > 0.1:
        return np.full(len(numbers), np.nan)
    if np.isin(hundredths, np.arange(0, 60, 5)).all() and not np.isin(hundredths, (0, 25, 50)).all():
        return np.where(numbers <= 24, 3600 * (numbers // 1) + 60 * hundredths, np.nan)
    return np.where(numbers <= 24, np.round(numbers * 60) * 60, np.nan)


def _on_minutes(fractions: Floats) -> bool:
    minutes = fractions * 1440
    return bool((np.abs(minutes - np.round(minutes)) <= 0.1).all())
