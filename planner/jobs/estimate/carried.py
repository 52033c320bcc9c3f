"""The results of estimate for a switch that counts no refusals, from the calls that it answered."""

import math
from dataclasses import replace

import numpy as np

from planner.jobs.intervals.batch import Batch, Columns, measure_columns
from planner.jobs.intervals.checked import Intervals
from planner.model import flows as f
from planner.model.centre import Floats
from planner.search.cases import Cases
from planner.search.demand import REDIAL_RANGE, flows_at_answered
from planner.settings.results import OK, SKIPPED, UNREACHABLE, UNSTABLE
from planner.wording import column_option, counted

_DEVIATIONS = 1.645  # of a Poisson count, either way: nine times in ten
_IMPOSSIBLE = 4.0  # deviations above what busy operators can answer
_WIDE = 0.5  # of the estimate


def carried_rows(batch: Batch) -> Columns:
    batch = replace(batch, cases=batch.cases.certain())  # measured counts are no forecast
    answered, operators = batch.inputs["answered"], batch.inputs["operators"]

    def solved(cases: Cases, count: Floats) -> Floats:
        cases = cases.with_load(batch.units.flow(count))
        return np.array(
            [flows_at_answered(cases[row : row + 1], operators[row]) for row in range(len(cases))]
        )

    def first_attempts(flows: Floats) -> Floats:
        """The answered calls were counted, so only the callers who were never served are estimated."""
        return answered + batch.units.count(flows[:, f.UNSERVED])

    most = batch.units.count(operators * batch.cases.concurrency)
    noise, flows = _DEVIATIONS * np.sqrt(answered), solved(batch.cases, answered)
    least_answered = np.minimum(answered, most) - noise
    low = first_attempts(solved(batch.cases.with_redials_moved(REDIAL_RANGE), least_answered.clip(0)))
    high = first_attempts(solved(batch.cases.with_redials_moved(-REDIAL_RANGE), answered + noise))
    columns, primary = measure_columns(batch, flows, operators), first_attempts(flows)
    low = np.fmin(np.fmax(low, answered), primary)
    for row in np.flatnonzero(np.isnan(high)):
        said = f"{operators[row]:g} operators who are always busy answer about {most[row]:,.0f} calls"
        if answered[row] > most[row] + _IMPOSSIBLE * math.sqrt(most[row]):
            columns["status"][row], low[row] = SKIPPED, np.nan
            columns["note"][row] = f"{said}, not {answered[row]:,.0f}; check operators and handle_time."
        elif columns["status"][row] in (OK, UNSTABLE):
            columns["status"][row] = OK if columns["status"][row] == OK else UNREACHABLE
            columns["note"][row] = (
                f"{said}, so this count sets no upper limit: there were at least {low[row]:,.0f} first "
                "attempts."
            )
    return columns | {
        "method": np.full(len(batch), "carried", object),
        "primary_calls": primary,
        "repeat_calls": batch.units.count(flows[:, f.REPEATS]),
        "primary_low": low,
        "primary_high": np.maximum(high, primary),
    }


def warn_of_weak_evidence(intervals: Intervals, solved: Columns) -> None:
    is_narrow = solved["primary_high"] - solved["primary_low"] <= _WIDE * solved["primary_calls"]
    if vague := int((~is_narrow & (solved["status"] != SKIPPED)).sum()):
        endless = int((np.isnan(solved["primary_high"]) & (solved["status"] != SKIPPED)).sum())
        intervals.warnings.append(
            f"In {counted(vague, 'row')} the operators were so busy that the answered calls say little about "
            f"demand{f'; in {endless:,} there is no upper limit' if endless else ''}. Go by primary_low and "
            "primary_high, or count the refused calls too."
        )
    if {"abandoned", "blocked"} & intervals.values.keys():
        intervals.warnings.append(
            "With no count of attempts, demand was worked out from the answered calls and the operators "
            f"alone. If your counts cover every attempt, add them up with {column_option('attempts', 'A+B')}."
        )
