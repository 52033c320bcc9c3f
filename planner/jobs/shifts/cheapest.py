"""The cheapest schedule, and how sure it is."""

import math
from dataclasses import dataclass, replace

import numpy as np
from scipy import sparse
from scipy.optimize import LinearConstraint

from planner.jobs.shifts import highs
from planner.jobs.shifts.candidates import membership, staggered
from planner.jobs.shifts.consolidation import consolidated
from planner.jobs.shifts.covering import WINDOW_DAYS, Covering
from planner.jobs.shifts.deadline import Cancellation, Deadline
from planner.jobs.shifts.highs import Found
from planner.model.centre import Floats, Whole

# With more candidates than this, the last hundredth of a percent can take hours to prove.
_ALWAYS_EXACT = 300
_CLOSE_ENOUGH = 1e-4
_ROUNDING = 1e-6  # hours; far less than one person for one interval


@dataclass(frozen=True)
class Schedule:
    """People on each candidate shift."""

    count: Whole
    cost: float
    bound: float  # no schedule with as little uncovered costs less; equal to `cost` where that is proven
    out_of_time: bool
    leaves_least: bool = True  # uncovered; only the time limit can leave that unproven


def cheapest(problem: Covering, time_limit: float, cancellation: Cancellation | None = None) -> Schedule:
    """Leave the least uncovered; then cost the least; then, as far as is cheap, use the fewest shifts.

    Only the time limit depends on the machine, so a schedule that is not `out_of_time` is repeatable.
    """
    deadline = Deadline.after(time_limit, cancellation)
    problem = problem.attainable()
    count = np.zeros(len(problem.cost), np.int64)
    unproven, out_of_time = 0.0, False
    components = problem.components()
    for done, candidates in enumerate(components, 1):
        # A hard component must leave time for those after it.
        share = deadline if done == len(components) else deadline.share(0.5)
        component = _cheapest_component(problem.part(candidates), share)
        count[candidates] = component.count
        unproven += component.cost - component.bound
        out_of_time |= component.out_of_time
    bound = problem.price(count) - unproven
    if components:
        count = _trimmed(problem, consolidated(problem, count, deadline))
        out_of_time |= not deadline.left
    cost = problem.price(count)
    return Schedule(count, cost, min(bound, cost) if unproven else cost, out_of_time)


def cheapest_within_caps(problem: Covering, duty: Whole, hours: Floats, deadline: Deadline) -> Schedule:
    """A max_count on a shift with a flexible break binds the times of the break together.

    `hours` are the intervals' lengths. Caps are first taken one by one, which is often enough.
    """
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


def _cheapest_component(problem: Covering, deadline: Deadline) -> Schedule:
    count, bound = _greedy(problem), _rate_bound(problem)
    gap = 0.0 if len(count) <= _ALWAYS_EXACT else _CLOSE_ENOUGH
    if np.ptp(problem.day) > 2 * WINDOW_DAYS:
        count = _week_by_week(problem, count, deadline.share(0.5))
        bound = max(bound, bound_by_blocks(problem, deadline.share(0.5)))
    count, bound = _better(problem, count, bound, highs.relaxed(problem, problem.cost, deadline))
    if not _proven(problem.price(count), bound):
        count, bound = _better(problem, count, bound, highs.whole(problem, problem.cost, deadline, gap=gap))
    cost = problem.price(count)
    return Schedule(count, cost, cost if _proven(cost, bound) else bound, not deadline.left)


def _week_by_week(problem: Covering, count: Whole, deadline: Deadline) -> Whole:
    """Nearly the cheapest, in a time linear in the days: the answer if the whole cannot be solved in time."""
    count = count.copy()
    for candidates in problem.windows():
        week = problem.part(candidates, count)
        if len(week.need):
            found = highs.relaxed(week, week.cost, deadline)
            count[candidates] = _better(week, count[candidates], 0.0, found)[0]
    return count


def bound_by_blocks(problem: Covering, deadline: Deadline) -> float:
    """Blocks of intervals covered apart, each paying only for its own share of a shift that it cuts."""
    by_interval, sizes = problem.cover.tocsr(), np.diff(problem.cover.indptr)
    blocks = math.ceil(np.ptp(problem.day) / (2 * WINDOW_DAYS))
    bound = 0.0
    for intervals in np.array_split(np.arange(len(problem.need)), min(blocks, len(problem.need))):
        cover = by_interval[intervals].tocsc()
        share = np.diff(cover.indptr) / sizes
        block = replace(problem, cover=cover, need=problem.need[intervals], cost=problem.cost * share)
        block = block.part(np.flatnonzero(share))
        bound += highs.relaxed(block, block.cost, deadline).bound
    return bound


def _better(problem: Covering, count: Whole, bound: float, found: Found) -> tuple[Whole, float]:
    if found.count is not None:
        count = min(_trimmed(problem, found.count), count, key=problem.price)
    return count, max(bound, found.bound)


def _proven(cost: float, bound: float) -> bool:
    return math.isclose(cost, bound, rel_tol=1e-9, abs_tol=2e-6) or cost < bound


def _greedy(problem: Covering) -> Whole:
    """An answer however short the time: fill each shortfall with the shift that covers most for its cost."""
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
    return _trimmed(problem, count)


def _trimmed(problem: Covering, count: Whole) -> Whole:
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


def _rate_bound(problem: Covering) -> float:
    """No schedule costs less than each interval's need at the lowest rate of the shifts that cover it."""
    rate = problem.cost / np.diff(problem.cover.indptr)
    by_interval = problem.cover.tocsr()
    return float(problem.need @ np.minimum.reduceat(rate[by_interval.indices], by_interval.indptr[:-1]))
