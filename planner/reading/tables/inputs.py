"""The columns that give a job's inputs."""

from collections.abc import Hashable, Mapping
from dataclasses import dataclass, field, replace

import numpy as np
import pandas as pd

from planner.errors import InputError
from planner.reading.tables.cells import Cells
from planner.reading.tables.handle_time import handle_time
from planner.reading.tables.headers import listed, ranked
from planner.reading.tables.numbers import bare_numbers
from planner.reading.tables.reading import Column, Request
from planner.reading.tables.sources import OpenChoiceError, Sources
from planner.reading.tables.vocabulary import INPUTS
from planner.settings.definitions import SETTINGS, Kind, Role, Value
from planner.wording import column_option, counted

_ALSO_MEASURED = ("max_wait", "max_occupancy", "queue_size")  # a switch reports figures under these words
_FEW_VALUES = 4  # a setting has no more than this many in a table; a measurement has


@dataclass
class Inputs:
    """What was found, and what stands in the way of using the table."""

    columns: dict[str, Column] = field(default_factory=dict)
    missing: list[str] = field(default_factory=list)  # needed, and in no column
    refusals: list[str] = field(default_factory=list)
    measured: dict[Hashable, str] = field(default_factory=dict)  # passed over, though headed as this setting
    warnings: list[str] = field(default_factory=list)


def inputs_of(request: Request, sources: Sources, settings: Mapping[str, Value]) -> Inputs:
    """`settings` are those of the whole table, which need no column."""
    inputs = Inputs()
    for name in request.wanted:
        is_needed = name in request.required and name not in settings
        is_extra = SETTINGS[name].role is Role.TRAFFIC and name not in request.required
        try:
            column = _column(name, request, sources)
        except InputError as error:
            if is_extra and isinstance(error, OpenChoiceError):
                inputs.warnings.append(f"No column was taken: {error}")
            else:
                inputs.refusals.append(str(error))
        else:
            _add(inputs, name, column, sources, is_needed=is_needed, is_extra=is_extra)
    inputs.warnings += [warning for column in inputs.columns.values() for warning in column.warnings]
    if "calls" in inputs.columns and (rivals := sources.rivals("calls")):
        inputs.warnings.append(
            f"The calls are those of {inputs.columns['calls'].words}, not of {listed(rivals)}; "
            f"{column_option('calls')} names another."
        )
    inputs.warnings += sources.misspelt([name for name in request.wanted if name not in inputs.columns])
    return inputs


def overridden(request: Request, sources: Sources) -> dict[str, str]:
    """The options that beat a column with other values, in words."""
    words = {}
    for name, value in request.given.items():
        try:
            column = _column(name, request, sources)
        except InputError:
            words[name] = "as given, not from a column"
            continue
        if column and set(column.values.tolist()) != {value}:
            words[name] = f"as given, not from {listed(column.headers)}"
    return words


def _add(
    inputs: Inputs, name: str, column: Column | None, sources: Sources, *, is_needed: bool, is_extra: bool
) -> None:
    if column is None:
        inputs.missing += [name] * is_needed
    elif _is_measured(name, column, sources):
        inputs.measured[column.headers[0]] = name
    elif is_needed or not pd.isna(column.values).all():
        inputs.columns[name] = column
    elif column.bad and is_extra:
        first = next(iter(column.bad.values()))
        inputs.warnings.append(f"{first} No row has a usable {name}, so the column was not used.")
    elif column.bad and not _is_half_a_target(name, column, sources):
        inputs.columns[name] = column


def _column(name: str, request: Request, sources: Sources) -> Column | None:
    if name == "handle_time":
        return handle_time(sources)
    if not (headers := sources.find(name, request.sources.get(name, ()))):
        return None
    column = sources.column(SETTINGS[name], headers)
    is_count = name in ("calls", "attempts")
    return _with_idle_rows(column, sources) if is_count and (column.blank or column.bad) else column


def _is_measured(name: str, column: Column, sources: Sources) -> bool:
    """A report's `Max Wait` is the longest wait that there was, and no target."""
    if name not in _ALSO_MEASURED or sources.is_chosen(name) or column.headers == (name,):
        return False
    is_report = bool(ranked(sources.headers, "abandoned", INPUTS["abandoned"], sources.bare))
    return is_report or pd.Series(column.values).nunique() > min(max(1, len(column.values) // 2), _FEW_VALUES)


def _is_half_a_target(name: str, column: Column, sources: Sources) -> bool:
    """A report's `Service Level Target` of 80 has no seconds. It is left to the warning of unused columns."""
    return SETTINGS[name].kind is Kind.GOALS and not sources.is_chosen(name) and column.headers != (name,)


def _with_idle_rows(calls: Column, sources: Sources) -> Column:
    """Some switches never write 0: an interval with no calls has every count blank, or a dash."""
    outcomes = [
        header
        for name in ("answered", "abandoned")
        for _, header in ranked(sources.headers, name, INPUTS[name], sources.bare)
    ]
    if not outcomes or (calls.values == 0).any() or pd.isna(calls.values).all():
        return calls
    is_idle = pd.isna(calls.values)
    for header in (each for each in sources.headers if str(each) in calls.headers or each in outcomes):
        cells = Cells.of(sources.table[header])
        is_dash = cells.matching(lambda text: not text.strip("-"))
        is_idle &= (cells.blank & ~sources.places.unsaved(header)) | is_dash | (bare_numbers(cells) == 0)
    if not (rows := set(np.flatnonzero(is_idle).tolist())):
        return calls
    bad, blank = ({row: each[row] for row in each.keys() - rows} for each in (calls.bad, calls.blank))
    return replace(calls, values=np.where(is_idle, 0.0, calls.values), bad=bad, blank=blank).warned(
        f"Taken as having no calls: {counted(len(rows), 'row')} in which the report leaves every count empty "
        f"(the first: {sources.places.cell(min(rows), calls.headers[0])}). "
        "If data is missing there, delete those rows."
    )
