"""The cover that a result of shifts or roster gives, as a report."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pandas as pd

from planner.jobs.shifts.coverage import COVERAGE
from planner.report import time_charts
from planner.report.chart import LIGHT_BLUE, RED, Chart, Mark, Series
from planner.report.clock import Clock
from planner.report.content import (
    NO_VALUE,
    Block,
    Figure,
    Heading,
    Notes,
    Report,
    ReportSheet,
    ResultSheet,
    SmallTable,
    TableSheet,
    Tone,
)
from planner.report.intervals import MOST_GROUPS
from planner.report.periods import period_figures, period_sheets
from planner.report.rows import INPUTS, Numbers, ResultRows
from planner.report.service import service_figures
from planner.report.views import views
from planner.settings.results import OK, Shown
from planner.settings.run import Run
from planner.wording import counted

_MOST_TROUBLES = 20


@dataclass(frozen=True)
class Cover:
    """The Coverage table."""

    table: pd.DataFrame
    clock: Clock

    def __getitem__(self, name: str) -> Numbers:
        return self.table[name].to_numpy(np.float64, na_value=np.nan)

    def hours(self, name: str) -> Numbers:
        return np.nan_to_num(self[name] * self.clock.minutes / 60)

    def troubles(self) -> list[tuple[str, str, str]]:
        """When, status and note of the rows that are not ok, short ones first. Like neighbours are one."""
        status, notes = (self.table[name].to_numpy(object) for name in ("status", "note"))
        rows, clock = np.flatnonzero(status != OK), self.clock
        kinds = np.where(self["uncovered"] > 0, self["uncovered"], -1 - np.arange(len(status)))
        follows_on = abs(np.diff(clock.elapsed[rows]) - 60 * clock.minutes[rows[:-1]]) <= 1
        alike = follows_on & (np.diff(kinds[rows]) == 0) & (np.diff(clock.timeline.group[rows]) == 0)
        runs = np.split(rows, np.flatnonzero(~alike) + 1) if len(rows) else []
        runs.sort(key=lambda run: kinds[run[0]] < 0)
        return [(self._span(run[0], len(run)), status[run[0]], notes[run[0]]) for run in runs]

    def figures(self, paid_hours: float) -> Iterator[Figure]:
        needed = float(self.hours("scheduled").sum())
        more = paid_hours / needed - 1 if needed else 0
        against = f"{abs(more):.1%} {'more' if more > 0 else 'less'} than needed" if more else ""
        yield Figure("Paid hours", paid_hours, shown_as(paid_hours), against)
        yield Figure("Needed hours", needed, shown_as(needed))
        if breaks := float(self.hours("on_break").sum()):
            yield Figure("Hours on a break", breaks, shown_as(breaks))
        uncovered, short = float(self.hours("uncovered").sum()), int((self["uncovered"] > 0).sum())
        where = f"in {counted(short, 'interval')}" if short else ""
        yield Figure("Uncovered hours", uncovered, shown_as(uncovered), where, alarming=bool(short))
        if unknown := int(np.isnan(self["scheduled"]).sum()):
            yield Figure("Rows with an unknown need", unknown, remark="not planned for", alarming=True)

    def _span(self, first: int, intervals: int) -> str:
        return self.clock.row_name(first) + (f", for {intervals:,} intervals" if intervals > 1 else "")


class CoverReport(Report):
    """What the reports of shifts and of a roster share: cover against need, and the service that it gives."""

    data_sheet = COVERAGE

    @cached_property
    def service(self) -> ResultRows:
        """With no measures where the plan had no calls."""
        return ResultRows(self.tables[COVERAGE], self.run, self.tables[INPUTS])

    @property
    def cover(self) -> Cover:
        return Cover(self.service.table, self.service.clock)

    def subtitle(self) -> str:
        carried = "service with the backlog carried over" if self.run.carry_over else ""
        return "  ·  ".join(filter(None, [self.run.source, carried]))

    def service_figures(self) -> Iterator[Figure]:
        yield from (each for each in service_figures(self.service) if each.value_text != NO_VALUE)
        yield from period_figures(self.tables)

    def details(self) -> Iterator[Block]:
        cover, rows = self.cover, self.service
        yield from _cover_charts(cover)
        yield from (
            *time_charts.loss(rows),
            *time_charts.backlog(rows)[:1],
            *time_charts.service_level(rows)[:1],
        )
        if cover.clock.has_groups:
            yield from _by_group(cover)
        if troubles := cover.troubles():
            yield Heading("Intervals in trouble")
            columns = [("When", Shown.TEXT), ("Status", Shown.TEXT), ("Why", Shown.TEXT)]
            yield SmallTable(columns, troubles[:_MOST_TROUBLES])
        if len(troubles) > _MOST_TROUBLES:
            yield Notes(["There are more: filter the sheet Coverage by Status."], Tone.MUTED)

    def sheets(self) -> Iterator[ReportSheet]:
        coverage = self.cover.table
        yield ResultSheet(COVERAGE, coverage, inputs=list(coverage.columns).index("on_shift"))
        yield from period_sheets(self.tables)

    def table_sheet(self, name: str, table: pd.DataFrame, labels: int = 1) -> TableSheet:
        """Without a column of groups if there are none."""
        is_blank = "group" not in self.cover.table and "group" in table and bool(table["group"].eq("").all())
        return TableSheet(name, table, labels=labels, hidden=["group"] if is_blank else [])

    def troubles(self) -> list[str]:
        lines = [f"  {when}: {why}" for when, _, why in self.cover.troubles()]
        if len(lines) > _MOST_TROUBLES:
            lines[_MOST_TROUBLES:] = ["  and more; a result in .xlsx has them all on the sheet Coverage."]
        return ["These intervals are not ok:", *lines] if lines else []

    def handed_on(self) -> tuple[pd.DataFrame, Run]:
        table = self.cover.table
        labels = tuple(name for name in ("group", "start") if name in table)
        command = "evaluate" if "loss_ratio" in table else "coverage"
        return table, replace(self.run, command=command, details={}, row_keys=labels)


def _cover_charts(cover: Cover) -> Iterator[Chart]:
    clock = cover.clock
    needed, uncovered = clock.together(cover["scheduled"]), clock.together(cover["uncovered"])
    series = [
        Series("Needed", needed, LIGHT_BLUE, Mark.AREA),
        Series("On shift and not on a break", clock.together(cover["on_shift"] - cover["on_break"])),
    ]
    key, word = needed, "busiest"
    if (uncovered > 0).any():
        series.append(Series("Uncovered", uncovered, RED))
        key, word = uncovered + needed / (np.nanmax(needed) + 1), "most uncovered or busiest"
    chart = Chart("Cover against need" + (", all groups" if clock.has_groups else ""), (), series, "People")
    return (view.of(chart, [key] * len(series)) for view in views(clock, key, word))


def _by_group(cover: Cover) -> Iterator[Block]:
    labels = {
        "on_shift": "Paid hours",
        "scheduled": "Needed hours",
        "on_break": "Hours on a break",
        "surplus": "Surplus hours",
        "uncovered": "Uncovered hours",
    }
    sums = [np.bincount(cover.clock.timeline.group, cover.hours(name)).tolist() for name in labels]
    rows = list(zip(cover.clock.group_names, *sums, strict=True))
    yield Heading("By group" if len(rows) <= MOST_GROUPS else f"The first {MOST_GROUPS:,} groups")
    yield SmallTable(
        [("Group", Shown.TEXT), *((each, Shown.NUMBER) for each in labels.values())], rows[:MOST_GROUPS]
    )


def shown_as(number: float) -> Shown:
    return Shown.WHOLE if round(number, 2).is_integer() else Shown.NUMBER
