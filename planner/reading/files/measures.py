"""Calls and handle times that stand in rows or grids of their own become columns."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np
import pandas as pd

from planner.reading.files.grid import Grid, Table
from planner.reading.files.header_row import ROWS_SEARCHED, header_text
from planner.reading.files.kinds import meanings, names_in
from planner.reading.tables.flat import distinct
from planner.reading.tables.origin import Anchor
from planner.reading.tables.time_parts import holds


def turned(grid: Grid, choices: Mapping[str, str]) -> Table | None:
    """A table on its side: times across the top, and a row each for the calls, the handle time and so on."""
    rows = grid.used_rows
    if len(rows) > ROWS_SEARCHED:
        return None
    for top in rows[grid.filled[rows].sum(axis=1) > 2][:5].tolist():
        places, below = np.flatnonzero(holds(grid.cells[top], "time")), rows[rows > top]
        if len(places) < 2 or not places[0] or not grid.filled[below, : places[0]].any():
            continue
        label = np.flatnonzero(grid.filled[below, : places[0]].any(axis=0))[-1]
        below = below[grid.filled[below, label]]
        headers = [header_text(cell) for cell in grid.cells[below, label]]
        is_written = all(type(cell) not in (int, float) for cell in grid.cells[top, places])
        is_time = is_written or bool(meanings(header_text(grid.cells[top, label])) & {"hour", "time"})
        if is_time and "calls" in names_in(headers, choices) and len(set(headers)) == len(headers):
            lines = dict(zip(distinct(["time", *headers]), [top, *below.tolist()], strict=True))
            return Table(
                grid,
                {header: grid.cells[row, places] for header, row in lines.items()},
                {header: (row, None) for header, row in lines.items()},
                np.full(len(places), top),
                places,
                np.zeros(len(places), bool),
                ("a column for each time, and a row for each input",),
            )
    return None


def by_measure(table: Table) -> Table:
    """In an unrolled grid, a label may say whether each row holds calls, handle times or something else."""
    *labels, subject = table.columns
    for label in labels:
        names = [name for name in pd.unique(table.columns[label]) if isinstance(name, str)]
        calls = [name for name in names if "calls" in meanings(name)]
        if not calls or len(names) < 2 or not any(meanings(name) for name in names if name != calls[0]):
            continue
        others = {header: header for header in labels if header != label}
        parts = {
            name: table.only(table.columns[label] == name).renamed(others | {subject: name}) for name in names
        }
        first = parts.pop(calls[0])
        for name, part in parts.items():
            first = joined(first, part, f'the grid of "{name}"', len(labels) - 1)
        return first
    return table


def joined(table: Table, other: Table, where: str, labels: int) -> Table:
    """With the values of another unrolled grid, if its first `labels` columns are the same."""
    headers = list(other.columns)
    is_alike = list(table.columns)[:labels] == headers[:labels] and all(
        np.array_equal(table.columns[header], other.columns[header]) for header in headers[:labels]
    )
    if not is_alike:
        return table.warned(f"{where[0].upper()}{where[1:]} has other days or times, and was not read.")
    added = {header: other.columns[header] for header in headers[labels:] if header not in table.columns}
    readings = [f'"{header}" is from {where}' for header in added]
    anchors = dict(table.anchors)
    shifts = np.array([other.rows - table.rows, other.own_columns - table.own_columns])
    if other.grid is table.grid and len(table.rows) and (shifts == shifts[:, :1]).all():
        anchors |= dict.fromkeys(added, (None, None, *shifts[:, 0].tolist()))
    return replace(table, columns={**table.columns, **added}, anchors=anchors).noted(*readings)


def by_day(table: Table, header: int) -> Table:
    """A column of calls and one of handle times under each day become a row for each day and time."""
    if not header:
        return table
    grid, places = table.grid, table.headers_by_place
    firsts = [at for at in np.flatnonzero(holds(grid.cells[header - 1], "day")).tolist() if at in places]
    if len(firsts) < 2:
        return table
    width = min(np.diff(firsts))
    words = grid.cells[header, firsts[0] : firsts[0] + width]
    steps = {str(word): step for step, word in enumerate(words) if word != ""}
    is_alike = all(list(grid.cells[header, at : at + len(steps)]) == list(steps) for at in firsts)
    if not is_alike or "calls" not in names_in(steps, {}):
        return table
    rows, own = np.tile(table.rows, len(firsts)), np.repeat(firsts, len(table.rows))
    shared = {name: at for at, name in places.items() if at < firsts[0]}
    day = distinct([*shared, *steps, "day"])[-1]
    columns = {day: grid.cells[header - 1, own]}
    columns |= {name: np.tile(table.columns[name], len(firsts)) for name in shared}
    columns |= {name: grid.cells[rows, own + step] for name, step in steps.items()}
    anchors: dict[str, Anchor] = {name: (None, at) for name, at in shared.items()}
    anchors |= {name: (None, None, 0, step) for name, step in steps.items()} | {day: (header - 1, None)}
    overlong = np.tile(table.overlong, len(firsts))
    table = replace(table, columns=columns, anchors=anchors, rows=rows, own_columns=own, overlong=overlong)
    return table.noted("the columns under each day were stacked")
