"""The report of fit, whose workbook staff takes as it is."""

import itertools
import math
from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property

import numpy as np
import pandas as pd

from planner.jobs.fit.behaviour import AVAILABILITY, CHANCES
from planner.jobs.fit.check import CHECK, as_shares
from planner.jobs.fit.check_report import check_details, check_figures
from planner.jobs.fit.estimates import Estimate
from planner.jobs.fit.findings import INTERVALS, Findings
from planner.report.chart import BLUE, ORANGE, Chart, Mark, Series
from planner.report.content import Block, Figure, Heading, Notes, Report, ReportSheet, TableSheet, number_text
from planner.settings.results import Shown
from planner.settings.run import Run
from planner.wording import column_option, command, counted, spoken

COLUMNS = ("setting", "value", "low", "high", "observations")
_MOST_GROUPS = 12  # on the summary
_FORMATS = {"value": "#,##0.000", "low": "#,##0.000", "high": "#,##0.000", "observations": "#,##0"}
_HOW_TO_READ = (
    "The range beside each figure is its 95% interval.",
    "Answered callers ring again for reasons of their own, and so do some of those who failed: the nearer "
    "that share is to the redial chances, the less of them is really redialling.",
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
        if CHECK in self.tables:
            yield from check_figures(self.tables[CHECK], self._has_blocked)
        else:
            yield Figure("The model describes this centre", "not checked", remark=self._why_unchecked)

    def details(self) -> Iterator[Block]:
        if CHECK in self.tables:
            yield from check_details(self.tables[CHECK], self._has_blocked)
        if self.findings.delay_edges:
            yield _delay_chart(self.findings)
        next_step = (
            f"To plan, give this result to {command('staff')}, which reads the sheets {INTERVALS} and "
            f"Settings. To see what the log's own operators deliver, give it to {command('evaluate')}."
        )
        yield from (Heading("How to read this"), Notes([*_HOW_TO_READ, next_step]))

    def sheets(self) -> Iterator[ReportSheet]:
        intervals = self.tables[INTERVALS]
        yield TableSheet("Fit", self.table, formats=_FORMATS)
        yield TableSheet(INTERVALS, intervals, labels=1 + ("group" in intervals))
        if CHECK in self.tables and "group" in intervals:  # the summary has all groups together
            shares = as_shares(self.tables[CHECK])
            formats = dict.fromkeys(map(str, shares.loc[:, "attempts":]), "0.0%") | {"attempts": "#,##0"}
            yield TableSheet(CHECK, shares, 2, formats)

    def troubles(self) -> list[str]:
        count = self.findings.bad_rows
        return [f"{counted(count, 'row')} of the log had a bad cell; see the warnings."] if count else []

    def handed_on(self) -> tuple[pd.DataFrame, Run]:
        return self.tables[INTERVALS], replace(self.run, command="fitted_intervals", readings=(), details={})

    @property
    def _has_blocked(self) -> bool:
        return bool(self.tables[INTERVALS]["blocked"].any())

    @property
    def _why_unchecked(self) -> str:
        if "operators_effective" in self.tables[INTERVALS]:
            return "the log is too short"
        if "operators_seen" in self.tables[INTERVALS]:
            return "see the warnings"
        return f"no column says who answered; name it with {column_option('operator')}"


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
        if name in findings.remarks.get(group, ()):
            estimate = Estimate(*(row[column] for column in COLUMNS[1:]))
            shown = Shown.SHARE if name in (*CHANCES, AVAILABILITY) else Shown.SECONDS
            figure = _figure(name, estimate, shown, findings.remarks[group][name])
            figures.setdefault(group, []).append(figure)
    for group, own in figures.items():
        if (again := findings.rings_again(group)).exists:
            answered = counted(again.observations, "answered call")
            remark = f"within {spoken(findings.redial_window)}, from {answered}"
            own.append(_figure("Answered callers who ring again", again, Shown.SHARE, remark))
    return figures


def _figure(label: str, estimate: Estimate, shown: Shown, remark: str) -> Figure:
    if not math.isnan(estimate.low):
        high = "or more" if math.isnan(estimate.high) else f"to {number_text(estimate.high, shown)}"
        remark = f"{number_text(estimate.low, shown)} {high}; {remark}"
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
