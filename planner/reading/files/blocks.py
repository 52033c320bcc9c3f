"""A sheet in blocks: a header that comes again, a list at the side, a day or a queue as a block's title."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np
import pandas as pd

from planner.reading.files.body import sums_among
from planner.reading.files.grid import Grid, Table
from planner.reading.files.kinds import meanings
from planner.reading.tables.cells import Objects
from planner.reading.tables.origin import cell_name
from planner.reading.tables.time_parts import holds
from planner.reading.tables.vocabulary import INPUTS


def first_layout_only(table: Table) -> Table:
    """Below a header with the same words in another order, cells would be read under the wrong names."""
    headers = list(table.columns)
    if len(headers) < 2:
        return table
    starts = np.flatnonzero(pd.Series(table.columns[headers[0]], dtype=object).isin(headers))
    for row in starts.tolist():
        line = [cells[row] for cells in table.columns.values()]
        if sum(cell in headers for cell in line) > 1 and any(
            cell in headers and cell != header for cell, header in zip(line, headers, strict=True)
        ):
            return table.only(np.arange(len(table.rows)) < row).warned(
                f"Another table begins in row {table.rows[row] + 1} and was not read; give it its own sheet."
            )
    return table


def without_side_lists(table: Table, header: int) -> Table:
    """Names and values beside the table, past an empty column, are no columns of it."""
    headers = table.headers_by_place
    places = np.array(list(headers), np.intp)
    for run in np.split(places, np.flatnonzero(np.diff(places) > 1) + 1):
        is_pair = len(run) == 2 and len(headers) > 2 and table.grid.filled[header, run].all()
        if not is_pair or not str(table.grid.cells[header, run[1]])[0].isdigit():
            continue
        names = [headers[place] for place in run]
        if not all(isinstance(cell, str) and not cell[:1].isdigit() for cell in table.columns[names[0]]):
            continue
        table = table.renamed({name: name for name in table.columns if name not in names}).warned(
            f"The list at {cell_name(header, int(run[0]))}, beside the table, was not read; settings belong "
            "on a sheet called Settings."
        )
        table = table.only(np.logical_or.reduce([cells != "" for cells in table.columns.values()]))
    return table


def with_block_titles(table: Table, header: int, choices: Mapping[str, str]) -> Table:
    """Rows that hold only a title become a column, `day` or `group`. `header` is the header's row."""
    if len(table.columns) < 2 or not len(table.rows):
        return table
    grid, titles = table.grid, _titles(table, choices)
    is_title = titles != ""
    is_title &= np.append(~is_title[1:], False)
    names = list(titles[is_title])
    if names and not is_title[0]:  # then the first title is above the header, which each block repeats
        above = _title(grid, header - 1) if header else ""
        if above == "" or not (grid.cells[table.rows[is_title] + 1] == grid.cells[header]).all():
            return table
        names.insert(0, above)
    if len(names) < 2:
        return table
    is_day = holds(np.array(names, object), "day")
    name = "day" if is_day.all() else "group"
    is_named = all(day or str(each)[0].isalpha() for each, day in zip(names, is_day, strict=True))
    if not is_named or name in map(str.lower, table.columns):
        return table
    labels = np.array(names, object)[np.cumsum(is_title) - int(is_title[0])]
    table = replace(table, columns={name: labels, **table.columns})
    return table.only(~is_title).noted(f"the title of each block was taken as its {name}")


def _titles(table: Table, choices: Mapping[str, str]) -> Objects:
    """Each row's title, or a blank. In a pivot table, a title has its block's totals beside it."""
    first, titles = next(iter(table.columns.values())), np.full(len(table.rows), "", object)
    counts = table.grid.filled[table.rows].sum(axis=1)
    is_short = (counts < min(3, len(table.columns))) & (first != "")
    is_short[is_short] = ~holds(first[is_short], "time")
    for row in np.flatnonzero(is_short).tolist():
        titles[row] = _title(table.grid, table.rows[row])
    if len(first) > 2 and holds(first[:3], "time").tolist() == [False, True, True]:
        is_heading = sums_among(~holds(first, "time"), table, choices, heading=True)
        titles[is_heading] = first[is_heading]
    return titles


def _title(grid: Grid, row: int) -> object:
    """A cell alone in its row, or what follows a label such as `Queue:` or `Date:`; else a blank."""
    cells = list(grid.cells[row][grid.filled[row]])
    if len(cells) == 1 and isinstance(cells[0], str) and ": " in cells[0]:
        label, name = cells[0].split(": ", 1)
        cells = [label, name.strip()]
    if len(cells) == 2 and meanings(str(cells[0])) & {"group", "date", "day", "weekday"}:
        return "" if meanings(str(cells[1])) & {*INPUTS} else cells[1]
    return cells[0] if len(cells) == 1 and not (isinstance(cells[0], str) and ":" in cells[0]) else ""
