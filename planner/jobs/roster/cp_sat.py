"""The calls to OR-Tools' CP-SAT.

It runs on one thread, and its effort is counted in its own deterministic time and not by the clock, so
that it gives the same answer on any machine.
"""

import math
from collections.abc import Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from dataclasses import dataclass

import numpy as np
from ortools.sat.python import cp_model
from scipy import sparse

from planner.jobs.roster.programme import FROM, GOAL, PRICE, TALLY, UNBOUNDED, Goal, Programme
from planner.jobs.shifts.candidates import membership
from planner.jobs.shifts.deadline import Deadline
from planner.model.centre import Whole

# The rules' linear relaxation is close, so it leads the search; a long presolve does not repay on parts.
_PARAMETERS = """
    num_workers: 1  catch_sigint_signal: false
    linearization_level: 2  add_lp_constraints_lazily: false  search_branching: LP_SEARCH
    max_presolve_iterations: 1  cp_model_probing_level: 0  symmetry_level: 0
"""
_WAKE_UP = 0.05  # seconds between looks at the deadline
_OUTWEIGHS = 30  # the least step of one goal counts as this many of the next goal's largest
_LARGEST_PRICE = 1e9  # a later goal that would take the prices past this is left out of a blend
_EFFORT_A_CALL, _EFFORT_AN_ENTRY = 0.005, 2e-6  # for building and presolving, which CP-SAT hardly counts


@dataclass(frozen=True)
class Solved:
    """What one solve came to."""

    x: Whole | None
    is_proven: bool  # that `x` is the best, or that there is none
    bound: int  # if there was one goal, nothing scores less in it
    effort: float  # a unit takes about two seconds


def solve(
    programme: Programme,
    goals: Sequence[Goal],
    deadline: Deadline,
    effort: float,
    *,
    at_most: Mapping[Goal, int] | None = None,
    start: Whole | None = None,
    seed: int = 0,
) -> Solved:
    """Minimise the first goal, blended with the others, among the answers that score `at_most` so much."""
    at_most = at_most or {}
    linear, x = _with_steps_as_variables(programme, [*goals, *at_most], start)
    limits = np.array(list(at_most.values()), np.int64)
    linear = linear.with_rules(sparse.csr_array(linear.prices[list(at_most)]), 0 * limits - UNBOUNDED, limits)
    free = np.flatnonzero(linear.lower < linear.upper)
    fixed = np.where(linear.lower < linear.upper, 0, linear.lower)
    rules, taken_up = linear.rules[:, free], linear.rules @ fixed
    low, high, is_open = linear.low - taken_up, linear.high - taken_up, np.diff(rules.indptr) > 0
    if (linear.lower > linear.upper).any() or (~is_open & ((low > 0) | (high < 0))).any():
        return Solved(None, True, 0, _EFFORT_A_CALL)
    model = _model(linear.lower[free], linear.upper[free], rules[is_open], low[is_open], high[is_open])
    objective = _blend(linear.prices[list(goals)][:, free])
    model.proto.objective.vars.extend(np.flatnonzero(objective).tolist())
    model.proto.objective.coeffs.extend(objective[objective != 0].tolist())
    if x is not None:
        model.proto.solution_hint.vars.extend(range(len(free)))
        model.proto.solution_hint.values.extend(x[free].tolist())
    response = _run(model, deadline, effort, seed)
    spent = response.deterministic_time + _EFFORT_A_CALL + _EFFORT_AN_ENTRY * rules.nnz
    if response.status not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        return Solved(None, response.status == cp_model.INFEASIBLE, 0, spent)
    bound = response.inner_objective_lower_bound + int(linear.prices[goals[0]] @ fixed) if goals else 0
    fixed[free] = list(response.solution)
    return Solved(fixed[: len(programme.lower)], response.status == cp_model.OPTIMAL, bound, spent)


def _with_steps_as_variables(
    programme: Programme, goals: Sequence[Goal], start: Whole | None
) -> tuple[Programme, Whole | None]:
    """The same, with a variable for the filled units of each step of these goals; and `start` for it."""
    wanted = np.isin(programme.steps[:, GOAL], goals)
    steps, tallies = programme.steps[wanted], programme.tallies
    rising, falling = tallies.maximum(0), tallies.minimum(0)
    least = programme.filled(rising @ programme.lower + falling @ programme.upper)[wanted]
    most = programme.filled(rising @ programme.upper + falling @ programme.lower)[wanted]
    used, firsts, tally = np.unique(steps[:, TALLY], return_index=True, return_inverse=True)
    prices = np.zeros((len(Goal), len(steps)), np.int64)
    prices[steps[:, GOAL], np.arange(len(steps))] = steps[:, PRICE]
    rules = [[programme.rules, None], [tallies[used], -membership(tally, len(used))]]
    linear = Programme(
        np.r_[programme.lower, least],
        np.r_[programme.upper, most],
        sparse.block_array(rules, format="csr", dtype=np.int64),
        np.r_[programme.low, np.full(len(used), -UNBOUNDED)],
        np.r_[programme.high, steps[firsts, FROM]],
        np.hstack([programme.prices, prices]),
        tallies[:0],
        steps[:0],
    )
    return linear, None if start is None else np.r_[start, programme.filled(tallies @ start)[wanted]]


def _blend(prices: Whole) -> Whole:
    """One price for each variable, from a row for each goal. Later goals tell equal answers apart."""
    blend = np.zeros(prices.shape[1], np.int64)
    for row in prices[prices.any(axis=1)]:
        sizes = abs(blend[blend != 0])
        weight = math.ceil(_OUTWEIGHS * abs(row).max() / sizes.min()) if len(sizes) else 1
        if weight * int(sizes.max(initial=0)) > _LARGEST_PRICE:
            break
        blend = weight * blend + row
    return blend


def _model(lower: Whole, upper: Whole, rules: sparse.csr_array, low: Whole, high: Whole) -> cp_model.CpModel:
    model = cp_model.CpModel()
    variables, constraints = model.proto.variables, model.proto.constraints
    for limits in zip(lower.tolist(), upper.tolist(), strict=True):
        variables.add().domain.extend(limits)
    pointers, columns, entries = rules.indptr.tolist(), rules.indices.tolist(), rules.data.tolist()
    for first, stop, *domain in zip(pointers, pointers[1:], low.tolist(), high.tolist(), strict=False):
        row = constraints.add().linear
        row.vars.extend(columns[first:stop])
        row.coeffs.extend(entries[first:stop])
        row.domain.extend(domain)
    return model


def _run(model: cp_model.CpModel, deadline: Deadline, effort: float, seed: int) -> cp_model.CpSolverResponse:
    solver = cp_model.CpSolver()
    solver.parameters.merge_text_format(_PARAMETERS)
    solver.parameters.max_deterministic_time = effort
    solver.parameters.random_seed = seed
    with ThreadPoolExecutor(1) as thread:
        solving = thread.submit(solver.solve, model)
        while not wait([solving], _WAKE_UP).done:
            if not deadline.left:
                solver.stop_search()
    assert solving.result() != cp_model.MODEL_INVALID, model.validate()
    return solver.response_proto
