"""Which moments a chart shows, so that it stays readable however long the table is."""

import math
import operator
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from planner.reading.tables.reading import Calendar
from planner.report.chart import Chart, Mark
from planner.report.clock import Clock, highest_of_each
from planner.report.rows import Numbers

_MOST_MOMENTS = 700  # a week of quarter-hours
_MOST_PERIODS = 400  # a year of days
_MOST_NAMES = 40
_LABELS = 8


@dataclass(frozen=True)
class View:
    """Some of a table's moments, gathered into periods that are a chart's categories."""

    moments: NDArray[np.intp]
    periods: NDArray[np.int64]  # of each of those moments
    categories: list[str]
    scope: str = ""  # for the title, where not every moment is shown
    label_every: int = 0

    def of(self, chart: Chart, keys: Sequence[Numbers]) -> Chart:
        """Each series has a value and a key for every moment; a period shows that of its highest key."""
        chosen = [self.moments[highest_of_each(self.periods, key[self.moments])] for key in keys]
        chart = replace(
            picked(chart, chosen),
            title=f"{chart.title}: {self.scope}" if self.scope else chart.title,
            categories=self.categories,
            label_every=self.label_every,
        )
        return chart if len(self.categories) > 1 else _as_columns(chart)


def views(clock: Clock, key: Numbers, word: str) -> list[View]:
    """Every moment, if they are few. Else one for each day or week, and a close-up of the highest `key`.

    `word` describes a moment with a high key: busiest, worst.
    """
    moments = np.arange(len(clock.moments))
    if len(moments) <= _MOST_MOMENTS:
        return [_each_moment(clock, moments)]
    periods, period_name = _periods(clock)
    name = clock.day if period_name in ("day", "week") else clock.when
    labels = [name(row) for row in clock.moments[np.unique(periods, return_index=True)[1]].tolist()]
    overview = View(moments, periods, labels, f"the {word} interval of each {period_name}")
    if not clock.has_times:
        return [overview]
    return [overview, _close_up(clock, int(np.argmax(np.nan_to_num(key, nan=-np.inf))), word)]


def picked(chart: Chart, positions: Sequence[NDArray[np.intp]]) -> Chart:
    """The chart with the values of each series at its own positions."""
    pairs = zip(chart.series, positions, strict=True)
    return replace(chart, series=[each.changed(operator.itemgetter(at)) for each, at in pairs])


def _as_columns(chart: Chart) -> Chart:
    """For a single point, which makes no line. A band is left out, as is what needs a second axis."""
    if chart.lines_unit:
        lines = [each for each in chart.series if each.mark not in (Mark.AREA, Mark.BAND)]
        chart = replace(chart, title=chart.lines_unit, series=lines, unit=chart.lines_unit)
    series = [replace(each, mark=Mark.COLUMN) for each in chart.series if each.mark is not Mark.BAND]
    return replace(chart, series=series, limits=(0, chart.limits[1]))


def _days(clock: Clock) -> NDArray[np.int64]:
    """By moment: days since a Monday."""
    return clock.start[clock.moments].astype("M8[D]").astype(np.int64) + 3


def _periods(clock: Clock) -> tuple[NDArray[np.int64], str]:
    if clock.has_times and clock.timeline.calendar in (Calendar.DATE, Calendar.NO_YEAR):
        for periods, name in ((_days(clock), "day"), (_days(clock) // 7, "week")):
            if 2 * _LABELS <= len(np.unique(periods)) <= _MOST_PERIODS:
                return periods, name
    size = math.ceil(len(clock.moments) / _MOST_PERIODS)
    return np.arange(len(clock.moments)) // size, f"run of {size:,}"


def _close_up(clock: Clock, peak: int, word: str) -> View:
    days = _days(clock)
    for periods, name, most in ((days // 7, "week", _MOST_PERIODS), (days, "day", _MOST_MOMENTS)):
        moments = np.flatnonzero(periods == periods[peak])
        if len(moments) <= most:
            day = clock.day(int(clock.moments[peak]))
            return _each_moment(clock, moments, f"the {name} of the {word} interval" + (day and f" ({day})"))
    moments = np.arange(max(peak - _MOST_PERIODS // 2, 0), min(peak + _MOST_PERIODS // 2, len(days)))
    return _each_moment(clock, moments, f"around the {word} interval")


def _each_moment(clock: Clock, moments: NDArray[np.intp], scope: str = "") -> View:
    rows = clock.moments[moments].tolist()
    labels, every = _time_labels(clock, rows) if clock.has_times else _row_labels(clock, rows)
    return View(moments, moments.astype(np.int64), labels, scope, every)


def _time_labels(clock: Clock, rows: list[int]) -> tuple[list[str], int]:
    """The labels, and the step between those to show: a whole number of days if the days are alike."""
    _, day_lengths = np.unique(clock.start[rows].astype("M8[D]"), return_counts=True)
    if len(day_lengths) == 1:
        return [f"{clock.start[row].item():%H:%M}" for row in rows], 0
    whole_days = len(day_lengths) > 3 and len(set(day_lengths[:-1])) == 1
    every = int(day_lengths[0]) * math.ceil(len(day_lengths) / _LABELS) if whole_days else 0
    return [clock.when(row, year=False) for row in rows], every


def _row_labels(clock: Clock, rows: list[int]) -> tuple[list[str], int]:
    if len(clock.group_names) != len(rows):
        return [clock.when(row) for row in rows], 0
    names = [clock.timeline.group_names[group] or " " for group in clock.timeline.group[rows]]
    return names, 1 if len(rows) <= _MOST_NAMES else 0
