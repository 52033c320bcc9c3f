"""One group's demand, which goes to a thread or a cluster, and the schedule that comes back."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from planner.errors import InputError
from planner.jobs.shifts.candidates import Candidates, candidates
from planner.jobs.shifts.covering import Covering
from planner.jobs.shifts.opening import OpenHours
from planner.jobs.shifts.plan import Plan
from planner.jobs.shifts.shift import DAY, EVERY_DAY, WORKING_WEEK, Shift
from planner.model.centre import Floats, Whole
from planner.reading.tables.headers import listed


@dataclass(frozen=True)
class GroupDemand:
    """What one group needs, and the shifts that it may use."""

    group: str
    hours: OpenHours
    need: Whole  # 0 where it is unknown
    shifts: tuple[Shift, ...]
    cyclic: bool
    plan_span: int  # of all the groups together, in seconds
    has_weekdays: bool

    @cached_property
    def closed_days(self) -> int:
        """Those that complete the last week: Monday to Friday is a whole week, and so is a group's weekend.

        Hours without a gap may be an extract from a centre that never closes. They are not, if they end as
        the weekend begins, or if other groups show that the plan is longer.
        """
        hours, plan_days = self.hours, math.ceil(self.plan_span / DAY)
        closes = hours.ever_closes or hours.days < plan_days
        closes |= self.has_weekdays and hours.lacks_only_the_weekend
        is_weekly = closes and plan_days >= WORKING_WEEK and hours.never_opens_in_rest_of_week
        return len(hours.rest_of_week) if is_weekly else 0

    @property
    def can_wrap(self) -> bool:
        """False where the group is closed between its end and its start, for a night or for some days."""
        hours = self.hours
        closes_overnight = hours.span % DAY and (hours.ever_closes or hours.span < self.plan_span)
        return not (self.closed_days or closes_overnight)

    @cached_property
    def options(self) -> Candidates:
        return candidates(self.shifts, self.hours, wrap=self.cyclic and self.can_wrap)

    def problem(self) -> Covering:
        return self.options.problem(self.shifts, self.need)


@dataclass(frozen=True)
class GroupSchedule:
    """The shifts that are worked, and the cover that they give."""

    demand: GroupDemand
    worked: Candidates
    count: Whole  # people on each of `worked`
    costs: Floats  # of all of them
    on_shift: Whole  # by interval
    on_break: Whole
    wrapping_would_help: bool

    @classmethod
    def of(cls, demand: GroupDemand, problem: Covering, count: Whole) -> "GroupSchedule":
        """From the people on each of the demand's options."""
        used = np.flatnonzero(count)
        return cls(
            demand,
            demand.options.only(used),
            count[used],
            (count * problem.cost)[used],
            *demand.options.present(count, len(demand.need)),
            _wrapping_would_help(demand, problem),
        )

    @property
    def uncovered(self) -> Whole:
        return np.maximum(self.demand.need - self.on_shift + self.on_break, 0)


def demands_of(plan: Plan, shifts: Sequence[Shift], *, cyclic: bool) -> list[GroupDemand]:
    _check_against_plan(shifts, plan)
    need = np.nan_to_num(plan.need.people).astype(np.int64)
    opens = min(group.hours.wall[0] for group in plan.groups)
    span = int(max(group.hours.wall_end[-1] for group in plan.groups) - opens)
    return [
        GroupDemand(
            each.name,
            each.hours,
            need[each.rows],
            _shifts_of(each.name, shifts),
            cyclic,
            span,
            plan.has_weekdays,
        )
        for each in plan.groups
    ]


def _check_against_plan(shifts: Sequence[Shift], plan: Plan) -> None:
    times = plan.reading.timeline
    groups = [name.casefold() for name in times.group_names]
    for shift in shifts:
        if shift.days != EVERY_DAY and not plan.has_weekdays:
            raise InputError(
                f"{shift.in_words} is for some weekdays only, but the plan's times show no weekday; give the "
                "plan full dates or weekdays, or leave days blank."
            )
        if shift.group and shift.group.casefold() not in groups:
            known = f"its groups are {listed(times.group_names)}" if any(groups) else "leave group blank"
            raise InputError(f'{shift.in_words} is for group "{shift.group}", which the plan lacks; {known}.')


def _shifts_of(group: str, allowed: Sequence[Shift]) -> tuple[Shift, ...]:
    shifts = tuple(each for each in allowed if each.group.casefold() in ("", group.casefold()))
    if not shifts:
        raise InputError(f'No allowed shift is for group "{group}"; add one, or leave a group blank.')
    return shifts


def _wrapping_would_help(demand: GroupDemand, problem: Covering) -> bool:
    covered = problem.attainable().need
    if demand.cyclic or demand.hours.span % DAY or (covered == demand.need).all():
        return False
    return bool((replace(demand, cyclic=True).problem().attainable().need > covered).any())
