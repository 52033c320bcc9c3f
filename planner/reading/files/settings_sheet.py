"""A workbook's `Settings` sheet: names in one column, and values in the next."""

from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from planner.errors import InputError
from planner.reading.files.grid import UNSAVED, Grid
from planner.reading.tables.headers import PERCENT, names_for, wording
from planner.reading.tables.origin import cell_name
from planner.reading.tables.values import NO_SAVED_VALUE, one_value
from planner.reading.tables.vocabulary import INPUTS, PEOPLE_LIST
from planner.settings.definitions import RULES, SETTINGS, Role, Value
from planner.settings.run import FORMAT_VERSION, NO_COLUMN
from planner.settings.values import UnknownSettingError, setting_named

_NAMES = {name: INPUTS[name] for name in SETTINGS} | {name: PEOPLE_LIST[name] for name in RULES}
_VALUE_HEADERS = {("value",), ("values",), ("valor",), ("valeur",), ("wert",)}
_DATE_ORDERS: dict[tuple[str, ...], bool] = {("day", "first"): True, ("month", "first"): False}


@dataclass
class SheetSettings:
    """What the sheet says. A blank value says nothing."""

    values: dict[str, Value] = field(default_factory=dict)
    data_sheet: str = ""
    day_first: bool | None = None
    columns: dict[str, str] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)


def settings_in(grid: Grid, where: str) -> SheetSettings:
    """`where` is the file and the sheet, for messages."""
    found = SheetSettings()
    entries = _entries(grid)
    for row, column, name, cell in sorted(entries, key=lambda entry: entry[2] != "format_version"):
        address = f"{where}, cell {cell_name(row, column)}"
        try:
            if wording(name).unit == PERCENT and isinstance(cell, float) and grid.shows_percent(row, column):
                cell = f"{100 * cell:.15g}%"
            _add_entry(found, name, cell, address)
        except InputError as error:
            at_fault = _name_column(grid) if isinstance(error, UnknownSettingError) else column
            raise InputError(f"{where}, cell {cell_name(row, at_fault)}: {error}") from None
    return found


def _name_column(grid: Grid) -> int:
    """The first column to have a name with something beside it; a title may stand further left."""
    pairs = grid.filled[grid.filled.sum(axis=1) > 1]
    return int(pairs.any(axis=0).argmax()) if len(pairs) else 0


def _entries(grid: Grid) -> list[tuple[int, int, str, object]]:
    """The row and column of each value, with its name."""
    left, rows = _name_column(grid), grid.used_rows.tolist()
    if grid.cells.shape[1] < left + 2:
        return []
    column = left + 1 + int(grid.filled[:, left + 1 :].any(axis=0).argmax())
    for row in rows[:10]:
        if headed := [at for at, cell in enumerate(grid.cells[row]) if wording(cell).words in _VALUE_HEADERS]:
            column, rows = headed[0], rows[rows.index(row) + 1 :]
            break
    headings = {role.value for role in Role}
    return [
        (row, column, str(grid.cells[row, left]), grid.cells[row, column])
        for row in rows
        if (grid.filled[row, column] or str(grid.cells[row, left]).startswith("column."))
        and grid.cells[row, left] not in headings
    ]


def _add_entry(found: SheetSettings, name: str, cell: object, address: str) -> None:
    if cell is UNSAVED:
        raise InputError(f"{name} {NO_SAVED_VALUE}")
    if name == "format_version":
        if not np.all(pd.to_numeric([str(cell)], errors="coerce") <= FORMAT_VERSION):
            raise InputError(
                "the workbook was written by a newer version of the planner; upgrade to read it."
            )
    elif name == "data_sheet":
        found.data_sheet = str(cell)
    elif name == "date_order":
        if wording(cell).words not in _DATE_ORDERS:
            raise InputError(f'date_order is "{cell}"; write "day first" or "month first".')
        found.day_first = _DATE_ORDERS[wording(cell).words]
    elif name.startswith("column."):
        found.columns[name.removeprefix("column.")] = "" if cell == NO_COLUMN else str(cell)
    else:
        known = names_for(name, _NAMES)
        setting = setting_named(known[0] if known else "_".join(wording(name).words) or name)
        value, warnings = one_value(setting, cell, name)
        if found.values.setdefault(setting.name, value) != value:
            raise InputError(f"{setting.name} is set twice, to different values; delete one.")
        found.warnings += [f"{address}: {warning}" for warning in warnings]
