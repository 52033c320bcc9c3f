"""The report of fit, whose workbook staff takes as it is."""

import itertools
import math
from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property

import numpy as np
import pandas as pd

from planner.jobs.fit.behaviour import FITTED
from planner.jobs.fit.estimates import Estimate
from planner.jobs.fit.findings import INTERVALS, Findings
from planner.report.chart import BLUE, ORANGE, Chart, Mark, Series
from planner.report.content import Block, Heading, Notes, Report, ReportSheet, TableSheet
from planner.report.figure import Figure, number_text
from planner.settings.definitions import SETTINGS, Kind
from planner.settings.results import Shown
from planner.settings.run import Run
from planner.wording import counted, spoken

COLUMNS = ("setting", "value", "low", "high", "observations")
_MOST_GROUPS = 12  # on the summary
_FORMATS = {"value": "#,##0.000", "low": "#,##0.000", "high": "#,##0.000", "observations": "#,##0"}
_HOW_TO_READ = (
    "The range beside each figure is its 95% interval.",
    "Answered callers ring again for reasons of their own, and so do some of those who failed: the nearer "
    "that share is to the redial chances, the less of them is really redialling.",
    f"To plan, run staff on this workbook: it reads the sheets {INTERVALS} and Settings.",
)


class FitReport(Report):
    title = "How callers behave"
    data_sheet = INTERVALS
    figures_add_to_table = True

    @cached_property
    def findings(self) -> Findings:
        return Findings(**self.run.details)

    def figures(self) -> Iterator[Figure | Heading]:
        yield from _traffic_figures(self.findings, self.tables[INTERVALS])
        groups = _figures_by_group(self.table, self.findings)
        for group, figures in list(groups.items())[:_MOST_GROUPS]:
            yield Heading(f"Fitted settings: {group}" if group else "Fitted settings")
            yield from figures
        yield Figure("give_up_time", "never", remark="not measurable: the redial chances already include it")
        if len(groups) > _MOST_GROUPS:
            yield Figure("Groups", len(groups), remark="the table of settings has them all")

    def details(self) -> Iterator[Block]:
        if self.findings.delay_edges:
            yield _delay_chart(self.findings)
        yield from (Heading("How to read this"), Notes(_HOW_TO_READ))

    def sheets(self) -> Iterator[ReportSheet]:
        intervals = self.tables[INTERVALS]
        yield TableSheet("Fit", self.table, formats=_FORMATS)
        yield TableSheet(INTERVALS, intervals, labels=1 + ("group" in intervals))

    def troubles(self) -> list[str]:
        count = self.findings.bad_rows
        return [f"{counted(count, 'row')} of the log had a bad cell; see the warnings."] if count else []

    def handed_on(self) -> tuple[pd.DataFrame, Run]:
        return self.tables[INTERVALS], replace(self.run, command="fitted_intervals", readings=(), details={})


def _shown_as(setting: str) -> Shown:
    return Shown.SHARE if SETTINGS[setting].kind is Kind.SHARE else Shown.SECONDS


def _traffic_figures(findings: Findings, intervals: pd.DataFrame) -> list[Figure]:
    total = {name: int(intervals[name].sum()) for name in ("answered", "abandoned", "blocked")}
    primary = float(intervals["primary_calls"].sum())
    outcomes = ", ".join(f"{count:,} {name}" for name, count in total.items())
    redials = f"{1 - primary / findings.attempts:.1%} of attempts are redials"
    return [
        Figure("Attempts", findings.attempts, remark=outcomes),
        Figure("First attempts", primary, remark=redials),
        Figure("Unknown callers", findings.unknown / findings.attempts, Shown.SHARE, "of attempts"),
    ]


def _figures_by_group(table: pd.DataFrame, findings: Findings) -> dict[str, list[Figure]]:
    """Each group's settings and the check on them; none if the user has dropped a column that they need."""
    if not {*COLUMNS, *(() if "" in findings.remarks else ("group",))} <= set(table.columns):
        return {}
    figures: dict[str, list[Figure]] = {}
    for row in table.to_dict("records"):
        group, name = row.get("group", ""), row["setting"]
        if name in FITTED and group in findings.remarks:
            estimate = Estimate(*(row[column] for column in COLUMNS[1:]))
            figure = _figure(name, estimate, _shown_as(name), findings.remarks[group][name])
            figures.setdefault(group, []).append(figure)
    return {group: [*each, *_check(findings, group)] for group, each in figures.items()}


def _check(findings: Findings, group: str) -> list[Figure]:
    again = findings.rings_again(group)
    remark = f"within {spoken(findings.redial_window)}, from {counted(again.observations, 'answered call')}"
    return [_figure("Answered callers who ring again", again, Shown.SHARE, remark)] if again.exists else []


def _figure(label: str, estimate: Estimate, shown: Shown, remark: str) -> Figure:
    if not math.isnan(estimate.low):
        remark = f"{number_text(estimate.low, shown)} to {number_text(estimate.high, shown)}; {remark}"
    return Figure(label, estimate.value, shown, remark)


def _delay_chart(findings: Findings) -> Chart:
    in_minutes = findings.delay_edges[1] >= 60
    edges = np.array(findings.delay_edges) / (60 if in_minutes else 1)
    bins = [f"{low:g}–{high:g}" for low, high in itertools.pairwise(edges)]
    return Chart(
        "Time from a failed attempt to the redial",
        [*bins, "later"],
        [
            Series("Seen in the log", findings.delays_seen, BLUE, Mark.COLUMN),
            Series("Exponential, as the model assumes", findings.delays_assumed, ORANGE),
        ],
        "Share of redials",
        "0%",
        category_title="Minutes" if in_minutes else "Seconds",
        label_every=2,
    )
