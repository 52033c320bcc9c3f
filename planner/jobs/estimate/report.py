"""The report of estimate."""

from collections.abc import Iterator

import numpy as np

from planner.report import time_charts
from planner.report.answers import deciding_defaults
from planner.report.chart import GREEN, LIGHT_BLUE, ORANGE, Chart, Mark, Series
from planner.report.content import Figure, number_text
from planner.report.intervals import CALLER_WORDS, GroupColumn, IntervalReport
from planner.report.sums import total, total_figure, worst_figure
from planner.settings.results import Shown


class EstimateReport(IntervalReport):
    title = "First attempts behind the measured traffic"
    data_sheet = "Demand"
    heat_map = ("primary_calls", "First attempts", "#,##0")
    subtitle_words = CALLER_WORDS

    def own_answer(self) -> Iterator[str]:
        first, low, high = (self.rows[f"primary_{name}"][0] for name in ("calls", "low", "high"))
        span = f" (likely {low:,.0f} to {high:,.0f})" if low < high else ""
        span = f" (at least {low:,.0f}, with no upper limit)" if np.isnan(high) and self._is_carried else span
        yield f"The real demand is about {first:,.0f} first attempts{span}."
        if repeats := round(self.rows["repeat_calls"][0]):
            yield f"Redials add {repeats:,} attempts to it."
        yield deciding_defaults(self.rows)

    def own_figures(self) -> Iterator[Figure]:
        rows = self.rows
        attempts, repeats = rows["primary_calls"] + rows["repeat_calls"], total(rows["repeat_calls"])
        low, high = (total(rows[name]) for name in ("primary_low", "primary_high"))
        span = f"{number_text(low, Shown.WHOLE)} to {number_text(high, Shown.WHOLE)}"
        if not self._is_carried:
            span = f"{span} with redial chances 0.1 higher or lower" if low < high else ""
        elif (np.isnan(rows["primary_high"]) & ~np.isnan(rows["primary_low"])).any():
            span = f"at least {number_text(low, Shown.WHOLE)}, with no upper limit"
        if self._is_carried:
            yield total_figure(rows, "Calls answered", rows["answered"])
        yield total_figure(rows, self._attempts_label, attempts)
        yield total_figure(rows, "First attempts", rows["primary_calls"], span)
        yield total_figure(rows, "Redials", rows["repeat_calls"])
        if total(attempts) > 0:
            yield Figure("Redials among the attempts", repeats / total(attempts), Shown.SHARE)
        if len(rows) > 1 and repeats > 0:
            yield worst_figure(rows, "Most redials in an interval", "repeat_calls", Shown.WHOLE)

    def charts(self) -> list[list[Chart]]:
        rows = self.rows
        series = [
            Series(self._attempts_label, rows["primary_calls"] + rows["repeat_calls"], LIGHT_BLUE, Mark.AREA),
            Series("First attempts, low", rows["primary_low"], GREEN, Mark.DASHED),
            Series("First attempts, high", rows["primary_high"], ORANGE, Mark.DASHED),
            Series("First attempts", rows["primary_calls"]),
        ]
        return [time_charts.counts(rows, "Attempts and first attempts", series)]

    def group_columns(self) -> list[GroupColumn]:
        rows = self.rows
        return [
            GroupColumn(self._attempts_label, rows["primary_calls"] + rows["repeat_calls"]),
            GroupColumn("First attempts", rows["primary_calls"]),
            GroupColumn("Low", rows["primary_low"]),
            GroupColumn("High", rows["primary_high"]),
            GroupColumn("Redials", rows["repeat_calls"]),
        ]

    @property
    def _is_carried(self) -> bool:
        return "method" in self.rows.table and bool((self.rows.table["method"] == "carried").any())

    @property
    def _attempts_label(self) -> str:
        return "Attempts, estimated" if self._is_carried else "Attempts measured"
