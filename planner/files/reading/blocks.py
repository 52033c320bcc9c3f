"""A table in blocks: a header that comes again, and a day or a queue as the title of each block."""

from dataclasses import replace

import numpy as np
import pandas as pd

from planner.files.reading.grid import Objects, Table, holds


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
            warning = (
                f"Another table begins in row {table.rows[row] + 1} and was not read; give it its own sheet."
            )
            return replace(table.only(np.arange(len(table.rows)) < row), warnings=(*table.warnings, warning))
    return table


def with_block_titles(table: Table, header: int) -> Table:
    """Rows that hold nothing but a title become a column, `day` or `group`. `header` is the header's row."""
    first = next(iter(table.columns.values()))
    is_title = (table.grid.filled[table.rows].sum(axis=1) == 1) & (first != "")
    is_title &= np.append(~is_title[1:], False)
    if len(table.columns) < 2 or not is_title.any():
        return table
    is_title[is_title] = _are_titles(first[is_title])
    titles = list(first[is_title])
    if not is_title[0]:  # then the first title is above the header, which each block repeats
        above = table.grid.cells[header - 1][table.grid.filled[header - 1]] if header else first[:0]
        below = table.grid.cells[table.rows[is_title] + 1]
        if len(above) != 1 or not (below == table.grid.cells[header]).all():
            return table
        titles.insert(0, above[0])
    name = "day" if holds(np.array(titles, object), "day").all() else "group"
    if len(titles) < 2 or name in map(str.lower, table.columns):
        return table
    labels = np.array(titles, object)[np.cumsum(is_title) - int(is_title[0])]
    reading = f"the title of each block was taken as its {name}"
    table = replace(table, columns={name: labels, **table.columns}, readings=(*table.readings, reading))
    return table.only(~is_title)


def _are_titles(cells: Objects) -> np.ndarray:
    is_name = np.array([isinstance(cell, str) and cell[0].isalpha() and ":" not in cell for cell in cells])
    return np.asarray(is_name | holds(cells, "day"))
