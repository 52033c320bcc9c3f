"""A table of intervals, checked and ready to be solved."""

import functools
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from planner.errors import InputError
from planner.jobs.intervals.batch import Batch
from planner.model.centre import Floats
from planner.reading.tables.earlier import earlier_results
from planner.reading.tables.interpret import interpret
from planner.reading.tables.origin import Places
from planner.reading.tables.precedence import numbers_by_row, parsed_keywords, values_by_row
from planner.reading.tables.reading import Reading, Request
from planner.search.units import in_model_units
from planner.settings.definitions import SETTINGS, SOURCES, Role, Value, settings_of
from planner.wording import counted

_ANY_HANDLE_TIME = 180.0  # for rows in which it makes no difference


@dataclass(frozen=True)
class Job:
    """What a command reads. A bad cell skips its row, unless its setting is only `helpful`."""

    command: str
    count: str  # the setting that is the load
    required: tuple[str, ...]
    helpful: tuple[str, ...] = ()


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

    @property
    def rows(self) -> NDArray[np.intp]:
        """Those that can be solved."""
        return np.delete(np.arange(len(self.table)), list(self.skipped))

    def numbers(self, name: str) -> Floats:
        """A setting in every row of the table; NaN where it has no value."""
        return numbers_by_row(self.values, name, len(self.table))

    def place(self, row: int, name: str) -> str:
        """The address of a setting's cell, or of the count's if that setting has none; for a message."""
        column = self.reading.columns.get(name) or self.reading.columns.get(self.job.count)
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
        values = self.values | {"calls": self.values[self.job.count], "handle_time": self._handle_times()}
        values = {name: each[rows] if isinstance(each, np.ndarray) else each for name, each in values.items()}
        cases, units = in_model_units(values, len(rows))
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


def intervals_of(
    job: Job,
    table: pd.DataFrame,
    settings: Mapping[str, object],
    columns: Mapping[str, str] | None,
    day_first: bool | None,
) -> Intervals:
    if not isinstance(table, pd.DataFrame):
        raise InputError(f"{job.command} takes a DataFrame; planner.read(path) makes one from a file.")
    given = parsed_keywords(settings)
    bearing = [setting.name for setting in settings_of(job.command)]
    for name in given:
        if name not in bearing and SETTINGS[name].role is Role.TRAFFIC:
            raise InputError(f"{job.command} does not take {name}; it works from {job.count}.")
    wanted = [name for name in bearing if name not in given]
    overriding = {name: value for name, value in given.items() if name in bearing}
    required = [name for name in job.required if name not in given]
    reading = interpret(
        table, Request(wanted, required, SOURCES[job.command], columns or {}, day_first, overriding)
    )
    values = values_by_row(reading, given)
    intervals = Intervals(
        job, table, reading, given, values, dict(reading.bad_rows), {}, list(reading.warnings)
    )
    for name in reading.columns:
        _check_cells(intervals, name)
    _warn_of_lost_settings(intervals)
    return intervals


def _warn_of_lost_settings(intervals: Intervals) -> None:
    """A result saved as CSV, or stripped of its `attrs`, no longer says how its callers behave."""
    table, reading = intervals.table, intervals.reading
    position = earlier_results(table).get("repeat_share")
    stated = {*intervals.given, *reading.sheet_settings, *reading.columns}
    if position is None or stated & {"redial_first", "redial_abandoned"}:
        return
    if (pd.to_numeric(table.iloc[:, position], errors="coerce") > 0).any():
        intervals.warnings.append(
            "These are the results of a run with redials, but this run has no redial chance. Only a workbook "
            "carries its settings; give --redial-first and the others again."
        )


def _check_cells(intervals: Intervals, name: str) -> None:
    job, column = intervals.job, intervals.reading.columns[name]
    troubles = dict(column.bad)
    is_traffic = SETTINGS[name].role is Role.TRAFFIC
    if name in job.required and (is_traffic or name not in intervals.reading.sheet_settings):
        troubles |= column.blank
    elif (
        column.blank and not is_traffic and name not in job.helpful and len(column.blank) < len(column.values)
    ):
        fallback = "its value in Settings" if name in intervals.reading.sheet_settings else "its default"
        rows = counted(len(column.blank), "row")
        intervals.warnings.append(f"{name} is blank in {rows}, and takes {fallback} there.")
    if name == "handle_time":
        counts = intervals.numbers(job.count)
        troubles = {row: trouble for row, trouble in troubles.items() if counts[row] != 0}
    if name in job.helpful and column.bad:
        intervals.values[name][list(column.bad)] = np.nan  # not the sheet's value, as for a blank
    for row, trouble in troubles.items():
        notes = intervals.remarks if name in job.helpful else intervals.skipped
        notes[row] = f"{notes[row]} {trouble}" if row in notes else trouble
