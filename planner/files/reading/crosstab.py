"""A grid of times by dates or weekdays, either way round, unrolled into a row for each interval."""

import re
from dataclasses import dataclass

import numpy as np

from planner.files.reading.body import is_total
from planner.files.reading.grid import Grid, Table, holds, rows_in_words
from planner.files.reading.header_row import ROWS_SEARCHED, header_text, unmerged
from planner.files.reading.kinds import meanings
from planner.tables.flat import distinct
from planner.tables.headers import listed, wording
from planner.tables.origin import Anchor, cell_name
from planner.tables.vocabulary import INPUTS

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
    labels = [at for at in range(places[0]) if holds(grid.cells[rows[:10], at], down).mean() > 0.5]
    written = [at for at in labels if not str(grid.cells[rows[0], at]).replace(".", "", 1).isdigit()]
    return _Axes(row, across, places, (written or labels[::-1])[0], rows) if labels else None


def _table(grid: Grid, axes: _Axes) -> Table:
    cells = unmerged(grid, axes.row)
    kept, readings, warnings = _data_rows(grid, axes)
    places = np.array(axes.places)
    if axes.across == _DAY:
        rows, own = np.tile(kept, len(places)), np.repeat(places, len(kept))
    else:
        rows, own = np.repeat(kept, len(places)), np.tile(places, len(kept))
    anchors = _anchors(grid, axes, kept)
    columns = {
        header: cells[rows if row is None else row, own if column is None else column]
        for header, (row, column) in anchors.items()
    }
    overlong = grid.overlong(axes.row)
    reading = f"a grid of times by days, taken as {list(anchors)[-1]}"
    return Table(grid, columns, anchors, rows, own, overlong[rows], (reading, *readings), warnings, True)


def _anchors(grid: Grid, axes: _Axes, rows: np.ndarray) -> dict[str, Anchor]:
    """The other labels of each row and any settings beside the grid; the day; the time; the value."""
    anchors: dict[str, Anchor] = {}
    for place in range(grid.cells.shape[1]):
        header = header_text(grid.cells[axes.row, place]) or f"Column {cell_name(0, place)[:-1]}"
        is_kept = place != axes.label if place < axes.places[0] else _is_setting(header)
        if is_kept and grid.filled[rows, place].any():
            anchors[header] = (None, place)
    on_top, at_side = (axes.row, None), (None, axes.label)
    places = [
        *anchors.values(),
        *((on_top, at_side) if axes.across == _DAY else (at_side, on_top)),
        (None, None),
    ]
    return dict(zip(distinct([*anchors, _DAY, _TIME, _subject(grid, axes)]), places, strict=True))


def _is_setting(header: object) -> bool:
    return bool(meanings(str(header)) & (set(INPUTS) - {"calls"}))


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
    if beside := [cell for cell in beside if not _is_setting(cell)]:
        readings.append(f"left out as no {axes.across}: column {listed(beside)}")
    return rows[~left_out], tuple(readings), tuple(warnings)


def _subject(grid: Grid, axes: _Axes) -> str:
    """What the values are, by the corner cell, the titles or the sheet's name; calls if none says."""
    lines = [line[line != ""] for line in grid.cells[: axes.row]]
    above = [*(line[0] for line in lines if len(line) == 1), grid.cells[axes.row, axes.label]]
    for title in [*(cell for cell in reversed(above) if isinstance(cell, str)), grid.sheet]:
        if meanings(title) & set(INPUTS):
            return "calls" if "calls" in meanings(title) and not wording(title).unit else title
        opening = re.split(r"[-,:]| (?:by|for|per|por|par) ", title)[0].strip()
        if _is_setting(opening):
            return opening
    return "calls"
