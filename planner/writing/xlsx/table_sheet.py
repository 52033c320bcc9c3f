"""A table as a sheet: header in row 1, frozen and filtered, with number formats and widths that fit."""

import datetime as dt
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from planner.settings.definitions import SETTINGS, Kind
from planner.writing.cells import Cell, as_text, columns_of, header_text, plain_cells
from planner.writing.target import check_size
from planner.writing.xlsx import styles
from planner.writing.xlsx.book import Book, Sheet, height_for
from planner.writing.xlsx.rows import SHARED_STYLES, Rows

_SAMPLE = 300  # cells looked at for a column's width
_WIDEST = 36
_PAGE_WIDTH = 190  # characters that are still legible across a page
_FROZEN_WIDTH = 45


@dataclass(frozen=True)
class ColumnLook:
    """How one column of a table is shown."""

    header: str
    number_format: str = "General"
    is_input: bool = False  # the user's own column, beside results


def own_look(column: "pd.Series[Any]", *, is_input: bool = False) -> ColumnLook:
    """The look of a column of which nothing is known but its header and its values."""
    header = header_text(column.name)
    number_format = "General"
    if pd.api.types.is_float_dtype(column):
        values = np.abs(column.to_numpy(np.float64, na_value=np.nan))
        values = values[np.isfinite(values) & (values > 0)]
        is_share = header in SETTINGS and SETTINGS[header].kind is Kind.SHARE  # 0.995 must not show as 1.00
        if not is_share and (values % 1).any() and np.median(values) >= 0.1:
            number_format = "#,##0.0" if (values.round(1) == values).all() else "#,##0.00"
    return ColumnLook(header, number_format, is_input)


def add_table(
    book: Book, name: str, table: pd.DataFrame, looks: Sequence[ColumnLook] | None = None, *, labels: int = 1
) -> Sheet:
    """Add a sheet that holds `table`. The first `labels` columns name a row, and stay in view."""
    check_size(f"The table {name}", *table.shape, "write the result as CSV")
    sheet = book.add_sheet(name, gridlines=True)
    table = _with_bare_dates(table)
    columns = columns_of(table)
    looks = looks or [own_look(column) for column in columns]
    samples = [_sample(column) for column in columns]
    widths = [_width(look, sample) for look, sample in zip(looks, samples, strict=True)]

    used = list(SHARED_STYLES.values())
    header_styles, cell_styles = [], []
    for position, (look, sample, width) in enumerate(zip(looks, samples, widths, strict=True)):
        is_text = all(isinstance(cell, str | dt.date) for cell in sample)
        alignment = (styles.INDENTED if position else styles.LEFT) if is_text else styles.RIGHT
        header = styles.INPUT_HEADER if look.is_input else styles.HEADER
        cell_style = styles.numbers_as(look.number_format) | alignment
        header_styles.append(_position(used, header | alignment))
        cell_styles.append(_position(used, cell_style))
        sheet.worksheet.set_column(position, position, width, book.format(cell_style))

    headers = [look.header for look in looks]
    # One line more than the words need leaves room for the filter buttons.
    height = min(height_for(*zip(headers, widths, strict=True)), 62) + 15
    book.place(sheet, Rows(table, headers, used, header_styles, cell_styles, height))
    if columns:
        _set_view(sheet, len(table), widths, labels)
    return sheet


def _set_view(sheet: Sheet, rows: int, widths: list[float], labels: int) -> None:
    frozen = int((np.cumsum(widths[:labels]) <= _FROZEN_WIDTH).sum())
    sheet.worksheet.freeze_panes(1, frozen)
    sheet.worksheet.autofilter(0, 0, rows, len(widths) - 1)
    sheet.worksheet.repeat_rows(0)
    if frozen:
        sheet.worksheet.repeat_columns(0, frozen - 1)
    sheet.worksheet.fit_to_pages(int(sum(widths) // _PAGE_WIDTH) + 1, 0)
    sheet.worksheet.hide_gridlines(0)  # print them too


def _with_bare_dates(table: pd.DataFrame) -> pd.DataFrame:
    """Show a column of midnights as dates."""
    table = table.copy(deep=False)
    table.attrs = {}
    for position, column in enumerate(columns_of(table)):
        if pd.api.types.is_datetime64_dtype(column) and column.dt.normalize().equals(column):
            table.isetitem(position, column.dt.date.to_numpy())
    return table


def _position(used: list[styles.Style], style: styles.Style) -> int:
    if style not in used:
        used.append(style)
    return used.index(style)


def _sample(column: "pd.Series[Any]") -> list[Cell]:
    """Cells spread over the column, with its extreme numbers: a number that does not fit shows as ####."""
    filled = column[column.notna().to_numpy()]
    if filled.dtype.kind in "iuf" and len(filled):
        finite = filled[np.isfinite(filled.to_numpy(np.float64))]
        extremes = plain_cells(finite.agg(["min", "max"])) if len(finite) else []
        return extremes + plain_cells(filled.iloc[:20])
    if filled.dtype.kind == "O":
        filled = filled[~filled.astype(str).duplicated().to_numpy()]
    return [cell for cell in plain_cells(filled.iloc[:: len(filled) // _SAMPLE + 1]) if cell != ""]


def _width(look: ColumnLook, sample: list[Cell]) -> float:
    longest_word = max(map(len, look.header.split()), default=0)
    header = max(longest_word, len(look.header) / 2.5)
    cells = max((_length(cell, look.number_format) for cell in sample), default=0)
    return min(max(1.05 * header, cells, 6) + 2.5, _WIDEST)


def _length(cell: Cell, number_format: str) -> int:
    if isinstance(cell, dt.datetime) and cell.tzinfo is None:
        return 19 if cell.second else 16
    if not isinstance(cell, int | float):
        return len(as_text(cell))
    if "E" in number_format:
        return 8
    if "%" in number_format:
        return len(f"{cell:.2%}")
    return min(len(str(cell)), 15) if number_format == "General" else len(f"{cell:,.2f}")
