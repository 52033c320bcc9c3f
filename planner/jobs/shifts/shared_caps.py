"""A max_count on a shift with a flexible break, which binds the times of the break together."""

from dataclasses import replace

import numpy as np
from scipy import sparse
from scipy.optimize import LinearConstraint

from planner.jobs.shifts import highs
from planner.jobs.shifts.candidates import membership, staggered
from planner.jobs.shifts.cheapest import Schedule, cheapest
from planner.jobs.shifts.covering import Covering
from planner.jobs.shifts.deadline import Deadline
from planner.model.centre import Floats, Whole

_ROUNDING = 1e-6  # hours; far less than one person for one interval


def cheapest_within_caps(problem: Covering, duty: Whole, hours: Floats, deadline: Deadline) -> Schedule:
    """`hours` are the intervals' lengths. Caps are first taken one by one, which is often enough."""
    most = problem.most[np.unique(duty, return_index=True)[1]]
    by_duty = membership(duty, len(most))
    is_shared = np.isfinite(most) & (np.bincount(duty) > 1)
    loose = cheapest(problem, deadline.left / (1 + is_shared.any()), deadline.cancellation)
    if (by_duty @ loose.count <= most).all():
        return loose
    capped = staggered(duty, np.minimum(by_duty @ loose.count, most).astype(np.int64))
    count = np.r_[capped, np.maximum(problem.need - problem.cover @ capped, 0)].astype(np.int64)
    elastic, uncovered = _with_shortfalls(problem), np.r_[0 * problem.cost, hours]
    caps = LinearConstraint(membership(duty, len(most), len(count)), ub=most)

    least = highs.whole(elastic, uncovered, deadline.share(0.5), also=(caps,))
    count = count if least.count is None else min(least.count, count, key=uncovered.dot)
    as_little = LinearConstraint(uncovered, ub=uncovered @ count + _ROUNDING)
    best = highs.whole(elastic, elastic.cost, deadline, also=(caps, as_little))
    count = count if best.count is None else min(best.count, count, key=elastic.price)
    cost, is_least = elastic.price(count), bool(uncovered @ count <= least.bound + _ROUNDING)
    bound = min(best.bound, cost) if not deadline.left else cost
    return Schedule(count[: len(duty)], cost, bound, not (is_least and deadline.left), is_least)


def _with_shortfalls(problem: Covering) -> Covering:
    """With a further candidate for each interval, which is free and stands for those missing there."""
    return replace(
        problem,
        cover=sparse.hstack([problem.cover, sparse.eye_array(len(problem.need))], format="csc"),
        cost=np.r_[problem.cost, 0 * problem.need],
        most=np.r_[problem.most, problem.need],
    )
