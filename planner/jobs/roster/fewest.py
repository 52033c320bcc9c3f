"""The fewest people, all under the same rules, who can cover a plan."""

import math
from functools import partial

import numpy as np

from planner.jobs.roster import cp_sat
from planner.jobs.roster.cover import TeamCover
from planner.jobs.roster.draft import Draft, Member
from planner.jobs.roster.first_draft import any_line, first_draft
from planner.jobs.roster.linear import linear
from planner.jobs.roster.lines import line_of, seconds_allowed
from planner.jobs.roster.person import Person
from planner.jobs.roster.programme import Goal, Programme
from planner.jobs.roster.search import RosterSearch, solved_pool
from planner.jobs.shifts.candidates import staggered
from planner.jobs.shifts.deadline import Deadline
from planner.jobs.shifts.shift import DAY
from planner.model.centre import Floats

_LINE_EFFORTS = (0.1, 1.0, 10.0)  # for a newcomer, until their line helps or is proven not to
_FIRST_PATIENCE = 0.2  # of the usual, until some roster covers the plan


def fewest(
    cover: TeamCover, person: Person, time_limit: float, deadline: Deadline
) -> tuple[RosterSearch, int]:
    """A search that has settled on its people, and a bound: fewer people cannot cover as much.

    Start from the pool's answer, hire until the plan is covered, then let people go while it stays so.
    """
    duties, line = cover.duties, line_of(cover.duties, [person])
    newcomer = Member(person, line, any_line(duties, person, line, deadline))
    any_number = line.within(0 * line.lower, line.upper * cover.programme.upper.max(initial=0))
    pool, for_pool = cover.pooled(any_number), deadline.share(0.4)
    least, size, bound, aim = _pool_answer(pool, cover, for_pool)
    if aim is None:
        aim, seconds_each = cover.quick_aim(), seconds_allowed(duties, person)[1]
        can_work = seconds_each >= duties.length.min(initial=DAY)
        size = math.ceil(aim @ duties.length / seconds_each) if can_work else 0
    out_of_time = not for_pool.left
    draft = first_draft(cover, [person] * size, 1.0, aim, deadline.endless)
    search = RosterSearch(draft, time_limit, out_of_time)
    _cover(search, least, deadline.share(0.3), _FIRST_PATIENCE)
    search = _hired(search, newcomer, least, deadline)
    if (shortfall := int(search.draft.score[Goal.SHORTFALL])) > least:
        bound = solved_pool(linear(pool, [Goal.PEOPLE], search.draft.limits(Goal.PEOPLE)), deadline)[1]
    while len(search.draft.members) > bound:
        staying = sorted(search.draft.members, key=lambda each: each.x[: len(duties)] @ duties.length)[1:]
        trial = RosterSearch(Draft.of(cover, staying), time_limit, search.out_of_time)
        _cover(trial, shortfall, deadline.share(0.7), 1.0)
        if trial.draft.rank(Goal.SHORTFALL) > search.draft.rank(Goal.SHORTFALL):
            search.out_of_time = trial.out_of_time
            too_few = not staying or trial.bound(Goal.SHORTFALL) > shortfall
            return search, len(search.draft.members) if too_few else bound
        search = trial
    return search, min(bound, len(search.draft.members))


def _pool_answer(
    pool: Programme, cover: TeamCover, deadline: Deadline
) -> tuple[int, int, int, Floats | None]:
    """The least shortfall, the people that it takes and a bound on them, and the people on each duty."""
    limits = {Goal.OVER_MAX_COUNT: 0}
    least = solved_pool(linear(pool, [Goal.SHORTFALL], limits), deadline.share(0.3))[1]
    limits[Goal.SHORTFALL] = least
    x, bound = solved_pool(linear(pool, [Goal.PEOPLE], limits), deadline.share(0.5))
    if x is None:
        return least, bound, bound, None
    limits[Goal.PEOPLE] = size = max(bound, math.ceil(x[-1] - 1e-6))
    cheap = solved_pool(linear(pool, [Goal.COST], limits), deadline)[0]
    return least, size, bound, cover.by_duty @ (x if cheap is None else cheap)[: len(cover.duty)]


def _cover(search: RosterSearch, enough: int, deadline: Deadline, patience: float) -> None:
    if search.draft.members:
        search.improve(Goal.OVER_MAX_COUNT, deadline)
        search.improve(Goal.SHORTFALL, deadline, enough=enough, patience=patience)


def _hired(search: RosterSearch, newcomer: Member, least: int, deadline: Deadline) -> RosterSearch:
    """With one more person for as long as that helps: past the time limit, since the plan must be covered."""
    endless = deadline.endless
    if search.draft.cover.has_flexible_breaks:
        search.place_breaks(endless)
    while (draft := search.draft).score[Goal.SHORTFALL] > least and endless.left:
        count = draft.count + staggered(draft.cover.duty, newcomer.x[: len(draft.duties)])
        larger = Draft(draft.cover, (*draft.members, newcomer), count)
        every_day, goals = np.ones(draft.duties.days, bool), [Goal.OVER_MAX_COUNT, Goal.SHORTFALL, Goal.COST]
        for effort in _LINE_EFFORTS:
            solve = partial(cp_sat.solve, deadline=endless, effort=effort)
            larger, answer = larger.resolved([len(draft.members)], every_day, goals, solve)
            if answer.is_proven or larger.rank(Goal.SHORTFALL) < draft.rank(Goal.SHORTFALL):
                break
        trial = RosterSearch(larger, search.time_limit, search.out_of_time or not deadline.left)
        if larger.rank(Goal.SHORTFALL) >= draft.rank(Goal.SHORTFALL):
            _cover(trial, least, deadline.share(0.3), _FIRST_PATIENCE)
        if trial.draft.rank(Goal.SHORTFALL) >= draft.rank(Goal.SHORTFALL):
            search.out_of_time = trial.out_of_time
            break
        search = trial
    return search
