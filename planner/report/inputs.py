"""The inputs and targets of each row of a result, as its run took them."""

from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from planner.errors import InputError
from planner.reading.tables.interpret import interpret
from planner.reading.tables.precedence import values_by_row
from planner.reading.tables.reading import Reading, Request, Timeline
from planner.settings.definitions import SOURCES
from planner.settings.results import service_level_name
from planner.settings.run import Run

_NUMBERS = ("calls", "operators", "interval_minutes", "max_loss", "max_wait", "max_occupancy")


def inputs_by_row(table: pd.DataFrame, run: Run) -> tuple[Timeline, dict[str, NDArray[np.float64]]]:
    """NaN where a row has no such value. Each service level's target is `target_` + its name."""
    used = [each for each in run.settings if each.name in (*_NUMBERS, "answer_target")]
    reading = _reading(table, run, [each.name for each in used if each.varies])
    # What was the same in every row is taken from the run: times that were filtered since would mislead.
    values = values_by_row(reading, {each.name: each.used for each in used if each.used is not None})
    numbers = {name: np.full(len(table), values.get(name, np.nan), np.float64) for name in _NUMBERS}
    return reading.timeline, numbers | _service_targets(values.get("answer_target", ()), len(table))


def _reading(table: pd.DataFrame, run: Run, names: list[str]) -> Reading:
    try:
        reading = interpret(table, Request(names, (), SOURCES[run.command]))
    except InputError:  # the user dropped or changed columns
        no_times = Timeline(np.zeros(len(table), np.intp), ("",))
        reading = Reading(no_times, {}, {}, {}, "", {}, None, (), ())
    return replace(reading, sheet_settings=run.chosen)


def _service_targets(goals: Any, length: int) -> dict[str, NDArray[np.float64]]:
    """`goals` are the whole table's, or an array with those of each row."""
    codes, distinct = pd.factorize(goals) if isinstance(goals, np.ndarray) else ([0] * length, [goals])
    shares: dict[str, NDArray[np.float64]] = {}
    for code, each in enumerate(distinct):
        for goal in each:
            name = f"target_{service_level_name(goal.seconds)}"
            shares.setdefault(name, np.full(len(distinct) + 1, np.nan))[code] = goal.share
    return {name: by_code[codes] for name, by_code in shares.items()}
