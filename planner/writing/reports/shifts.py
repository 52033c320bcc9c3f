"""The workbook of shifts. No sheet is named Shifts, which a later run would take for the allowed shifts."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from planner.report.shifts import Cover
from planner.settings.results import Shown
from planner.settings.run import Run
from planner.writing.reports.intervals.charts import charts_of
from planner.writing.reports.intervals.views import views
from planner.writing.xlsx import styles
from planner.writing.xlsx.book import Book, shortened
from planner.writing.xlsx.charts import Chart, Mark, Series
from planner.writing.xlsx.heat_map import add_heat_map
from planner.writing.xlsx.page import Page
from planner.writing.xlsx.results_sheet import add_results
from planner.writing.xlsx.table_sheet import add_table
from planner.writing.xlsx.used_settings import add_used_settings

_MOST_TROUBLES = 30
_MOST_GROUPS = 1000
_MOST_DAYS_ACROSS = 31


def add_report(book: Book, table: pd.DataFrame, run: Run) -> None:
    cover = Cover.of(table)
    _add_summary(book, table, cover, run)
    has_groups = "group" in cover.table
    schedule = add_table(book, "Schedule", table, labels=2)
    if not has_groups and list(table.columns[:1]) == ["group"] and table["group"].eq("").all():
        schedule.worksheet.set_column(0, 0, None, None, {"hidden": True})
    if len(table) and {"group", "shift", "start", "end", "count"} <= set(table.columns):
        add_heat_map(book, "By day", "People on each shift, by the day it starts", _by_day(table, has_groups))
    add_results(book, "Coverage", cover.table, inputs=list(cover.table.columns).index("on_shift"))
    add_used_settings(book, run, "Coverage")


def _add_summary(book: Book, table: pd.DataFrame, cover: Cover, run: Run) -> None:
    carried = "service with the backlog carried over" if run.carry_over else ""
    page = Page(book, "Shifts", "  ·  ".join(filter(None, [run.source, carried])))
    page.figures(cover.figures())
    changed = (
        "The table was changed after the run; Summary and Coverage describe the shifts as they were made."
    )
    page.warnings([*run.warnings, *([] if cover.outcome.describes(table) else [changed])])
    for chart in _cover_charts(cover):
        page.chart(chart)
    for chart in charts_of(cover.service) if cover.service else ():
        if not chart.lines_unit:  # the cover chart has the operators already
            page.chart(chart)
    if cover.clock.has_groups:
        _add_groups(page, cover)
    if troubles := cover.troubles():
        page.heading("Intervals in trouble")
        page.table(
            [("When", Shown.TEXT), ("Status", Shown.TEXT), ("Why", Shown.TEXT)], troubles[:_MOST_TROUBLES]
        )
        if len(troubles) > _MOST_TROUBLES:
            page.notes(["There are more: filter the sheet Coverage by Status."], styles.QUIET)
    page.heading("How the input was read")
    page.notes(run.readings, styles.QUIET)


def _cover_charts(cover: Cover) -> Iterator[Chart]:
    clock = cover.clock
    needed, uncovered = clock.together(cover["scheduled"]), clock.together(cover["uncovered"])
    series = [
        Series("Needed", needed, styles.LIGHT_BLUE, Mark.AREA),
        Series("On shift and not on a break", clock.together(cover["on_shift"] - cover["on_break"])),
    ]
    key, word = needed, "busiest"
    if (uncovered > 0).any():
        series.append(Series("Uncovered", uncovered, styles.RED))
        key, word = uncovered + needed / (np.nanmax(needed) + 1), "most uncovered or busiest"
    chart = Chart("Cover against need" + (", all groups" if clock.has_groups else ""), (), series, "People")
    return (view.of(chart, [key] * len(series)) for view in views(clock, key, word))


def _add_groups(page: Page, cover: Cover) -> None:
    labels = {
        "on_shift": "Paid hours",
        "scheduled": "Needed hours",
        "on_break": "Hours on a break",
        "surplus": "Surplus hours",
        "uncovered": "Uncovered hours",
    }
    sums = [np.bincount(cover.clock.timeline.group, cover.hours(name)).tolist() for name in labels]
    rows = list(zip(cover.clock.group_names, *sums, strict=True))
    page.heading("By group" if len(rows) <= _MOST_GROUPS else f"The first {_MOST_GROUPS:,} groups")
    page.table(
        [("Group", Shown.TEXT), *((each, Shown.NUMBER) for each in labels.values())], rows[:_MOST_GROUPS]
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
