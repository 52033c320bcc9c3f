"""The calendar as the columns of a regression: each is one thing that may raise or lower a day's calls."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from enum import Enum
from functools import cached_property
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from planner.jobs.shifts.shift import weekday_of
from planner.model.centre import Flags, Floats, Whole

YEAR = 365.25
_TREND_FADES = 180  # days; so a trend adds at most half a year's growth
_QUARTER = 91


class Sort(Enum):
    """Kinds of one sort are taken to be alike until the history shows otherwise."""

    NATIONAL = "public holiday"
    REGIONAL = "holiday that only some regions keep"
    AT_WEEKEND = "holiday at a weekend"
    OWN = "special day"


class DayKind(NamedTuple):
    name: str
    sort: Sort


SpecialDays: TypeAlias = Mapping[int, DayKind]


class Effects(NamedTuple):
    """A family of columns."""

    columns: Floats | Flags
    usual_size: float  # of one effect, as a share of a day's calls, before the history is seen
    is_special: bool = False  # so rare that a forecast's range must allow for how little is known of it


@dataclass(frozen=True)
class Almanac:
    """What is known of any day, for a history that ends on `last_day`."""

    special: SpecialDays
    sunday: int  # the weekday that ends the weekend
    is_open_on_sunday: bool
    last_day: int
    length: int  # of the history, in days
    has_season: bool

    def of_sort(self, days: Whole, *sorts: Sort) -> Flags:
        return np.isin(days, [day for day, kind in self.special.items() if kind.sort in sorts])

    def weekdays(self, days: Whole) -> Whole:
        """The weekday that a day resembles: a holiday a Sunday, and a week's first working day a Monday."""
        weekdays = np.where(self._is_late_start(days), self.sunday + 1, weekday_of(days))
        return np.where(self.of_sort(days, Sort.NATIONAL) & self.is_open_on_sunday, self.sunday, weekdays) % 7

    def effects(self, days: Whole) -> list[Effects]:
        weekdays = np.eye(7)[self.weekdays(days)]
        recency = np.exp(np.minimum(days - self.last_day, 0) / _QUARTER)
        return [
            Effects(weekdays, 1.0),
            Effects(weekdays * recency[:, None], 0.02),  # the week's pattern drifts
            *self._trend(days),
            *self._month(days),
            *self._year(days),
            *self._special(days),
        ]

    def _trend(self, days: Whole) -> Iterator[Effects]:
        """Growth in a year, which may have changed in each of the last quarters."""
        lead = days - self.last_day
        time = np.where(lead > 0, -_TREND_FADES * np.expm1(-np.maximum(lead, 0) / _TREND_FADES), lead)
        yield Effects(time[:, None] / YEAR, 0.15)
        changes = np.arange(_QUARTER, min(self.length - _QUARTER / 2, 2 * YEAR), _QUARTER)
        yield Effects(np.maximum(time[:, None] + changes, 0) / YEAR, 0.15)

    def _month(self, days: Whole) -> Iterator[Effects]:
        months = days.astype("M8[D]").astype("M8[M]")
        first, following = (each.astype("M8[D]").astype(np.int64) for each in (months, months + 1))
        is_working = self._is_working(days)[:, None]
        from_first = self._working_days(first, days)[:, None] == np.arange(3)
        from_last = self._working_days(days + 1, following)[:, None] == np.arange(2)
        yield Effects(np.hstack([from_first, from_last]) & is_working, 0.04)
        yield Effects(_bumps((days - first) / (following - first), 8), 0.03)
        dates = np.column_stack([np.eye(31)[days - first], days + 1 == following])
        yield Effects(dates, 0.01)  # such as a billing day, or the last of the month

    def _year(self, days: Whole) -> Iterator[Effects]:
        new_year = (days.astype("M8[D]").astype("M8[Y]") + 1).astype("M8[D]").astype(np.int64)
        left = new_year - days
        # Christmas Eve, the days that follow Christmas, and New Year's Eve
        yield Effects(np.column_stack([left == 8, (left < 7) & (left > 1), left == 1]), 0.1)
        if self.has_season:
            angles = 2 * np.pi * days[:, None] / YEAR * np.arange(1, 3)
            yield Effects(np.hstack([np.sin(angles), np.cos(angles)]), 0.05)
            yield Effects(_bumps(days / YEAR, 26), 0.03)
            yield Effects(np.eye(12)[days.astype("M8[D]").astype("M8[M]").astype(np.int64) % 12], 0.03)

    def _special(self, days: Whole) -> Iterator[Effects]:
        kinds = list(dict.fromkeys(self.special.values()))
        codes = np.array([kinds.index(kind) for kind in self.special.values()], np.intp)
        rows = np.zeros((np.ptp(days) + 2, len(kinds)), bool)  # from the day before the first
        places = np.fromiter(self.special, np.int64) - days.min() + 1
        is_near = (places >= 0) & (places < len(rows))
        rows[places[is_near], codes[is_near]] = True
        on, after = rows[days - days.min() + 1], rows[days - days.min()]
        is_own = np.array([kind.sort is Sort.OWN for kind in kinds], bool)
        since = self._working_days_since_holiday(days)
        yield Effects(on[:, is_own], 0.4, True)
        yield Effects(self.of_sort(days, Sort.NATIONAL)[:, None], 0.3, True)
        for sort in (Sort.REGIONAL, Sort.AT_WEEKEND):
            yield Effects(self.of_sort(days, sort)[:, None], 0.1, True)
        yield Effects(on[:, ~is_own], 0.1, True)
        yield Effects(since[:, None] == (1, 2), 0.08, True)
        yield Effects(self._is_late_start(days)[:, None], 0.1, True)
        yield Effects(after, 0.04, True)

    def _is_late_start(self, days: Whole) -> Flags:
        """Whether a day is the first working day of a week that began with a holiday."""
        mondays = days - (weekday_of(days) - self.sunday - 1) % 7
        return np.asarray(
            (days > mondays) & self._is_working(days) & (self._working_days(mondays, days) == 0)
        )

    def _is_working(self, days: Whole) -> Flags:
        return np.asarray(self._working_days(days, days + 1) == 1)

    def _working_days(self, first: Whole, end: Whole) -> Whole:
        mask = [(self.sunday - weekday) % 7 > 1 for weekday in range(7)]
        return np.asarray(np.busday_count(first.astype("M8[D]"), end.astype("M8[D]"), mask, self._holidays))

    @cached_property
    def _holidays(self) -> NDArray[np.datetime64]:
        return np.array(
            sorted(day for day, kind in self.special.items() if kind.sort is Sort.NATIONAL), "M8[D]"
        )

    def _working_days_since_holiday(self, days: Whole) -> Whole:
        """1 for the first working day after a holiday, and 0 for a day that is no working day."""
        holidays = np.append(days.min() - _QUARTER, self._holidays.astype(np.int64))  # one long ago
        holidays.sort()
        latest = holidays[np.searchsorted(holidays, days) - 1]
        return self._working_days(latest + 1, days + 1) * self._is_working(days)


def _bumps(phase: Floats, count: int) -> Floats:
    """Overlapping triangles round a cycle, whose sums are the broken lines with `count` corners."""
    distance = np.abs((phase[:, None] * count - np.arange(count) + count / 2) % count - count / 2)
    return np.asarray(np.maximum(1 - distance, 0))
