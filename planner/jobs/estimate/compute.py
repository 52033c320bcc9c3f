"""The work of estimate."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from planner.errors import InputError
from planner.jobs.estimate.carried import carried_rows, warn_of_weak_evidence
from planner.jobs.estimate.rows import estimate_rows, needs_model
from planner.jobs.intervals.batch import solved_apart
from planner.jobs.intervals.checked import Intervals, intervals_of
from planner.jobs.intervals.result_table import job_result
from planner.jobs.result import JobRequest, JobResult
from planner.model.centre import Floats
from planner.search import reasons
from planner.wording import counted, option

_NO_EVIDENCE = (
    "attempts alone do not show how many were redials; give answered (or abandoned or blocked), or operators."
)
_NO_HANDLE_TIME = "handle_time is needed to estimate from operators, or with redial chances that differ."


def compute(request: JobRequest) -> JobResult:
    if "calls" in request.settings:
        if "attempts" in request.settings:
            raise InputError(
                f"Give {option('attempts')} or {option('calls')}, not both: here they mean the same.",
                about="calls",
            )
        request.settings["attempts"] = request.settings.pop("calls")
    intervals = intervals_of(request)
    if intervals.load_name == "answered":
        return _from_carried_traffic(request, intervals)
    has_chance = (intervals.numbers("redial_first") > 0) | (intervals.numbers("redial_abandoned") > 0)
    if not has_chance.any():
        intervals.warnings.append(reasons.no_redial_chance())
    inputs = {name: intervals.numbers(name) for name in ("attempts", "operators", "handle_time")}
    inputs["failed"], inputs["abandoned"] = _failures(intervals)
    _skip_rows_that_lack_inputs(intervals, inputs)
    solved = solved_apart(estimate_rows, intervals.batch(**inputs), request.workers, 250)
    if count := int(solved.pop("mismatch").sum()):
        intervals.warnings.append(
            f"In {counted(count, 'row')} the model's answered figure is far from the measured "
            "one. The counts were used; check operators, handle_time and the redial and queue settings."
        )
    known = {  # counts alone show few measures; a measure that no row has is left out
        name: values
        for name, values in solved.items()
        if name.startswith(("primary_", "repeat_")) or not pd.isna(values).all() or not len(values)
    }
    return job_result(intervals, known, request.options)


def _from_carried_traffic(request: JobRequest, intervals: Intervals) -> JobResult:
    answered = intervals.numbers("answered")
    for name in ("operators", "handle_time"):
        if name not in intervals.values:
            raise InputError(
                f"From answered calls alone, the estimate needs {option(name)} too; or give "
                f"{option('attempts')}.",
                about=name,
            )
        is_lacking = np.isnan(intervals.numbers(name)) & (answered > 0)
        for row in np.flatnonzero(is_lacking).tolist():
            blank = f"{intervals.place(row, name)}: {name} is blank; with no attempts it is needed."
            intervals.skipped.setdefault(row, intervals.remarks.pop(row, blank))
    batch = intervals.batch(answered=answered, operators=np.nan_to_num(intervals.numbers("operators")))
    solved = solved_apart(carried_rows, batch, request.workers, 50)
    warn_of_weak_evidence(intervals, solved)
    return job_result(intervals, solved, request.options)


def _failures(intervals: Intervals) -> tuple[Floats, Floats]:
    """The attempts that failed, and those of them that hung up; NaN where the counts do not say."""
    attempts, answered, abandoned, blocked = map(
        intervals.numbers, ("attempts", "answered", "abandoned", "blocked")
    )
    parts = [intervals.numbers(name) for name in ("abandoned", "blocked") if name in intervals.values]
    summed = np.sum(parts, axis=0) if parts else np.full(len(attempts), np.nan)
    failed = np.where(np.isnan(answered), summed, attempts - answered)
    for row in np.flatnonzero((failed < -1e-9 * attempts) | (failed > attempts * (1 + 1e-9))).tolist():
        larger = "abandoned" if abandoned[row] > 0 else "blocked"
        name, count = ("answered", answered[row]) if failed[row] < 0 else (larger, failed[row])
        counted_as = "answered" if failed[row] < 0 else "abandoned or blocked"
        intervals.skipped.setdefault(
            row,
            f"{intervals.place(row, name)}: {count:g} {counted_as} is more than the {attempts[row]:g} "
            "attempts; check both counts.",
        )
    failed = np.where(attempts == 0, 0.0, np.clip(failed, 0, attempts))
    return failed, np.clip(np.where(np.isnan(abandoned), failed - blocked, abandoned), 0, failed)


def _skip_rows_that_lack_inputs(intervals: Intervals, inputs: Mapping[str, Floats]) -> None:
    rows = intervals.rows[needs_model(intervals.batch(**inputs))]
    no_evidence = np.isnan(inputs["failed"][rows]) & np.isnan(inputs["operators"][rows])
    if no_evidence.any() and not {"answered", "abandoned", "blocked", "operators"} & intervals.values.keys():
        raise InputError(f"{intervals.reading.source or 'The table'}: {_NO_EVIDENCE}")
    for lacking, reason in (
        (no_evidence, _NO_EVIDENCE),
        (np.isnan(inputs["handle_time"][rows]), _NO_HANDLE_TIME),
    ):
        for row in rows[lacking].tolist():
            cause = intervals.remarks.pop(row, f"{intervals.place(row, 'attempts')}:")
            intervals.skipped.setdefault(row, f"{cause} {reason}")
    # A handle time that was not needed is the next command's business.
    if column := intervals.reading.columns.get("handle_time"):
        for row, _ in intervals.remarks.items() & column.bad.items():
            del intervals.remarks[row]
