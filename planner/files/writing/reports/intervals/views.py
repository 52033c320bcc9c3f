"""Which moments a chart shows, so that it stays readable however long the table is."""

import math
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from planner.files.digest.clock import Clock
from planner.files.digest.intervals import Numbers
from planner.files.writing.xlsx.charts import Chart, Mark
from planner.tables.reading import Calendar

_MOST_MOMENTS = 700  # a week of quarter-hours
_MOST_PERIODS = 400  # a year of days
_LABELS = 8


@dataclass(frozen=True)
class View:
    """Some of a table's moments, and their labels."""

    moments: NDArray[np.intp]
    categories: list[str]
    scope: str = ""  # for the title, where these are not all the moments
    label_every: int = 0

    def of(self, chart: Chart) -> Chart:
        """A chart whose series have a value for every moment, cut down to this view."""
        chart = chart.with_values(lambda values: values[self.moments], self.scope and f": {self.scope}")
        if len(self.moments) == 1:  # no line has a single point
            on_one_axis = [each for each in chart.series if not (chart.lines_unit and each.mark is Mark.AREA)]
            series = [replace(each, mark=Mark.COLUMN) for each in on_one_axis]
            chart = replace(
                chart, series=series, unit=chart.lines_unit or chart.unit, limits=(0, chart.limits[1])
            )
        return replace(chart, categories=self.categories, label_every=self.label_every)


def views(clock: Clock, key: Numbers, word: str) -> list[View]:
    """Every moment, if they are few. Else the one of each period with the highest `key`, and a close-up.

    `word` describes such a moment: busiest, worst.
    """
    moments = np.arange(len(clock.moments))
    if len(moments) <= _MOST_MOMENTS:
        return [_each_moment(clock, moments)]
    key = np.nan_to_num(key, nan=-np.inf)
    periods, period_name = _periods(clock)
    chosen = highest_of_each(periods, key)
    name = clock.day if period_name in ("day", "week") else clock.when
    labels = [name(row) for row in clock.moments[chosen].tolist()]
    overview = View(chosen, labels, f"the {word} interval of each {period_name}")
    return [overview, _close_up(clock, int(np.argmax(key)), word)] if clock.has_times else [overview]


def highest_of_each(sets: NDArray[np.int64] | NDArray[np.intp], key: Numbers) -> NDArray[np.intp]:
    """The position of the highest key in each set, in the order of the sets."""
    return pd.Series(np.nan_to_num(key, nan=-np.inf)).groupby(sets).idxmax().to_numpy(np.intp)


def _days(clock: Clock) -> NDArray[np.int64]:
    """By moment: days since a Monday."""
    return clock.start[clock.moments].astype("M8[D]").astype(np.int64) + 3


def _periods(clock: Clock) -> tuple[NDArray[np.int64], str]:
    if clock.has_times and clock.timeline.calendar in (Calendar.DATE, Calendar.NO_YEAR):
        for periods, name in ((_days(clock), "day"), (_days(clock) // 7, "week")):
            if 2 * _LABELS <= len(np.unique(periods)) <= _MOST_PERIODS:
                return periods, name
    size = math.ceil(len(clock.moments) / _MOST_PERIODS)
    return np.arange(len(clock.moments)) // size, f"{size:,} in a row"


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
    if not clock.has_times:
        is_list_of_groups = clock.has_groups and len(clock.group_names) == len(rows)
        names = [
            clock.group_names[clock.timeline.group[row]] if is_list_of_groups else clock.when(row)
            for row in rows
        ]
        return View(moments, names, label_every=int(is_list_of_groups and len(rows) <= 40))
    _, day_lengths = np.unique(_days(clock)[moments], return_counts=True)
    if len(day_lengths) == 1:
        return View(moments, [f"{clock.start[row].item():%H:%M}" for row in rows], scope)
    whole_days = len(day_lengths) > 3 and len(set(day_lengths[:-1])) == 1
    label_every = int(day_lengths[0]) * math.ceil(len(day_lengths) / _LABELS) if whole_days else 0
    return View(moments, [clock.when(row, year=False) for row in rows], scope, label_every)
