"""The results of staff, evaluate and redirect for rows that are each taken alone, in their steady state."""

from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from planner.jobs.intervals.batch import Batch, Columns, measure_columns, spread
from planner.model import flows as f
from planner.model.centre import Floats, Whole
from planner.model.measures import LOSS_RATIO
from planner.search import reasons
from planner.search.cases import Cases
from planner.search.fewest import BY_MINIMUM, Staffing
from planner.search.staffing import compared_staffing, required_counts
from planner.search.targets import floor_measures, is_under_floor
from planner.search.units import target_name
from planner.settings.results import OK, SKIPPED, UNREACHABLE


def evaluate_rows(batch: Batch) -> Columns:
    return measure_columns(batch, batch.cases.steady(batch.operators), batch.operators)


def staff_rows(batch: Batch) -> Columns:
    hopeless = is_under_floor(batch.cases) & (batch.cases.load > 0)
    possible = batch[~hopeless]
    compared = compared_staffing(possible.cases)
    columns = staffing_columns(possible, compared.staffing)
    columns["operators_without_redials"] = compared.operators_without_redials
    columns["loss_if_redials_ignored"] = compared.loss_if_redials_ignored
    columns = spread(columns, ~hopeless, len(batch))
    for row in np.flatnonzero(hopeless):
        reason = reasons.under_floor(batch.cases[row : row + 1], batch.units)
        columns["status"][row], columns["note"][row] = UNREACHABLE, reason
    return columns


def staffing_columns(batch: Batch, staffing: Staffing) -> Columns:
    solved = staffing.flows[:, f.VERDICT] == f.SOLVED
    return measure_columns(batch, staffing.flows, staffing.operators) | {
        "required_operators": np.where(solved, staffing.operators, np.nan),
        "fractional_operators": np.where(solved, staffing.fractional, np.nan),
        "deciding_target": np.where(solved, deciding_names(batch, staffing.deciding), ""),
    }


def redirect_rows(batch: Batch) -> Columns:
    from planner.search.redirection import redirections

    cases, operators = batch.cases, batch.operators
    found = redirections(cases, operators)
    columns = measure_columns(batch, found.flows, operators)
    for row in np.flatnonzero(~found.is_reached):
        case = cases[row : row + 1]
        if np.isnan(found.share[row]):
            columns["status"][row], columns["note"][row] = SKIPPED, reasons.past_limit(case)
            continue
        reason = reasons.not_redirectable(case, batch.units, found.needed[row])
        if columns["status"][row] != OK:
            reason += " What is kept then has no steady state, or is past the solver's limit."
        columns["status"][row], columns["note"][row] = UNREACHABLE, reason
        if found.share[row] == 1:  # no call is left to lose, but the last one still met the floor
            for name, floor in batch.units[row : row + 1].named(floor_measures(case)).items():
                columns[name][row] = floor[0]
    return columns | {
        "redirect_share": found.share,
        "loss_ratio_before": cases.measures(found.flows_before, operators)[:, LOSS_RATIO],
        "extra_operators": _extra_operators(cases, operators, found.needed),
        "spare_calls": batch.units.count(found.spare_load),
    }


def deciding_names(batch: Batch, deciding: Whole) -> NDArray[np.object_]:
    names = np.full(len(batch), "", object)
    names[(deciding == BY_MINIMUM) & (batch.cases.min_operators > 0)] = "min_operators"
    for row in np.flatnonzero(deciding != BY_MINIMUM).tolist():
        names[row] = target_name(deciding[row], batch.cases, batch.units, row)
    return names


def _extra_operators(cases: Cases, operators: Whole, needed: Floats) -> Floats:
    extra = np.where(needed == 0, 0.0, np.nan)
    short = needed > 0
    extra[short] = required_counts(replace(cases[short], min_operators=operators[short])) - operators[short]
    return extra
