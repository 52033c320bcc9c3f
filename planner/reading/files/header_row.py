"""Finding the header in a grid, under any titles, and the columns below it."""

import re
from collections import Counter
from collections.abc import Mapping
from dataclasses import replace
from functools import cache

import numpy as np
import pandas as pd

from planner.reading.exports import SHAPE_ROWS, recognise_by_shape
from planner.reading.files.grid import UNSAVED, Grid, Table
from planner.reading.files.kinds import meanings, names_in
from planner.reading.tables.cells import Objects
from planner.reading.tables.flat import distinct
from planner.reading.tables.headers import unit_named, wording
from planner.reading.tables.numbers import parse_numbers
from planner.reading.tables.origin import made_up_header
from planner.reading.tables.time_parts import parts_of
from planner.reading.tables.vocabulary import CALL_COUNTS

ROWS_SEARCHED = 100
_TIME = re.compile(r"\d{9}|\d:\d\d")  # which each row of a headerless export has, and no header


def header_row(grid: Grid, choices: Mapping[str, str]) -> tuple[int, int]:
    """The row that is most like a header, and how many of its cells are known words."""
    rows = grid.used_rows[:ROWS_SEARCHED].tolist()
    width = int(np.median(grid.filled[grid.used_rows[-1000:]].sum(axis=1)))

    @cache
    def merit(row: int) -> tuple[bool, int, int]:
        words = [cell for cell in grid.cells[row] if _is_wording(cell)]
        known = min(len(names_in(words, choices)), sum(bool(names_in([word], choices)) for word in words))
        is_mostly_words = 2 * len(words) > grid.filled[row].sum()
        return (known > 0 and is_mostly_words) or known > 1, known, min(len(words), width)

    best = rows[0]
    for row in rows[1:-1]:
        if row > best + 20 and merit(best)[1] > 1 and merit(best)[2] == width:
            break
        best = max(best, row, key=merit)
    return best, merit(best)[1]


def table_under(grid: Grid, row: int) -> Table:
    """Every row below the header that is not empty, in every column that has a header or a value."""
    texts = [header_text(cell) for cell in grid.cells[row]]
    below = grid.used_rows[grid.used_rows > row]
    if len(below) and _is_data(grid.cells[row], grid.cells[below[0]]):
        texts, below = [""] * len(texts), grid.used_rows
    elif len(below) and _continues_header(texts, grid.cells[below[0]]):
        texts, below = _joined(_spread(grid, row), grid.cells[below[0]]), below[1:]
    elif row and grid.filled[row - 1].sum() > 1:
        texts = _with_row_above(_spread(grid, row - 1), texts)
    return plain_table(grid, row, texts, below)


def headerless_export(grid: Grid) -> Table | None:
    """Every row of a known export that has no header, under the columns' letters; None for any other grid."""
    rows = grid.used_rows
    if not len(rows) or not _TIME.search(" ".join(map(str, grid.cells[rows[0]]))):
        return None
    if not recognise_by_shape(pd.DataFrame(grid.cells[rows[:SHAPE_ROWS]], dtype=object)):
        return None
    table = plain_table(grid, rows[0], [""] * grid.cells.shape[1], rows)
    return replace(table, overlong=np.zeros(len(rows), bool))  # its lines may differ in length


def plain_table(grid: Grid, header: int, texts: list[str], rows: np.ndarray) -> Table:
    """These rows, in every column that has a value or one of the header's `texts`."""
    in_use = np.asarray(grid.filled[rows].any(axis=0))
    used = {at: text or made_up_header(at) for at, text in enumerate(texts) if text or in_use[at]}
    places, cells = dict(zip(distinct(used.values()), used, strict=True)), unmerged(grid, header)
    columns = {name: cells[rows, at] for name, at in places.items()}
    anchors = {name: (None, at) for name, at in places.items()}
    return Table(grid, columns, anchors, rows, np.zeros(len(rows), np.intp), grid.overlong(header)[rows])


def header_text(cell: object) -> str:
    if isinstance(cell, float) and cell.is_integer():
        return str(int(cell))
    return "" if cell is UNSAVED else str(cell)


def unmerged(grid: Grid, header: int) -> Objects:
    """Below the header, a cell merged downwards is in each of its rows, unless it is a count."""
    ranges = [(first, last) for first, last in grid.merged if header < first[0] < last[0]]
    cells = grid.cells.copy() if ranges else grid.cells
    for (top, left), (bottom, _) in ranges:
        if top < len(cells) and left < cells.shape[1]:
            names = meanings(header_text(cells[header, left]))
            if names.isdisjoint(CALL_COUNTS):
                cells[top : bottom + 1, left] = cells[top, left]
    return cells


def _is_wording(cell: object) -> bool:
    return isinstance(cell, str) and cell is not UNSAVED and any(map(str.isalpha, cell[:40]))


def _is_data(line: Objects, next_line: Objects) -> bool:
    """A time of day with another below it is no header: the table has none."""
    both = np.append(line, next_line)
    is_time = ~np.isnan(parts_of(both, "date")[0].clock) & np.isnan(parse_numbers(both))
    return bool(is_time.reshape(2, -1).all(axis=0).any())


def _continues_header(texts: list[str], line: Objects) -> bool:
    """A row of units, or of second halves such as `Offered` and `Answered` under `Calls`."""
    cells = [cell for cell in line if cell != ""]
    if not all(isinstance(cell, str) and not any(map(str.isdigit, cell)) for cell in cells):
        return False
    if list(line) == texts:
        return False
    known = sum(bool(meanings(cell) or _is_unit(cell)) for cell in cells)
    return 2 * known >= len(cells)


def _is_unit(text: str) -> bool:
    """Also `#`, `hh:mm`, and anything in brackets."""
    return bool(unit_named(text)) or not wording(text).words or text[0] in "(["


def _spread(grid: Grid, row: int) -> list[str]:
    """A header merged sideways stands over each of its columns."""
    texts = [header_text(cell) for cell in grid.cells[row]]
    for (top, left), (_, right) in grid.merged:
        if top == row and left < len(texts):
            texts[left : right + 1] = [texts[left]] * len(texts[left : right + 1])
    return texts


def _joined(upper: list[str], lower: Objects) -> list[str]:
    def join(top: str, bottom: str) -> str:
        if not (top and bottom):
            return top or bottom
        if unit_named(bottom):
            joined = f"{top} ({bottom.strip('()[]')})"
            return top if wording(top).unit or (meanings(top) and not meanings(joined)) else joined
        is_part = upper.count(top) > 1 or meanings(bottom)
        return f"{top} {bottom}" if is_part and (meanings(f"{top} {bottom}") or not meanings(top)) else top

    return [join(top, bottom) for top, bottom in zip(upper, lower, strict=True)]


def _with_row_above(above: list[str], texts: list[str]) -> list[str]:
    """The row above fills gaps in the header, and tells equal headers apart."""
    counts, last, joined = Counter(texts), "", []
    for top, text in zip(above, texts, strict=True):
        last = top or last
        joined.append(f"{text} ({last})" if text and last and counts[text] > 1 else text or top)
    return joined
