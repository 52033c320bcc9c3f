"""One group's shifts: the unit of work that goes to a thread or a cluster."""

from dataclasses import dataclass, replace

import numpy as np

from planner.jobs.shifts.candidates import Candidates, candidates
from planner.jobs.shifts.cheapest import Schedule
from planner.jobs.shifts.deadline import Cancellation, Deadline
from planner.jobs.shifts.opening import OpenHours
from planner.jobs.shifts.problem import Problem
from planner.jobs.shifts.shared_caps import cheapest_within_caps
from planner.jobs.shifts.shift import DAY, HOUR, Shift
from planner.model.centre import Floats, Whole


@dataclass(frozen=True)
class Task:
    """What one group needs, and what it may use."""

    group: str
    hours: OpenHours
    need: Whole  # 0 where it is unknown
    shifts: tuple[Shift, ...]
    cyclic: bool
    time_limit: float
    cancellation: Cancellation


@dataclass(frozen=True)
class Roster:
    """The shifts that are worked, and the cover that they give."""

    worked: Candidates
    schedule: Schedule  # its counts are those of `worked`
    costs: Floats  # of everyone on each worked shift
    on_shift: Whole  # by interval
    on_break: Whole
    placed: frozenset[Shift]  # the allowed shifts that fit somewhere
    wrapping_would_help: bool


def roster(task: Task) -> Roster:
    options = candidates(task.shifts, task.hours, wrap=task.cyclic and task.hours.can_wrap)
    problem = options.problem(task.shifts, task.need)
    deadline = Deadline.after(task.time_limit, task.cancellation)
    best = cheapest_within_caps(problem, options.duty, (task.hours.end - task.hours.begin) / HOUR, deadline)
    used = np.flatnonzero(best.count)
    on_shift, on_break = options.present(best.count, len(task.need))
    return Roster(
        options.only(used),
        replace(best, count=best.count[used]),
        (best.count * problem.cost)[used],
        on_shift,
        on_break,
        frozenset(task.shifts[position] for position in np.unique(options.shift)),
        _wrapping_would_help(task, problem),
    )


def _wrapping_would_help(task: Task, problem: Problem) -> bool:
    covered = problem.attainable().need
    if task.cyclic or task.hours.span % DAY or (covered == task.need).all():
        return False
    wrapped = candidates(task.shifts, task.hours, wrap=True).problem(task.shifts, task.need)
    return bool((wrapped.attainable().need > covered).any())
