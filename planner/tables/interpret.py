"""From a DataFrame to a `Reading`."""

import numpy as np
import pandas as pd

from planner.errors import InputError
from planner.settings.definitions import SETTINGS, Kind
from planner.settings.run import Run
from planner.settings.values import parse
from planner.tables.reading import Column, Reading, Request, Timeline


def interpret(table: pd.DataFrame, request: Request) -> Reading:
    """Read the columns that `request` asks for."""
    run = Run.of(table.attrs)
    chosen = run.chosen if run else {}
    columns = {}
    for name in request.wanted:
        options = [request.columns[name]] if name in request.columns else request.sources.get(name, (name,))
        if header := next((each for each in options if each in table.columns), None):
            columns[name] = _column(table, name, header)
        elif name in request.required and name not in chosen:
            raise InputError(f"No column gives {name}; name it with --column {name}=HEADER.")
    return Reading(timeline(table), columns, {}, chosen, "", request.columns, request.day_first, (), ())


def timeline(table: pd.DataFrame) -> Timeline:
    """The times and groups of a table."""
    group, names = pd.factorize(table["group"] if "group" in table else pd.Series("", table.index))
    if "start" not in table:
        return Timeline(group, tuple(map(str, names)))
    start = pd.to_datetime(table["start"]).to_numpy("datetime64[s]")
    elapsed = start.astype(np.float64)
    steps = np.diff(np.unique(elapsed))
    minutes = np.full(len(table), steps.min() / 60 if len(steps) else np.nan)
    return Timeline(group, tuple(map(str, names)), start, elapsed=elapsed, minutes=minutes)


def _column(table: pd.DataFrame, name: str, header: str) -> Column:
    numeric = SETTINGS[name].kind not in (Kind.GOALS, Kind.CHOICE)
    values = np.full(len(table), np.nan) if numeric else np.full(len(table), None)
    bad, blank = {}, {}
    for row, cell in enumerate(table[header]):
        if pd.isna(cell):
            blank[row] = f"row {row}: {name} is blank."
            continue
        try:
            values[row] = parse(SETTINGS[name], cell)
        except InputError as error:
            bad[row] = f"row {row}: {error}"
    return Column((header,), values, bad, blank)
