"""The tables of a file as one DataFrame that remembers where each cell was."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np
import pandas as pd

from planner.reading.files.grid import UNSAVED, Table
from planner.reading.files.kinds import IDENTIFIERS, headed_as
from planner.reading.tables.cells import Objects
from planner.reading.tables.headers import PERCENT, stated_units, unit_of
from planner.reading.tables.origin import Origin, fingerprints, pack
from planner.reading.tables.typed import typed_frame
from planner.reading.tables.vocabulary import INPUTS, TIMES
from planner.settings.definitions import SETTINGS, Kind

_SHARES = {name for name, setting in SETTINGS.items() if setting.kind is Kind.SHARE}


def frame_of(tables: list[Table], origin: Origin) -> pd.DataFrame:
    """Stack the tables, and add to `origin` where every cell was."""
    choices = {**origin.inherited, **origin.columns}
    headers = list(dict.fromkeys(header for table in tables for header in table.columns))
    columns = {
        header: np.concatenate([_cells(each, header, choices) for each in tables]) for header in headers
    }
    unsaved = {}
    for header, cells in columns.items():
        if len(rows := np.flatnonzero(cells == UNSAVED)):
            unsaved[header], cells[rows] = pack(rows), ""
    inputs, names, times = (headed_as(tables[0], set(each), choices) for each in (INPUTS, IDENTIFIERS, TIMES))
    frame, warnings = typed_frame(columns, inputs, [*names, "sheet"], times, tables[0].grid.usual_mark)
    places = [
        np.repeat(np.arange(len(tables)), [len(table.rows) for table in tables]),
        np.concatenate([table.rows for table in tables]),
        np.concatenate([table.own_columns for table in tables]),
        fingerprints(frame),
    ]
    overlong = np.flatnonzero(np.concatenate([table.overlong for table in tables]))
    replace(
        origin,
        sheets=[table.grid.sheet for table in tables],
        anchors=[table.anchors for table in tables],
        headers=headers,
        rows=pack(places),
        unsaved=unsaved,
        overlong=pack(overlong) if len(overlong) else "",
        mark_warnings=warnings,
    ).store(frame.attrs)
    return frame


def _cells(table: Table, header: str, choices: Mapping[str, str]) -> Objects:
    """Under a header in percent, 0.3 would be 0.3%: a cell that shows it as 30% becomes that text."""
    cells = table.columns.get(header, np.full(len(table.rows), "", object))
    stated = {at: unit for each in choices.values() for at, unit in stated_units([header], each).items()}
    if unit_of(header, stated) == PERCENT and header in headed_as(table, _SHARES, choices):
        rows = [row for row, cell in enumerate(cells) if type(cell) in (int, float)]
        column = table.anchors.get(header, (None, None))[1]
        if rows and column is not None and table.grid.shows_percent(int(table.rows[rows[0]]), column):
            cells = cells.copy()
            cells[rows] = [f"{100 * cell:.15g}%" for cell in cells[rows]]
    return cells
