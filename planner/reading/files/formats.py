"""What the parser of workbooks passes over in silence: errors, unsaved formulas and percent formats."""

import html
import io
import re
import zipfile
from collections.abc import Iterator
from typing import Protocol, TypeAlias

import xlrd

from planner.reading.files import limits
from planner.reading.files.grid import UNSAVED

Fault: TypeAlias = tuple[int, int, str]  # row, column, and the text that stands in for the cell

_LITERAL = re.compile(r'"[^"]*"|[\\_*].')  # in a number format
_ODS_ROW = re.compile(
    rb'<table:table-row\b([^>]*?)(?:/>|>(.*?)</table:table-row>)|<table:table\s[^>]*?table:name="([^"]*)"',
    re.DOTALL,
)
_ODS_CELL = re.compile(
    rb"<table:(?:covered-)?table-cell\b([^>]*?)(?:/>|>(.*?)</table:(?:covered-)?table-cell>)", re.DOTALL
)
_ODS_ERROR = re.compile(rb"<text:p>(#[A-Z][^<]*|Err:\d+)</text:p>")
_REPEATED = re.compile(rb'-repeated="(\d+)"')


class Format(Protocol):
    """A second look at one kind of workbook."""

    def faults(self, sheet: str) -> list[Fault]:
        """The errors and unsaved formulas. Raises InputError for a sheet that is too large to parse."""

    def shows_percent(self, sheet: str, row: int, column: int) -> bool:
        """Whether a cell shows 0.3 as 30%."""


def is_percent_format(code: str) -> bool:
    return "%" in _LITERAL.sub("", code)


class Ods:
    """An OpenDocument spreadsheet."""

    def __init__(self, zipped: zipfile.ZipFile) -> None:
        self._xml = zipped.read("content.xml")
        widths: dict[str, int] = {}
        for sheet, rows, xml in self._rows():  # one short element can stand for a billion cells
            for columns, _, _ in _ods_cells(xml) if b"-repeated" in xml else [(range(1), b"", b"")]:
                widths[sheet] = max(widths.get(sheet, 0), columns.stop)
                limits.check_extent(rows.stop, widths[sheet], "a sheet")

    def faults(self, sheet: str) -> list[Fault]:
        return [
            (row, column, stand_in)
            for name, rows, xml in self._rows()
            if name == sheet and (b"table:formula" in xml or b'"error"' in xml)
            for columns, attributes, content in _ods_cells(xml)
            if (stand_in := _ods_fault(attributes, content))
            for row in rows
            for column in columns
        ]

    def shows_percent(self, sheet: str, row: int, column: int) -> bool:
        xml = next((xml for name, rows, xml in self._rows() if name == sheet and row in rows), b"")
        return any(column in columns and b'"percentage"' in marks for columns, marks, _ in _ods_cells(xml))

    def _rows(self) -> Iterator[tuple[str, range, bytes]]:
        """The sheet, the row numbers and the content of each row element that has a value or a formula."""
        sheet, rows = "", range(0)
        for row in _ODS_ROW.finditer(self._xml):
            if row[1] is None:
                sheet, rows = html.unescape(row[3].decode()), range(0)
                continue
            rows = range(rows.stop, rows.stop + _repeats(row[1]))
            if _is_filled(row[2] or b""):
                yield sheet, rows, row[2]


def _ods_cells(row: bytes) -> Iterator[tuple[range, bytes, bytes]]:
    """The column numbers, attributes and content of each cell element that has a value or a formula."""
    columns = range(0)
    for attributes, content in _ODS_CELL.findall(row):
        columns = range(columns.stop, columns.stop + _repeats(attributes))
        if _is_filled(attributes):
            yield columns, attributes, content


def _ods_fault(attributes: bytes, content: bytes) -> str:
    is_formula, shown = b"table:formula=" in attributes, _ODS_ERROR.search(content)
    if b'value-type="error"' in attributes or (is_formula and shown):
        return shown[1].decode() if shown else "#N/A"
    return UNSAVED if is_formula and b"office:value-type" not in attributes and not content else ""


def _is_filled(xml: bytes) -> bool:
    return b"office:value-type" in xml or b"table:formula" in xml


def _repeats(attributes: bytes) -> int:
    return int(repeated[1]) if (repeated := _REPEATED.search(attributes)) else 1


class Xls:
    """A workbook of Excel 97 to 2003, in which every formula has a saved value."""

    def __init__(self, content: bytes) -> None:
        self._book = xlrd.open_workbook(
            file_contents=content,
            logfile=io.StringIO(),
            formatting_info=True,
            ragged_rows=True,
            ignore_workbook_corruption=True,
        )

    def faults(self, sheet: str) -> list[Fault]:
        cells = self._book.sheet_by_name(sheet)
        return [
            (row, column, xlrd.error_text_from_code.get(cells.cell_value(row, column), "#N/A"))
            for row in range(cells.nrows)
            for column, kind in enumerate(cells.row_types(row))
            if kind == xlrd.XL_CELL_ERROR
        ]

    def shows_percent(self, sheet: str, row: int, column: int) -> bool:
        style = self._book.xf_list[self._book.sheet_by_name(sheet).cell_xf_index(row, column)]
        return is_percent_format(self._book.format_map[style.format_key].format_str or "")
