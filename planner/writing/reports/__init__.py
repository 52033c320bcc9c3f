"""The workbook of each command."""

import importlib
from typing import BinaryIO

import pandas as pd

from planner.settings.run import Run
from planner.writing.cells import with_index
from planner.writing.xlsx.book import Book
from planner.writing.xlsx.results_sheet import add_results
from planner.writing.xlsx.table_sheet import add_table
from planner.writing.xlsx.used_settings import add_used_settings

_REPORTS = dict.fromkeys(("staff", "evaluate", "redirect", "estimate"), "intervals") | {
    "shifts": "shifts",
    "fit": "fit",
}
"""By `Run.command`: the module whose `add_report` adds the sheets, also if the user dropped rows or columns.

Each is imported when needed, since some bring in much of SciPy.
"""


def save_xlsx(table: pd.DataFrame, file: BinaryIO) -> None:
    run = Run.of(table.attrs)
    table = with_index(table)
    book = Book()
    if run is None:
        add_table(book, "Data", table)
    elif run.command in _REPORTS:
        importlib.import_module(f"{__name__}.{_REPORTS[run.command]}").add_report(book, table, run)
    else:
        add_results(book, "Data", table)
        add_used_settings(book, run, "Data")
    book.save(file)
