"""The results of estimate for usable rows. The cases' load is the attempts."""

from dataclasses import replace

import numpy as np

from planner.jobs.intervals.batch import Batch, Columns, measure_columns
from planner.model import flows as f
from planner.model.centre import Flags, Floats
from planner.search.cases import Cases
from planner.search.demand import REDIAL_RANGE, Counts, Method, flows_at_attempts, methods, primary_flows

_FROM_COUNTS = ("loss_ratio", "unserved_share", "redialling", "repeat_share", "redials_per_call")
_METHOD_NAMES = np.array([method.name.lower().replace("_", " ") for method in Method], object)


def needs_model(batch: Batch) -> Flags:
    return np.isin(methods(batch.cases, _counts(batch)), (Method.MATCHED, Method.MODEL))


def estimate_rows(batch: Batch) -> Columns:
    batch = replace(batch, cases=batch.cases.certain())  # measured counts are no forecast
    cases, counts, attempts = batch.cases, _counts(batch), batch.inputs["attempts"]
    method, flows = methods(cases, counts), primary_flows(cases, counts)
    columns = measure_columns(batch, flows, np.nan_to_num(counts.operators))
    del columns["attempts"]
    for name in columns.keys() - {"status", "note", *_FROM_COUNTS}:
        columns[name][method != Method.MODEL] = np.nan

    primary = _primary(batch, flows)
    low, high = (
        _primary_if(batch, cases.with_redials_moved(change), counts)
        for change in (REDIAL_RANGE, -REDIAL_RANGE)
    )
    plain = method == Method.NO_REDIALS
    columns |= {
        "method": _METHOD_NAMES[method],
        "primary_calls": primary,
        "repeat_calls": attempts - primary,
        "primary_low": np.minimum(np.where(plain & np.isnan(low), primary, low), primary),
        "primary_high": np.maximum(high, primary),
    }
    columns["mismatch"] = _note_mismatches(batch, counts, columns)
    return columns


def _counts(batch: Batch) -> Counts:
    failed, abandoned = (batch.units.flow(batch.inputs[name]) for name in ("failed", "abandoned"))
    return Counts(failed, abandoned, batch.inputs["operators"])


def _primary(batch: Batch, flows: Floats) -> Floats:
    """Taken from the attempts, so that with no redials it is the input to the last digit."""
    attempts = batch.inputs["attempts"]
    repeats = batch.units.count(flows[:, f.REPEATS])
    return np.where(repeats < attempts / 2, attempts - repeats, batch.units.count(flows[:, f.FIRST]))


def _primary_if(batch: Batch, cases: Cases, counts: Counts) -> Floats:
    """With other redial chances; NaN where that would take a handle time that was not given."""
    lacking = np.isnan(batch.inputs["handle_time"]) & (methods(cases, counts) >= Method.MATCHED)
    return np.where(lacking, np.nan, _primary(batch, primary_flows(cases, counts)))


def _note_mismatches(batch: Batch, counts: Counts, columns: Columns) -> Flags:
    """Where both the operators and the counts are known, the model should reproduce the counts."""
    attempts, failed = batch.inputs["attempts"], batch.inputs["failed"]
    known = ~np.isnan(failed + counts.operators + batch.inputs["handle_time"]) & (attempts > 0)
    answered = np.full((len(batch), 1), np.nan)
    for row in np.flatnonzero(known):
        answered[row] = flows_at_attempts(batch.cases[row : row + 1], counts.operators[row])[f.ANSWERED]
    expected, measured = batch.units.count(answered[:, 0]), attempts - failed
    # Far means more than a tenth of the answered calls, and more than chance would explain.
    is_far: Flags = abs(expected - measured) > np.maximum(
        0.1 * np.minimum(expected, measured), 3 * np.sqrt(expected)
    )
    for row in np.flatnonzero(is_far):
        columns["note"][row] = (
            f"With {counts.operators[row]:g} operators the model has {expected[row]:,.0f} answered, and "
            f"{measured[row]:,.0f} were measured; check operators, handle_time and the settings."
        )
    return is_far
