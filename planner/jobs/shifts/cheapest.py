"""The cheapest schedule, and how sure it is."""

import math
from dataclasses import dataclass, replace

import numpy as np

from planner.jobs.shifts import highs
from planner.jobs.shifts.deadline import Cancellation, Deadline
from planner.jobs.shifts.fewer import with_fewer_shifts
from planner.jobs.shifts.greedy import first_bound, first_schedule, trimmed
from planner.jobs.shifts.highs import Found
from planner.jobs.shifts.problem import WINDOW_DAYS, Problem
from planner.model.centre import Whole

# With more candidates than this, the last hundredth of a percent can take hours to prove.
_ALWAYS_EXACT = 300
_CLOSE_ENOUGH = 1e-4


@dataclass(frozen=True)
class Schedule:
    """People on each candidate shift."""

    count: Whole
    cost: float
    bound: float  # no schedule with as little uncovered costs less; equal to `cost` where that is proven
    out_of_time: bool
    leaves_least: bool = True  # uncovered; only the time limit can leave that unproven


def cheapest(problem: Problem, time_limit: float, cancellation: Cancellation | None = None) -> Schedule:
    """Leave the least uncovered; then cost the least; then, as far as is cheap, use the fewest shifts.

    Only the time limit depends on the machine, so a schedule that is not `out_of_time` is repeatable.
    """
    deadline = Deadline.after(time_limit, cancellation)
    problem = problem.attainable()
    count = np.zeros(len(problem.cost), np.int64)
    doubt, out_of_time = 0.0, False
    stretches = problem.stretches()
    for done, candidates in enumerate(stretches, 1):
        # A hard stretch must leave time for those after it.
        share = deadline if done == len(stretches) else deadline.share(0.5)
        stretch = _cheapest_stretch(problem.part(candidates), share)
        count[candidates] = stretch.count
        doubt += stretch.cost - stretch.bound
        out_of_time |= stretch.out_of_time
    bound = problem.price(count) - doubt
    if stretches:
        count = trimmed(problem, with_fewer_shifts(problem, count, deadline))
        out_of_time |= not deadline.left
    cost = problem.price(count)
    return Schedule(count, cost, min(bound, cost) if doubt else cost, out_of_time)


def _cheapest_stretch(problem: Problem, deadline: Deadline) -> Schedule:
    count, bound = first_schedule(problem), first_bound(problem)
    gap = 0.0 if len(count) <= _ALWAYS_EXACT else _CLOSE_ENOUGH
    if np.ptp(problem.day) > 2 * WINDOW_DAYS:
        count = _week_by_week(problem, count, deadline.share(0.5))
        bound = max(bound, bound_by_blocks(problem, deadline.share(0.5)))
    count, bound = _better(problem, count, bound, highs.relaxed(problem, problem.cost, deadline))
    if not _proven(problem.price(count), bound):
        count, bound = _better(problem, count, bound, highs.whole(problem, problem.cost, deadline, gap=gap))
    cost = problem.price(count)
    return Schedule(count, cost, cost if _proven(cost, bound) else bound, not deadline.left)


def _week_by_week(problem: Problem, count: Whole, deadline: Deadline) -> Whole:
    """Nearly the cheapest, in a time linear in the days: the answer if the whole cannot be solved in time."""
    count = count.copy()
    for candidates in problem.windows():
        week = problem.part(candidates, count)
        if len(week.need):
            found = highs.relaxed(week, week.cost, deadline)
            count[candidates] = _better(week, count[candidates], 0.0, found)[0]
    return count


def bound_by_blocks(problem: Problem, deadline: Deadline) -> float:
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


def _better(problem: Problem, count: Whole, bound: float, found: Found) -> tuple[Whole, float]:
    if found.count is not None:
        count = min(trimmed(problem, found.count), count, key=problem.price)
    return count, max(bound, found.bound)


def _proven(cost: float, bound: float) -> bool:
    return math.isclose(cost, bound, rel_tol=1e-9, abs_tol=2e-6) or cost < bound
