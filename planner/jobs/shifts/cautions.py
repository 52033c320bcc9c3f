"""What a user should know before posting a schedule."""

from collections.abc import Iterator, Sequence

import numpy as np

from planner.jobs.shifts.outcome import Outcome
from planner.jobs.shifts.plan import Plan
from planner.jobs.shifts.roster import Roster, Task
from planner.jobs.shifts.shift import DAY, EVERY_DAY, HOUR, Shift, clock
from planner.jobs.shifts.times import as_given
from planner.reading.tables.headers import listed
from planner.wording import counted, option


def cautions(
    plan: Plan, shifts: Sequence[Shift], tasks: Sequence[Task], rosters: Sequence[Roster], outcome: Outcome
) -> list[str]:
    found = [*_of_cover(plan, tasks, rosters), *_of_holes(plan), *_of_unplaced(shifts, rosters)]
    for task, roster in zip(tasks, rosters, strict=True):
        found += [*_of_cycle(task), *_of_worked(task, roster)]
    if outcome.out_of_time:
        quality = "is the cheapest, but may have more distinct shifts than needed"
        if outcome.gap:
            quality = f"is the best so far, and the cheapest costs at most {100 * outcome.gap:.2g}% less"
        if not all(roster.schedule.leaves_least for roster in rosters):
            quality = "is the best so far, and another may leave less uncovered"
        found.append(
            f"The time limit was reached: this schedule {quality}. Raise {option('time_limit')} to go on."
        )
    return list(dict.fromkeys(found))


def _of_cover(plan: Plan, tasks: Sequence[Task], rosters: Sequence[Roster]) -> Iterator[str]:
    short = sum(
        int((one.on_shift - one.on_break < task.need).sum()) for task, one in zip(tasks, rosters, strict=True)
    )
    if short and all(roster.schedule.leaves_least for roster in rosters):
        yield (
            f"The allowed shifts leave {counted(short, 'interval')} short, and no schedule leaves "
            "less uncovered; add a shift, or raise a max_count."
        )
    if any(roster.wrapping_would_help for roster in rosters):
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


def _of_unplaced(shifts: Sequence[Shift], rosters: Sequence[Roster]) -> Iterator[str]:
    placed = frozenset().union(*(roster.placed for roster in rosters))
    if names := [shift.name for shift in shifts if shift not in placed]:
        yield f"Never wholly within the plan's days and open hours, so not used: {listed(names, 12)}."


def _of_cycle(task: Task) -> Iterator[str]:
    hours = task.hours
    if not task.cyclic:
        return
    opens, closes, cyclic = clock(hours.wall[0]), clock(hours.wall_end[-1]), option("cyclic", True)
    if not hours.can_wrap:
        yield f"{cyclic} joins nothing: the plan is closed from its end at {closes} to its start, {opens}."
    elif hours.span % DAY:
        yield (
            f"{cyclic} joins the plan's end at {closes} straight to its start at {opens}; leave it out if "
            "the centre is closed between them."
        )
    elif hours.span % (7 * DAY) and any(shift.days != EVERY_DAY for shift in task.shifts):
        yield f"{cyclic} joins the plan's last day to its first, though it is not a whole number of weeks."


def _of_worked(task: Task, roster: Roster) -> Iterator[str]:
    worked, lengths = roster.worked, np.tile(task.hours.end - task.hours.begin, 2)
    so_far = np.r_[0, np.cumsum(lengths)]
    listed_breaks = np.array([shift.break_length for shift in task.shifts])[worked.shift]
    stretched = worked.shift[so_far[worked.break_stop] - so_far[worked.break_first] > listed_breaks]
    if len(stretched):
        yield (
            f"The break of {listed([task.shifts[each].name for each in np.unique(stretched)], 12)} does not "
            "fill whole intervals; the person counts as away in every interval that it touches."
        )
    listed_lengths = np.array([shift.length for shift in task.shifts])[worked.shift]
    if (np.round(worked.hours * HOUR) != listed_lengths).any():
        yield "The clocks change during a shift: it keeps its times, so is longer or shorter that day."
