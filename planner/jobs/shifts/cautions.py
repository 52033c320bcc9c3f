"""What a user should know before posting a schedule."""

from collections.abc import Iterator, Sequence

import numpy as np

from planner.jobs.shifts.plan import Plan
from planner.jobs.shifts.schedule import GroupDemand, GroupSchedule
from planner.jobs.shifts.shift import DAY, EVERY_DAY, HOUR, WORKING_WEEK, Shift, as_given, clock
from planner.reading.tables.headers import listed
from planner.wording import counted, option


def cautions(
    plan: Plan, shifts: Sequence[Shift], schedules: Sequence[GroupSchedule], *, has_people: bool = False
) -> list[str]:
    """People's rest and runs of days cross the join of a cycle, even where no shift can."""
    found = [*_of_cover(plan, schedules), *_of_holes(plan), *_of_unplaced(shifts, schedules)]
    for schedule in schedules:
        if schedule.demand.can_wrap or not has_people:
            found += _of_cycle(schedule.demand)
        found += _of_worked(schedule)
    return list(dict.fromkeys(found))


def _of_cover(plan: Plan, schedules: Sequence[GroupSchedule]) -> Iterator[str]:
    if any(schedule.wrapping_would_help for schedule in schedules):
        yield (
            f"If the plan repeats, {option('cyclic', True)} covers more: it lets a shift run from the end "
            "into the start."
        )
    if count := len(plan.unknown):
        yield (
            f"The need is unknown in {counted(count, 'row')}, so the shifts may fall short there. "
            f"The first: {plan.unknown[min(plan.unknown)]}"
        )


def _of_holes(plan: Plan) -> Iterator[str]:
    """A short gap is more likely a missing row than a closed centre."""
    holes = []
    for group in plan.groups:
        gaps = group.hours.begin[1:] - group.hours.end[:-1]
        holes += group.rows[:-1][(gaps > 0) & (gaps <= HOUR)].tolist()
    if holes and (start := plan.reading.timeline.start) is not None:
        first = str(as_given(start[holes[:1]], plan.reading.timeline.calendar)[0]).replace("T", " ")
        yield (
            f"The plan has {counted(len(holes), 'gap')} of an hour or less, the first after "
            f"the interval of {first}. Nobody is scheduled in a gap; add its rows if the centre is open."
        )


def _of_unplaced(shifts: Sequence[Shift], schedules: Sequence[GroupSchedule]) -> Iterator[str]:
    placed = {one.demand.shifts[at] for one in schedules for at in np.unique(one.demand.options.shift)}
    if names := [shift.name for shift in shifts if shift not in placed]:
        yield f"Never wholly within the plan's days and open hours, so not used: {listed(names, 12)}."


def _of_cycle(demand: GroupDemand) -> Iterator[str]:
    hours = demand.hours
    if not demand.cyclic:
        return
    opens, closes, cyclic = clock(hours.wall[0]), clock(hours.wall_end[-1]), option("cyclic", True)
    where = f'group "{demand.group}"' if demand.group else "the plan"
    is_short_week = demand.has_weekdays and WORKING_WEEK <= hours.days < 7
    if demand.closed_days:
        yield f"{cyclic} joins nothing: {where} counts as closed for the rest of its last week."
    elif not demand.can_wrap:
        yield f"{cyclic} joins nothing: {where} is closed from its end at {closes} to its start, {opens}."
    elif hours.span % DAY:
        yield (
            f"{cyclic} joins the plan's end at {closes} straight to its start at {opens}; leave it out if "
            "the centre is closed between them."
        )
    elif hours.days % 7 and (is_short_week or any(shift.days != EVERY_DAY for shift in demand.shifts)):
        yield f"{cyclic} joins the plan's last day to its first, though it is not a whole number of weeks."


def _of_worked(schedule: GroupSchedule) -> Iterator[str]:
    demand = schedule.demand
    worked, lengths = schedule.worked, np.tile(demand.hours.end - demand.hours.begin, 2)
    so_far = np.r_[0, np.cumsum(lengths)]
    listed_breaks = np.array([shift.break_length for shift in demand.shifts])[worked.shift]
    lengthened = worked.shift[so_far[worked.break_stop] - so_far[worked.break_first] > listed_breaks]
    if names := [demand.shifts[each].name for each in np.unique(lengthened)]:
        yield (
            f"The break of {listed(names, 12)} does not "
            "fill whole intervals; the person counts as away in every interval that it touches."
        )
    listed_lengths = np.array([shift.length for shift in demand.shifts])[worked.shift]
    if (np.round(worked.hours * HOUR) != listed_lengths).any():
        yield "The clocks change during a shift: it keeps its times, so is longer or shorter that day."
