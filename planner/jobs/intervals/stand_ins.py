"""Inputs that are worked out from others: calls from erlangs or by a scale, and operators from people."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from planner.errors import InputError
from planner.jobs.definition import Job
from planner.reading.tables.reading import Reading
from planner.reading.tables.sources import result_columns
from planner.settings.definitions import STAND_INS, Value
from planner.settings.results import result_named
from planner.wording import column_option, option


def stand_ins_used(job: Job, values: Mapping[str, Any], given: Mapping[str, Value]) -> dict[str, str]:
    """By the input that each stands in for."""
    for name, stand_in in STAND_INS.items():
        if {name, stand_in} <= given.keys():
            raise InputError(f"Give {option(name)} or {option(stand_in)}, not both.", about=stand_in)
    return {
        name: stand_in
        for name, stand_in in job.stand_ins.items()
        if stand_in in job.settings
        and stand_in in values
        and (name not in values or (stand_in in given and name in STAND_INS))
    }


def worked_out(values: Mapping[str, Any], used: Mapping[str, str], reading: Reading) -> dict[str, Any]:
    """The values to put in the place of those that were read."""
    scale = values["calls_scale"] / scale_so_far(reading)
    found = {name: values[name] * scale for name in ("calls", "erlangs") if name in values}
    if "calls" in used and "handle_time" in values:
        calls = calls_of(found["erlangs"], values["interval_minutes"], values["handle_time"])
        found["calls"] = np.where(found["erlangs"] == 0, 0.0, calls) if np.ndim(calls) else calls
    if "operators" in used:  # 20 × (1 - 0.3) must be 14, and no hair less
        operators = np.round(values["scheduled"] * (1 - values["shrinkage"]), 9)
        found["operators"] = operators if np.ndim(operators) else float(operators)
    return found


def scale_so_far(reading: Reading) -> Any:
    """The calls that redirect kept were scaled by that run."""
    is_scaled = _is_result(reading, "calls", "kept_calls")
    return (reading.sheet_settings.get("calls_scale") or 1.0) if is_scaled else 1.0


def kept_share(job: Job, table: pd.DataFrame) -> Any:
    """Of its erlangs, where a result of redirect had no handle time with which to count its kept calls."""
    position = result_columns(table).get("redirect_share")
    if position is None or "kept_calls" not in job.sources["calls"]:
        return 1.0
    return 1 - pd.to_numeric(table.iloc[:, position], errors="coerce").fillna(0).to_numpy(np.float64)


def calls_of(erlangs: Any, interval_minutes: Any, handle_time: Any) -> Any:
    return erlangs * interval_minutes * 60 / handle_time


def idle_shrinkage(
    job: Job, used: Mapping[str, str], reading: Reading, given: Mapping[str, Value]
) -> list[str]:
    """A warning where the user may expect shrinkage to be taken off the operators."""
    if (
        "scheduled" not in job.settings
        or "operators" in used
        or _is_result(reading, "operators", "required_operators")
    ):
        return []
    if not given.get("shrinkage") and "shrinkage" not in reading.columns:
        return []
    column = reading.columns.get("operators")
    remedy = column_option("scheduled", column.headers[0]) if column else option("scheduled")
    return [
        "shrinkage changes nothing here, because operators are those who are taking calls. If you counted "
        f"the people on the schedule, give them as {remedy}."
    ]


def _is_result(reading: Reading, name: str, result: str) -> bool:
    column = reading.columns.get(name)
    known = result_named(column.headers[0]) if column else None
    return known is not None and known.name == result
