"""The calls to OR-Tools' CP-SAT, which solves a person's line, and parts of a roster from where they stand.

It runs on one thread, and its effort is counted in its own deterministic time and not by the clock, so
that it gives the same answer on any machine.
"""

from concurrent.futures import ThreadPoolExecutor, wait

import numpy as np
from ortools.sat.python import cp_model

from planner.jobs.roster.linear import Linear, Solved
from planner.jobs.shifts.deadline import Deadline

# The rules' linear relaxation is close, so it leads the search; a long presolve does not repay on parts.
_PARAMETERS = """
    num_workers: 1  catch_sigint_signal: false
    linearization_level: 2  add_lp_constraints_lazily: false  search_branching: LP_SEARCH
    max_presolve_iterations: 1  cp_model_probing_level: 0  symmetry_level: 0
"""
_WAKE_UP = 0.05  # seconds between looks at the deadline
_EFFORT_A_CALL, _EFFORT_AN_ENTRY = 0.005, 2e-6  # for building and presolving, which CP-SAT hardly counts


def solve(problem: Linear, deadline: Deadline, effort: float, seed: int = 0) -> Solved:
    """A unit of effort takes two or three seconds."""
    if problem.is_impossible:
        return Solved(None, True, 0, _EFFORT_A_CALL)
    model, objective = _model(problem), problem.objective
    model.proto.objective.vars.extend(np.flatnonzero(objective).tolist())
    model.proto.objective.coeffs.extend(objective[objective != 0].tolist())
    if problem.start is not None:
        model.proto.solution_hint.vars.extend(range(len(objective)))
        model.proto.solution_hint.values.extend(problem.start.tolist())
    response = _run(model, deadline, effort, seed)
    spent = response.deterministic_time + _EFFORT_A_CALL + _EFFORT_AN_ENTRY * problem.rules.nnz
    if response.status not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        return Solved(None, response.status == cp_model.INFEASIBLE, 0, spent)
    x, bound = problem.with_fixed(np.array(response.solution)), response.inner_objective_lower_bound
    return Solved(x, response.status == cp_model.OPTIMAL, bound + problem.offset, spent)


def _model(problem: Linear) -> cp_model.CpModel:
    model, rules = cp_model.CpModel(), problem.rules
    variables, constraints = model.proto.variables, model.proto.constraints
    for limits in zip(problem.lower.tolist(), problem.upper.tolist(), strict=True):
        variables.add().domain.extend(limits)
    pointers, columns, entries = rules.indptr.tolist(), rules.indices.tolist(), rules.data.tolist()
    for first, stop, *domain in zip(
        pointers, pointers[1:], problem.low.tolist(), problem.high.tolist(), strict=False
    ):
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
