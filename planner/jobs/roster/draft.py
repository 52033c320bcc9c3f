"""A roster in the making, and the solve of one part of it while the rest stands."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from planner.jobs.roster.cover import TeamCover
from planner.jobs.roster.cp_sat import Solved, solve
from planner.jobs.roster.duties import Duties
from planner.jobs.roster.lines import varying_on
from planner.jobs.roster.person import Person
from planner.jobs.roster.programme import Goal, Programme
from planner.jobs.shifts.deadline import Deadline
from planner.model.centre import Flags, Whole


@dataclass(frozen=True, eq=False)
class Member:
    """A person, and a line that keeps all their rules."""

    person: Person
    line: Programme
    x: Whole

    @cached_property
    def score(self) -> Whole:
        return self.line.score(self.x)


@dataclass(frozen=True, eq=False)
class Draft:
    """Every person's own rules hold in every draft."""

    duties: Duties
    cover: TeamCover
    members: tuple[Member, ...]
    count: Whole  # people on each candidate, which says when they take their breaks

    @classmethod
    def of(cls, duties: Duties, cover: TeamCover, members: Sequence[Member]) -> "Draft":
        on_duty = sum((each.x[: len(duties)] for each in members), np.zeros(len(duties), np.int64))
        return cls(duties, cover, tuple(members), cover.staggered(on_duty))

    @cached_property
    def score(self) -> Whole:
        """By goal."""
        return sum((each.score for each in self.members), self.cover.programme.score(self.count))

    def rank(self, last: Goal) -> tuple[int, ...]:
        """Lower for the better draft, by the goals up to this one."""
        return tuple(self.score[: last + 1].tolist())

    def limits(self, stop: int) -> dict[Goal, int]:
        """The scores of the goals before this one."""
        return {goal: int(self.score[goal]) for goal in Goal if goal < stop}

    def resolved(
        self,
        chosen: Sequence[int],
        days: Flags,
        goals: Sequence[Goal],
        deadline: Deadline,
        effort: float,
        seed: int = 0,
    ) -> tuple["Draft", Solved]:
        """With the best lines found for some members on some days. No goal up to the first gets worse."""
        members, varying, duties = (
            [self.members[each] for each in chosen],
            varying_on(self.duties, days),
            len(self.duties),
        )
        lines = [
            each.line.within(*np.where(varying, [each.line.lower, each.line.upper], each.x))
            for each in members
        ]
        others = self.cover.by_duty @ self.count - sum(each.x[:duties] for each in members)
        part = self.cover.staffed_by(
            lines, others, self.cover.around(self.count, others, len(members), varying[:duties])
        )
        start = np.concatenate([self.count, *(each.x for each in members)])
        limits = dict(zip(Goal, part.score(start)[: goals[0] + 1].tolist(), strict=False))
        answer = solve(part, goals, deadline, effort, at_most=limits, start=start, seed=seed)
        if answer.x is None:
            return self, answer
        count, xs = np.split(answer.x, [len(self.count)])
        team = list(self.members)
        for position, x in zip(chosen, xs.reshape(len(chosen), -1), strict=True):
            team[position] = replace(team[position], x=x)
        return replace(self, members=tuple(team), count=count), answer
