"""A second look at an xlsx or xlsm workbook, whose parts are found through their relationships."""

import posixpath
import re
import zipfile
from collections.abc import Iterator
from functools import cached_property
from urllib.parse import unquote

from defusedxml import ElementTree

from planner.errors import InputError
from planner.reading.files import limits
from planner.reading.files.formats import Fault, is_percent_format
from planner.reading.files.grid import UNSAVED
from planner.reading.tables.origin import cell_name

_CELL = re.compile(rb'<(?:\w+:)?c\b([^>]*?\br="([A-Z]+)(\d+)"[^>]*)(?<!/)>(.*?)</(?:\w+:)?c>', re.DOTALL)
_FORMULA = re.compile(rb"<(?:\w+:)?f[ >/]")
_VALUE = re.compile(rb"<(?:\w+:)?v>([^<]+)<")
# The rest of a cell's opening tag, unless the cell is empty: <c/>, <c></c>, or a number's <c><v/></c>.
_FILLED = rb'(?:(?=[^>]*t="str")[^>]*(?<!/)>|[^>]*(?<!/)>(?!\s*(?:<v ?/>|<v></v>)?\s*</(?:\w+:)?c>))'
_FAR_CELL = re.compile(rb' r="([A-Z]{2,}|[A-Z](?=\d{7}))(\d+)"' + _FILLED)
_FILLED_CELL = re.compile(rb' r="[A-Z]+(\d+)"' + _FILLED)
_PERCENT_STYLES = {"9": "0%", "10": "0.00%"}  # of the number formats that are built in


class Xlsx:
    """In the transitional or the strict form, which differ in their namespaces."""

    def __init__(self, zipped: zipfile.ZipFile) -> None:
        self._zipped = zipped
        self._names = {name.replace("\\", "/").lower(): name for name in zipped.namelist()}
        main = self._part_of_type("", "officeDocument") or "xl/workbook.xml"
        xml = self._read(main) if main.lower().endswith(".xml") else b""
        if not xml or not (book := ElementTree.fromstring(xml)).tag.endswith("}workbook"):
            raise InputError(
                "this is no xlsx, xlsm, xls or ods workbook; save it as one of those, or as CSV."
            )
        parts = {link: part for link, _, part in self._relationships(main)}
        self._sheets = {
            sheet.get("name", ""): parts[link]
            for sheet in book.findall(".//{*}sheet")
            for key, link in sheet.items()
            if key.endswith("}id") and link in parts
        }
        self._styles = self._part_of_type(main, "styles")
        self._is_uncalculated = b'fullCalcOnLoad="1"' in xml

    def faults(self, sheet: str) -> list[Fault]:
        xml = self._read(self._sheets.get(sheet, ""))
        if far := {letters for letters, _ in _FAR_CELL.findall(xml)}:
            rows = max(int(cell[1]) for cell in _FILLED_CELL.finditer(xml))
            limits.check_extent(rows, 1 + max(map(_column_number, far)), f"sheet {sheet}")
        if b't="e"' not in xml and not any(tag in xml for tag in (b"<f>", b"<f ", b"<f/", b":f>", b":f ")):
            return []
        return list(_faults(xml, self._is_uncalculated))

    def shows_percent(self, sheet: str, row: int, column: int) -> bool:
        xml = self._read(self._sheets.get(sheet, ""))
        at = xml.find(f' r="{cell_name(row, column)}"'.encode())
        style = at >= 0 and re.search(rb' s="(\d+)"', xml[xml.rfind(b"<", 0, at) : xml.find(b">", at)])
        return bool(style and int(style[1]) in self._percent_styles)

    @cached_property
    def _percent_styles(self) -> set[int]:
        styles = ElementTree.fromstring(self._read(self._styles) or b"<none/>")
        own = styles.findall("{*}numFmts/{*}numFmt")
        codes = _PERCENT_STYLES | {each.get("numFmtId", ""): each.get("formatCode", "") for each in own}
        used = (codes.get(style.get("numFmtId", ""), "") for style in styles.findall("{*}cellXfs/{*}xf"))
        return {number for number, code in enumerate(used) if is_percent_format(code)}

    def _read(self, part: str) -> bytes:
        """Nothing for a part that is not there. Case does not count in a part's name."""
        name = self._names.get(part.lower()) or self._names.get(unquote(part).lower())
        return self._zipped.read(name) if name else b""

    def _relationships(self, part: str) -> Iterator[tuple[str, str, str]]:
        """The id, type and target of each relationship of a part, or of the package for ""."""
        folder, name = posixpath.split(part)
        xml = self._read(posixpath.join(folder, "_rels", f"{name}.rels"))
        for link in ElementTree.fromstring(xml or b"<none/>"):
            target = posixpath.normpath(posixpath.join("/", folder, link.get("Target", "")))
            yield link.get("Id", ""), link.get("Type", "").rpartition("/")[2], target.lstrip("/")

    def _part_of_type(self, source: str, kind: str) -> str:
        return next((part for _, each, part in self._relationships(source) if each == kind), "")


def _faults(xml: bytes, is_uncalculated: bool) -> Iterator[Fault]:
    """Programs that write formulas without working them out save no value, or 0 for every one."""
    zeros, only_zeros = [], is_uncalculated
    for cell in _CELL.finditer(xml):
        attributes, letters, row, content = cell.groups()
        if b't="e"' in attributes or _FORMULA.search(content):
            place, value = (int(row) - 1, _column_number(letters)), _VALUE.search(content)
            if b't="e"' in attributes:
                yield *place, value[1].decode() if value else "#N/A"
            elif not value and b't="str"' not in attributes:
                yield *place, UNSAVED
            elif value and value[1] == b"0":
                zeros.append((*place, UNSAVED))
            else:
                only_zeros = False
    yield from zeros if only_zeros else ()


def _column_number(letters: bytes) -> int:
    number = 0
    for letter in letters:
        number = 26 * number + letter - ord("A") + 1
    return number - 1
