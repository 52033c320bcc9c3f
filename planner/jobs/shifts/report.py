"""The report of shifts. No sheet is named Shifts, which a later run would take for the allowed shifts."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property

import numpy as np
import pandas as pd

from planner.jobs.shifts.cover import Cover
from planner.jobs.shifts.coverage import COVERAGE
from planner.report import time_charts
from planner.report.chart import LIGHT_BLUE, RED, Chart, Mark, Series
from planner.report.content import (
    Block,
    Heading,
    HeatMap,
    Notes,
    Report,
    ReportSheet,
    ResultSheet,
    SmallTable,
    TableSheet,
    Tone,
)
from planner.report.figure import Figure
from planner.report.intervals import MOST_GROUPS
from planner.report.views import views
from planner.settings.results import Shown
from planner.settings.run import Run
from planner.wording import shortened

_MOST_TROUBLES = 20
_MOST_DAYS_ACROSS = 31
_CHANGED = "The table was changed after the run; Summary and Coverage describe the shifts as they were made."


class ShiftsReport(Report):
    title = "Shifts"
    data_sheet = COVERAGE

    @cached_property
    def cover(self) -> Cover:
        return Cover.of(self.run, self.tables)

    def subtitle(self) -> str:
        carried = "service with the backlog carried over" if self.run.carry_over else ""
        return "  ·  ".join(filter(None, [self.run.source, carried]))

    def figures(self) -> Iterator[Figure]:
        return self.cover.figures()

    def details(self) -> Iterator[Block]:
        cover, rows = self.cover, self.cover.service
        if not cover.outcome.describes(self.table):
            yield Notes([_CHANGED], Tone.WARNING)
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
            yield Notes(["There are more: filter the sheet Coverage by Status."], Tone.QUIET)

    def sheets(self) -> Iterator[ReportSheet]:
        table, coverage = self.table, self.cover.table
        has_groups = "group" in coverage
        is_blank = not has_groups and "group" in table and bool(table["group"].eq("").all())
        yield TableSheet("Schedule", table, labels=2, hidden=["group"] if is_blank else [])
        if len(table) and {"group", "shift", "start", "end", "count"} <= set(table.columns):
            yield HeatMap("By day", "People on each shift, by the day it starts", _by_day(table, has_groups))
        yield ResultSheet(COVERAGE, coverage, inputs=list(coverage.columns).index("on_shift"))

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


def _by_day(table: pd.DataFrame, has_groups: bool) -> pd.DataFrame:
    """Shifts down and days across; for a long plan, the other way round."""
    table = table.reset_index(drop=True)  # the user's index may be named like a column
    (day, start), (_, end) = _day_and_time(table["start"]), _day_and_time(table["end"])
    shift = table["shift"].astype(str).map(lambda name: shortened(name, 60))
    times = pd.DataFrame({"start": start, "shift": shift, "end": end})
    # On the day that the clocks change, a shift may end at another time; the usual one names it.
    end = times.groupby(["start", "shift"])["end"].transform(lambda ends: ends.mode().iat[0])
    group = table["group"].astype(str) + ": " if has_groups else pd.Series("", table.index)
    lines = pd.DataFrame({"group": group, "day": day, "shift": start + "-" + end + " " + shift})
    days = _in_order(lines["day"], table["start"])
    counts = pd.to_numeric(table["count"], errors="coerce")
    down, across = ("shift", "day") if len(days) <= _MOST_DAYS_ACROSS else ("day", "shift")
    lines = lines.assign(day=pd.Categorical(lines["day"], days), count=counts)
    grid = lines.pivot_table("count", ["group", down], across, "sum", observed=True)
    return grid.set_axis(["".join(labels) for labels in grid.index])


def _day_and_time(
    moments: "pd.Series[str] | pd.Series[pd.Timestamp]",
) -> tuple["pd.Series[str]", "pd.Series[str]"]:
    if moments.dtype.kind != "M":
        parts = moments.astype(str).str.rpartition(" ")
        return parts[0].replace("", "People"), parts[2]
    at = pd.to_datetime(moments).dt
    day = at.day_name().str[:3] + " " + at.day.astype(str) + " " + at.month_name().str[:3]
    return day + at.strftime(" %Y") if at.year.nunique() > 1 else day, at.strftime("%H:%M")


def _in_order(days: "pd.Series[str]", starts: "pd.Series[pd.Timestamp]") -> list[str]:
    return list(dict.fromkeys(days.iloc[np.argsort(starts.to_numpy())] if starts.dtype.kind == "M" else days))
