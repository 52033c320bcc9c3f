"""From a planner's file to a DataFrame, in stages: bytes, grids, tables, and one typed frame."""

import os
from collections.abc import Mapping, Sequence
from pathlib import Path

import pandas as pd

from planner.errors import InputError
from planner.reading.files.frame import frame_of
from planner.reading.files.grid import Table
from planner.reading.files.header_row import headerless_export
from planner.reading.files.kinds import TableKind
from planner.reading.files.settings_sheet import SheetSettings, settings_in
from planner.reading.files.sheets import best_tables, sheet_named, table_in, with_sheet_names
from planner.reading.files.workbook import Workbook
from planner.reading.tables.headers import header_named, listed
from planner.reading.tables.origin import PATH, Origin, naming, sheet_address
from planner.wording import option

_OWN_SHEET = (None, TableKind.INTERVALS)  # the kinds for which a result workbook names its sheet


def read(
    path: str | os.PathLike[str],
    *,
    sheet: str | Sequence[str] | None = None,
    columns: Mapping[str, str] | None = None,
    day_first: bool | None = None,
) -> pd.DataFrame:
    """Read the table in a workbook (xlsx, xlsm, xls, ods) or a text file (CSV, TSV).

    The rows and columns come back in their order, under their own headers, without titles, empty rows and
    totals. The frame's `attrs` remember the cells' addresses, the `Settings` sheet and the choices made here.

    Args:
        sheet: The sheet to read, or several to stack. By default, those that hold intervals; failing that,
            a call log or a list of shifts.
        columns: Which header gives which input, as `{"calls": "911_T", "start": "Date+Time"}`.
        day_first: Whether 03/04 is 3 April, where the dates themselves do not show it.

    Raises:
        InputError: The file cannot be read, or it is not clear which sheet is meant.
    """
    return read_table(path, None, sheet=sheet, columns=columns, day_first=day_first)


def read_table(
    path: str | os.PathLike[str],
    kind: TableKind | None,
    *,
    sheet: str | Sequence[str] | None = None,
    columns: Mapping[str, str] | None = None,
    day_first: bool | None = None,
) -> pd.DataFrame:
    """As `read`, but among several sheets it looks for one kind of table, such as `TableKind.CALL_LOG`."""
    path = os.path.expanduser(path)
    file, choices = Path(path).name, dict(columns or {})
    with naming(file):
        book = Workbook(Path(path))
        settings_sheet = header_named(book.sheets, "Settings")
        settings = SheetSettings()
        if settings_sheet is not None:
            settings = settings_in(book.grid(settings_sheet), sheet_address(file, settings_sheet))
        typed = [sheet] if isinstance(sheet, str) else sheet or ()
        named = [sheet_named(book.sheets, name) for name in typed]
        if not named and settings.data_sheet and settings.data_sheet in book.sheets and kind in _OWN_SHEET:
            named = [settings.data_sheet]
        sheets = list(dict.fromkeys(named)) or [name for name in book.visible if name != settings_sheet]
        in_force = settings.columns | choices
        grids = map(book.grid, sheets)
        found = [table for grid in grids if (table := headerless_export(grid) or table_in(grid, in_force))]
        tables = _with_rows(found if named or not found else best_tables(found, kind, in_force))
        is_settled = bool(named) or [table.grid.sheet for table in tables] == [settings.data_sheet]
        warnings = [each for table in tables for each in table.grid.warnings + table.warnings]
        origin = Origin(
            file,
            settings=settings.values,
            columns=choices,
            inherited=settings.columns,
            day_first=settings.day_first if day_first is None else day_first,
            readings=_readings(tables, [] if is_settled else found),
            warnings=settings.warnings + warnings,
        )
        frame = frame_of(with_sheet_names(tables, in_force), origin)
    frame.attrs[PATH] = os.path.abspath(path)
    return frame


def sheet_names(path: str | os.PathLike[str]) -> list[str]:
    """The sheets of a workbook; none for a text file."""
    with naming(Path(path).name):
        return [name for name in Workbook(Path(path)).sheets if name]


def _with_rows(tables: list[Table]) -> list[Table]:
    if not tables:
        raise InputError("there is no table: every cell is empty.")
    if not any(len(table.rows) for table in tables):
        raise InputError(f"there are no rows of data under {listed(list(tables[0].columns))}.")
    return [table for table in tables if len(table.rows)]


def _readings(tables: list[Table], found: list[Table]) -> list[str]:
    sheets = [table.grid.sheet for table in tables]
    readings = [f"sheet{'s' * (len(sheets) > 1)}: {listed(sheets)}"] if sheets[0] else []
    if others := [table.grid.sheet for table in found if table.grid.sheet not in sheets]:
        readings[0] += f" (not {listed(others, 10)}; {option('sheet')} picks another)"
    return list(dict.fromkeys([*readings, *(reading for table in tables for reading in table.readings)]))
