"""The known exports that have no header, so that any row may be taken for one."""

import re

import numpy as np
import pandas as pd

from planner.reading.exports import recognise_by_shape
from planner.reading.files.grid import Grid, Table
from planner.reading.tables.origin import cell_name

_SAMPLE = 200  # rows that show the shape
_TIME = re.compile(r"\d{9}|\d:\d\d")  # which each of their rows has, and no header


def headerless_export(grid: Grid) -> Table | None:
    """Every row, under the columns' letters; None if the grid is no such export."""
    rows = grid.used_rows
    if not len(rows) or not _TIME.search(" ".join(map(str, grid.cells[rows[0]]))):
        return None
    if not recognise_by_shape(pd.DataFrame(grid.cells[rows[:_SAMPLE]], dtype=object)):
        return None
    places = {
        f"Column {cell_name(0, at)[:-1]}": at for at in np.flatnonzero(grid.filled.any(axis=0)).tolist()
    }
    return Table(
        grid,
        {header: grid.cells[rows, place] for header, place in places.items()},
        {header: (None, place) for header, place in places.items()},
        rows,
        np.zeros(len(rows), np.intp),
        np.zeros(len(rows), bool),
    )
