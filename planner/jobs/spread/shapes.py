"""How calls fall over days and intervals: as in a history, or typically."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from planner.errors import InputError
from planner.jobs.forecast.history import History, read_history
from planner.jobs.forecast.method.counts import PastCalls, ratio
from planner.jobs.forecast.method.days import Sort, SpecialDays
from planner.jobs.forecast.method.handle_time import handle_times
from planner.jobs.forecast.method.model import SEASON_DAYS, fit
from planner.jobs.forecast.remarks import special_day_cautions
from planner.jobs.forecast.special_days import special_days
from planner.jobs.result import JobRequest
from planner.jobs.shifts.shift import SUNDAY, WORKING_WEEK, weekday_of
from planner.jobs.spread.typical import typical_week
from planner.model.centre import Floats, Whole
from planner.reading.tables.periods import MINUTES_A_DAY
from planner.reading.tables.reading import Calendar, Request
from planner.report.clock import WEEKDAYS
from planner.wording import option


@dataclass(frozen=True)
class Shape:
    """By day and minute."""

    weights: Floats  # 0 where closed
    usual_day: Floats  # by minute alone, for a total that falls on a closed day
    handle_time: Floats | None
    cautions: list[str]


class Shapes:
    """Each group's shape on some days."""

    def __init__(
        self, request: JobRequest, days: Whole, like: pd.DataFrame | None, columns: Mapping[str, str]
    ) -> None:
        self.days, self.hours, self.open_days = days, request.options["open"], request.options["open_days"]
        self.week = typical_week(self.hours, self.open_days)
        self.history = None if like is None else self._history(request, like, columns)
        span = [*days[[0, -1]]]
        if self.history and self.history.dated.calendar is Calendar.DATE:
            span += [day for each in self.history.groups.values() for day in each.days[[0, -1]]]
        self.special: SpecialDays = special_days(request, int(min(span)), int(max(span)), None)

    def _history(self, request: JobRequest, table: pd.DataFrame, columns: Mapping[str, str]) -> History:
        asked = Request((), columns=columns, day_first=request.day_first, given=request.settings)
        history = read_history(table, asked, year_by=int(self.days[0]))
        has_intervals = any(each.slots > 1 for each in history.groups.values())
        if has_intervals and (self.hours or self.open_days):
            name = "open" if self.hours else "open_days"
            raise InputError(
                f"The history of {option('like')} shows the opening hours; leave out {option(name)}.",
                about=name,
            )
        if history.dated.reading.timeline.calendar is Calendar.NO_YEAR:
            history.warnings.append(
                f"The dates of {option('like')} have no year, and were taken to begin within the year before "
                "the totals. If that is wrong, so are the weekdays; add a column year."
            )
        return history

    def of(self, group: str) -> Shape:
        if self.history is None:
            return self._typical()
        groups = {name: each for name, each in self.history.groups.items() if np.nansum(each.calls)}
        if not groups:
            raise InputError(
                f"The history of {option('like')} has no calls to take a shape from.", about="like"
            )
        if group in groups or len(self.history.groups) == 1:
            return self._like(groups.get(group) or next(iter(groups.values())))
        shapes = [self._like(each) for each in groups.values()]
        weights = np.sum([each.weights for each in shapes], axis=0)
        timed = [(each.weights, each.handle_time) for each in shapes if each.handle_time is not None]
        seconds = np.sum([calls * times for calls, times in timed], axis=0)
        handle_time = ratio(seconds, np.sum([calls for calls, _ in timed], axis=0), np.nan) if timed else None
        lack = "calls for this group" if group in self.history.groups else "group of this name"
        cautions = [f"The history has no {lack}, so the shape is that of all its groups together."]
        usual_day = np.sum([each.usual_day for each in shapes], axis=0)
        return Shape(weights, usual_day, handle_time, cautions if group else [])

    def _typical(self) -> Shape:
        """A public holiday is taken for a Sunday."""
        holidays = [day for day, kind in self.special.items() if kind.sort is Sort.NATIONAL]
        unsaid = [
            f" The centre was taken to be open {words}; {option(name)} says otherwise."
            for name, words, typed in (
                ("open", "round the clock", self.hours),
                ("open_days", "every day", self.open_days),
            )
            if typed is None
        ]
        caution = (
            "The shape of the day and the week is only a typical one, and your own peaks may be higher or at "
            f"other times. Give a history with {option('like')} before you roster by it.{''.join(unsaid)}"
        )
        weekdays = np.where(np.isin(self.days, holidays), SUNDAY, weekday_of(self.days))
        return Shape(self.week[weekdays], self.week.sum(axis=0), None, [caution])

    def _like(self, counts: PastCalls) -> Shape:
        counts, cautions = _whole_week(counts)
        fitted = fit(counts, self.special, len(counts) >= SEASON_DAYS)
        expected, times = fitted.expected(self.days), handle_times(fitted)

        def by_minute(values: Floats) -> Floats:
            return np.roll(
                np.repeat(values, MINUTES_A_DAY // counts.slots, axis=1), counts.offset // 60, axis=1
            )

        weights = by_minute(expected * counts.slots / MINUTES_A_DAY)
        usual_day = by_minute(fitted.shape).sum(axis=0)
        if counts.slots == 1:
            usual_day = self.week.sum(axis=0)
            typical = self.week[weekday_of(self.days)]
            weights = expected * ratio(typical, typical.sum(axis=1, keepdims=True))
            cautions.append(
                "The history has only day totals, so the shape of the day is only a typical one, over the "
                f"hours of {option('open')}."
            )
        handle_time = None if times is None else by_minute(times.seconds[weekday_of(self.days)])
        cautions += special_day_cautions(fitted, self.days, "")
        return Shape(weights, usual_day, handle_time, cautions)


def _whole_week(counts: PastCalls) -> tuple[PastCalls, list[str]]:
    """A short history made up to a week with its mean open day, and the caution on that."""
    if len(counts) >= 7:
        return counts, []
    # A shorter history shows the shape of the day, but not that of the week.
    kept = len(counts) if len(counts) >= WORKING_WEEK else 0
    lacking = weekday_of(counts.first_day + np.arange(kept, 7))
    is_working_week = kept > 0 and lacking.max() >= SUNDAY - 1  # it lacks a day of the weekend
    is_open = np.nansum(counts.calls, axis=1) > 0
    grids: dict[str, Any] = {}
    for name in ("calls", "handle_time", "past_forecast"):
        own = getattr(counts, name)
        mean = ratio(np.nansum(own[is_open], axis=0), (~np.isnan(own[is_open])).sum(axis=0), np.nan)
        grids[name] = np.vstack([own[:kept], *[np.where(is_working_week, np.nan, mean)] * len(lacking)])
    trouble = "has under a week, so every day was given the same shape and weight"
    if kept:
        trouble = f"has no {' or '.join(WEEKDAYS[each] for each in lacking)}, so its mean day stands in"
    cautions = [] if is_working_week else [f"The history of {option('like')} {trouble}."]
    return replace(counts, unlisted=np.isnan(grids["calls"]), **grids), cautions
