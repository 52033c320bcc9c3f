"""The rows of a table as sheet XML.

XlsxWriter makes the workbook, but not these rows: it takes four times as long over them, keeps every cell in
memory, and rounds to 16 digits, so that a number read back could differ. It writes one row of empty cells, a
cell for each style, and that row is swapped for the table as the workbook is saved.
"""

import datetime as dt
import functools
import html
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import pandas as pd
import xlsxwriter
from xlsxwriter.utility import xl_col_to_name

from planner.errors import OutputError
from planner.writing.cells import FORMULA_STARTS, Cell, as_text, blocks
from planner.writing.xlsx.styles import LEFT, Style, numbers_as

LONGEST_TEXT = 32_767

_EPOCH = dt.datetime(1899, 12, 30)
_FIRST_DATE = dt.datetime(1900, 3, 1)  # Excel counts a 29 February 1900, so its earlier dates are a day off
_DAY = dt.timedelta(days=1)
_LONGEST_WHOLE = 10**15  # Excel keeps 15 digits; a longer whole number is an identifier
# What XML cannot hold, and an underscore that would be taken for the start of such an escape (ST_Xstring).
_UNSAFE = re.compile(r"[\x00-\x08\x0b-\x1f\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4})")

_LAYOUT = r'(.*<dimension ref="[^"]*".*)<sheetData>(<row r="1"(?:(?!<row ).)*</row>)</sheetData>(.*)'
_PLACEHOLDER = r'<c r="[A-Z]+1"(?: s="(\d+)")?/>'
SHARED_STYLES: dict[str, Style] = {
    "quoted": {"quote_prefix": True},  # still text after the cell is edited
    "date": numbers_as("yyyy-mm-dd") | LEFT,
    "date and minutes": numbers_as("yyyy-mm-dd hh:mm") | LEFT,
    "date and seconds": numbers_as("yyyy-mm-dd hh:mm:ss") | LEFT,
    "minutes": numbers_as("hh:mm"),
    "seconds": numbers_as("hh:mm:ss"),
    "duration": numbers_as("[h]:mm:ss"),
}


@dataclass(frozen=True)
class Rows:
    """A table, and where its styles are in the placeholder row."""

    table: pd.DataFrame
    headers: Sequence[str]
    styles: Sequence[Style]  # those of the placeholder's cells, starting with SHARED_STYLES
    header_styles: Sequence[int]  # by column: a position in `styles`
    cell_styles: Sequence[int]
    header_height: float

    def fill(self, sheet_xml: str) -> Iterator[str]:
        """The sheet's XML, piece by piece, with the table in place of the placeholder."""
        parts = re.fullmatch(_LAYOUT, sheet_xml, re.DOTALL)
        style_ids = [each or "0" for each in re.findall(_PLACEHOLDER, parts[2] if parts else "")]
        if parts is None or len(style_ids) != len(self.styles):
            raise unexpected_layout()
        head, tail = parts[1], parts[3]
        shared = dict(zip(SHARED_STYLES, style_ids, strict=False))
        letters = [xl_col_to_name(position) for position in range(len(self.headers))]
        corner = f"{letters[-1] if letters else 'A'}{len(self.table) + 1}"
        yield re.sub('<dimension ref="[^"]*"', f'<dimension ref="A1:{corner}"', head) + "<sheetData>"

        yield f'<row r="1" ht="{self.header_height}" customHeight="1">'
        for letter, header, style in zip(letters, self.headers, self.header_styles, strict=True):
            yield _text(f"{letter}1", header, style_ids[style])
        yield "</row>"

        first = 2
        for block in blocks(self.table):
            numbers = [str(row) for row in range(first, first + len(block[0]))]
            columns = [
                _column(letter, numbers, cells, style_ids[style], shared)
                for letter, cells, style in zip(letters, block, self.cell_styles, strict=True)
            ]
            rows = zip(numbers, map("".join, zip(*columns, strict=True)), strict=True)
            yield "".join([f'<row r="{number}">{cells}</row>' for number, cells in rows])
            first += len(numbers)
        yield "</sheetData>" + tail


def unexpected_layout() -> OutputError:
    return OutputError(
        f"XlsxWriter {xlsxwriter.__version__} lays out a workbook in a way unknown to the planner, so "
        "nothing was written. Install the planner again, which chooses a fitting version, or write CSV."
    )


def _column(letter: str, rows: list[str], cells: list[Cell], style: str, shared: dict[str, str]) -> list[str]:
    return [
        f'<c r="{letter}{row}" s="{style}"><v>{cell!r}</v></c>'
        if type(cell) is float or (type(cell) is int and abs(cell) < _LONGEST_WHOLE)
        else _other(letter + row, cell, style, shared)
        for row, cell in zip(rows, cells, strict=True)
    ]


def _other(address: str, cell: Cell, style: str, shared: dict[str, str]) -> str:
    if cell is None or cell == "":
        return ""
    if isinstance(cell, bool):
        return f'<c r="{address}" t="b"><v>{cell:d}</v></c>'
    if not isinstance(cell, str) and (serial := _serial(cell)):
        return f'<c r="{address}" s="{shared[serial[1]]}"><v>{serial[0]!r}</v></c>'
    text = as_text(cell)
    return _text(address, text, shared["quoted"] if text.startswith(FORMULA_STARTS) else style)


def _serial(cell: Cell) -> tuple[float, str] | None:
    """Excel's count of days, and its style; None for what Excel has no number for, such as a time zone."""
    if isinstance(cell, dt.datetime):
        if cell.tzinfo is None and cell >= _FIRST_DATE:
            return (cell - _EPOCH) / _DAY, "date and seconds" if cell.second else "date and minutes"
    elif isinstance(cell, dt.date):
        if cell >= _FIRST_DATE.date():
            return (cell - _EPOCH.date()).days, "date"
    elif isinstance(cell, dt.time):
        if cell.tzinfo is None:
            since_midnight = dt.datetime.combine(_EPOCH, cell) - _EPOCH
            return since_midnight / _DAY, "seconds" if cell.second else "minutes"
    elif isinstance(cell, dt.timedelta) and cell >= dt.timedelta():
        return cell / _DAY, "duration"
    return None


def _text(address: str, text: str, style: str) -> str:
    if 2 * len(text) > LONGEST_TEXT and len(text.encode("utf-16-le", "replace")) > 2 * LONGEST_TEXT:
        raise OutputError(
            f'The text for cell {address}, "{text[:20]}…", is longer than the {LONGEST_TEXT:,} characters '
            "that a cell holds; write the result as CSV."
        )
    return f'<c r="{address}" s="{style}" t="inlineStr"><is>{_text_element(text)}</is></c>'


@functools.lru_cache(maxsize=256)  # statuses and groups repeat
def _text_element(text: str) -> str:
    space = ' xml:space="preserve"' if text != text.strip() else ""
    text = _UNSAFE.sub(lambda found: f"_x{ord(found[0]):04X}_", text)
    return f"<t{space}>{html.escape(text, quote=False)}</t>"
