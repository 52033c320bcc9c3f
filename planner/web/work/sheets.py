"""The sheets of a report for the page: a heat map whole, and a table some rows at a time."""

import datetime as dt
import re
from typing import Any

import numpy as np
import pandas as pd

from planner.errors import InputError
from planner.report.content import (
    HeatMap,
    Report,
    ResultSheet,
    TableSheet,
    WallChart,
    number_text,
    results_in,
)
from planner.settings.definitions import SETTINGS
from planner.settings.results import OK, STATUSES, Result, Shown
from planner.web.words import in_page_words, label
from planner.web.work.summary import numbers
from planner.writing.cells import Cell, as_text, columns_of, header_text, plain_cells
from planner.writing.xlsx.table_sheet import own_look

ROWS_AT_ONCE = 100


def part_of(
    report: Report, sheet: str, first: int, sort_by: int | None, descending: bool, search: str
) -> dict[str, Any]:
    found = next((each for each in report.sheets() if each.name == sheet), None)
    if found is None:
        raise InputError("This result has no such sheet.")
    if isinstance(found, HeatMap):
        return _heat_map(found)
    if isinstance(found, WallChart):
        table = found.grid.reset_index(allow_duplicates=True)
        look = {"kinds": found.kinds, "shaded": list(found.shaded), "subtitle": found.subtitle}
    else:
        table, look = found.table.reset_index(drop=True), {}
    if isinstance(found, TableSheet):
        table = table.drop(columns=list(found.hidden), errors="ignore")
    results = results_in(table) if isinstance(found, ResultSheet) else [None] * table.shape[1]
    given = found.formats if isinstance(found, TableSheet) else {}
    formats = [given.get(str(each.name)) or own_look(each).number_format for each in columns_of(table)]
    if search:
        table = table[_mentions(table, search)]
    if sort_by is not None and sort_by < table.shape[1]:
        key = table.iloc[:, sort_by]
        key = key.astype(str) if key.dtype == object else key
        table = table.loc[key.sort_values(ascending=not descending, kind="stable").index]
    first = first if first < len(table) else 0
    shown = table.iloc[first : first + ROWS_AT_ONCE]
    columns = list(zip(columns_of(shown), results, strict=True))
    texts = [
        [_text(cell, result, number_format) for cell in plain_cells(column)]
        for (column, result), number_format in zip(columns, formats, strict=True)
    ]
    status: list[Any] = next(
        (column.tolist() for column, result in columns if result and result.name == "status"), []
    )
    return look | {
        "type": "table",
        "columns": [
            {
                "label": result.label if result else header_text(column.name),
                "help": in_page_words(result.help) if result else "",
                "isNumber": column.dtype.kind in "iuf",
            }
            for column, result in columns
        ],
        "rows": list(zip(*texts, strict=True)),
        "troubled": [row for row, each in enumerate(status) if each != OK and each in STATUSES],
        "first": first,
        "step": ROWS_AT_ONCE,
        "count": len(table),
    }


def _heat_map(sheet: HeatMap) -> dict[str, Any]:
    return {
        "type": "heat",
        "title": sheet.title,
        "subtitle": sheet.subtitle,
        "number_format": sheet.number_format,
        "rows": list(map(str, sheet.grid.index)),
        "columns": list(map(str, sheet.grid.columns)),
        "values": numbers(sheet.grid.to_numpy(np.float64, na_value=np.nan)),
    }


def _mentions(table: pd.DataFrame, search: str) -> "pd.Series[bool]":
    """Which rows have this in a name, a time or a note."""
    found = pd.Series(False, table.index)
    for column in columns_of(table):
        if column.dtype.kind not in "iuf":
            found |= column.astype(str).str.contains(search.strip(), case=False, regex=False, na=False)
    return found


def _text(cell: Cell, result: Result | None, number_format: str) -> str:
    if isinstance(cell, dt.datetime):
        return cell.isoformat(" ", "seconds" if cell.second else "minutes")
    if isinstance(cell, bool) or not isinstance(cell, int | float):
        text = as_text(cell)
        return text if not result else label(text) if text in SETTINGS else in_page_words(text)
    if result:
        return number_text(cell, Shown.NUMBER if result.shown is Shown.WHOLE and cell % 1 else result.shown)
    if "%" in number_format:
        return number_text(cell, Shown.SHARE)
    if decimals := re.search(r"\.(0+)$", number_format):  # as in the workbook, so that the points line up
        return f"{cell:,.{len(decimals[1])}f}"
    return f"{cell:.4g}" if abs(cell) < 1 else f"{cell:.2f}".rstrip("0").rstrip(".")
