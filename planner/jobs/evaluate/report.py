"""The report of evaluate."""

from collections.abc import Iterator

import numpy as np

from planner.report import time_charts, uncertainty
from planner.report.answers import callers_get, deciding_defaults, operators_given
from planner.report.chart import Chart, Series
from planner.report.content import Figure
from planner.report.intervals import GroupColumn, IntervalReport
from planner.report.service import service_figures
from planner.report.sums import peak_figure, total_figure
from planner.settings.results import Shown


class EvaluateReport(IntervalReport):
    title = "What the given operators deliver"
    data_sheet = "Results"
    heat_map = ("loss_ratio", "Loss ratio", "0.0%")

    def own_answer(self) -> Iterator[str]:
        yield callers_get(self.rows, f"With {operators_given(self.rows)},")
        yield from uncertainty.sentences(self.rows)
        yield deciding_defaults(self.rows)

    def own_figures(self) -> Iterator[Figure]:
        rows = self.rows
        yield total_figure(rows, "First attempts", rows["calls"])
        if (rows["repeat_share"] > 0).any():
            yield total_figure(rows, "Redials", rows["attempts"] * rows["repeat_share"])
        yield total_figure(rows, "Operator-hours", rows.hours("operators"))
        yield peak_figure(rows, "Peak operators", "operators")
        yield from service_figures(rows)
        yield from uncertainty.expected_on_target(rows)
        yield total_figure(rows, "Callers never served", rows["calls"] * rows["unserved_share"])
        if (missed := int(rows.off_target.sum())) or rows.has("loss_ratio"):
            remark = "beyond their leeway" if rows.is_judged_by_period else ""
            remark = remark or ("on average" if uncertainty.is_uncertain(rows) else "")
            yield Figure("Intervals off target", missed, remark=remark, alarming=bool(missed))

    def charts(self) -> list[list[Chart]]:
        rows = self.rows
        return [
            time_charts.loss(rows),
            time_charts.backlog(rows),
            time_charts.service_level(rows),
            time_charts.operators(rows, [Series("Operators", rows["operators"])]),
        ]

    def group_columns(self) -> list[GroupColumn]:
        rows = self.rows
        return [
            GroupColumn("First attempts", rows["calls"]),
            GroupColumn("Callers never served", rows["calls"] * rows["unserved_share"]),
            GroupColumn("Operator-hours", rows.hours("operators")),
            GroupColumn("Worst loss", rows["loss_ratio"], Shown.SHARE, is_peak=True),
            GroupColumn("Intervals off target", rows.off_target.astype(np.float64)),
        ]
