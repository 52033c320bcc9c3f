"""The calls to HiGHS. Its answers are rounded and checked here, never taken on trust."""

from dataclasses import dataclass

import numpy as np
from scipy import sparse
from scipy.optimize import Bounds, LinearConstraint, linprog, milp

from planner.jobs.shifts.covering import Covering, changes
from planner.jobs.shifts.deadline import Deadline
from planner.model.centre import Floats, Whole
from planner.search.solver_output import silenced


@dataclass(frozen=True)
class Found:
    """What one solve came to."""

    count: Whole | None = None  # meets every need and cap
    bound: float = 0.0  # nothing scores less


def relaxed(problem: Covering, objective: Floats, deadline: Deadline, budget: float | None = None) -> Found:
    """The linear programme's answer, rounded up; with a budget, among the schedules that cost no more.

    The rows are differenced, with the surplus of each interval as a variable. That leaves two entries
    for each unbroken shift: a network flow, whose corners are whole.
    """
    if not deadline.left:
        return Found()
    rows, candidates = problem.cover.shape
    surplus = np.zeros(rows)
    spending = {} if budget is None else {"A_ub": [np.r_[problem.cost, surplus]], "b_ub": [budget]}
    with silenced:
        answer = linprog(
            np.r_[objective, surplus],
            A_eq=changes(sparse.hstack([problem.cover, -sparse.eye_array(rows)], format="csc")),
            b_eq=np.diff(problem.need, prepend=0),
            bounds=np.c_[np.zeros(candidates + rows), np.r_[problem.most, surplus + np.inf]],
            method="highs-ds",
            options={"time_limit": deadline.left, "simplex_dual_edge_weight_strategy": "devex"},
            **spending,
        )
    if not answer.success:
        return Found()
    return Found(_checked(problem, np.ceil(answer.x[:candidates] - 1e-6)), answer.fun)


def whole(
    problem: Covering,
    objective: Floats,
    deadline: Deadline,
    *,
    gap: float = 0.0,
    nodes: int | None = None,
    also: tuple[LinearConstraint, ...] = (),
) -> Found:
    """Branch and bound. Entries of `objective` past the candidates' are yes-or-no variables for `also`."""
    if not deadline.left:
        return Found()
    rows, candidates = problem.cover.shape
    switches = len(objective) - candidates
    cover = sparse.hstack([problem.cover, sparse.csc_array((rows, switches))], format="csc")
    with silenced:
        answer = milp(
            objective,
            integrality=1,
            bounds=Bounds(0, np.r_[problem.most, np.ones(switches)]),
            constraints=[LinearConstraint(cover, lb=problem.need), *also],
            options={"time_limit": deadline.left, "mip_rel_gap": gap, "node_limit": nodes},
        )
    if answer.x is None:
        return Found()
    return Found(_checked(problem, np.round(answer.x[:candidates])), max(0.0, answer.mip_dual_bound))


def _checked(problem: Covering, rounded: Floats) -> Whole | None:
    count = rounded.astype(np.int64)
    within_caps = np.all((count >= 0) & (count <= problem.most))
    return count if within_caps and np.all(problem.cover @ count >= problem.need) else None
