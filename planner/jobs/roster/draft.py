"""A roster in the making, and the solve of one part of it while the rest stands."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from planner.jobs.roster.cover import TeamCover
from planner.jobs.roster.duties import Duties
from planner.jobs.roster.linear import Linear, Solved, linear
from planner.jobs.roster.lines import varying_on
from planner.jobs.roster.person import Person
from planner.jobs.roster.programme import GOAL, PRICE, TALLY, Goal, Programme
from planner.jobs.shifts.candidates import staggered
from planner.model.centre import Flags, Floats, Whole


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

    cover: TeamCover
    members: tuple[Member, ...]
    count: Whole  # people on each candidate, which says when they take their breaks

    @classmethod
    def of(cls, cover: TeamCover, members: Sequence[Member]) -> "Draft":
        duties = len(cover.duties)
        on_duty = sum((each.x[:duties] for each in members), np.zeros(duties, np.int64))
        return cls(cover, tuple(members), staggered(cover.duty, on_duty))

    @property
    def duties(self) -> Duties:
        return self.cover.duties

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
        self, chosen: Sequence[int], days: Flags, goals: Sequence[Goal], solve: Callable[[Linear], Solved]
    ) -> tuple["Draft", Solved]:
        """With the best lines found for some members on some days. No goal before the first gets worse."""
        members, duties = [self.members[each] for each in chosen], len(self.duties)
        varying = varying_on(self.duties, days)
        lines = [
            each.line.within(*np.where(varying, [each.line.lower, each.line.upper], each.x))
            for each in members
        ]
        own = np.sum([each.x[:duties] for each in members], axis=0)
        cover = self.cover.around(self.count, own, len(members), varying[:duties])
        part = self.cover.staffed_by(lines, self.cover.by_duty @ self.count - own, cover)
        start = np.concatenate([self.count, *(each.x for each in members)])
        limits = dict(zip(Goal, part.score(start)[: goals[0] + (len(goals) > 1)].tolist(), strict=False))
        answer = solve(linear(part, goals, limits, start))
        if answer.x is None:
            return self, answer
        count, xs = np.split(answer.x, [len(self.count)])
        team = list(self.members)
        for position, x in zip(chosen, xs.reshape(len(chosen), -1), strict=True):
            team[position] = replace(team[position], x=x)
        return replace(self, members=tuple(team), count=count), answer

    def score_by_day(self, goal: Goal) -> Floats:
        """Of the cover alone."""
        cover = self.cover.programme
        steps, tallies = cover.steps, cover.tallies
        scores = cover.filled(tallies @ self.count) * steps[:, PRICE] * (steps[:, GOAL] == goal)
        candidate = tallies.indices[tallies.indptr[steps[:, TALLY]]]  # the first in each step's tally
        day = self.duties.day[self.cover.duty[candidate]]
        return np.bincount(day, scores, self.duties.days).astype(float)
