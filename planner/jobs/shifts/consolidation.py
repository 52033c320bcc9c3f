"""The second pass: at no more cost, fewer distinct shifts, so that the schedule is one to post.

Its effort is counted in rounds and nodes, not in seconds, so that it ends the same on any machine.
"""

from dataclasses import replace

import numpy as np
from scipy import sparse
from scipy.optimize import LinearConstraint

from planner.jobs.shifts import highs
from planner.jobs.shifts.covering import Covering
from planner.jobs.shifts.deadline import Deadline
from planner.model.centre import Flags, Floats, Whole

_ROUNDS = 4
_PATTERN_WEIGHT = 30  # against a single day's line; a high one gives fewer of both
_FEW_CANDIDATES = 80
_NODES = 100


def consolidated(problem: Covering, count: Whole, deadline: Deadline) -> Whole:
    """Rearrange a week at a time, leaning to the shifts that other weeks use already."""
    count = count.copy()
    for candidates in problem.windows():
        if not deadline.left:
            break
        week = problem.part(candidates, count)
        if not len(week.need):
            continue
        outside = count > 0
        outside[candidates] = False
        new = ~np.isin(week.pattern, problem.pattern[outside])
        count[candidates] = _reweighted(week, count[candidates], new, deadline)
        if len(candidates) <= _FEW_CANDIDATES:
            count[candidates] = _counted(week, count[candidates], new, deadline)
    return count


def _reweighted(week: Covering, count: Whole, new: Flags, deadline: Deadline) -> Whole:
    """Start from the fewest people; then make the thinly manned shifts dearer, round by round."""
    weights, trial = np.ones(len(count)), count
    for _ in range(_ROUNDS):
        found = highs.relaxed(week, weights, deadline, budget=week.price(count))
        if found.count is None:
            return count
        trial = found.count
        count = _simpler(week, count, trial, new)
        on_pattern = np.bincount(week.pattern, trial)[week.pattern]
        weights = 1 / (trial + 0.5) + _PATTERN_WEIGHT * new / (on_pattern + 0.5)
    if _affordable(week, count, trial):
        return count
    # The trial was not whole until rounded up, as happens with breaks.
    return _simpler(week, count, _among_used(week, count, trial, weights, deadline), new)


def _among_used(week: Covering, count: Whole, trial: Whole, weights: Floats, deadline: Deadline) -> Whole:
    """The lightest whole schedule at no more cost, from the shifts that either schedule uses."""
    narrowed = replace(week, most=np.where(count + trial > 0, week.most, 0))
    budget = LinearConstraint(week.cost, ub=week.price(count))
    found = highs.whole(narrowed, weights, deadline, gap=0.05, nodes=1, also=(budget,)).count
    return count if found is None else found


def _counted(week: Covering, count: Whole, new: Flags, deadline: Deadline) -> Whole:
    """Minimise `_lines_and_patterns` itself, with a switch for each candidate and for each pattern."""
    size = len(count)
    _, first, pattern = np.unique(week.pattern, return_index=True, return_inverse=True)
    each, of_pattern = sparse.eye_array(size), sparse.csr_array((np.ones(size), (np.arange(size), pattern)))
    switched = sparse.block_array([[each, -sparse.diags_array(week.most), None], [None, each, -of_pattern]])
    spending = np.r_[week.cost, np.zeros(size + len(first))]
    limits = LinearConstraint(switched, ub=0), LinearConstraint(spending, ub=week.price(count))
    objective = np.r_[np.zeros(size), np.ones(size), new[first]]
    trial = highs.whole(week, objective, deadline, nodes=_NODES, also=limits).count
    return count if trial is None else _simpler(week, count, trial, new)


def _simpler(week: Covering, count: Whole, trial: Whole, new: Flags) -> Whole:
    is_simpler = _lines_and_patterns(week, trial, new) < _lines_and_patterns(week, count, new)
    return trial if is_simpler and _affordable(week, count, trial) else count


def _affordable(week: Covering, count: Whole, trial: Whole) -> bool:
    return week.price(trial) <= week.price(count) * (1 + 1e-12)


def _lines_and_patterns(week: Covering, count: Whole, new: Flags) -> int:
    """The lines of the schedule, plus the distinct shifts among them that no other week uses."""
    return int(np.count_nonzero(count)) + len(np.unique(week.pattern[new & (count > 0)]))
