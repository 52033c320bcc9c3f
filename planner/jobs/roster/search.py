"""Improve a roster goal by goal, by solving a few people or a few days of it again and again.

Effort is counted by the solvers and the parts are drawn from a fixed seed, so only the time limit depends
on the machine.
"""

import itertools
from dataclasses import dataclass, field, replace
from functools import partial

import numpy as np

from planner.jobs.roster import cp_sat, highs
from planner.jobs.roster.draft import Draft
from planner.jobs.roster.linear import Linear, linear
from planner.jobs.roster.lines import line_of
from planner.jobs.roster.programme import Goal
from planner.jobs.shifts.deadline import Deadline
from planner.model.centre import Flags, Floats

# The effort without a gain after which a goal is left unproven, for each second of the time limit.
_PATIENCE = {
    Goal.WISHES: 1 / 15,
    Goal.COST: 1 / 30,
    Goal.EMPTY_DESKS_AT_EQUAL_COST: 1 / 60,
    Goal.UNEVENNESS: 1 / 60,
}
_USUAL_PATIENCE = 1 / 6  # for the goals that callers feel: a third of the time limit or so
_LONGEST_LIMIT = 1800.0  # seconds; patience grows no further, so that a search without a limit ends
# Of the time that is left, for one goal; what later goals do not use comes back to it.
_SHARE_OF_TIME = {Goal.WISHES: 0.6, Goal.COST: 0.4, Goal.EMPTY_DESKS_AT_EQUAL_COST: 0.3, Goal.UNEVENNESS: 0.9}
_USUAL_SHARE = 0.7
_LAST_MOMENTS = 0.02  # of the time limit: too little to go through the goals again
_PART_EFFORT = 0.2
_TURNS_BETWEEN_BREAKS = 25  # a part moves only its own people's breaks; then all are placed anew
_GROW, _SHRINK = 1.1, 1 / 1.2  # a part's size, after it was solved or not: two in three are then solved
_FIRST_SIZE, _LEAST_SIZE = 80.0, 12.0  # in person-days
_MOST_DAYS, _MOST_PEOPLE = 28, 24  # of the side of a part that does not grow
_LARGE_PART, _LARGE_PART_WITH_BREAKS = 3500, 1300  # people times duties; each then takes under a second
_MOST_WHOLE = 1000  # people times duties; HiGHS settles the published instances of this size in seconds
_TINY = 100  # people times duties; the whole is then solved at once
_NODES = 20_000  # for the whole, divided by its people times duties
_MOST_IN_A_WHOLE_POOL = 2500  # variables; in a larger pool, the first node takes many seconds


def solved_pool(pool: Linear, deadline: Deadline) -> tuple[Floats | None, int]:
    """A best answer, in whole people if that is quick to find; and a bound."""
    if len(pool.objective) <= _MOST_IN_A_WHOLE_POOL:
        answer = highs.whole(pool, deadline.share(0.5), nodes=1)
        if answer.x is not None:
            return answer.x.astype(np.float64), answer.bound
    return highs.relaxed(pool, deadline)


