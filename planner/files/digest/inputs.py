"""The inputs and targets of each row of a result, as its run took them."""

import contextlib
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from planner.errors import InputError
from planner.settings.definitions import SETTINGS
from planner.settings.results import service_level_name
from planner.settings.run import Run
from planner.tables.interpret import interpret
from planner.tables.reading import Request, Timeline

_NUMBERS = ("calls", "operators", "interval_minutes", "max_loss", "max_wait", "max_occupancy")
_SOURCES = {"calls": ("primary_calls", "calls"), "operators": ("operators", "required_operators")}


def inputs_by_row(table: pd.DataFrame, run: Run, times: Timeline) -> dict[str, NDArray[np.float64]]:
    """NaN where a row has no such value. Each service level's target is `target_` + its name."""
    found = {name: np.full(len(table), np.nan) for name in _NUMBERS}
    goals = np.full(len(table), None)
    used = {each.name: each for each in run.settings if each.name in (*_NUMBERS, "answer_target")}
    cells = _cells(table, run, [name for name, each in used.items() if each.varies])
    for name, each in used.items():
        values: NDArray[Any] = found.get(name, goals)
        if (common := each.chosen if each.varies else each.used) is not None:
            values.fill(common)
        if name in cells:
            np.copyto(values, cells[name], where=pd.notna(cells[name]))

    defaults: dict[str, Any] = {"interval_minutes": SETTINGS["interval_minutes"].default}
    if times.minutes is not None:
        defaults["interval_minutes"] = np.nan_to_num(times.minutes, nan=defaults["interval_minutes"])
    if "max_loss" in used and used["max_loss"].varies:
        has_other_target = pd.notna(goals) | np.isfinite(found["max_wait"])
        defaults["max_loss"] = np.where(has_other_target, np.nan, np.array(SETTINGS["max_loss"].default))
    for name, default in defaults.items():
        np.copyto(found[name], default, where=np.isnan(found[name]))
    return found | _service_targets(goals)


def _cells(table: pd.DataFrame, run: Run, names: list[str]) -> dict[str, NDArray[Any]]:
    sources = _SOURCES | ({"operators": ("operators",)} if run.command == "staff" else {})
    columns = {name: header for name, header in run.columns.items() if name in (*names, "start", "group")}
    with contextlib.suppress(InputError):  # the user dropped a column that `--column` names
        reading = interpret(table, Request(names, (), sources, columns, run.day_first))
        return {name: column.values for name, column in reading.columns.items()}
    return {}


def _service_targets(goals: NDArray[np.object_]) -> dict[str, NDArray[np.float64]]:
    codes, distinct = pd.factorize(goals)
    shares: dict[str, NDArray[np.float64]] = {}
    for code, each in enumerate(distinct):
        for goal in each:
            name = f"target_{service_level_name(goal.seconds)}"
            shares.setdefault(name, np.full(len(distinct) + 1, np.nan))[code] = goal.share
    return {name: by_code[codes] for name, by_code in shares.items()}
