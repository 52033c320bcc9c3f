"""A table of intervals, checked and ready to be solved."""

import functools
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from planner.errors import InputError
from planner.jobs.definition import Job
from planner.jobs.intervals.batch import Batch
from planner.jobs.intervals.stand_ins import calls_of, idle_shrinkage, kept_share, stand_ins_used, worked_out
from planner.jobs.result import JobRequest
from planner.model.centre import Floats
from planner.reading.tables.interpret import interpret
from planner.reading.tables.origin import Places
from planner.reading.tables.precedence import numbers_by_row, values_by_row
from planner.reading.tables.reading import Reading, Request
from planner.reading.tables.sources import result_columns
from planner.search.units import in_model_units
from planner.settings.definitions import SETTINGS, Role, Value
from planner.wording import counted, option

_ANY_HANDLE_TIME = 180.0  # for rows in which it makes no difference
_SIGNS_OF_SETTINGS = (
    ("repeat_share", "redials", "redial chance", ("redial_first", "redial_abandoned")),
    ("mean_answer_wait", "waiting", "queue", ("answer_target", "max_wait", "patience", "queue_size")),
)


@dataclass
class Intervals:
    """Row numbers are positions in the table."""

    job: Job
    table: pd.DataFrame
    reading: Reading
    given: dict[str, Value]  # keywords and flags
    values: dict[str, Any]  # every setting: one value, or an array by row
    skipped: dict[int, str]  # and why
    remarks: dict[int, str]  # for the notes of rows that are solved
    warnings: list[str]
    stand_ins: dict[str, str]  # those in use, by the input that each stands in for

    @property
    def load_name(self) -> str:
        """The input that gives each row's traffic."""
        return self.stand_ins.get(self.job.required[0], self.job.required[0])

    @property
    def is_timeless(self) -> bool:
        """Whether the load is in erlangs, and no handle time turns it into calls and seconds."""
        return "erlangs" in self.job.settings and "handle_time" not in self.values

    @property
    def rows(self) -> NDArray[np.intp]:
        """Those that can be solved."""
        return np.delete(np.arange(len(self.table)), list(self.skipped))

    def numbers(self, name: str) -> Floats:
        """A setting in every row of the table; NaN where it has no value."""
        return numbers_by_row(self.values, name, len(self.table))

    def place(self, row: int, name: str) -> str:
        """The address of a setting's cell, or of the count's if that setting has none; for a message."""
        column = self.reading.columns.get(name) or self.reading.columns.get(self.load_name)
        return self._places.cell(row, column.headers[0]) if column else f"row {self.table.index[row]}"

    @functools.cached_property
    def _places(self) -> Places:
        return Places(self.table)

    def batch(self, **inputs: Floats) -> Batch:
        """The rows that can be solved, with `inputs` that are given for every row of the table."""
        rows = self.rows
        if len(self.table) and not len(rows):
            where = f" of {self.reading.source}" if self.reading.source else ""
            raise InputError(f"No row{where} can be used. The first: {self.skipped[min(self.skipped)]}")
        values = self.values | {"calls": self.values[self.load_name], "handle_time": self._handle_times()}
        if self.load_name == "erlangs":
            values["calls"] = calls_of(values["erlangs"], values["interval_minutes"], values["handle_time"])
        values = {name: each[rows] if isinstance(each, np.ndarray) else each for name, each in values.items()}
        cases, units = in_model_units(values, len(rows))
        if self.is_timeless and cases.with_load(1.0).has_redials.any():
            raise _no_handle_time(self, "redials")
        own = {name: each[rows] for name, each in inputs.items()}
        return Batch(cases, units, own, has_uncertainty=bool(cases.uncertainty.any()))

    def _handle_times(self) -> Floats:
        """An interval with no calls often has no handle time; for a backlog it takes its neighbour's."""
        own = self.numbers("handle_time")
        if not np.isnan(own).any():
            return own
        timeline = self.reading.timeline
        order = (
            np.arange(len(own)) if timeline.elapsed is None else np.argsort(timeline.elapsed, kind="stable")
        )
        groups = timeline.group[order]
        filled = pd.Series(own[order], order).groupby(groups).ffill().groupby(groups).bfill()
        return np.asarray(filled.fillna(_ANY_HANDLE_TIME).sort_index(), np.float64)


