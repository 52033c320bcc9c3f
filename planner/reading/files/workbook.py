"""From a file's bytes to the grids of its sheets. The content decides the format, not the file's ending."""

import io
import struct
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import partial
from itertools import chain
from pathlib import Path
from xml.etree.ElementTree import ParseError

import numpy as np
import xlrd
from defusedxml import DefusedXmlException, ElementTree
from python_calamine import CalamineError, CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum

from planner.errors import InputError
from planner.reading.files import limits
from planner.reading.files.formats import Format, Ods, Xls
from planner.reading.files.grid import Grid
from planner.reading.files.text_file import split_up, text_grid
from planner.reading.files.xlsx import Xlsx

_ZIP, _COMPOUND = b"PK", b"\xd0\xcf\x11\xe0"
_ZIPPED_ENDINGS = (".xlsx", ".xlsm", ".ods")
_PROTECTED = "the workbook is protected by a password; save a copy without one."
_UNCHECKED = "Any error values in this workbook were read as blanks; save it as xlsx to have them named."
_DAMAGED = "the workbook is damaged or cut short; open it in a spreadsheet program and save it again."


class Workbook:
    """The sheets of a file, each parsed when it is asked for. A text file has one, with an empty name."""

    def __init__(self, path: Path) -> None:
        path = path.expanduser()
        self._content = _content(path)
        self._format: Format | None = None
        self._book: CalamineWorkbook | None = None
        self.sheets, self.visible = [""], [""]
        if self._content.startswith((_ZIP + b"\x03", _ZIP + b"\x05", _COMPOUND)):
            self._open()
        elif path.suffix.lower() in _ZIPPED_ENDINGS and set(b",;\t").isdisjoint(self._content[:200]):
            raise InputError(_DAMAGED)

    def grid(self, sheet: str) -> Grid:
        if self._book is None:
            return text_grid(self._content)
        with _naming_damage():
            faults = self._format.faults(sheet) if self._format else []
            parsed = self._book.get_sheet_by_name(sheet)
            height, width = (last + 1 for last in parsed.end or (-1, -1))
            height = max([height, *(row + 1 for row, _, _ in faults)])
            width = max([width, *(column + 1 for _, column, _ in faults)])
            limits.check_extent(height, width, f"sheet {sheet}")
            rows = parsed.to_python(skip_empty_area=False)
        cells = np.full((height, width), "", object)
        if rows:
            tidied = (cell.strip() if type(cell) is str else cell for cell in chain.from_iterable(rows))
            cells[: len(rows), : len(rows[0])] = np.fromiter(tidied, object).reshape(len(rows), -1)
        for row, column, stand_in in faults:
            cells[row, column] = stand_in
        merged = parsed.merged_cell_ranges or ()
        warnings = () if self._format else (_UNCHECKED,)
        shows_percent = partial(_shows_percent, self._format, sheet)
        return split_up(Grid(sheet, cells, merged, warnings=warnings, shows_percent=shows_percent))

    def _open(self) -> None:
        if self._content.startswith(_COMPOUND) and "EncryptedPackage".encode("utf-16-le") in self._content:
            raise InputError(_PROTECTED)
        with _naming_damage():
            zipped = _checked(self._content) if self._content.startswith(_ZIP) else None
            self._book = CalamineWorkbook.from_filelike(io.BytesIO(self._content))
        with suppress(*_MALFORMED):  # an xls file that only the first parser can read
            self._format = zipped or Xls(self._content)
        sheets = [sheet for sheet in self._book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
        self.sheets = [sheet.name for sheet in sheets]
        self.visible = [sheet.name for sheet in sheets if sheet.visible == SheetVisibleEnum.Visible]


def _checked(content: bytes) -> Format:
    """A zipped workbook that is safe to parse."""
    zipped = zipfile.ZipFile(io.BytesIO(content))
    parts, names = zipped.infolist(), zipped.namelist()
    limits.check_size(sum(part.file_size for part in parts), limits.UNZIPPED_BYTES, "unzipped, it")
    if any(part.flag_bits & 1 for part in parts) or (
        "META-INF/manifest.xml" in names and b"encryption-data" in zipped.read("META-INF/manifest.xml")
    ):
        raise InputError(_PROTECTED)
    for part in parts:
        if part.filename.lower().endswith((".xml", ".rels")) and part.file_size:
            with zipped.open(part) as xml:  # entities are declared before the first element
                next(ElementTree.iterparse(xml, events=("start",)), None)
    return Ods(zipped) if "content.xml" in names else Xlsx(zipped)


def _shows_percent(book: Format | None, sheet: str, row: int, column: int) -> bool:
    with _naming_damage():
        return book is not None and book.shows_percent(sheet, row, column)


def _content(path: Path) -> bytes:
    try:
        limits.check_size(path.stat().st_size, limits.FILE_BYTES, "the file")
        with path.open("rb") as file:
            content = file.read(-1 if path.is_file() else limits.FILE_BYTES + 1)  # a pipe has no known size
    except FileNotFoundError:
        raise InputError(f"there is no such file in {path.absolute().parent}.") from None
    except OSError as error:
        raise InputError(f"it cannot be read ({error.strerror}).") from None
    limits.check_size(len(content), limits.FILE_BYTES, "the file")
    if not content:
        raise InputError("the file is empty.")
    return content


@contextmanager
def _naming_damage() -> Iterator[None]:
    try:
        yield
    except InputError:
        raise
    except DefusedXmlException:
        raise InputError(
            "it declares XML entities, as no spreadsheet program does, and is not read."
        ) from None
    except PasswordError:
        raise InputError(_PROTECTED) from None
    except (CalamineError, zipfile.BadZipFile, zlib.error, ParseError, *_MALFORMED):
        raise InputError(_DAMAGED) from None
    except BaseException as error:
        if type(error).__name__ != "PanicException":  # how the Rust parser fails on some damaged files
            raise
        raise InputError(_DAMAGED) from None


_MALFORMED = (
    LookupError,
    ValueError,
    OverflowError,
    EOFError,
    OSError,
    NotImplementedError,
    AssertionError,
    struct.error,
    xlrd.XLRDError,
    xlrd.compdoc.CompDocError,
)
