"""What a roster remembers beside its rows: its figures."""

from collections.abc import Sequence
from dataclasses import dataclass

import pandas as pd

from planner.jobs.roster.group import GroupRoster
from planner.jobs.roster.programme import Goal
from planner.jobs.shifts.shift import HOUR
from planner.reading.tables.origin import fingerprints
from planner.settings.run import Run

_IDENTITY = ["person", "start", "end"]
_GAINS = {
    Goal.EMPTY_DESKS: "staff an empty desk for at most {} more hours",
    Goal.SHORTFALL: "cover at most {} more hours",
    Goal.PEOPLE: "take at most {} fewer people",
    Goal.WISHES: "grant wishes of at most {} more weight",
    Goal.COST: "cost at most {} less",
}
_FEWER_CALLERS = "fail at most {} fewer callers"


@dataclass(frozen=True)
class RosterOutcome:
    """Of all the groups together."""

    fingerprint: int  # of the table as it was made
    people: int
    fewest_possible: int | None  # a lower bound; None if the people were given
    cost: float
    paid_hours: float
    gap: str  # in the first goal that is not proven; empty if all are, the sharing of nights apart
    out_of_time: bool

    @classmethod
    def of_rosters(
        cls, table: pd.DataFrame, rosters: Sequence[GroupRoster], *, is_headcount: bool
    ) -> "RosterOutcome":
        people = sum(len(each.people) for each in rosters)
        return cls(
            _fingerprint(table),
            people,
            people - round(sum(each.gaps[Goal.PEOPLE] for each in rosters)) if is_headcount else None,
            sum(float(each.schedule.costs.sum()) for each in rosters),
            sum(float((each.worked @ each.duties.length).sum()) / HOUR for each in rosters),
            _gap(rosters),
            any(each.out_of_time for each in rosters),
        )

    @classmethod
    def of(cls, run: Run) -> "RosterOutcome":
        return cls(**run.details["outcome"])

    def describes(self, table: pd.DataFrame) -> bool:
        """Whether the table still has the shifts that these figures are of, in any order."""
        return set(_IDENTITY) <= set(table.columns) and _fingerprint(table) == self.fingerprint


def _fingerprint(table: pd.DataFrame) -> int:
    return int(fingerprints(table[_IDENTITY]).sum())


def _gap(rosters: Sequence[GroupRoster]) -> str:
    for goal, words in _GAINS.items():
        if open_ones := [each for each in rosters if each.gaps[goal] > 0]:
            gain = sum(each.gaps[goal] for each in open_ones)
            words = _FEWER_CALLERS if goal is Goal.SHORTFALL and open_ones[0].counts_callers else words
            return "the best possible would " + words.format(f"{gain:,.0f}" if gain >= 100 else f"{gain:.3g}")
    return ""
