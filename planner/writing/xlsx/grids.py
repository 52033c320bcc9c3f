"""Grids laid out for printing: numbers coloured by size, and short texts such as people by days."""

import itertools
import math

import numpy as np

from planner.report.content import HeatMap, WallChart
from planner.writing.xlsx import styles
from planner.writing.xlsx.book import Book, Sheet, height_for

_TOP = 3  # the row of the column labels
_TINTS = ("#DDEBF7", "#FFF2CC", "#E2EFDA", "#E4DFEC", "#FCE4D6", "#D0ECEA", "#F8DDE8", "#EDE7CF")
_SMALL: styles.Style = {"font_size": 9}
_CELL = _SMALL | {"border": 1, "border_color": "#BFBFBF", "valign": "vcenter"}
_TEXT = _CELL | styles.CENTRED | {"text_wrap": True}
_SHADE: styles.Style = {"bg_color": "#F0F0F0"}
_PAGE_WIDTH = 108  # characters across a landscape A4 or Letter page, at full size
_SMALLEST_PRINT = 0.5  # of full size; a wall chart that would be smaller is split between whole weeks


def add_heat_map(book: Book, heat: HeatMap) -> None:
    sheet, grid = book.add_sheet(heat.name), heat.grid
    sheet.put(0, 0, heat.title, styles.TITLE)
    sheet.put(1, 0, heat.subtitle, styles.MUTED)
    sheet.put(_TOP, 0, None, styles.HEADER)
    for column, label in enumerate(grid.columns, start=1):
        sheet.put(_TOP, column, str(label), styles.HEADER | styles.CENTRED | _SMALL)

    values = grid.to_numpy(np.float64)
    cell_format = book.format(styles.numbers_as(heat.number_format) | styles.CENTRED | _SMALL)
    for row, (label, cells) in enumerate(zip(grid.index, values.tolist(), strict=True), start=_TOP + 1):
        sheet.put(row, 0, str(label), styles.BAND | _SMALL)
        for column, cell in enumerate(cells, start=1):
            if math.isfinite(cell):
                sheet.worksheet.write_number(row, column, cell, cell_format)
    if not values.size:
        return

    (rows, columns), largest = grid.shape, np.max(values, where=np.isfinite(values), initial=0)
    if largest > 0:
        scale = {"min_color": "#FFFFFF", "mid_color": "#FEE3A2", "max_color": "#EE7B4D"}
        scale |= {"type": "3_color_scale", "mid_type": "percent"}
        sheet.worksheet.conditional_format(_TOP + 1, 1, _TOP + rows, columns, scale)
    digits = len(f"{largest:.1%}" if "%" in heat.number_format else f"{largest:,.0f}")
    width = max(digits, *(min(len(str(label)), 16) for label in grid.columns)) + 1
    _lay_out(sheet, min(max(len(str(label)) for label in grid.index), 40) + 3, width, columns)
    sheet.worksheet.fit_to_pages(math.ceil(width * columns / 300), 0)


def add_wall_chart(book: Book, chart: WallChart) -> None:
    sheet, grid, days = book.add_sheet(chart.name), chart.grid, chart.grid.shape[1]
    sheet.put(0, 1, chart.title, styles.TITLE)  # the first column is repeated on each page, and would cut it
    sheet.put(1, 1, chart.subtitle, styles.MUTED)
    sheet.put(_TOP, 0, str(grid.index.name), styles.HEADER | _CELL)
    for column, day in enumerate(grid.columns, start=1):
        header = styles.INPUT_HEADER if day in chart.shaded else styles.HEADER
        sheet.put(_TOP, column, day.replace(" ", "\n", 1), header | _TEXT)
    sheet.worksheet.set_row(_TOP, 28)

    tints = {kind: {"bg_color": tint} for kind, tint in zip(chart.kinds, itertools.cycle(_TINTS))}
    longest = max((len(word) for text in set(grid.to_numpy().ravel()) for word in text.split()), default=0)
    width = max(min(longest, 16) + 1, 6)
    for row, (name, cells) in enumerate(zip(grid.index, grid.to_numpy(), strict=True), start=_TOP + 1):
        sheet.put(row, 0, name, styles.BAND | _CELL)
        for column, (day, text) in enumerate(zip(grid.columns, cells, strict=True), start=1):
            ground = _SHADE if day in chart.shaded else {}
            sheet.put(row, column, text, _TEXT | tints.get(text.partition("\n")[0], ground))
        sheet.worksheet.set_row(row, height_for(*((text, width) for text in set(cells))))

    names_width = min(max(map(len, [str(grid.index.name), *grid.index])), 40) + 3
    _lay_out(sheet, names_width, width, days)
    fitting = int((_PAGE_WIDTH / _SMALLEST_PRINT - names_width) // width)
    if days > fitting:
        across = max(fitting // 14 * 14, 7)
        percent = int(100 * _PAGE_WIDTH / (names_width + across * (width + 1)))
        sheet.worksheet.set_print_scale(min(percent, 100))
        sheet.worksheet.set_v_pagebreaks(list(range(1 + across, days + 1, across)))


def _lay_out(sheet: Sheet, labels_width: int, width: int, columns: int) -> None:
    """The labels of rows and columns stay in view, and are printed on every page."""
    sheet.set_widths(labels_width, *[width] * columns)
    sheet.worksheet.freeze_panes(_TOP + 1, 1)
    sheet.worksheet.repeat_rows(_TOP)
    sheet.worksheet.repeat_columns(0)
