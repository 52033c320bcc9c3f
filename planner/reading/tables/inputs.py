"""The columns that give a job's inputs."""

import contextlib
from collections.abc import Collection, Hashable, Mapping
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
from planner.settings.definitions import SETTINGS, STAND_INS, Kind, Role, Value
from planner.wording import column_option, counted

_ALSO_MEASURED = ("max_wait", "max_occupancy", "queue_size", "concurrency")  # a switch reports these too
# Users keep figures of their own under these words, so any spelling but the name itself is warned of.
_ALSO_NOTED = (
    "concurrency forecast_uncertainty min_chance target_period interval_leeway hours_per_week calls_scale"
)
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
    inputs, replaced = Inputs(), _replaced(request, sources)
    for name in request.wanted:
        if name in replaced or _is_spare(name, {*inputs.columns, *request.given}):
            continue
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
    stated = {*inputs.columns, *request.given, *settings}
    excused = {name for name, stand_in in STAND_INS.items() if stand_in in stated}
    excused |= {"handle_time"} if "calls" in excused - inputs.columns.keys() else set()  # a load needs none
    excused |= {"attempts"} if {"answered", "operators"} <= stated else set()  # carried traffic
    if "calls" in set(inputs.missing) - excused and (calls := _sum_of_outcomes(sources)):
        inputs.columns = {"calls": calls, **inputs.columns}
    inputs.missing = [name for name in inputs.missing if name not in {*excused, *inputs.columns}]
    if "attempts" in inputs.missing and "answered" in stated:
        inputs.refusals.append(f"if attempts were not counted, {column_option('operators')} will do instead.")
    inputs.warnings += [warning for column in inputs.columns.values() for warning in column.warnings]
    if "calls" in inputs.columns and (rivals := sources.rivals("calls")):
        inputs.warnings.append(
            f"The calls are those of {inputs.columns['calls'].words}, not of {listed(rivals)}; "
            f"{column_option('calls')} names another."
        )
    inputs.warnings += sources.misspelt(
        [name for name in request.wanted if name not in stated and not _is_spare(name, stated)]
    )
    return inputs


def overridden(request: Request, sources: Sources) -> dict[str, str]:
    """The options that beat a column with other values, in words."""
    words, replaced = {}, _replaced(request, sources)
    for name in (*request.given, *replaced):
        how = f"from {STAND_INS[name]}" if name in replaced else "as given"
        try:
            column = _column(name, request, sources)
        except InputError:
            words[name] = f"{how}, not from a column"
            continue
        if column and set(column.values.tolist()) != {request.given.get(name)}:
            words[name] = f"{how}, not from {listed(column.headers)}"
    return words


def _replaced(request: Request, sources: Sources) -> list[str]:
    """The inputs whose stand-in the user gave, or named a column for."""
    return [
        name
        for name, stand_in in STAND_INS.items()
        if name in request.wanted
        and not sources.is_asked(name)
        and (stand_in in request.given or (stand_in in request.wanted and sources.is_asked(stand_in)))
    ]


def _is_spare(name: str, stated: Collection[str]) -> bool:
    """Beside the calls, a column of erlangs is only the user's own arithmetic."""
    return any(stand_in == name and other in stated for other, stand_in in STAND_INS.items())


def _sum_of_outcomes(sources: Sources) -> Column | None:
    """Some reports have no count of the calls offered."""
    with contextlib.suppress(OpenChoiceError):
        answered, abandoned, blocked = map(sources.find, ("answered", "abandoned", "blocked"))
        if answered and abandoned and not sources.is_chosen("calls"):
            column = sources.column(SETTINGS["calls"], (*answered, *abandoned, *blocked))
            return column.warned(
                f"No column gives the calls offered, so they were taken as {column.words}; "
                f"{column_option('calls')} names another."
            )
    return None


def _add(
    inputs: Inputs, name: str, column: Column | None, sources: Sources, *, is_needed: bool, is_extra: bool
) -> None:
    if column is None:
        inputs.missing += [name] * is_needed
    elif _is_measured(name, column, sources):
        inputs.measured[column.headers[0]] = name
    elif is_needed or not pd.isna(column.values).all():
        inputs.columns[name] = column
        if name in _ALSO_NOTED.split() and _is_guessed(name, column, sources):
            inputs.warnings.append(
                f'Column "{column.headers[0]}" was taken as the setting {name}. If it is that, head it '
                f"{name}; if not, {column_option(name, '')} passes it over."
            )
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


def _is_guessed(name: str, column: Column, sources: Sources) -> bool:
    """Whether a column was neither chosen nor headed with the very name."""
    return not sources.is_chosen(name) and column.headers != (name,)


def _is_measured(name: str, column: Column, sources: Sources) -> bool:
    """A report's `Max Wait` is the longest wait that there was, and no target."""
    if not _is_guessed(name, column, sources):
        return False
    if name in _ALSO_NOTED.split() and column.bad:
        return True
    if name not in _ALSO_MEASURED:
        return False
    is_report = bool(ranked(sources.headers, "abandoned", INPUTS["abandoned"], sources.bare))
    return is_report or pd.Series(column.values).nunique() > min(max(1, len(column.values) // 2), _FEW_VALUES)


def _is_half_a_target(name: str, column: Column, sources: Sources) -> bool:
    """A report's `Service Level Target` of 80 has no seconds. It is left to the warning of unused columns."""
    return SETTINGS[name].kind is Kind.GOALS and _is_guessed(name, column, sources)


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
