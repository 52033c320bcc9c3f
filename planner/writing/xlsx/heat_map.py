"""A grid of numbers, coloured by size."""

import math

import numpy as np
import pandas as pd

from planner.report.content import HeatMap
from planner.writing.xlsx import styles
from planner.writing.xlsx.book import Book, Sheet

_TOP = 3  # the row of the column labels
_SMALL: styles.Style = {"font_size": 9}


def add_heat_map(book: Book, heat: HeatMap) -> None:
    sheet, grid, number_format = book.add_sheet(heat.name), heat.grid, heat.number_format
    sheet.put(0, 0, heat.title, styles.TITLE)
    sheet.put(1, 0, heat.subtitle, styles.MUTED)
    sheet.put(_TOP, 0, None, styles.HEADER)
    for column, label in enumerate(grid.columns, start=1):
        sheet.put(_TOP, column, str(label), styles.HEADER | styles.CENTRED | _SMALL)

    values = grid.to_numpy(np.float64)
    cell_format = book.format(styles.numbers_as(number_format) | styles.CENTRED | _SMALL)
    for row, (label, cells) in enumerate(zip(grid.index, values.tolist(), strict=True), start=_TOP + 1):
        sheet.put(row, 0, str(label), styles.BAND | _SMALL)
        for column, cell in enumerate(cells, start=1):
            if math.isfinite(cell):
                sheet.worksheet.write_number(row, column, cell, cell_format)
    if values.size:
        _lay_out(sheet, grid, float(np.max(values, where=np.isfinite(values), initial=0)), number_format)


def _lay_out(sheet: Sheet, grid: pd.DataFrame, largest: float, number_format: str) -> None:
    rows, columns = grid.shape
    digits = len(f"{largest:.1%}" if "%" in number_format else f"{largest:,.0f}")
    width = max(digits, *(min(len(str(label)), 16) for label in grid.columns)) + 1
    sheet.set_widths(min(max(len(str(label)) for label in grid.index), 40) + 3, *[width] * columns)
    if largest > 0:
        scale = {"min_color": "#FFFFFF", "mid_color": "#FEE3A2", "max_color": "#EE7B4D"}
        scale |= {"type": "3_color_scale", "mid_type": "percent"}
        sheet.worksheet.conditional_format(_TOP + 1, 1, _TOP + rows, columns, scale)
    sheet.worksheet.freeze_panes(_TOP + 1, 1)
    sheet.worksheet.repeat_rows(_TOP)
    sheet.worksheet.repeat_columns(0)
    sheet.worksheet.fit_to_pages(math.ceil(width * columns / 300), 0)