def intervals_of(request: JobRequest) -> Intervals:
    job, table, given = request.job, request.table, request.settings
    bearing = job.settings
    for name in given:
        if name not in bearing and SETTINGS[name].role is Role.TRAFFIC:
            raise InputError(f"{job.name} does not take {name}; it works from {job.required[0]}.")
    wanted = [name for name in bearing if name not in given]
    overriding = {name: value for name, value in given.items() if name in bearing}
    required = [name for name in job.required if name not in given]
    reading = interpret(
        table, Request(wanted, required, job.sources, request.columns, request.day_first, overriding)
    )
    values = values_by_row(reading, given)
    used = stand_ins_used(job, values, given)
    if "calls" in bearing:
        if "calls" in used:
            values.pop("calls", None)
            values["erlangs"] = values["erlangs"] * kept_share(job, table)
        values |= worked_out(values, used, reading)
    intervals = Intervals(
        job, table, reading, given, values, dict(reading.bad_rows), {}, list(reading.warnings), used
    )
    if intervals.is_timeless:
        timed: list[str] = [name for name in ("answer_target", "max_wait") if name in values]
        timed += ["patience"] * bool(np.isfinite(values["patience"]).any())
        timed += ["carry_over"] * bool(request.options.get("carry_over"))
        if timed:
            raise _no_handle_time(intervals, option(timed[0]))
    for name in reading.columns:
        _check_cells(intervals, name)
    intervals.warnings += lost_settings(table, reading, given) + idle_shrinkage(job, used, reading, given)
    if (
        "target_period" not in bearing
        and "max_loss" in job.main_settings
        and np.any(values["target_period"] != "interval")
    ):
        intervals.warnings.append(
            f"{job.name} holds each interval to the targets, whatever target_period says."
        )
    return intervals


def _no_handle_time(intervals: Intervals, cause: str) -> InputError:
    where = f"{intervals.reading.source}: " if intervals.reading.source else ""
    return InputError(
        f"{where}With {cause} in play, the answer depends on the length of a call; give "
        f"{option('handle_time')}.",
        about="handle_time",
    )


def lost_settings(table: pd.DataFrame, reading: Reading, given: Mapping[str, Value]) -> list[str]:
    """A warning if a table's results show redials or waiting that no setting of this run allows."""
    results, stated = result_columns(table), {*given, *reading.sheet_settings, *reading.columns}
    for result, shown, lacking, settings in _SIGNS_OF_SETTINGS:
        values = pd.to_numeric(table.iloc[:, results[result]], errors="coerce") if result in results else None
        if values is not None and (values > 0).any() and not stated & {*settings}:
            return [
                f"These are the results of a run with {shown}, but this run has no {lacking}. Unlike a "
                f"workbook, this table does not carry the settings; give {option(settings[0])} and the "
                "others again."
            ]
    return []


def _check_cells(intervals: Intervals, name: str) -> None:
    job, column = intervals.job, intervals.reading.columns[name]
    troubles = dict(column.bad)
    is_traffic = SETTINGS[name].role is Role.TRAFFIC
    required = {*job.required, *intervals.stand_ins.values(), "handle_time"} - {*job.helpful}
    if name in required | {intervals.load_name} and (
        is_traffic or name not in intervals.reading.sheet_settings
    ):
        troubles |= column.blank
    elif (
        column.blank and not is_traffic and name not in job.helpful and len(column.blank) < len(column.values)
    ):
        fallback = "its value in Settings" if name in intervals.reading.sheet_settings else "its default"
        rows = counted(len(column.blank), "row")
        intervals.warnings.append(f"{name} is blank in {rows}, and takes {fallback} there.")
    if name == "handle_time":
        counts = intervals.numbers(intervals.load_name)
        troubles = {row: trouble for row, trouble in troubles.items() if counts[row] != 0}
    is_helpful = name in job.helpful and name != intervals.load_name
    if is_helpful and column.bad:
        intervals.values[name][list(column.bad)] = np.nan  # not the sheet's value, as for a blank
    for row, trouble in troubles.items():
        notes = intervals.remarks if is_helpful else intervals.skipped
        notes[row] = f"{notes[row]} {trouble}" if row in notes else trouble
