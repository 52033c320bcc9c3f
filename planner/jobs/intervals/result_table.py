"""The user's table with the results to its right."""

from collections.abc import Hashable, Mapping
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from planner.jobs.intervals.batch import Columns, add_note, spread
from planner.jobs.intervals.checked import Intervals
from planner.jobs.result import JobResult
from planner.reading.tables.precedence import used_setting
from planner.reading.tables.sources import result_columns
from planner.report.rows import BARE, INPUTS, inputs_table
from planner.settings.definitions import SETTINGS
from planner.settings.results import RESULTS, SKIPPED, Result, Shown, result_named
from planner.settings.run import Run

_QUEUE_ONLY: tuple[str, ...] = ("service_level_", "mean_answer_wait", "waiting_end")
_COUNTS = ("attempts", "max_calls", "redirected_calls", "kept_calls", "spare_calls")  # need a handle time


def job_result(
    intervals: Intervals,
    solved: Columns,
    options: Mapping[str, Any],
    further: Mapping[str, pd.DataFrame] | None = None,
) -> JobResult:
    """`solved` has the results of `intervals.rows`."""
    table = intervals.table
    left_out = () if _has_waiting(intervals) else _QUEUE_ONLY
    left_out += (*_QUEUE_ONLY, *_COUNTS) if intervals.is_timeless else ()
    shown = {
        name: each for name, each in solved.items() if result_named(name) and not name.startswith(left_out)
    }
    columns = spread(shown, intervals.rows, len(table))
    for row, remark in intervals.remarks.items():
        add_note(columns, row, remark)
    for row, reason in intervals.skipped.items():
        columns["status"][row], columns["note"][row] = SKIPPED, reason

    old_results = result_columns(table)
    own = [position for position in range(table.shape[1]) if position not in old_results.values()]
    results: dict[str, Any] = {name: _typed(name, values) for name, values in columns.items()}
    for name in _handed_on(intervals, old_results) - results.keys():
        results[name] = table.iloc[:, old_results[name]].array
    renamed = _renamed([table.columns[position] for position in own], set(results))
    kept = table.iloc[:, own].set_axis([renamed.get(header, header) for header in table.columns[own]], axis=1)
    added = pd.DataFrame({name: results[name] for name in sorted(results, key=_place)}, copy=False)
    result = pd.concat([kept.reset_index(drop=True), added], axis=1).set_axis(table.index)
    result.attrs = dict(table.attrs)
    run = _run(intervals, renamed, options)
    run = replace(run, row_results=tuple(name for name in ("loss_ratio", "primary_calls") if name in results))
    inputs = inputs_table(intervals.reading.timeline, intervals.values, run)
    bare = {name: each for name, each in solved.items() if name.startswith(BARE)}
    bare = {name: each for name, each in bare.items() if name.removeprefix(BARE) in shown}
    inputs = inputs.assign(**spread(bare, intervals.rows, len(table))) if bare else inputs
    return JobResult(result, run, {INPUTS: inputs, **(further or {})})


def _has_waiting(intervals: Intervals) -> bool:
    asked_for = any(name in intervals.values for name in ("answer_target", "max_wait"))
    return asked_for or bool((intervals.numbers("queue_size") > 0).any())


def _handed_on(intervals: Intervals, old_results: dict[str, int]) -> set[str]:
    """The earlier results that stay, because this run took them as inputs."""
    headers = {header for column in intervals.reading.columns.values() for header in column.headers}
    inputs = {
        name for name, position in old_results.items() if str(intervals.table.columns[position]) in headers
    }
    inputs |= {"primary_calls"} if "calls" in intervals.job.settings else set()
    inputs |= {"scheduled"} if "required_operators" in inputs else set()
    return inputs & old_results.keys()


def _renamed(headers: list[Hashable], results: set[str]) -> dict[Hashable, Hashable]:
    """New names for the user's columns that have a result's name."""
    renamed: dict[Hashable, Hashable] = {}
    for header in headers:
        if (result := result_named(header)) and result.name in results:
            name = f"{header}_input"
            while name in headers:
                name += "_input"
            renamed[header] = name
    return renamed


def _result(name: str) -> Result:
    result = result_named(name)
    assert result is not None, name
    return result


def _place(name: str) -> int:
    return list(RESULTS).index(name if name in RESULTS else "service_level_20s")


def _typed(name: str, values: NDArray[Any]) -> Any:
    if _result(name).shown is not Shown.WHOLE or (values % 1 > 0).any():  # as from fractional operators
        return values
    return pd.array(values, dtype="Int64") if np.isnan(values).any() else values.astype(np.int64)


def _run(intervals: Intervals, renamed: dict[Hashable, Hashable], options: Mapping[str, Any]) -> Run:
    reading, given, rows = intervals.reading, intervals.given, intervals.rows
    # What does not bear on this command is still handed on to the next.
    names = {*intervals.job.settings, *given, *reading.sheet_settings}
    settings = [
        used_setting(name, reading, given, intervals.values, rows) for name in SETTINGS if name in names
    ]
    worked_out = intervals.stand_ins
    read_from = reading.timeline.headers if reading.timeline.start is not None else ()
    read_from = read_from or (
        *reading.timeline.headers,
        *(each for column in reading.columns.values() for each in column.headers),
    )
    return Run(
        intervals.job.name,
        tuple(
            replace(each, source=f"from {worked_out[each.name]}", chosen=None)
            if each.name in worked_out
            else each
            for each in settings
            if each.name in intervals.values or each.name not in worked_out
        ),
        reading.source,
        {name: str(renamed.get(header, header)) for name, header in reading.choices.items()},
        reading.day_first,
        bool(options.get("carry_over")),
        options.get("opening", "steady"),
        reading.readings,
        tuple(intervals.warnings),
        reading.timeline.calendar.value,
        tuple(str(renamed.get(header, header)) for header in read_from) or ("status",),
    )