@dataclass
class RosterSearch:
    """The best draft so far, and what is proven about it."""

    draft: Draft
    time_limit: float
    out_of_time: bool = False
    _bounds: list[tuple[Goal, dict[Goal, int], int]] = field(default_factory=list)
    _solved_whole: set[Goal] = field(default_factory=set)
    _sizes: dict[tuple[Goal, bool], float] = field(default_factory=dict)  # for few days, or few people
    _random: np.random.Generator = field(default_factory=lambda: np.random.default_rng(0))

    def bound(self, goal: Goal) -> int:
        """No roster that is as good in the earlier goals scores less in this one."""
        score = self.draft.score
        holding = [
            bound
            for own, limits, bound in self._bounds
            if own == goal and all(score[each] <= limit for each, limit in limits.items())
        ]
        return int(score[goal]) if goal is Goal.PEOPLE or not self._choices else max(holding, default=0)

    def is_proven(self, goal: Goal) -> bool:
        return bool(self.draft.score[goal] <= self.bound(goal))

    def finish(self, deadline: Deadline) -> None:
        """Improve every goal in its turn, and again from any that had to make way for later ones."""
        goals = list(Goal)
        while goals and deadline.left:
            cut_short = [
                goal
                for goal in goals
                if not self.improve(goal, deadline.share(_SHARE_OF_TIME.get(goal, _USUAL_SHARE)))
            ]
            goals = [goal for goal in goals if cut_short and goal >= cut_short[0]]
            if deadline.left < _LAST_MOMENTS * self.time_limit:
                break
        self.out_of_time |= not all(map(self.is_proven, goals))

    def improve(self, goal: Goal, deadline: Deadline, *, enough: int = 0, patience: float = 1.0) -> bool:
        """Until the score is proven or `enough`, or patience runs out. False if the time ran out first."""

        def is_open() -> bool:
            return bool(self.draft.score[goal] > max(self.bound(goal), enough))

        if not is_open():
            return True
        if deadline.left:
            self._bound(goal, deadline)
        usual = max(_PATIENCE.get(goal, _USUAL_PATIENCE) * min(self.time_limit, _LONGEST_LIMIT), 1)
        idle, turns, best = 0.0, itertools.count(), self.draft
        moves_breaks = goal <= Goal.SHORTFALL and self.draft.cover.has_flexible_breaks
        while is_open() and idle < patience * usual and deadline.left:
            before, turn = self.draft.score[goal], next(turns)
            if moves_breaks and turn % _TURNS_BETWEEN_BREAKS == 0:
                self.place_breaks(deadline)
            elif self._is_time_for_the_whole(goal, idle):
                self._solve_whole(goal, deadline.share(_USUAL_SHARE))
            elif turn % 2:
                idle += self._solve_large_part(goal, deadline)
            else:
                idle += self._solve_part(goal, deadline)
            if self.draft.score[goal] < before:
                idle = 0.0
            best = min(self.draft, best, key=lambda draft: draft.rank(max(goal, Goal.COST)))
        self.draft = best
        self.out_of_time |= not deadline.left
        return bool(deadline.left)

    def place_breaks(self, deadline: Deadline) -> None:
        """Everyone keeps their shifts."""
        cover = self.draft.cover
        programme = cover.staffed_by([], cover.by_duty @ self.draft.count)
        count = highs.whole(linear(programme, [Goal.EMPTY_DESKS, Goal.SHORTFALL]), deadline, nodes=1).x
        if count is not None:
            self._keep(replace(self.draft, count=count), Goal.SHORTFALL)

    def _bound(self, goal: Goal, deadline: Deadline) -> None:
        """From each person alone for wishes, and from the team as one pool for the other goals."""
        draft, limits = self.draft, self.draft.limits(goal)
        limits.pop(Goal.WISHES, None)
        limits = {} if goal is Goal.WISHES else limits
        if any((own, under) == (goal, limits) for own, under, _ in self._bounds):
            return
        deadline = deadline.share(0.5)
        if goal is Goal.WISHES:
            denied = (each for each in draft.members if each.score[goal] and deadline.left)
            alone = (linear(each.line, [goal], start=each.x) for each in denied)
            bound = sum(cp_sat.solve(each, deadline, _PART_EFFORT).bound for each in alone)
        else:
            pool = line_of(draft.duties, [each.person for each in draft.members])
            bound = solved_pool(linear(draft.cover.pooled(pool), [goal], limits), deadline)[1]
        self._bounds.append((goal, limits, bound))
        self.out_of_time |= not deadline.left

    @property
    def _choices(self) -> int:
        return len(self.draft.members) * len(self.draft.duties)

    def _is_time_for_the_whole(self, goal: Goal, idle: float) -> bool:
        """Once for each goal, when the parts have stalled for about as long as the whole would take."""
        most = _MOST_WHOLE if goal <= Goal.COST else _TINY
        has_stalled = idle >= self._choices / _MOST_WHOLE or self._choices <= _TINY
        return goal not in self._solved_whole and self._choices <= most and has_stalled

    def _solve_whole(self, goal: Goal, deadline: Deadline) -> None:
        draft, solve = self.draft, partial(highs.whole, deadline=deadline, nodes=_NODES // self._choices)
        everyone, every_day = range(len(draft.members)), np.ones(draft.duties.days, bool)
        found, answer = draft.resolved(everyone, every_day, [goal], solve)
        self._bounds.append((goal, draft.limits(goal), answer.bound))
        self._solved_whole.add(goal)
        self._keep(found, goal)
        self.out_of_time |= not deadline.left

    def _solve_part(self, goal: Goal, deadline: Deadline) -> float:
        """Of a size that CP-SAT can mostly solve, with the later goals too. Returns the effort spent."""
        has_few_days, seed = bool(self._random.integers(2)), int(self._random.integers(2**30))
        size = self._sizes.get((goal, has_few_days), _FIRST_SIZE)
        goals = [goal, *(each for each in Goal if goal < each <= Goal.COST)]
        solve = partial(cp_sat.solve, deadline=deadline, effort=_PART_EFFORT, seed=seed)
        found, answer = self.draft.resolved(*self._part(goal, size, has_few_days), goals, solve)
        size = min(size * (_GROW if answer.is_proven else _SHRINK), len(found.members) * found.duties.days)
        self._sizes[goal, has_few_days] = max(size, _LEAST_SIZE)
        self._keep(found, goals[-1])
        return answer.effort

    def _solve_large_part(self, goal: Goal, deadline: Deadline) -> float:
        """It forgets the later goals, which would hold the search where it is. Returns the effort spent."""
        duties, solve = self.draft.duties, partial(highs.guided, deadline=deadline, random=self._random)
        size, has_few_days = _LARGE_PART, bool(self._random.integers(2))
        if self.draft.cover.has_flexible_breaks:  # each day's breaks are then a hard problem of their own
            size, has_few_days = _LARGE_PART_WITH_BREAKS, True
        part = self._part(goal, size * duties.days / len(duties), has_few_days)
        found, answer = self.draft.resolved(*part, [goal], solve)
        self._keep(found, goal)
        return answer.effort

    def _part(self, goal: Goal, person_days: float, has_few_days: bool) -> tuple[list[int], Flags]:
        """Many people on a few days, or a few people on many."""
        team, plan = len(self.draft.members), self.draft.duties.days
        if has_few_days:
            days = max(round(person_days / min(team, _MOST_PEOPLE)), 2)
            people = round(person_days / min(days, plan))
        else:
            people = max(round(person_days / min(plan, _MOST_DAYS)), 2)
            days = round(person_days / min(people, team))
        return self._some_people(max(people, 2), goal), self._some_days(max(days, 2), goal)

    def _keep(self, found: Draft, last: Goal) -> None:
        """By the goals up to `last`. An equal draft is kept too: it may lead somewhere."""
        if found.rank(last) <= self.draft.rank(last):
            self.draft = found

    def _some_people(self, count: int, goal: Goal) -> list[int]:
        scores = np.array([each.score[goal] for each in self.draft.members])
        away = abs(scores - np.median(scores)) if goal is Goal.UNEVENNESS else scores
        return sorted(self._drawn(away, min(count, len(scores))))

    def _some_days(self, count: int, goal: Goal) -> Flags:
        duties = self.draft.duties
        if count >= duties.days:
            return np.ones(duties.days, bool)
        first = self._drawn(self.draft.score_by_day(goal), 1)[0] - int(self._random.integers(count))
        after = np.arange(duties.days) - (first if duties.period else min(max(first, 0), duties.days - count))
        return after % duties.days < count

    def _drawn(self, scores: Floats, count: int) -> list[int]:
        """About half of them from those that score worst."""
        chances = 1 / len(scores) + scores / max(scores.sum(), 1)
        drawn: list[int] = self._random.choice(len(scores), count, False, chances / chances.sum()).tolist()
        return drawn
