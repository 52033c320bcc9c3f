"""The results of staff, evaluate and redirect for rows that are each taken alone, in their steady state."""

from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from planner.jobs.intervals.batch import Batch, Columns, measure_columns, spread
from planner.model import flows as f
from planner.model.centre import Floats, Whole
from planner.model.measures import LOSS_RATIO
from planner.model.uncertain.rate import redials_for_ever
from planner.search import reasons
from planner.search.cases import Cases
from planner.search.fewest import BY_MINIMUM, Staffing
from planner.search.staffing import compared_staffing, is_hopeless, required_counts
from planner.search.targets import floor_measures, reported_flows
from planner.search.units import PLAIN_TARGETS, target_name
from planner.settings.results import OK, SKIPPED, UNREACHABLE, UNSTABLE


def evaluate_rows(batch: Batch) -> Columns:
    operators = batch.inputs["operators"]
    return measure_columns(batch, batch.cases.steady(operators), operators) | _chances(batch, operators)


def staff_rows(batch: Batch) -> Columns:
    hopeless = is_hopeless(batch.cases)
    possible = batch[~hopeless]
    compared = compared_staffing(possible.cases)
    columns = _staffing_columns(possible, compared.staffing)
    columns["operators_without_redials"] = compared.operators_without_redials
    columns["loss_if_redials_ignored"] = compared.loss_if_redials_ignored
    columns = spread(columns, ~hopeless, len(batch))
    for row in np.flatnonzero(hopeless):
        reason = reasons.hopeless(batch.cases[row : row + 1], batch.units)
        columns["status"][row], columns["note"][row] = hopeless_status(batch.cases[row : row + 1]), reason
    return columns


def _staffing_columns(batch: Batch, staffing: Staffing) -> Columns:
    solved = staffing.flows[:, f.VERDICT] == f.SOLVED
    flows = staffing.flows.copy()
    flows[solved] = reported_flows(batch.cases[solved], staffing.operators[solved], flows[solved])
    columns = measure_columns(batch, flows, staffing.operators)
    columns["status"][solved] = OK  # at the rate of min_chance, though the average may be lacking
    required = np.where(solved, staffing.operators, np.nan)
    return (
        columns
        | _chances(batch, required)
        | {
            "required_operators": required,
            "fractional_operators": np.where(solved, staffing.fractional, np.nan),
            "deciding_target": np.where(solved, deciding_names(batch, staffing.deciding), ""),
        }
    )


def redirect_rows(batch: Batch) -> Columns:
    from planner.search.redirection import redirections

    cases, operators = batch.cases, batch.inputs["operators"]
    found = redirections(cases, operators)
    columns = measure_columns(batch, found.flows, operators)
    columns["status"][found.is_reached] = OK  # at the rate of min_chance, though the average may be lacking
    for row in np.flatnonzero(~found.is_reached):
        case = cases[row : row + 1]
        if case.lacks_judged_average[0]:
            columns["status"][row] = hopeless_status(case)
            columns["note"][row] = reasons.hopeless(case, batch.units)
            continue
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
    kept = replace(batch, cases=cases.with_load(cases.load * (1 - found.share)))
    return (
        columns
        | _chances(kept, np.where(np.isnan(found.share), np.nan, operators))
        | {
            "redirect_share": found.share,
            "loss_ratio_before": cases.measures(found.flows_before, operators)[:, LOSS_RATIO],
            "extra_operators": _extra_operators(cases, operators, found.needed),
            "spare_calls": batch.units.count(found.spare_load),
        }
    )


def deciding_names(batch: Batch, deciding: Whole) -> NDArray[np.object_]:
    names = np.full(len(batch), "", object)
    names[(deciding == BY_MINIMUM) & (batch.cases.min_operators > 0)] = "min_operators"
    for column, name in enumerate(PLAIN_TARGETS):
        names[deciding == column] = name
    for row in np.flatnonzero(deciding >= len(PLAIN_TARGETS)).tolist():
        names[row] = target_name(deciding[row], batch.cases, batch.units, row)
    return names


def hopeless_status(case: Cases) -> str:
    return UNSTABLE if case.lacks_judged_average[0] and redials_for_ever(case.centres)[0] else UNREACHABLE


def _chances(batch: Batch, operators: Floats) -> Columns:
    """`chance_on_target`, in a table with any uncertainty, for the rows whose operators are not NaN."""
    if not batch.has_uncertainty:
        return {}
    from planner.search.capacity import chance_on_target

    known = ~np.isnan(operators)
    return spread(
        {"chance_on_target": chance_on_target(batch.cases[known], operators[known])}, known, len(batch)
    )


def _extra_operators(cases: Cases, operators: Floats, needed: Floats) -> Floats:
    extra = np.where(needed == 0, 0.0, np.nan)
    short = needed > 0
    at_least = np.ceil(operators[short]).astype(np.int64)
    extra[short] = required_counts(replace(cases[short], min_operators=at_least)) - operators[short]
    return extra.round(9)
