"""The workbook of staff, evaluate, redirect and estimate."""

import pandas as pd

from planner.report.intervals import Intervals
from planner.settings.run import Run
from planner.writing.reports.intervals.heat import add_heat
from planner.writing.reports.intervals.help import add_help_sheet
from planner.writing.reports.intervals.summary import add_summary
from planner.writing.xlsx.book import Book
from planner.writing.xlsx.results_sheet import add_results
from planner.writing.xlsx.used_settings import add_used_settings

_TITLE_AND_SHEET = {
    "staff": ("Staffing plan", "Plan"),
    "evaluate": ("What the given operators deliver", "Results"),
    "redirect": ("Calls to send elsewhere", "Plan"),
    "estimate": ("First attempts behind the measured traffic", "Demand"),
}


def add_report(book: Book, table: pd.DataFrame, run: Run) -> None:
    title, data_sheet = _TITLE_AND_SHEET[run.command]
    rows = Intervals.of(table)
    if rows is not None:
        add_summary(book, rows, title)
    add_results(book, data_sheet, table)
    if rows is not None:
        add_heat(book, rows)
        add_help_sheet(book, rows)
    add_used_settings(book, run, data_sheet)
