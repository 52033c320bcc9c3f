"""A grid of times by dates or weekdays, either way round, unrolled into a row for each interval."""

import re
from dataclasses import dataclass

import numpy as np
import pandas as pd

from planner.files.reading.body import is_total
from planner.files.reading.grid import Grid, Objects, Table, rows_in_words
from planner.files.reading.header_row import ROWS_SEARCHED, header_text, unmerged
from planner.files.reading.kinds import meanings
from planner.tables.cells import Mask
from planner.tables.headers import listed, wording
from planner.tables.origin import Anchor, cell_name
from planner.tables.time_parts import parts_of
from planner.tables.vocabulary import INPUTS, TIMES

_DAY, _TIME = "day", "time"


@dataclass(frozen=True)
class _Axes:
    row: int  # of the header
    across: str  # what the header holds: _DAY or _TIME
    places: list[int]  # the columns of values
    label: int  # the column that holds the other of the two
    rows: np.ndarray  # below the header


def unrolled(grid: Grid, last_row: int) -> Table | None:
    """The table of a grid whose header is no lower than `last_row`; None if the sheet is no such grid."""
    for row in grid.used_rows[grid.used_rows <= last_row][:ROWS_SEARCHED].tolist():
        for across in (_DAY, _TIME):
            if axes := _axes(grid, row, across):
                return _table(grid, axes)
    return None


def holds(cells: Objects, what: str) -> Mask:
    """Which cells are a `day` (a date or a weekday) or a `time` of day."""
    parts, _ = parts_of(pd.Series(cells, dtype=object), "date" if what == _DAY else "time")
    is_day: Mask = ~(np.isnan(parts.day) & np.isnan(parts.first) & np.isnan(parts.weekday))
    return is_day & ~(parts.clock > 0) if what == _DAY else ~is_day & ~np.isnan(parts.clock)


def _axes(grid: Grid, row: int, across: str) -> _Axes | None:
    line = grid.cells[row]
    places = np.flatnonzero(holds(line, across)).tolist() if grid.filled[row].sum() > 1 else []
    places = [place for place in places if place > 0]
    rows = grid.used_rows[grid.used_rows > row]
    if len(places) < 2 or not len(rows) or 2 * len(places) < grid.filled[row, places[0] :].sum():
        return None
    down = _TIME if across == _DAY else _DAY
    if across == _TIME and (holds(line[: places[0]], _DAY).any() or len(set(line[places])) < len(places)):
        return None  # a row of figures
    if holds(grid.cells[rows[0], places], _DAY).all() and across == _DAY:
        return None  # weekdays over dates: the lower row is the header
    for label in reversed(range(places[0])):
        if holds(grid.cells[rows[:10], label], down).mean() > 0.5:
            return _Axes(row, across, places, label, rows)
    return None


def _table(grid: Grid, axes: _Axes) -> Table:
    cells = unmerged(grid, axes.row)
    kept, readings, warnings = _data_rows(grid, axes)
    places = np.array(axes.places)
    if axes.across == _DAY:
        rows, own = np.tile(kept, len(places)), np.repeat(places, len(kept))
    else:
        rows, own = np.repeat(kept, len(places)), np.tile(places, len(kept))
    anchors: dict[str, Anchor] = {}
    for place in range(axes.places[0]):
        header = header_text(cells[axes.row, place]) or f"Column {cell_name(0, place)[:-1]}"
        if place != axes.label and grid.filled[kept, place].any() and not meanings(header) & set(TIMES):
            anchors[header] = (None, place)
    on_top, at_side = (axes.row, None), (None, axes.label)
    anchors |= {_DAY: on_top, _TIME: at_side} if axes.across == _DAY else {_DAY: at_side, _TIME: on_top}
    anchors[_subject(grid, axes)] = (None, None)
    columns = {
        header: cells[rows if row is None else row, own if column is None else column]
        for header, (row, column) in anchors.items()
    }
    overlong = grid.overlong(axes.row)
    reading = f"a grid of times by days, taken as {list(anchors)[-1]}"
    return Table(grid, columns, anchors, rows, own, overlong[rows], (reading, *readings), warnings, True)


def _data_rows(grid: Grid, axes: _Axes) -> tuple[np.ndarray, tuple[str, ...], tuple[str, ...]]:
    """The rows of values; what was left out as no data; and a warning of any second grid."""
    rows, warnings = axes.rows, []
    again = rows[(grid.cells[rows][:, axes.places] == grid.cells[axes.row, axes.places]).all(axis=1)]
    if not len(again) and axes.across == _DAY:
        again = rows[holds(grid.cells[rows, axes.places[0]], _DAY)]
    if len(again):
        rows = rows[rows < again[0]]
        warnings.append(f"Another grid begins in row {again[0] + 1} and was not read; give it its own sheet.")
    has_label = holds(grid.cells[rows, axes.label], _TIME if axes.across == _DAY else _DAY)
    totals = np.array([any(map(is_total, grid.cells[row, : axes.places[0]])) for row in rows], bool)
    left_out = ~has_label & (totals | ~grid.filled[rows][:, axes.places].any(axis=1))
    readings = [f"left out as totals or notes: {rows_in_words(rows[left_out])}"] if left_out.any() else []
    beside = [cell for cell in np.delete(grid.cells[axes.row], axes.places)[axes.places[0] :] if cell != ""]
    if beside:
        readings.append(f"left out as no {axes.across}: column {listed(beside)}")
    return rows[~left_out], tuple(readings), tuple(warnings)


def _subject(grid: Grid, axes: _Axes) -> str:
    """What the values are, by the corner cell, the titles or the sheet's name; calls if none says."""
    above = grid.cells[: axes.row + 1][grid.filled[: axes.row + 1]]
    for title in [*(cell for cell in reversed(above) if isinstance(cell, str)), grid.sheet]:
        if meanings(title) & set(INPUTS):
            return "calls" if "calls" in meanings(title) and not wording(title).unit else title
        opening = re.split(r"[-,:]| (?:by|for|per|por|par) ", title)[0].strip()
        if meanings(opening) & (set(INPUTS) - {"calls"}):
            return opening
    return "calls"
