"""The lists that a user keeps beside a plan: the shifts, the people and their requests."""

import contextlib
import os
from pathlib import Path

import pandas as pd

from planner.errors import InputError
from planner.reading.files import read_table, sheet_names
from planner.reading.files.frame import frame_of
from planner.reading.files.grid import Grid, Table
from planner.reading.files.header_row import ROWS_SEARCHED, header_text, plain_table
from planner.reading.files.kinds import TableKind
from planner.reading.files.workbook import Workbook
from planner.reading.tables.headers import Vocabulary, best, header_named, listed
from planner.reading.tables.origin import PATH, Origin, Places, naming
from planner.reading.tables.vocabulary import PEOPLE_LIST, REQUEST_LIST

SHIFT_SHEET, PEOPLE_SHEET, REQUEST_SHEET = LISTS = ("Shifts", "People", "Requests")
_VOCABULARIES = {PEOPLE_SHEET: PEOPLE_LIST, REQUEST_SHEET: REQUEST_LIST}
_UNSAVED = "a formula with no saved value"


def read_list(path: str | os.PathLike[str], name: str) -> pd.DataFrame:
    """One of `LISTS`: the sheet of that name, or else the file's only table."""
    if name == SHIFT_SHEET:
        return read_table(path, TableKind.SHIFT_LIST, sheet=header_named(sheet_names(path), name))
    path = Path(path)
    with naming(path.name):
        book = Workbook(path)
        sheet = header_named(book.sheets, name)
        grids = [book.grid(each) for each in ([sheet] if sheet else book.visible)]
        if len(grids := [each for each in grids if len(each.used_rows)]) > 1:
            sheets = listed([each.sheet for each in grids])
            raise InputError(f"the list could be on any of {sheets}; call its sheet {name}.")
        if not grids:
            return pd.DataFrame()
        origin = Origin(path.name, warnings=grids[0].warnings)
        return frame_of([_list_in(grids[0], _VOCABULARIES[name])], origin)


def list_beside(table: pd.DataFrame, name: str) -> pd.DataFrame | None:
    """From the workbook that the table was read from; None if that has no such sheet."""
    path = _workbook_of(table)
    return read_list(path, name) if path and header_named(sheet_names(path), name) else None


def lists_beside(table: pd.DataFrame) -> dict[str, pd.DataFrame]:
    """To be handed on with a result. A sheet that holds no list is no concern of the job in hand."""
    found, own_sheets = {}, Origin.of(table.attrs).sheets
    with contextlib.suppress(InputError):
        sheets = sheet_names(path) if (path := _workbook_of(table)) else []
        for name in LISTS:
            if path and header_named(sheets, name) and not header_named(own_sheets, name):
                with contextlib.suppress(InputError):
                    found[name] = _for_copying(read_list(path, name))
    return found


def _workbook_of(table: pd.DataFrame) -> str | None:
    path: str | None = table.attrs.get(PATH)
    is_text_file = Origin.of(table.attrs).sheets == [""]
    return path if path and not is_text_file and Path(path).is_file() else None


def _list_in(grid: Grid, vocabulary: Vocabulary) -> Table:
    """Every row under the header is kept: a person may be called Total, and may have nothing but a name."""

    def known(row: int) -> int:
        words = [cell for cell in grid.cells[row] if isinstance(cell, str) and cell]
        return sum(bool(best(words, name, term)) for name, term in vocabulary.items())

    header = max(grid.used_rows[:ROWS_SEARCHED].tolist(), key=known)
    texts = [header_text(cell) for cell in grid.cells[header]]
    return plain_table(grid, header, texts, grid.used_rows[grid.used_rows > header])


def _for_copying(table: pd.DataFrame) -> pd.DataFrame:
    """A formula with no value must not turn into a blank, which would take a default."""
    places = Places(table)
    unsaved = {header: rows for header in table if (rows := places.unsaved(header)).any()}
    for header, rows in unsaved.items():
        table[header] = table[header].astype(object).mask(rows, _UNSAVED)
    return table
