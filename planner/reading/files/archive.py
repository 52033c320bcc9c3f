"""Inside a zipped workbook: the checks before it is parsed, and what the parser passes over in silence."""

import io
import posixpath
import re
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass, field

from defusedxml import DefusedXmlException, ElementTree

from planner.errors import InputError
from planner.reading.files import limits
from planner.reading.files.grid import UNSAVED

PROTECTED = "the workbook is protected by a password; save a copy without one."
_CELL = re.compile(rb'<(?:\w+:)?c\b([^>]*?\br="([A-Z]+)(\d+)"[^>]*)(?<!/)>(.*?)</(?:\w+:)?c>', re.DOTALL)
_FORMULA = re.compile(rb"<(?:\w+:)?f[ >/]")
_VALUE = re.compile(rb"<(?:\w+:)?v>([^<]+)<")
_FAR_CELL = re.compile(rb' r="([A-Z]{2,}|[A-Z](?=\d{7}))(\d+)"[^>]*(?<!/)>')
_ROW = re.compile(rb'row r="(\d+)"[^>]*(?<!/)>(?:<[^>]*/>)*+<(?!/)')
_ODS_ROW = re.compile(rb"<table:table[ >]|<table:table-row\b([^>]*)(?<!/)>(.*?)</table:table-row>", re.DOTALL)
_ODS_CELL = re.compile(rb"<table:(?:covered-)?table-cell\b([^>]*)>")
_REPEATED = re.compile(rb'-repeated="(\d+)"')


@dataclass
class Archive:
    """An xlsx, xlsm or ods file that has passed the checks."""

    zipped: zipfile.ZipFile
    sheet_parts: dict[str, str] = field(default_factory=dict)  # of an xlsx file, by sheet name

    @classmethod
    def checked(cls, content: bytes) -> "Archive":
        zipped = zipfile.ZipFile(io.BytesIO(content))
        limits.check_size(
            sum(part.file_size for part in zipped.infolist()), limits.UNZIPPED_BYTES, "unzipped, it"
        )
        names = zipped.namelist()
        if any(part.flag_bits & 1 for part in zipped.infolist()) or (
            "META-INF/manifest.xml" in names and b"encryption-data" in zipped.read("META-INF/manifest.xml")
        ):
            raise InputError(PROTECTED)
        for name in names:
            if name.endswith((".xml", ".rels")) and zipped.getinfo(name).file_size:
                _refuse_entities(zipped, name)
        if "content.xml" in names:
            _check_ods_extent(zipped.read("content.xml"))
            return cls(zipped)
        if "xl/workbook.xml" not in names:
            raise InputError(
                "this is no xlsx, xlsm, xls or ods workbook; save it as one of those, or as CSV."
            )
        return cls(zipped, _sheet_parts(zipped))

    def hidden_faults(self, sheet: str) -> list[tuple[int, int, str]]:
        """Check a sheet's extent; give the row, column and stand-in of each error and unsaved formula."""
        if sheet not in self.sheet_parts:
            return []
        xml = self.zipped.read(self.sheet_parts[sheet])
        if far := {letters for letters, _ in _FAR_CELL.findall(xml)}:
            rows = max(map(int, _ROW.findall(xml)), default=0)
            rows = max(rows, *(int(cell[2]) for cell in _FAR_CELL.finditer(xml)))
            limits.check_extent(rows, 1 + max(map(_column_number, far)), f"sheet {sheet}")
        if b't="e"' not in xml and not any(tag in xml for tag in (b"<f>", b"<f ", b"<f/", b":f>", b":f ")):
            return []
        return list(_faults(xml, b'fullCalcOnLoad="1"' in self.zipped.read("xl/workbook.xml")))


def _refuse_entities(zipped: zipfile.ZipFile, name: str) -> None:
    """Entities are declared before the first element, so the parse stops there."""
    try:
        with zipped.open(name) as part:
            next(ElementTree.iterparse(part, events=("start",)), None)
    except DefusedXmlException:
        raise InputError(
            "it declares XML entities, as no spreadsheet program does, and is not read."
        ) from None


def _sheet_parts(zipped: zipfile.ZipFile) -> dict[str, str]:
    links = ElementTree.fromstring(zipped.read("xl/_rels/workbook.xml.rels"))
    parts = {link.get("Id"): posixpath.join("/xl", link.get("Target", "")) for link in links}
    return {
        sheet.get("name", ""): posixpath.normpath(parts[link]).lstrip("/")
        for sheet in ElementTree.fromstring(zipped.read("xl/workbook.xml")).findall(".//{*}sheet")
        for key, link in sheet.items()
        if key.endswith("}id") and link in parts
    }


def _faults(xml: bytes, is_uncalculated: bool) -> Iterator[tuple[int, int, str]]:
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


def _check_ods_extent(xml: bytes) -> None:
    """One short element can stand for a cell repeated a billion times."""
    rows = width = 0
    for row in _ODS_ROW.finditer(xml):
        if row[2] is None:
            rows = width = 0
            continue
        rows += _repeats(row[1])
        if b"office:value-type" in row[2]:
            used = row[2][: row[2].index(b">", row[2].rindex(b"office:value-type")) + 1]
            width = max(width, sum(map(_repeats, _ODS_CELL.findall(used))) if b"-repeated" in used else 1)
            limits.check_extent(rows, width, "a sheet")


def _repeats(attributes: bytes) -> int:
    return int(repeated[1]) if (repeated := _REPEATED.search(attributes)) else 1
