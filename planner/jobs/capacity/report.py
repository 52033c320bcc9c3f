"""The report of capacity."""

import math
from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from planner.report import time_charts
from planner.report.answers import callers_get, deciding_defaults, operators_given
from planner.report.chart import LIGHT_BLUE, Chart, Mark, Series
from planner.report.content import Figure
from planner.report.intervals import GroupColumn, IntervalReport
from planner.report.rows import HAIR
from planner.report.service import service_figures
from planner.report.sums import total_figure, worst_figure
from planner.settings.results import Shown


class CapacityReport(IntervalReport):
    title = "The most calls that the operators can take"
    data_sheet = "Capacity"
    heat_map = ("max_calls", "Most first attempts", "#,##0")

    def own_answer(self) -> Iterator[str]:
        rows = self.rows
        most = f"{rows['max_erlangs'][0]:,.6g} erlangs"
        if rows.has("max_calls"):
            calls, minutes = math.floor((1 + HAIR) * rows["max_calls"][0]), rows["interval_minutes"][0]
            most = f"{calls:,} calls in {minutes:g} minutes ({most})"
        yield f"{operators_given(rows)} can take up to {most}."
        yield callers_get(rows)
        yield deciding_defaults(rows)

    def own_figures(self) -> Iterator[Figure]:
        rows = self.rows
        yield total_figure(rows, "Most first attempts", rows["max_calls"])
        yield worst_figure(rows, "Highest load, in erlangs", "max_erlangs", Shown.NUMBER)
        yield total_figure(rows, "Operator-hours", rows.hours("operators"))
        if rows.has("erlangs") or (rows.has("calls") and rows.has("max_calls")):
            yield total_figure(rows, "First attempts given", rows["calls"])
            over = int(self._is_over.sum())
            yield Figure("Intervals over the limit", over, alarming=bool(over))
        for each in service_figures(rows):
            yield Figure(f"{each.label}, at the limit", each.value, each.shown)

    def charts(self) -> list[list[Chart]]:
        rows = self.rows
        if not rows.has("max_calls"):
            loads = [
                Series("Load given", rows["erlangs"], LIGHT_BLUE, Mark.AREA),
                Series("Limit", rows["max_erlangs"]),
            ]
            chart = Chart("Capacity", (), loads, "Erlangs")
            return [time_charts.summed(rows.clock, chart, rows["max_erlangs"])]
        series = [
            Series("Most first attempts", rows["max_calls"]),
            Series("First attempts given", rows["calls"], LIGHT_BLUE, Mark.AREA),
        ]
        return [time_charts.counts(rows, "Capacity", series)]

    def group_columns(self) -> list[GroupColumn]:
        rows = self.rows
        return [
            GroupColumn("Most first attempts", rows["max_calls"]),
            GroupColumn("First attempts given", rows["calls"]),
            GroupColumn("Highest load, in erlangs", rows["max_erlangs"], Shown.NUMBER, is_peak=True),
            GroupColumn("Intervals over the limit", self._is_over.astype(np.float64)),
        ]

    @property
    def _is_over(self) -> NDArray[np.bool_]:
        calls, erlangs = ((1 + HAIR) * self.rows[name] for name in ("max_calls", "max_erlangs"))
        return (self.rows["calls"] > calls) | (self.rows["erlangs"] > erlangs)
