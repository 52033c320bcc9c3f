"""From whatever a DataFrame holds to the few plain types that every format writes."""

import datetime as dt
import decimal
import numbers
from collections.abc import Hashable, Iterator
from typing import Any, TypeAlias

import numpy as np
import pandas as pd

from planner.settings.definitions import SETTINGS

Cell: TypeAlias = bool | int | float | str | dt.datetime | dt.date | dt.time | dt.timedelta | None
"""None is a missing value. A float is finite: infinity is a word."""

FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")
_CELLS_AT_ONCE = 100_000
_ALREADY_PLAIN = {bool, int, str, dt.datetime, dt.date, dt.time, dt.timedelta, type(None)}


def with_index(table: pd.DataFrame) -> pd.DataFrame:
    """The table with its index as the first columns, unless that merely numbers the rows."""
    for level in reversed(range(table.index.nlevels)):
        labels = table.index.get_level_values(level)
        if labels.name is None and (labels.empty or pd.api.types.is_integer_dtype(labels)):
            continue
        if labels.name is not None and labels.name in table.columns:
            continue
        is_start = isinstance(labels, pd.DatetimeIndex) and "start" not in table.columns
        name = labels.name if labels.name is not None else "start" if is_start else "index"
        table = table.copy(deep=False)
        table.insert(0, name, labels, allow_duplicates=True)
    return table


def header_text(header: Hashable) -> str:
    if isinstance(header, tuple):
        return " ".join(filter(None, map(header_text, header)))
    return as_text(_plain(header, "inf"))


def columns_of(table: pd.DataFrame) -> "list[pd.Series[Any]]":
    """By position, since headers may repeat."""
    return [column for _, column in table.items()]


def blocks(table: pd.DataFrame) -> Iterator[list[list[Cell]]]:
    """The table's columns, some rows at a time, so that writing needs little memory."""
    columns = columns_of(table)
    step = max(_CELLS_AT_ONCE // max(len(columns), 1), 100)
    for first in range(0, len(table) if columns else 0, step):
        yield [plain_cells(column.iloc[first : first + step]) for column in columns]


def plain_cells(column: "pd.Series[Any]") -> list[Cell]:
    setting = SETTINGS.get(str(column.name))
    endless = (setting and setting.endless) or "inf"
    cells: list[Cell]
    if pd.api.types.is_float_dtype(column):
        values = column.to_numpy(np.float64, na_value=np.nan)
        cells = values.tolist()
        for row in np.flatnonzero(~np.isfinite(values)).tolist():
            cells[row] = _plain(cells[row], endless)
    elif isinstance(column.dtype, np.dtype) and column.dtype.kind in "mM":
        cells = column.to_numpy().astype(f"{column.dtype.kind}8[us]").tolist()
    else:
        cells = [cell if type(cell) in _ALREADY_PLAIN else _plain(cell, endless) for cell in column.tolist()]
    return cells


def as_text(cell: Cell) -> str:
    """Every digit, in a form that the reader takes back."""
    if cell is None:
        return ""
    if isinstance(cell, dt.timedelta):
        minutes, rest = divmod(abs(cell), dt.timedelta(minutes=1))
        fraction = f".{rest.microseconds:06}".rstrip("0").rstrip(".")
        sign = "-" if cell < dt.timedelta() else ""
        return f"{sign}{minutes // 60:02}:{minutes % 60:02}:{rest.seconds:02}{fraction}"
    return str(cell)


def _plain(value: object, endless: str) -> Cell:
    if value is None or value is pd.NA or value is pd.NaT:
        return None
    if isinstance(value, np.datetime64 | np.timedelta64):
        return _plain(value.astype(f"{value.dtype.kind}8[us]").item(), endless)
    if isinstance(value, pd.Timestamp):
        return value.to_pydatetime(warn=False)
    if isinstance(value, pd.Timedelta):
        return value.to_pytimedelta()
    if isinstance(value, dt.date | dt.time | dt.timedelta):
        return value
    if isinstance(value, bool | np.bool_):
        return bool(value)
    if isinstance(value, numbers.Integral):
        return int(value)
    if isinstance(value, numbers.Real | decimal.Decimal):
        number = float(value)
        if np.isinf(number):
            return endless if number > 0 else "-inf"
        return None if np.isnan(number) else number
    return str(value)
