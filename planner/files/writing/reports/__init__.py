"""The workbook of each command."""

from collections.abc import Callable
from typing import BinaryIO

import pandas as pd

from planner.files.writing.cells import with_index
from planner.files.writing.reports import fit, intervals, shifts
from planner.files.writing.xlsx.book import Book
from planner.files.writing.xlsx.results_sheet import add_results
from planner.files.writing.xlsx.table_sheet import add_table
from planner.files.writing.xlsx.used_settings import add_used_settings
from planner.settings.run import Run

REPORTS: dict[str, Callable[[Book, pd.DataFrame, Run], None]] = {
    "staff": intervals.add_report,
    "evaluate": intervals.add_report,
    "redirect": intervals.add_report,
    "estimate": intervals.add_report,
    "shifts": shifts.add_report,
    "fit": fit.add_report,
}
"""By `Run.command`: what adds the sheets. The user may have dropped rows or columns from the table."""


def save_xlsx(table: pd.DataFrame, file: BinaryIO) -> None:
    run = Run.of(table.attrs)
    table = with_index(table)
    book = Book()
    if run is None:
        add_table(book, "Data", table)
    elif run.command in REPORTS:
        REPORTS[run.command](book, table, run)
    else:
        add_results(book, "Data", table)
        add_used_settings(book, run, "Data")
    book.save(file)
