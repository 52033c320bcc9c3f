"""A report as a workbook."""

from typing import BinaryIO

import pandas as pd

from planner.reading.files.lists import LISTS
from planner.report.content import HeatMap, Report, ResultSheet, TableSheet, WallChart
from planner.writing.cells import columns_of
from planner.writing.xlsx.book import Book
from planner.writing.xlsx.heat_map import add_heat_map
from planner.writing.xlsx.page import Page
from planner.writing.xlsx.results_sheet import add_results
from planner.writing.xlsx.settings_sheet import add_used_settings
from planner.writing.xlsx.table_sheet import ColumnLook, add_table, own_look
from planner.writing.xlsx.wall_chart import add_wall_chart


def save_report(report: Report, file: BinaryIO) -> None:
    book = Book()
    if any(report.figures()):
        page = Page(book, report.title, report.subtitle())
        for block in report.blocks():
            page.add(block)
    for sheet in report.sheets():
        match sheet:
            case TableSheet():
                _add_plain_table(book, sheet)
            case ResultSheet():
                add_results(book, sheet.name, sheet.table, inputs=sheet.inputs)
            case HeatMap():
                add_heat_map(book, sheet)
            case WallChart():
                add_wall_chart(book, sheet)
    for name in LISTS:
        if name in report.tables:
            add_table(book, name, report.tables[name])
    add_used_settings(book, report.run, report.data_sheet)
    book.save(file)


def save_table(table: pd.DataFrame, file: BinaryIO) -> None:
    """A table that is no result."""
    book = Book()
    add_table(book, "Data", table)
    book.save(file)


def _add_plain_table(book: Book, sheet: TableSheet) -> None:
    looks = [
        ColumnLook(name, sheet.formats[name])
        if (name := str(column.name)) in sheet.formats
        else own_look(column)
        for column in columns_of(sheet.table)
    ]
    worksheet = add_table(book, sheet.name, sheet.table, looks, labels=sheet.labels).worksheet
    for position, header in enumerate(sheet.table.columns):
        if header in sheet.hidden:
            worksheet.set_column(position, position, None, None, {"hidden": True})
