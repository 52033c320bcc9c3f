"""A schedule and a bound that need no solver, so that there is an answer however short the time."""

import numpy as np

from planner.jobs.shifts.problem import Problem
from planner.model.centre import Whole


def first_schedule(problem: Problem) -> Whole:
    """Go forward in time, filling each shortfall with the shift that does most good for its cost."""
    by_interval = problem.cover.tocsr()
    covers = problem.cover.indptr, problem.cover.indices
    count = np.zeros(len(problem.cost), np.int64)
    short = problem.need.copy()
    for interval in range(len(short)):
        while short[interval] > 0:
            options = by_interval.indices[by_interval.indptr[interval] : by_interval.indptr[interval + 1]]
            options = options[count[options] < problem.most[options]]
            low, high = covers[0][options.min()], covers[0][options.max() + 1]
            so_far = np.r_[0, np.cumsum(short[covers[1][low:high]] > 0)]
            good = so_far[covers[0][options + 1] - low] - so_far[covers[0][options] - low]
            best = options[np.argmin(problem.cost[options] / good)]
            people = int(min(short[interval], problem.most[best] - count[best]))
            count[best] += people
            short[problem.intervals_of(best)] -= people
    return trimmed(problem, count)


def trimmed(problem: Problem, count: Whole) -> Whole:
    """Without the people whom no interval would miss, the dearest going first."""
    count = count.copy()
    surplus = (problem.cover @ count).astype(np.int64) - problem.need
    used = np.flatnonzero(count)
    for candidate in used[np.argsort(-problem.cost[used], kind="stable")]:
        intervals = problem.intervals_of(candidate)
        spare = surplus[intervals].min(initial=count[candidate])
        count[candidate] -= spare
        surplus[intervals] -= spare
    return count


def first_bound(problem: Problem) -> float:
    """No schedule costs less than each interval's need at the lowest rate of the shifts that cover it."""
    rate = problem.cost / np.diff(problem.cover.indptr)
    by_interval = problem.cover.tocsr()
    return float(problem.need @ np.minimum.reduceat(rate[by_interval.indices], by_interval.indptr[:-1]))
