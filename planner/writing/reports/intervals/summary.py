"""The Summary sheet."""

import numpy as np
import pandas as pd

from planner.report.groups import by_group
from planner.report.headline import figures_of
from planner.report.intervals import Intervals
from planner.settings.results import OK, UNSTABLE, Shown
from planner.settings.run import Run
from planner.wording import counted
from planner.writing.reports.intervals.charts import charts_of
from planner.writing.reports.intervals.help import add_help_totals
from planner.writing.xlsx import styles
from planner.writing.xlsx.book import Book
from planner.writing.xlsx.charts import Chart, Mark, Series
from planner.writing.xlsx.page import Page

_MOST_TROUBLED_ROWS = 10
_MOST_GROUPS = 1000
_MOST_BARS = 30
_CALLERS = {"handle_time": "handle time", "redial_first": "redial chance", "patience": "patience"}
_TARGETS = {"max_loss": "loss target", "answer_target": "service level", "max_wait": "wait target"}


def add_summary(book: Book, rows: Intervals, title: str) -> None:
    page = Page(book, title, _subtitle(rows.run))
    page.figures(figures_of(rows))
    page.warnings(rows.run.warnings)
    _add_charts(page, rows)
    add_help_totals(page, rows)
    if rows.clock.has_groups:
        _add_groups(page, rows)
    _add_troubled_rows(page, rows)
    if rows.run.readings:
        page.heading("How the input was read")
        page.notes(rows.run.readings, styles.QUIET)


def _subtitle(run: Run) -> str:
    words = _CALLERS if run.command == "estimate" else _CALLERS | _TARGETS
    settings = [
        f"{words[each.name]} {each.in_words}"
        for each in run.settings
        if each.name in words and each.in_words not in ("none", "never")
    ]
    carried = f"backlog carried over, opening {run.opening}" if run.carry_over else ""
    return "  ·  ".join(filter(None, [run.source, *settings, carried]))


def _add_charts(page: Page, rows: Intervals) -> None:
    for chart in charts_of(rows):
        page.chart(chart)
    collapses = rows.collapses("loss_ratio_before") | rows.collapses("loss_if_redials_ignored")
    if (collapses | (rows.status == UNSTABLE)).any():
        page.notes(
            ["A case with no steady state has no loss ratio, so the charts leave it out."], styles.WARNING
        )


def _add_groups(page: Page, rows: Intervals) -> None:
    names, columns = rows.clock.group_names, by_group(rows)
    order = np.argsort(-columns[0].values, kind="stable")
    page.heading("By group")
    page.table(
        [("Group", Shown.TEXT), *((each.label, each.shown) for each in columns)],
        ([names[group], *(each.values[group] for each in columns)] for group in order[:_MOST_GROUPS]),
    )
    if len(names) > _MOST_GROUPS:
        page.notes([f"These are the largest {_MOST_GROUPS:,} of {len(names):,} groups."], styles.QUIET)
    shown = order[:_MOST_BARS]
    series = [
        Series(each.label, each.values[shown], colour, Mark.COLUMN)
        for each, colour in zip(columns, (styles.BLUE, styles.ORANGE), strict=False)
    ]
    title = f"{columns[0].label} by group" + (
        f": the largest {_MOST_BARS}" if len(names) > _MOST_BARS else ""
    )
    page.chart(Chart(title, [names[group] for group in shown], series, sideways=True))


def _add_troubled_rows(page: Page, rows: Intervals) -> None:
    troubled = np.flatnonzero(rows.status != OK)
    if not len(troubled):
        return
    first = troubled[:_MOST_TROUBLED_ROWS].tolist()
    notes = ["" if pd.isna(note) else str(note) for note in rows.notes.iloc[first]]
    page.heading("Rows in trouble")
    page.table(
        [("Row", Shown.TEXT), ("Status", Shown.TEXT), ("Why", Shown.TEXT)],
        [(rows.clock.row_name(row), rows.status[row], note) for row, note in zip(first, notes, strict=True)],
    )
    if rest := len(troubled) - len(first):
        page.notes([f"And {counted(rest, 'more row')}: filter the next sheet by Status."], styles.QUIET)
