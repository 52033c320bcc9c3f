"""The roster of one group, which is a piece of work for a thread or a cluster."""

import math
from dataclasses import dataclass, replace

import numpy as np

from planner.errors import InputError, LimitError
from planner.jobs.roster.callers import Traffic, callers_saved
from planner.jobs.roster.cover import cover_of
from planner.jobs.roster.duties import Duties
from planner.jobs.roster.fewest import fewest
from planner.jobs.roster.first_draft import aim_of, first_draft
from planner.jobs.roster.lines import seconds_allowed
from planner.jobs.roster.person import Person
from planner.jobs.roster.programme import Goal, price_unit
from planner.jobs.roster.search import RosterSearch
from planner.jobs.shifts.deadline import Cancellation, Deadline
from planner.jobs.shifts.schedule import GroupDemand, GroupSchedule
from planner.jobs.shifts.shift import HOUR
from planner.model.centre import Flags
from planner.reading.tables.headers import listed
from planner.wording import option

# Of one group. At either limit the first draft alone takes about the default time limit.
MOST_DAYS = 371  # 53 weeks
MOST_CHOICES = 1_000_000  # people times duties
MOST_PEOPLE = 1000
_PATIENCE_BY_HOURS = 0.1  # of the usual, before the callers are asked


@dataclass(frozen=True)
class GroupTask:
    """With no `people`, the fewest are to be found who are all like `anyone`."""

    demand: GroupDemand
    people: tuple[Person, ...] | None
    anyone: Person
    traffic: Traffic | None


@dataclass(frozen=True)
class GroupRoster:
    """Who works what, and how far from the best that may be."""

    duties: Duties
    people: tuple[Person, ...]
    worked: Flags  # [person, duty]
    schedule: GroupSchedule
    gaps: dict[Goal, float]  # the most that a better roster could gain, in hours, callers, people and so on
    counts_callers: bool  # in its shortfall, and not hours
    out_of_time: bool


def check_limits(task: GroupTask) -> None:
    demand, duties = task.demand, Duties.of(task.demand)
    people = _likely_people(task, duties) if task.people is None else len(task.people)
    where = f'Group "{demand.group}"' if demand.group else "The plan"
    if duties.days > MOST_DAYS or people > MOST_PEOPLE or people * len(duties) > MOST_CHOICES:
        raise LimitError(
            f"{where} is too large to roster: {'about ' * (task.people is None)}{people:,} people, "
            f"{duties.days:,} days and {len(duties):,} possible shifts. The limits for a group are "
            f"{MOST_PEOPLE:,} people, {MOST_DAYS} days, and {MOST_CHOICES:,} for people times possible "
            "shifts. Roster a shorter period, list fewer shifts, or split the team into groups."
        )


def rostered(time_limit: float, cancellation: Cancellation, task: GroupTask) -> GroupRoster:
    deadline, demand = Deadline.after(time_limit, cancellation), task.demand
    wish_unit = price_unit(np.array([wish.weight for each in task.people or () for wish in each.wishes]))
    counts_callers, spare = False, 0
    if task.people is None:
        cover = cover_of(demand, int(demand.need.sum()))  # enough people for each to work a single shift
        search, bound = fewest(cover, task.anyone, time_limit, deadline)
        covered = np.minimum(cover.problem.cover @ search.draft.count, demand.need) @ demand.hours.lengths
        by_hours = math.ceil(round(covered * HOUR / max(seconds_allowed(cover.duties, task.anyone)[1], 1), 6))
        spare = len(search.draft.members) - max(bound, by_hours)
    else:
        cover, for_pool = cover_of(demand, len(task.people)), deadline.share(0.2)
        aim, out_of_time = aim_of(cover, task.people, for_pool), not for_pool.left
        draft = first_draft(cover, task.people, wish_unit, aim, deadline)
        search = RosterSearch(draft, time_limit, out_of_time)
        if task.traffic and task.people:
            search, counts_callers = _by_callers(search, task.traffic, demand, deadline)
    search.finish(deadline)
    _check_max_count(search, demand)
    draft, units = search.draft, search.draft.cover.units | {Goal.WISHES: wish_unit}
    gaps = {goal: (int(draft.score[goal]) - search.bound(goal)) * units.get(goal, 1.0) for goal in Goal}
    duties = cover.duties
    worked = np.array([each.x[: len(duties)] for each in draft.members], bool)
    return GroupRoster(
        duties,
        tuple(each.person for each in draft.members),
        worked.reshape(len(draft.members), len(duties)),
        GroupSchedule.of(demand, cover.problem, draft.count),
        gaps | {Goal.PEOPLE: spare},
        counts_callers,
        search.out_of_time,
    )


def _likely_people(task: GroupTask, duties: Duties) -> int:
    """By the hours alone, at one shift a day."""
    hours = min(
        task.anyone.max_hours * max(duties.weeks, 1), duties.days * duties.length.max(initial=0) / HOUR
    )
    need = task.demand.need
    return max(
        int(need.max(initial=0)), round(float(need @ task.demand.hours.lengths) / hours) if hours else 0
    )


def _by_callers(
    search: RosterSearch, traffic: Traffic, demand: GroupDemand, deadline: Deadline
) -> tuple[RosterSearch, bool]:
    """If the people prove too few, a search that counts the callers failed; the model is spared otherwise."""
    search.improve(Goal.OVER_MAX_COUNT, deadline)
    search.improve(Goal.SHORTFALL, deadline.share(0.2), patience=_PATIENCE_BY_HOURS)
    draft, hours, for_model = search.draft, demand.hours.lengths, deadline.share(0.5)
    if not draft.score[Goal.SHORTFALL]:
        return search, False
    saved = callers_saved(traffic, np.minimum(demand.need, len(draft.members)), hours, for_model)
    cover = cover_of(demand, len(draft.members), saved)
    out_of_time = search.out_of_time or not for_model.left
    return RosterSearch(replace(draft, cover=cover), search.time_limit, out_of_time), True


def _check_max_count(search: RosterSearch, demand: GroupDemand) -> None:
    draft = search.draft
    if not draft.score[Goal.OVER_MAX_COUNT]:
        return
    capped = {shift.name: shift.max_count for shift in demand.shifts if np.isfinite(shift.max_count)}
    caps = ", ".join(f'"{name}" {most:g}' for name, most in capped.items())
    bound = [each.person.name or "everyone" for each in draft.members if each.person.min_hours]
    rules = f"the min_hours of {listed(list(dict.fromkeys(bound)), 12)} within the shifts' max_count ({caps})"
    if search.bound(Goal.OVER_MAX_COUNT):
        raise InputError(f"The rules contradict each other: no roster gives {rules}. Ease one of them.")
    raise LimitError(
        f"No roster was found that gives {rules}. Ease one of them, or raise {option('time_limit')}."
    )
