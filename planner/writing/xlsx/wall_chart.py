"""A grid of short texts, such as people by days, laid out for printing."""

import itertools

from planner.report.content import WallChart
from planner.writing.xlsx import styles
from planner.writing.xlsx.book import Book, Sheet, height_for

_TOP = 3  # the row of the days
_TINTS = ("#DDEBF7", "#FFF2CC", "#E2EFDA", "#E4DFEC", "#FCE4D6", "#D0ECEA", "#F8DDE8", "#EDE7CF")
_CELL: styles.Style = {"font_size": 9, "border": 1, "border_color": "#BFBFBF", "valign": "vcenter"}
_TEXT = _CELL | styles.CENTRED | {"text_wrap": True}
_SHADE: styles.Style = {"bg_color": "#F0F0F0"}
_PAGE_WIDTH = 108  # characters across a landscape A4 or Letter page, at full size
_SMALLEST_PRINT = 0.5  # of full size; a grid that would be smaller is split between whole weeks


def add_wall_chart(book: Book, chart: WallChart) -> None:
    sheet, grid = book.add_sheet(chart.name), chart.grid
    sheet.put(0, 1, chart.title, styles.TITLE)  # the first column is repeated on each page, and would cut it
    sheet.put(1, 1, chart.subtitle, styles.MUTED)
    sheet.put(_TOP, 0, str(grid.index.name), styles.HEADER | _CELL)
    for column, day in enumerate(grid.columns, start=1):
        header = styles.INPUT_HEADER if day in chart.shaded else styles.HEADER
        sheet.put(_TOP, column, day.replace(" ", "\n", 1), header | _TEXT)
    sheet.worksheet.set_row(_TOP, 28)

    texts = set(grid.to_numpy().ravel()) - {""}
    kinds = sorted({text.partition("\n")[0] for text in texts} - set(chart.plain))
    tints = {kind: {"bg_color": tint} for kind, tint in zip(kinds, itertools.cycle(_TINTS))}
    width = min(max((len(word) for text in texts for word in text.split()), default=0), 16) + 1
    width, names_width = max(width, 6), min(max(map(len, [str(grid.index.name), *grid.index])), 40) + 3
    for row, (name, cells) in enumerate(zip(grid.index, grid.to_numpy(), strict=True), start=_TOP + 1):
        sheet.put(row, 0, name, styles.BAND | _CELL)
        for column, (day, text) in enumerate(zip(grid.columns, cells, strict=True), start=1):
            ground = _SHADE if day in chart.shaded else {}
            sheet.put(row, column, text, _TEXT | tints.get(text.partition("\n")[0], ground))
        sheet.worksheet.set_row(row, height_for(*((text, width) for text in set(cells))))
    _lay_out(sheet, names_width, width, grid.shape[1])


def _lay_out(sheet: Sheet, names_width: int, width: int, days: int) -> None:
    sheet.set_widths(names_width, *[width] * days)
    sheet.worksheet.freeze_panes(_TOP + 1, 1)
    sheet.worksheet.repeat_rows(_TOP)
    sheet.worksheet.repeat_columns(0)
    fitting = int((_PAGE_WIDTH / _SMALLEST_PRINT - names_width) // width)
    if days > fitting:
        across = max(fitting // 14 * 14, 7)
        sheet.worksheet.set_print_scale(
            min(int(100 * _PAGE_WIDTH / (names_width + across * (width + 1))), 100)
        )
        sheet.worksheet.set_v_pagebreaks(list(range(1 + across, days + 1, across)))
