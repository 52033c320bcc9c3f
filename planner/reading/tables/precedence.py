"""Each row's settings: a keyword beats a cell, a cell beats the sheet, and the sheet beats the default."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from planner.reading.tables.reading import Reading
from planner.settings.defaults import with_defaults
from planner.settings.definitions import SETTINGS, Kind, Value
from planner.settings.run import COLUMN, DEFAULT, GIVEN, SHEET, TIMES, UsedSetting


def numbers_by_row(values: Mapping[str, Any], name: str, length: int) -> NDArray[np.float64]:
    """One of `values_by_row` in every row; NaN where it has no value."""
    return np.broadcast_to(np.asarray(values.get(name, np.nan), float), length)


def values_by_row(reading: Reading, given: Mapping[str, Value]) -> dict[str, Any]:
    """Each setting as one value, or as an array by row with NaN or None where it has no value."""
    length = len(reading.timeline.group)
    whole_table = {**reading.sheet_settings, **given}
    cells = {name: column.values for name, column in reading.columns.items() if name not in given}
    if "interval_minutes" not in whole_table and (minutes := reading.timeline.minutes) is not None:
        own = cells.get("interval_minutes", minutes).astype(float)
        cells["interval_minutes"] = np.where(np.isnan(own), minutes, own)

    # A default can depend on what else is set, so rows with different blanks are filled in apart.
    blanks = np.zeros(length, np.int64)
    for bit, values in enumerate(cells.values()):
        blanks |= pd.isna(values).astype(np.int64) << bit
    if not blanks.any():
        return with_defaults(whole_table | cells)  # type: ignore[arg-type]
    by_row = {name: _nothing(name, length) for name in cells}
    for pattern in np.unique(blanks):
        rows = np.flatnonzero(blanks == pattern)
        filled = {
            name: values[rows] for bit, (name, values) in enumerate(cells.items()) if not pattern >> bit & 1
        }
        for name, value in with_defaults(whole_table | filled).items():  # type: ignore[arg-type]
            if name not in by_row:
                by_row[name] = _nothing(name, length)
            by_row[name][rows] = np.fromiter([value], object) if isinstance(value, tuple) else value
    return by_row


def used_setting(
    name: str, reading: Reading, given: Mapping[str, Value], values: Mapping[str, Any], rows: NDArray[np.intp]
) -> UsedSetting:
    """How a setting was taken in these rows."""
    if name in given:
        source = GIVEN
    elif name in reading.columns:
        source = COLUMN
    elif name in reading.sheet_settings:
        source = SHEET
    else:
        minutes = reading.timeline.minutes
        from_times = name == "interval_minutes" and minutes is not None and not np.isnan(minutes).all()
        source = TIMES if from_times else DEFAULT
    chosen, used = given.get(name, reading.sheet_settings.get(name)), values.get(name)
    if not isinstance(used, np.ndarray):
        return UsedSetting(name, source, chosen, used)
    distinct = pd.unique(used[rows]).tolist()
    if len(distinct) != 1:
        return UsedSetting(name, source, chosen, None, varies=len(distinct) > 1)
    return UsedSetting(name, source, chosen, None if pd.isna(distinct[0]) is True else distinct[0])


def _nothing(name: str, length: int) -> NDArray[Any]:
    return np.full(length, None if SETTINGS[name].kind in (Kind.GOALS, Kind.CHOICE) else np.nan)
