"""What the reports of forecast and spread share: both results are calls by interval."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from functools import cached_property

import numpy as np
import pandas as pd

from planner.errors import InputError
from planner.jobs.shifts.shift import clock
from planner.reading.tables.interpret import timeline
from planner.reading.tables.reading import Calendar, Timeline
from planner.report.chart import Chart, Series
from planner.report.clock import Clock
from planner.report.content import Figure, HeatMap, Report, TableSheet
from planner.settings.results import Shown
from planner.wording import counted

_FORMATS = {"calls": "#,##0.0", "handle_time": "#,##0", "forecast_uncertainty": "0.0%"}
_NUMBERS = ["calls", "handle_time", "forecast_uncertainty", "calls_low", "calls_high"]
_MOST_POINTS = 700  # of a chart
_MOST_TIMES = 96  # across a heat map


class CallsReport(Report):
    data_sheet = "Forecast"

    @cached_property
    def rows(self) -> pd.DataFrame:
        """With times and every column of numbers; empty if the user has dropped what is needed."""
        rows = self.table.loc[:, ~self.table.columns.duplicated()].reset_index(drop=True)
        rows.attrs = {}
        numbers: pd.DataFrame = rows.reindex(columns=_NUMBERS).apply(pd.to_numeric, errors="coerce")
        starts = None
        with suppress(InputError, KeyError):
            starts = timeline(rows[["start", *rows.columns.intersection(["group"])]]).start
        rows = numbers.assign(start=np.datetime64("NaT", "s") if starts is None else starts)
        return rows.dropna(subset=["start", "calls"])

    @cached_property
    def by_start(self) -> pd.DataFrame:
        """All groups together."""
        return self.rows.groupby("start")[["calls", "calls_low", "calls_high"]].sum(min_count=1)

    @cached_property
    def by_day(self) -> "pd.Series[float]":
        return self.by_start["calls"].resample("D").sum(min_count=1)

    @property
    def has_intervals(self) -> bool:
        return len(self.by_start) > self.by_day.count()

    def days_in_words(self, days: Iterable[pd.Timestamp], *, year: bool = False) -> list[str]:
        starts = pd.DatetimeIndex(list(days)).to_numpy("M8[s]")
        times = Timeline(np.zeros(len(starts), np.intp), ("",), starts, Calendar(self.run.calendar))
        named = Clock(times, np.zeros(len(starts)))
        return [named.day(row, year=year) for row in range(len(starts))]

    def starts_in_words(self, starts: Iterable[pd.Timestamp]) -> list[str]:
        starts = list(starts)
        return [f"{day} {start:%H:%M}" for day, start in zip(self.days_in_words(starts), starts, strict=True)]

    def volume_figures(self) -> Iterator[Figure]:
        rows, days = self.rows, self.by_day
        first, last, busiest = self.days_in_words([days.index[0], days.index[-1], days.idxmax()], year=True)  # type: ignore[list-item]
        yield Figure(
            "Calls", rows["calls"].sum(), remark=f"{first} to {last}; {counted(days.count(), 'open day')}"
        )
        yield Figure("Busiest day", days.max(), remark=busiest)
        if self.has_intervals:
            calls = self.by_start["calls"]
            yield Figure("Busiest interval", calls.max(), remark=self.starts_in_words([calls.idxmax()])[0])  # type: ignore[list-item]
        if (timed := rows["calls"][rows["handle_time"].notna()].sum()) > 0:
            yield Figure(
                "Mean handle time", (rows["calls"] * rows["handle_time"]).sum() / timed, Shown.SECONDS
            )

    def interval_chart(self, *series: Series) -> Chart:
        """Of the first week. The series go row by row with `by_start`."""
        starts = self.by_start.index
        count = min(int(starts.searchsorted(starts[0].normalize() + pd.Timedelta(days=7))), _MOST_POINTS)
        shown = [each.changed(lambda values: values[:count]) for each in series]
        times = self.starts_in_words(starts[:count])
        return Chart("The first days, by interval", times, shown, "Calls", "#,##0")

    def sheets(self) -> Iterator[TableSheet | HeatMap]:
        has_groups = "group" in self.table
        yield TableSheet(self.data_sheet, self.table, 1 + has_groups, _FORMATS)
        if len(self.rows) and self.has_intervals:
            starts = pd.DatetimeIndex(self.by_start.index)
            times = 3600 * starts.hour + 60 * starts.minute
            grid = self.by_start["calls"].groupby([starts.normalize(), times]).sum().unstack()
            if grid.shape[1] <= _MOST_TIMES:
                grid = grid.rename(columns=clock).set_axis(self.days_in_words(grid.index, year=True))
                yield HeatMap("Heat map", "Calls", grid, subtitle="All groups together." * has_groups)

    def troubles(self) -> list[str]:
        left_out = self.run.details.get("left_out")
        return ["A part of the input was left out; see the warnings."] if left_out else []
