"""The report of staff."""

from collections.abc import Iterator

import numpy as np

from planner.jobs.staff.full_time import fte_by_week_or_month, fte_figures
from planner.report import time_charts, uncertainty
from planner.report.answers import callers_get, deciding_defaults
from planner.report.chart import GREY, ORANGE, Chart, Mark, Series
from planner.report.content import Block, Figure, number_text
from planner.report.intervals import GroupColumn, IntervalReport
from planner.report.service import service_figures, worst_loss
from planner.report.sums import peak_figure, shown_as_total, total, total_figure
from planner.settings.results import Shown
from planner.wording import counted


class StaffReport(IntervalReport):
    title = "Staffing plan"
    data_sheet = "Plan"
    heat_map = ("required_operators", "Operators required", "#,##0")
    compared = ("loss_if_redials_ignored", "operators_without_redials")

    def own_answer(self) -> Iterator[str]:
        rows = self.rows
        required, scheduled = rows["required_operators"][0], rows["scheduled"][0]
        with_shrinkage = f", so schedule {scheduled:,.0f} people" if scheduled > required else ""
        yield f"You need {counted(required, 'operator')}{with_shrinkage}."
        yield callers_get(rows)
        yield from uncertainty.sentences(rows)
        if (plain := rows["operators_without_redials"][0]) < required:
            yield f"A formula that ignores redials would say {plain:,.0f}."
        yield deciding_defaults(rows)
        yield uncertainty.certain_sentence(rows)

    def own_figures(self) -> Iterator[Figure]:
        rows = self.rows
        yield total_figure(rows, "First attempts", rows["calls"])
        yield total_figure(rows, "Operator-hours", rows.hours("required_operators"))
        if (rows["scheduled"] > rows["required_operators"]).any():
            yield total_figure(rows, "Hours to schedule", rows.hours("scheduled"), "with shrinkage")
        yield from fte_figures(rows)
        yield peak_figure(rows, "Peak operators", "required_operators")
        short = int((rows["shortfall"] > 0).sum())
        verdict = f"too few in {counted(short, 'interval')}" if short else "enough"
        yield total_figure(
            rows, "Operator-hours missing", rows.hours("shortfall"), f"the given operators are {verdict}"
        )
        yield from service_figures(rows, "required_operators")
        yield from uncertainty.expected_on_target(rows)
        yield from uncertainty.cost_of_uncertainty(rows)
        if total(rows["loss_ratio"]) != 0:  # where nobody is lost, there is nothing to say of redials
            yield from self._cost_of_ignoring_redials()
        yield from uncertainty.certain_forecast(rows)

    def charts(self) -> list[list[Chart]]:
        rows = self.rows
        plain = Series("Operators if redials are ignored", rows["operators_without_redials"], ORANGE)
        lines = [
            *([plain] if (rows["repeat_share"] > 0).any() else []),
            Series("Operators given", rows["operators"], GREY, Mark.DASHED),
            Series("Operators required", rows["required_operators"]),
        ]
        losses = []
        if total(rows["required_operators"] - rows["operators_without_redials"]) > 0:
            losses = [Series("If redials are ignored", rows["loss_if_redials_ignored"], ORANGE)]
        return [
            time_charts.operators(rows, lines),
            time_charts.service_level(rows),
            time_charts.loss(rows, losses),
            time_charts.backlog(rows),
        ]

    def group_columns(self) -> list[GroupColumn]:
        rows = self.rows
        return [
            GroupColumn("Operator-hours", rows.hours("required_operators")),
            GroupColumn("If redials are ignored", rows.hours("operators_without_redials")),
            GroupColumn("Peak operators", rows["required_operators"], is_peak=True),
            GroupColumn("First attempts", rows["calls"]),
            GroupColumn("Worst loss", rows["loss_ratio"], Shown.SHARE, is_peak=True),
        ]

    def own_details(self) -> Iterator[Block]:
        return fte_by_week_or_month(self.rows)

    def _cost_of_ignoring_redials(self) -> Iterator[Figure]:
        rows = self.rows
        hours = rows.hours("operators_without_redials")
        missing = rows.hours("required_operators") - hours
        short, lack = int((missing > 0).sum()), total(missing[missing > 0])
        if short:
            remark = f"{number_text(lack, shown_as_total(lack))} too few, in {counted(short, 'interval')}"
        elif self.run.is_default("redial_first") and self.run.is_default("redial_abandoned"):
            remark = "this plan ignores them too: redial_first is not set"
        else:
            remark = "no interval would be short"
        yield total_figure(
            rows, "Operator-hours if redials are ignored", np.where(np.isnan(missing), np.nan, hours), remark
        )
        if short:
            yield worst_loss(rows, "Worst loss if redials are ignored", *self.compared)
