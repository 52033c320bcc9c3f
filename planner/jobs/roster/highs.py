"""The calls to HiGHS, for pools, small rosters and large parts: wherever the answer in fractions leads.

Its effort is counted in nodes, so that it gives the same answer on any machine. Its answers are rounded and
checked here.
"""

import math
from dataclasses import replace
from typing import Any

import numpy as np
from scipy.optimize import Bounds, LinearConstraint, milp

from planner.jobs.roster.linear import Linear, Solved
from planner.jobs.roster.programme import UNBOUNDED
from planner.jobs.shifts.deadline import Deadline
from planner.model.centre import Floats
from planner.search.solver_output import silenced

_NUDGE = 3e-4  # of a usual price: enough to choose among equal answers, and too little to give up a gain
_SHARE_KEPT = 0.9  # of the choices on which the two agree; with all of them, the same dead end comes again
_EFFORT_A_CALL, _EFFORT_AN_ENTRY = 0.03, 6e-6  # in CP-SAT's units
_INFEASIBLE = 2  # a status of `milp`
_SLACK = 1e-6  # of a bound, relative and absolute, for the solver's tolerances


def whole(problem: Linear, deadline: Deadline, nodes: int) -> Solved:
    """Branch and bound."""
    if problem.is_impossible or not len(problem.objective):
        x = None if problem.is_impossible else problem.fixed
        return Solved(x, True, problem.offset)
    answer = _run(problem, deadline, 1, {"node_limit": nodes, "mip_rel_gap": 0})
    bound = _bound(problem, answer.mip_dual_bound)
    if answer.x is None:
        return Solved(None, answer.status == _INFEASIBLE, bound)
    x = np.round(answer.x).astype(np.int64)
    sums = problem.rules @ x
    if ((sums < problem.low) | (sums > problem.high)).any():
        return Solved(None, False, bound)
    return Solved(problem.with_fixed(x), problem.objective @ x + problem.offset <= bound, bound)


def guided(problem: Linear, deadline: Deadline, random: np.random.Generator) -> Solved:
    """Solve only where the start differs from a best answer in fractions that lies near it.

    This is relaxation induced neighbourhood search (Danna, Rothberg and Le Pape, 2005). Its effort is an
    estimate from the size.
    """
    start, prices = problem.start, abs(problem.objective[problem.objective != 0])
    effort = _EFFORT_A_CALL + _EFFORT_AN_ENTRY * problem.rules.nnz
    if start is None or not len(prices):
        return Solved(None, False, 0, effort)
    nudges = _NUDGE * np.median(prices) * (random.random(len(start)) - (start > problem.lower))
    fractions = _run(problem, deadline, 0, {}, nudges).x
    if fractions is None:
        return Solved(None, False, 0, effort)
    is_choice = (problem.upper <= 1) & (np.arange(len(start)) < problem.is_free.sum())  # and no step
    stays = (abs(fractions - start) < _SLACK) & (random.random(len(start)) < _SHARE_KEPT) & is_choice
    lower, upper = np.where(stays, start, [problem.lower, problem.upper])
    return Solved(whole(replace(problem, lower=lower, upper=upper), deadline, nodes=1).x, False, 0, effort)


def relaxed(problem: Linear, deadline: Deadline) -> tuple[Floats | None, int]:
    """The best answer in fractions of people, and the bound that it sets."""
    if problem.is_impossible or not len(problem.objective):
        return None, 0 if problem.is_impossible else problem.offset
    answer = _run(problem, deadline, 0, {})
    return (problem.with_fixed(answer.x), _bound(problem, answer.fun)) if answer.success else (None, 0)


def _run(
    problem: Linear, deadline: Deadline, integrality: int, options: dict[str, int], nudges: Floats | int = 0
) -> Any:
    low = np.where(problem.low < -UNBOUNDED // 2, -np.inf, problem.low)
    with silenced:
        return milp(
            problem.objective + nudges,
            integrality=integrality,
            bounds=Bounds(problem.lower, problem.upper),
            constraints=LinearConstraint(problem.rules, low, problem.high),
            options={"time_limit": deadline.left, **options},
        )


def _bound(problem: Linear, least: float | None) -> int:
    """Scores are whole, so a bound on one is rounded up."""
    if least is None or not math.isfinite(least):
        return 0
    return max(math.ceil(least - _SLACK * (1 + abs(least))) + problem.offset, 0)
