"""A grid of times by dates or weekdays, either way round, unrolled into a row for each interval."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from planner.reading.files.body import is_total
from planner.reading.files.grid import Grid, Table, rows_in_words
from planner.reading.files.header_row import ROWS_SEARCHED, header_text, unmerged
from planner.reading.files.kinds import meanings, names_in
from planner.reading.files.measures import by_measure, joined
from planner.reading.tables.flat import distinct
from planner.reading.tables.headers import listed, wording
from planner.reading.tables.origin import Anchor, cell_name, made_up_header
from planner.reading.tables.time_parts import holds
from planner.reading.tables.vocabulary import INPUTS, mentions_handle_time, names_a_measure

_DAY, _TIME = "day", "time"


@dataclass(frozen=True)
class _Axes:
    row: int  # of the header
    across: str  # what the header holds: _DAY or _TIME
    places: list[int]  # the columns of values
    label: int  # the column that holds the other of the two
    rows: np.ndarray  # below the header
    span: range  # all its columns
    top: int = 0  # the first row that may hold its title


def unrolled(grid: Grid, last_row: int) -> Table | None:
    """The table of a grid whose header is no lower than `last_row`; None if the sheet is no such grid."""
    for row in grid.used_rows[grid.used_rows <= last_row][:ROWS_SEARCHED].tolist():
        for across in (_DAY, _TIME):
            if axes := _axes(grid, row, across):
                return _with_later_grids(grid, axes)
    return None


def _with_later_grids(grid: Grid, axes: _Axes) -> Table:
    """Beside or below the first, a grid of other days adds rows, and one of handle times, say, a column."""
    first, *later = _grids(grid, axes)
    table = by_measure(_table(grid, first))
    for each in later:
        other, place = _table(grid, each), cell_name(each.row, each.label)
        *labels, subject = other.columns
        if list(other.columns) == list(table.columns) and _has_other_days(table, other):
            table = table.followed_by(other)
        elif subject in table.columns or meanings(subject) & names_in(table.columns, {}):
            table = table.warned(f"Another grid begins at {place} and was not read; give it its own sheet.")
        else:
            table = joined(table, other, f"the grid at {place}", len(labels))
    return table


def _has_other_days(table: Table, other: Table) -> bool:
    return _DAY in table.columns and set(table.columns[_DAY]).isdisjoint(other.columns[_DAY])


def _grids(grid: Grid, axes: _Axes | None) -> Iterator[_Axes]:
    """Each grid of a sheet. One ends where the header, or the column of labels, comes again."""
    while axes:
        rows, places = axes.rows, axes.places
        following = _next_grid(grid, axes)
        rows = rows[rows < following.row] if following else rows
        is_label = (grid.cells[rows[:10]] == grid.cells[rows[:10], axes.label, None]).all(axis=0)
        edges = [at for at in range(places[0], places[-1]) if is_label[at] and at not in places]
        for label, right in pairwise([axes.label, *edges, len(is_label)]):
            if own := [at for at in places if label < at < right]:
                left = 0 if label == axes.label else label
                yield replace(axes, rows=rows, places=own, label=label, span=range(left, right))
        axes = following


def _next_grid(grid: Grid, axes: _Axes) -> _Axes | None:
    """A row with a label of its own is data, even if its figures, such as 12.05, could be dates."""
    rows, places = axes.rows[1:], axes.places
    is_header = (grid.cells[rows][:, places] == grid.cells[axes.row, places]).all(axis=1)
    if axes.across == _DAY:
        is_header |= holds(grid.cells[rows, places[0]], _DAY) & ~holds(grid.cells[rows, axes.label], _TIME)
    later = (_axes(grid, row, axes.across) for row in rows[is_header].tolist())
    return next((replace(each, top=axes.row + 1) for each in later if each), None)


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
    below = grid.cells[rows[0]]
    if across == _DAY and holds(below[places], _DAY).all() and not holds(below[: places[0]], _TIME).any():
        if len(rows) < 2 or any(map(str.isdigit, str(below[places[0]]))):
            return None  # weekdays over dates: the lower row is the header
        rows = rows[1:]
    labels = [at for at in range(places[0]) if holds(grid.cells[rows[:10], at], down).mean() > 0.5]
    written = [at for at in labels if not str(grid.cells[rows[0], at]).replace(".", "", 1).isdigit()]
    if not labels or (line[places] == below[places]).all():
        return None
    return _Axes(row, across, places, (written or labels[::-1])[0], rows, range(len(line)))


def _table(grid: Grid, axes: _Axes) -> Table:
    cells = unmerged(grid, axes.row)
    kept, readings = _data_rows(grid, axes)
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
    return Table(grid, columns, anchors, rows, own, overlong[rows], (reading, *readings), is_unrolled=True)


def _anchors(grid: Grid, axes: _Axes, rows: np.ndarray) -> dict[str, Anchor]:
    """The other labels of each row and any settings beside the grid; the day; the time; the value."""
    anchors: dict[str, Anchor] = {}
    for place in axes.span:
        header = header_text(grid.cells[axes.row, place]) or made_up_header(place)
        is_kept = place != axes.label if place < axes.places[0] else _is_setting(header)
        if is_kept and grid.filled[rows, place].any():
            anchors[header] = (None, place)
    on_top, at_side = (axes.row, None), (None, axes.label)
    day, time = (on_top, at_side) if axes.across == _DAY else (at_side, on_top)
    places = [*anchors.values(), day, time, (None, None)]
    return dict(zip(distinct([*anchors, _DAY, _TIME, _subject(grid, axes)]), places, strict=True))


def _is_setting(header: object) -> bool:
    return bool(meanings(str(header)) & (set(INPUTS) - {"calls"}))


def _data_rows(grid: Grid, axes: _Axes) -> tuple[np.ndarray, list[str]]:
    """The rows of values, and what was left out as no data."""
    rows = axes.rows
    has_label = holds(grid.cells[rows, axes.label], _TIME if axes.across == _DAY else _DAY)
    totals = np.array([any(map(is_total, grid.cells[row, : axes.places[0]])) for row in rows], bool)
    left_out = ~has_label & (totals | ~grid.filled[rows][:, axes.places].any(axis=1))
    readings = [f"left out as totals or notes: {rows_in_words(rows[left_out])}"] if left_out.any() else []
    beside = [grid.cells[axes.row, at] for at in axes.span if at > axes.places[0] and at not in axes.places]
    if beside := [cell for cell in beside if cell != "" and not _is_setting(cell)]:
        readings.append(f"left out as no {axes.across}: column {listed(beside)}")
    return rows[~left_out], readings


def _subject(grid: Grid, axes: _Axes) -> str:
    """What the values are, by the corner cell, the titles or the sheet's name; calls if none says."""
    lines = [line[line != ""] for line in grid.cells[axes.top : axes.row, axes.span]]
    above = [*(line[0] for line in lines if len(line) == 1), grid.cells[axes.row, axes.label]]
    for title in [*(cell for cell in reversed(above) if isinstance(cell, str)), grid.sheet]:
        if meanings(title) & set(INPUTS):
            return "calls" if "calls" in meanings(title) and not wording(title).unit else title
        opening = re.split(r"[-,:]| (?:by|for|per|por|par) ", title)[0].strip()
        if _is_setting(opening) or names_a_measure(opening):
            return opening
        if mentions_handle_time(title):
            return f"AHT ({unit})" if (unit := wording(title).unit) else "AHT"
    values = grid.cells[axes.rows[:3], axes.places[0]]
    is_small = all(isinstance(cell, float) and cell < 1 for cell in values)
    return "share" if is_small and grid.shows_percent(int(axes.rows[0]), axes.places[0]) else "calls"
