"""A workbook in the making, and its sheets."""

import datetime as dt
import io
import math
import textwrap
import zipfile
from collections.abc import Sequence
from typing import Any, BinaryIO

import xlsxwriter

from planner.wording import shortened
from planner.writing.xlsx.rows import LONGEST_TEXT, Rows, unexpected_layout
from planner.writing.xlsx.styles import PLAIN, Style

_CHART_SHEET = "Chart data"
_BYTES_A_CELL = 400  # far more than a usual cell takes


class Book:
    """Sheets come in the order in which they are added."""

    def __init__(self, title: str = "", *, created: dt.datetime | None = None) -> None:
        self._frame = io.BytesIO()
        self.workbook: Any = xlsxwriter.Workbook(self._frame, {"in_memory": True})
        self.workbook.set_properties({"title": title} | ({"created": created} if created else {}))
        self.workbook.set_size(1800, 1100)
        self._formats: dict[frozenset[tuple[str, object]], Any] = {}
        self._tables: dict[str, Rows] = {}
        self._chart_data: list[list[str | float]] = []

    def format(self, style: Style) -> Any:
        """XlsxWriter's object for a style."""
        key = frozenset(style.items())
        if key not in self._formats:
            self._formats[key] = self.workbook.add_format(style)
        return self._formats[key]

    def add_sheet(self, name: str, *, landscape: bool = True, gridlines: bool = False) -> "Sheet":
        """A sheet that prints one page wide. Its name is the program's, never a user's text."""
        worksheet = self.workbook.add_worksheet(name)
        worksheet.set_paper(9)  # A4
        worksheet.set_margins(left=0.5, right=0.5, top=0.6, bottom=0.7)
        worksheet.set_footer("&L&A&RPage &P of &N")
        worksheet.fit_to_pages(1, 0)
        if landscape:
            worksheet.set_landscape()
        if not gridlines:
            worksheet.hide_gridlines(2)
        return Sheet(self, worksheet)

    def add_chart_data(self, header: str, cells: Sequence[str | float]) -> tuple[list[Any], list[Any]]:
        """Keep a column for a chart to draw on. Returns XlsxWriter's references to its header and cells.

        Such columns make a hidden last sheet, so sorting or filtering a result leaves the charts alone.
        """
        column = len(self._chart_data)
        self._chart_data.append([header, *cells])
        return [_CHART_SHEET, 0, column], [_CHART_SHEET, 1, column, len(cells), column]

    def place(self, sheet: "Sheet", rows: Rows) -> None:
        """Make `rows` the cells of an empty sheet."""
        for position, style in enumerate(rows.styles):
            sheet.put(0, position, None, style)
        self._tables[f"xl/worksheets/sheet{sheet.worksheet.index + 1}.xml"] = rows

    def save(self, file: BinaryIO) -> None:
        if self._chart_data:
            self._add_chart_sheet()
        self.workbook.close()
        with (
            zipfile.ZipFile(self._frame) as frame,
            zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED, compresslevel=2) as package,
        ):
            if not self._tables.keys() <= set(frame.namelist()):
                raise unexpected_layout()
            for name in frame.namelist():
                rows = self._tables.get(name)
                # Older spreadsheet programs refuse Zip64, so it is used only where a sheet could pass 2 GB.
                huge = rows is not None and rows.table.size * _BYTES_A_CELL > zipfile.ZIP64_LIMIT
                with package.open(name, "w", force_zip64=huge) as part:
                    if rows is None:
                        part.write(frame.read(name))
                        continue
                    for piece in rows.fill(frame.read(name).decode()):
                        part.write(piece.encode(errors="replace"))

    def _add_chart_sheet(self) -> None:
        sheet = self.add_sheet(_CHART_SHEET, gridlines=True)
        sheet.worksheet.hide()
        for column, cells in enumerate(self._chart_data):
            for row, cell in enumerate(cells):
                if isinstance(cell, str) or math.isfinite(cell):  # a blank cell would make the series text
                    sheet.put(row, column, cell)


class Sheet:
    """A worksheet on which text is always text: never a formula, a link or markup."""

    def __init__(self, book: Book, worksheet: Any) -> None:
        self.book = book
        self.worksheet = worksheet

    def put(self, row: int, column: int, value: str | float | None, style: Style = PLAIN) -> None:
        cell_format = self.book.format(style)
        if isinstance(value, str) and value:
            self._put_text(row, column, value, cell_format)
        elif isinstance(value, str) or value is None or not math.isfinite(value):
            self.worksheet.write_blank(row, column, None, cell_format)
        else:
            self.worksheet.write_number(row, column, value, cell_format)

    def set_widths(self, *widths: float) -> None:
        for column, width in enumerate(widths):
            self.worksheet.set_column(column, column, width)

    def _put_text(self, row: int, column: int, text: str, cell_format: Any) -> None:
        text = shortened(text.encode(errors="replace").decode(), LONGEST_TEXT // 2)
        if text.startswith("<r>") and text.endswith("</r>"):  # XlsxWriter would copy it in as XML
            self.worksheet.write_rich_string(row, column, text[:1], cell_format, text[1:], cell_format)
        else:
            self.worksheet.write_string(row, column, text, cell_format)


def height_for(*texts: tuple[str, float]) -> float:
    """The height, in points, of a row of wrapped texts, each with the width of its cell in characters."""
    lines = max((_lines(text, width) for text, width in texts), default=1)
    return min(15.0 * lines + 2, 400)


def _lines(text: str, width: float) -> int:
    return sum(len(textwrap.wrap(part, max(int(width), 1))) or 1 for part in text[:4000].split("\n"))
