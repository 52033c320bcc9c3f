"""A report as a workbook."""

from typing import BinaryIO

import pandas as pd
from xlsxwriter.utility import xl_col_to_name

from planner.reading.files.lists import LISTS
from planner.report.content import HeatMap, Report, ResultSheet, TableSheet, WallChart, results_in
from planner.settings.results import OK
from planner.writing.cells import columns_of
from planner.writing.xlsx import styles
from planner.writing.xlsx.book import Book
from planner.writing.xlsx.grids import add_heat_map, add_wall_chart
from planner.writing.xlsx.page import Page
from planner.writing.xlsx.settings_sheet import add_used_settings
from planner.writing.xlsx.table_sheet import ColumnLook, add_table, own_look


def save_report(report: Report, file: BinaryIO) -> None:
    book = Book()
    if any(report.figures()):
        page = Page(book, report.heading(), report.subtitle())
        for block in report.blocks():
            page.add(block)
    for sheet in report.sheets():
        match sheet:
            case TableSheet():
                _add_plain_table(book, sheet)
            case ResultSheet():
                _add_results(book, sheet)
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


def _add_results(book: Book, sheet: ResultSheet) -> None:
    """Results are headed in words and formatted by kind, beside the user's own columns."""
    table, headers = sheet.table, list(sheet.table.columns)
    status = headers.index("status") if "status" in headers else 0
    looks = [
        ColumnLook(result.label, styles.NUMBER_FORMATS[result.shown])
        if result
        else own_look(column, is_input=position < (sheet.inputs or status))
        for position, (column, result) in enumerate(zip(columns_of(table), results_in(table), strict=True))
    ]
    labels = 2 if status >= 2 and table.dtypes.iloc[1].kind in "OM" else 1  # such as group and start
    worksheet = add_table(book, sheet.name, table, looks, labels=labels).worksheet
    if "status" in headers and len(table):  # a rule's colour follows a row when the sheet is sorted
        is_troubled = f'=${xl_col_to_name(status)}2<>"{OK}"'
        rule = {"type": "formula", "criteria": is_troubled, "format": book.format(styles.TROUBLE)}
        worksheet.conditional_format(1, 0, len(table), len(headers) - 1, rule)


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
