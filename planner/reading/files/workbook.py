"""From a file's bytes to the grids of its sheets. The content decides the format, not the file's ending."""

import io
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from itertools import chain
from pathlib import Path
from xml.etree.ElementTree import ParseError

import numpy as np
from python_calamine import CalamineError, CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum

from planner.errors import InputError
from planner.reading.files import limits
from planner.reading.files.archive import PROTECTED, Archive
from planner.reading.files.grid import Grid
from planner.reading.files.text_file import split_up, text_grid

_ZIP, _COMPOUND = b"PK", b"\xd0\xcf\x11\xe0"
_DAMAGED = "the workbook is damaged or cut short; open it in a spreadsheet program and save it again."


class Workbook:
    """The sheets of a file, each parsed when it is asked for. A text file has one, with an empty name."""

    def __init__(self, path: Path) -> None:
        self._content = _content(path)
        self._archive: Archive | None = None
        self._book: CalamineWorkbook | None = None
        self.sheets, self.visible = [""], [""]
        if self._content.startswith((_ZIP + b"\x03", _ZIP + b"\x05", _COMPOUND)):
            self._open()
        elif path.suffix.lower() in (".xlsx", ".xlsm", ".ods") and not set(b",;\t") & set(
            self._content[:200]
        ):
            raise InputError(_DAMAGED)

    def grid(self, sheet: str) -> Grid:
        if self._book is None:
            return text_grid(self._content)
        with _naming_damage():
            faults = self._archive.hidden_faults(sheet) if self._archive else []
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
        return split_up(Grid(sheet, cells, merged, shows_percent=partial(self._is_percent, sheet)))

    def _open(self) -> None:
        if self._content.startswith(_COMPOUND) and "EncryptedPackage".encode("utf-16-le") in self._content:
            raise InputError(PROTECTED)
        with _naming_damage():
            self._archive = Archive.checked(self._content) if self._content.startswith(_ZIP) else None
            self._book = CalamineWorkbook.from_filelike(io.BytesIO(self._content))
        sheets = [sheet for sheet in self._book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
        self.sheets = [sheet.name for sheet in sheets]
        self.visible = [sheet.name for sheet in sheets if sheet.visible == SheetVisibleEnum.Visible]

    def _is_percent(self, sheet: str, row: int, column: int) -> bool:
        """Whether a cell shows 0.3 as 30%. Only openpyxl gives number formats."""
        if not self._archive or not self._archive.sheet_parts:
            return False
        import openpyxl

        with _naming_damage():
            book = openpyxl.load_workbook(io.BytesIO(self._content), read_only=True)
            shown_as = book[sheet].cell(row + 1, column + 1).number_format or ""
        return "%" in shown_as.replace('"%"', "").replace("\\%", "")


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
    except PasswordError:
        raise InputError(PROTECTED) from None
    except (CalamineError, zipfile.BadZipFile, zlib.error, ParseError, *_MALFORMED):
        raise InputError(_DAMAGED) from None
    except BaseException as error:
        if type(error).__name__ != "PanicException":  # how the Rust parser fails on some damaged files
            raise
        raise InputError(_DAMAGED) from None


_MALFORMED = (LookupError, ValueError, OverflowError, EOFError, OSError, NotImplementedError)
