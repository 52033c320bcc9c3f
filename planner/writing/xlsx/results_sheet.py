"""A result table as a sheet: results headed in words and formatted by kind, beside the user's own columns."""

import pandas as pd

from planner.settings.results import result_named
from planner.writing.cells import columns_of
from planner.writing.xlsx import styles
from planner.writing.xlsx.book import Book, Sheet
from planner.writing.xlsx.table_sheet import ColumnLook, add_table, mark_troubled_rows, own_look


def add_results(book: Book, name: str, table: pd.DataFrame, *, inputs: int | None = None) -> Sheet:
    """The results are the columns from `status` on. Those before it, or the first `inputs`, are the input."""
    headers = list(table.columns)
    first_result = headers.index("status") if "status" in headers else 0
    looks = []
    for position, column in enumerate(columns_of(table)):
        result = result_named(column.name)
        if result and result.name == column.name and position >= first_result:
            looks.append(ColumnLook(result.label, styles.NUMBER_FORMATS[result.shown]))
        else:
            looks.append(own_look(column, is_input=position < (inputs or first_result)))
    labels = 2 if first_result >= 2 and table.dtypes.iloc[1].kind in "OM" else 1  # such as group and start
    sheet = add_table(book, name, table, looks, labels=labels)
    if "status" in headers:
        mark_troubled_rows(sheet, table, first_result)
    return sheet
