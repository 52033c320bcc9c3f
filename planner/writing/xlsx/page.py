"""A sheet to be read from top to bottom: headings, figures, notes, small tables and charts."""

import math
from collections.abc import Iterable, Sequence

from planner.report.chart import Chart
from planner.report.content import NO_VALUE, Block, Figure, Heading, Notes, SmallTable, Tone
from planner.settings.results import Shown
from planner.writing.xlsx import styles
from planner.writing.xlsx.book import Book, height_for
from planner.writing.xlsx.charts import draw

_WIDTHS = (38, 14, 14, 14, 14, 14, 14)  # characters
_PIXELS = sum(7 * width + 5 for width in _WIDTHS)
_PAGE_HEIGHT = 930  # points that fit on A4, once the width is fitted
_CHART_ROW = 15  # points
_LINE = styles.RULED | {"valign": "vcenter", "text_wrap": True}
_TONES = {Tone.PLAIN: styles.PLAIN, Tone.MUTED: styles.MUTED, Tone.WARNING: styles.WARNING}


class Page:
    """Each call adds its block below the last. In print, no chart is cut and no heading stranded."""

    def __init__(self, book: Book, title: str, subtitle: str = "", *, name: str = "Summary") -> None:
        self.sheet = book.add_sheet(name, landscape=False)
        self.sheet.set_widths(*_WIDTHS)
        self._row = 0
        self._height = 0.0  # used of the printed page
        self._breaks: list[int] = []
        self._across(0, title, styles.TITLE)
        self._advance(28)
        if subtitle:
            self.notes([subtitle], styles.MUTED)
        self._advance(8)

    def add(self, block: Block) -> None:
        match block:
            case Figure():
                self.figure(block)
            case Heading():
                self.heading(block.text)
            case Notes():
                self.notes(block.lines, _TONES[block.tone])
            case SmallTable():
                self.table(block.columns, block.rows)
            case Chart():
                self.chart(block)

    def heading(self, text: str) -> None:
        self._keep_together(100)
        self._across(0, text, styles.HEADING)
        self._advance(30)

    def figure(self, figure: Figure) -> None:
        line = _LINE | (styles.TROUBLE if figure.alarming else {})
        height = 4 + height_for(
            (figure.label, _WIDTHS[0]),
            (figure.value if isinstance(figure.value, str) else "", _WIDTHS[1]),
            (figure.remark, sum(_WIDTHS[2:])),
        )
        self._keep_together(height)
        self.sheet.put(self._row, 0, figure.label, line)
        self._put_value(1, figure.value, figure.shown, styles.FIGURE | line)
        self._across(2, figure.remark, styles.MUTED | styles.INDENTED | line)
        self._advance(height)

    def notes(self, lines: Iterable[str], style: styles.Style = styles.PLAIN) -> None:
        for line in lines:
            height = height_for((line, sum(_WIDTHS)))
            self._keep_together(height)
            self._across(0, line, styles.WRAPPED | style)
            self._advance(height)

    def table(self, columns: Sequence[tuple[str, Shown]], rows: Iterable[Sequence[str | float]]) -> None:
        """Up to seven columns, each a header and its format. A last column of text takes the spare width."""
        widths = list(_WIDTHS[: len(columns)])
        if columns[-1][1] is Shown.TEXT:
            widths[-1] = sum(_WIDTHS[len(columns) - 1 :])
        for number, cells in enumerate([[header for header, _ in columns], *rows]):
            style = styles.WRAPPED | styles.RULED if number else styles.HEADER
            sized = zip(cells, widths, strict=True)
            height = height_for(*((cell, width - 1) for cell, width in sized if isinstance(cell, str)))
            self._keep_together(height)
            for column, (cell, (_, shown)) in enumerate(zip(cells, columns, strict=True)):
                if widths[column] > _WIDTHS[column]:
                    self._across(column, str(cell), style | styles.INDENTED)
                else:
                    text_style = styles.INDENTED if column else styles.LEFT
                    self._put_value(column, cell, shown, style | (text_style if shown is Shown.TEXT else {}))
            self._advance(height)

    def chart(self, chart: Chart) -> None:
        """Its numbers go to the sheet `Chart data`."""
        rows = math.ceil((100 + 18 * len(chart.categories) if chart.sideways else 240) / _CHART_ROW)
        self._keep_together((rows + 1) * _CHART_ROW)
        self._advance(_CHART_ROW)
        drawing = draw(chart, self.sheet.book)
        drawing.set_size({"width": _PIXELS - 2, "height": rows * _CHART_ROW * 4 / 3 - 2})
        self.sheet.worksheet.insert_chart(self._row, 0, drawing, {"description": chart.title})
        for _ in range(rows):
            self._advance(_CHART_ROW)

    def _put_value(self, column: int, value: str | float, shown: Shown, style: styles.Style) -> None:
        value = value if isinstance(value, str) or math.isfinite(value) else NO_VALUE
        number_style = styles.RIGHT | styles.numbers_as(styles.NUMBER_FORMATS[shown])
        self.sheet.put(self._row, column, value, number_style | style)

    def _across(self, first: int, text: str, style: styles.Style) -> None:
        cell_format = self.sheet.book.format(style)
        self.sheet.worksheet.merge_range(self._row, first, self._row, len(_WIDTHS) - 1, "", cell_format)
        self.sheet.put(self._row, first, text, style)

    def _keep_together(self, height: float) -> None:
        if self._height + height > _PAGE_HEIGHT:
            self._breaks.append(self._row)
            self.sheet.worksheet.set_h_pagebreaks(self._breaks)
            self._height = 0

    def _advance(self, height: float) -> None:
        self.sheet.worksheet.set_row(self._row, height)
        self._row += 1
        self._height += height
