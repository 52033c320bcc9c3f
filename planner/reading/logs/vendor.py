"""A known export as an ordinary call log, with the choices that a user would have had to make."""

import re
from collections.abc import Mapping

import pandas as pd

from planner.errors import InputError
from planner.reading.exports import recognise
from planner.reading.logs.cells import LogCells
from planner.reading.logs.columns import find_headers
from planner.reading.tables.headers import stated_units
from planner.wording import command


def log_cells(table: pd.DataFrame, asked: Mapping[str, str]) -> LogCells:
    """The table, with a column for each input that a known export's rules work out.

    A column that the user has added under an input's own name is kept.
    """
    if (known := recognise(table)) is None:
        return LogCells(table, find_headers(list(table), asked), asked, asked)
    export, headers = known.export, list(table.columns)
    if not export.is_log:
        raise InputError(
            f"this is {export.name}, with a row for each interval, and a call log has one for each call. "
            f"Plan it with {command('staff')}, or find its first attempts with {command('estimate')}."
        )
    settled = {*asked, *headers}
    claimed = {header for choice in asked.values() for header in stated_units(headers, choice)}
    choices = {
        name: choice
        for name, choice in known.choices().items()
        if name not in settled and claimed.isdisjoint(stated_units(headers, choice))
    }
    ruled = export.rules(known) if export.rules else pd.DataFrame(index=range(len(table)))
    if not len(ruled.index):
        raise InputError(f"this is {export.name}, but it has no call in it.")
    added = {name: f"{name} (worked out)" for name in ruled.columns if name not in settled}
    table = table.iloc[ruled.index].assign(**{added[name]: ruled[name].to_numpy() for name in added})
    if known.by_shape and any(re.search(r"\d{7}|\d:\d\d", str(header)) for header in headers):
        known.warnings.append(
            "The first line of the file has become the header, so its call is missing; read the file with "
            "planner.read, or with header=None."
        )
    choices = {**choices, **added, **asked}
    return LogCells(table, find_headers(list(table), choices), asked, choices, known, tuple(added.values()))
