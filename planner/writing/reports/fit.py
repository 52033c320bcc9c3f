"""The workbook of fit, which staff takes as it is."""

import itertools

import numpy as np
import pandas as pd

from planner.jobs.fit.findings import Findings
from planner.report.fit import figures_by_group, traffic_figures
from planner.settings.run import Run
from planner.writing.xlsx import styles
from planner.writing.xlsx.book import Book
from planner.writing.xlsx.charts import Chart, Mark, Series
from planner.writing.xlsx.page import Page
from planner.writing.xlsx.table_sheet import ColumnLook, add_table, own_look
from planner.writing.xlsx.used_settings import add_used_settings

_DATA_SHEET = "Intervals"
_MOST_GROUPS = 12  # on the summary
_FORMATS = {"value": "#,##0.000", "low": "#,##0.000", "high": "#,##0.000", "observations": "#,##0"}
_HOW_TO_READ = (
    "The range beside each figure is its 95% interval.",
    "Answered callers ring again for reasons of their own, and so do some of those who failed: the nearer "
    "that share is to the redial chances, the less of them is really redialling.",
    "A log cannot tell give_up_time from the redial chances, which already include it. Leave it at never.",
    f"To plan, run planner staff on this workbook: it reads the sheets {_DATA_SHEET} and Settings.",
)


def add_report(book: Book, table: pd.DataFrame, run: Run) -> None:
    findings = Findings(**run.details)
    intervals = findings.intervals()
    _add_summary(book, table, run, findings)
    looks = [
        ColumnLook(name, _FORMATS[name]) if name in _FORMATS else own_look(table[name])
        for name in table.columns
    ]
    add_table(book, "Fit", table, looks)
    add_table(book, _DATA_SHEET, intervals, labels=1 + ("group" in intervals))
    add_used_settings(book, run, _DATA_SHEET)


def _add_summary(book: Book, table: pd.DataFrame, run: Run, findings: Findings) -> None:
    page = Page(book, "How callers behave", run.source)
    page.figures(traffic_figures(findings))
    groups = figures_by_group(table, findings)
    for group, figures in list(groups.items())[:_MOST_GROUPS]:
        page.heading(f"Fitted settings: {group}" if group else "Fitted settings")
        page.figures(figures)
    if len(groups) > _MOST_GROUPS:
        page.notes([f"The sheet Fit has all {len(groups):,} groups."], styles.QUIET)
    page.warnings(run.warnings)
    if findings.delay_edges:
        page.chart(_delay_chart(findings))
    page.heading("How to read this")
    page.notes(_HOW_TO_READ)
    page.heading("How the log was read")
    page.notes(run.readings, styles.QUIET)


def _delay_chart(findings: Findings) -> Chart:
    in_minutes = findings.delay_edges[1] >= 60
    edges = np.array(findings.delay_edges) / (60 if in_minutes else 1)
    bins = [f"{low:g}–{high:g}" for low, high in itertools.pairwise(edges)]
    return Chart(
        "Time from a failed attempt to the redial",
        [*bins, "later"],
        [
            Series("Seen in the log", findings.delays_seen, styles.BLUE, Mark.COLUMN),
            Series("Exponential, as the model assumes", findings.delays_assumed, styles.ORANGE),
        ],
        "Share of redials",
        "0%",
        category_title="Minutes" if in_minutes else "Seconds",
        label_every=2,
    )
