"""Improve a roster goal by goal, by solving a few people or a few days of it again and again.

Effort is counted by the solver and the parts are drawn from a fixed seed, so only the time limit depends
on the machine.
"""

from dataclasses import dataclass, field

import numpy as np

from planner.jobs.roster.cp_sat import solve
from planner.jobs.roster.draft import Draft
from planner.jobs.roster.lines import line_of
from planner.jobs.roster.programme import Goal
from planner.jobs.shifts.deadline import Deadline
from planner.model.centre import Flags

PATIENCE = {
    Goal.WISHES: 1 / 15,
    Goal.COST: 1 / 20,
    Goal.EMPTY_DESKS_AT_EQUAL_COST: 1 / 60,
    Goal.UNEVENNESS: 1 / 60,
}
"""The effort without a gain after which a goal is left unproven, for each second of the time limit."""
_USUAL_PATIENCE = 1 / 5  # for the goals that callers feel: a third of the time limit or so
_LONGEST_LIMIT = 1800.0  # seconds; patience grows no further, so that a search without a limit ends
_SHARE_OF_TIME = 0.7  # of what is left, for one goal; what later goals do not use comes back to it
_PART_EFFORT, _POOL_EFFORT = 0.3, 1.0
_GROW, _SHRINK = 1.1, 1 / 1.2  # a part's size, after it was solved or not: two in three are then solved
_MOST_DAYS, _MOST_PEOPLE = 28, 24  # of the side of a part that does not grow
_MOST_AT_ONCE = 6000  # people times duties; past it, a solve of the whole does not get beyond its first node


@dataclass
class RosterSearch:
    """The best draft so far, and what is proven about it."""

    draft: Draft
    time_limit: float
    out_of_time: bool = False
    _bounds: list[tuple[Goal, dict[Goal, int], int]] = field(default_factory=list)
    _sizes: list[float] = field(default_factory=lambda: [3.0, 4.0])  # people, and days
    _random: np.random.Generator = field(default_factory=lambda: np.random.default_rng(0))

    def bound(self, goal: Goal) -> int:
        """No roster that is as good in the earlier goals scores less in this one."""
        score = self.draft.score
        holding = [
            bound
            for own, limits, bound in self._bounds
            if own == goal and all(score[each] <= limit for each, limit in limits.items())
        ]
        return int(score[goal]) if goal is Goal.PEOPLE else max(holding, default=0)

    def is_proven(self, goal: Goal) -> bool:
        return bool(self.draft.score[goal] <= self.bound(goal))

    def finish(self, deadline: Deadline) -> None:
        """Improve every goal in its turn, and again from any that had to make way for later ones."""
        goals = list(Goal)
        while goals and deadline.left:
            cut_short = [
                goal
                for goal in goals
                if not self.improve(
                    goal, deadline.share(_SHARE_OF_TIME if goal is not Goal.UNEVENNESS else 0.5)
                )
            ]
            goals = [goal for goal in goals if cut_short and goal >= cut_short[0]]
            if deadline.left < 0.02 * self.time_limit:
                break
        self.out_of_time |= not all(map(self.is_proven, goals))

    def improve(self, goal: Goal, deadline: Deadline, *, enough: int = 0, patience: float = 1.0) -> bool:
        """Until the score is proven or `enough`, or patience runs out. False if the time ran out first."""
        patience *= max(PATIENCE.get(goal, _USUAL_PATIENCE) * min(self.time_limit, _LONGEST_LIMIT), 1)
        idle, next_proof, bounded = 0.0, _PART_EFFORT, False
        while self.draft.score[goal] > max(self.bound(goal), enough) and idle < patience and deadline.left:
            before = self.draft.score[goal]
            if not bounded:
                self._bound(goal, deadline)
                bounded = True
            elif self._is_small and idle >= next_proof:
                idle += self._solve_whole(goal, deadline, next_proof)
                next_proof *= 2.5
            else:
                idle += self._solve_part(goal, deadline)
            if self.draft.score[goal] < before:
                idle = 0.0
        in_time = bool(deadline.left) or not (
            bounded or self.draft.score[goal] > max(self.bound(goal), enough)
        )
        self.out_of_time |= not in_time
        return in_time

    @property
    def _is_small(self) -> bool:
        return len(self.draft.members) * len(self.draft.duties) <= _MOST_AT_ONCE

    def _bound(self, goal: Goal, deadline: Deadline) -> None:
        """From each person alone for wishes, and from the team as one pool for the other goals."""
        draft, limits = self.draft, self.draft.limits(goal)
        if goal is Goal.WISHES:
            denied = [each for each in draft.members if each.score[goal]]
            alone = (
                solve(each.line, [goal], deadline, _PART_EFFORT, start=each.x)
                for each in denied
                if deadline.left
            )
            self._bounds.append((goal, {}, sum(answer.bound for answer in alone)))
            return
        limits.pop(Goal.WISHES, None)
        pool = line_of(draft.duties, [each.person for each in draft.members])
        sums = sum(each.x for each in draft.members)
        start = np.r_[draft.count, np.asarray(sums)[:-1], 1]
        programme = draft.cover.staffed_by([pool], np.zeros(len(draft.duties), np.int64))
        answer = solve(programme, [goal], deadline, _POOL_EFFORT, at_most=limits, start=start)
        self._bounds.append((goal, limits, answer.bound))

    def _solve_whole(self, goal: Goal, deadline: Deadline, effort: float) -> float:
        draft = self.draft
        everyone, every_day = range(len(draft.members)), np.ones(draft.duties.days, bool)
        found, answer = draft.resolved(everyone, every_day, [goal], deadline, effort, self._seed())
        self._bounds.append((goal, draft.limits(goal), answer.bound))
        self._keep(found, goal)
        return answer.effort

    def _solve_part(self, goal: Goal, deadline: Deadline) -> float:
        draft, kind = self.draft, int(self._random.integers(2))
        size = round(self._sizes[kind])
        people, days = (_MOST_PEOPLE, size) if kind else (size, _MOST_DAYS)
        later = [each for each in Goal if goal < each <= Goal.COST]
        found, answer = draft.resolved(
            self._some_people(people, goal),
            self._some_days(days),
            [goal, *later],
            deadline,
            _PART_EFFORT,
            self._seed(),
        )
        largest = draft.duties.days if kind else len(draft.members)
        self._sizes[kind] = min(max(self._sizes[kind] * (_GROW if answer.is_proven else _SHRINK), 1), largest)
        self._keep(found, goal)
        return answer.effort

    def _keep(self, found: Draft, goal: Goal) -> None:
        """An equal draft is kept too: it may lead somewhere."""
        last = max(goal, Goal.COST)
        if found.rank(last) <= self.draft.rank(last):
            self.draft = found

    def _some_people(self, count: int, goal: Goal) -> list[int]:
        """About half of them from those who score worst in the goal."""
        scores = np.array([each.score[goal] for each in self.draft.members])
        away = abs(scores - np.median(scores)) if goal is Goal.UNEVENNESS else scores
        chances = 1 / len(scores) + away / max(away.sum(), 1)
        chosen = self._random.choice(len(scores), min(count, len(scores)), False, chances / chances.sum())
        return sorted(chosen.tolist())

    def _some_days(self, count: int) -> Flags:
        duties = self.draft.duties
        if count >= duties.days:
            return np.ones(duties.days, bool)
        after = np.arange(duties.days) - self._random.integers(duties.days) + count // 2
        after = after % duties.days if duties.period else after
        return (after >= 0) & (after < count)

    def _seed(self) -> int:
        return int(self._random.integers(2**30))
