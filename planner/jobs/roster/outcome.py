"""What a roster remembers beside its rows: its figures."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import ClassVar

import pandas as pd

from planner.jobs.roster.group import GroupRoster
from planner.jobs.roster.programme import Goal
from planner.jobs.shifts.outcome import CoverOutcome
from planner.jobs.shifts.shift import HOUR

_GAINS = {
    Goal.EMPTY_DESKS: "staff an empty desk for at most {} more hours",
    Goal.SHORTFALL: "cover at most {} more hours",
    Goal.PEOPLE: "take at most {} fewer people",
    Goal.WISHES: "grant wishes of at most {} more weight",
    Goal.COST: "cost at most {} less",
}
_FEWER_CALLERS = "fail at most {} fewer callers"


@dataclass(frozen=True)
class RosterOutcome(CoverOutcome):
    identity: ClassVar[list[str]] = ["person", "start", "end"]
    people: int
    fewest_possible: int | None  # a lower bound; None if the people were given
    gap: str  # in the first goal that is not proven; empty if all are, the sharing of nights apart


def outcome_of(table: pd.DataFrame, rosters: Sequence[GroupRoster], *, is_headcount: bool) -> RosterOutcome:
    people = sum(len(each.people) for each in rosters)
    fewest_possible = people - round(sum(each.gaps[Goal.PEOPLE] for each in rosters))
    return RosterOutcome(
        fingerprint=RosterOutcome.fingerprint_of(table),
        cost=sum(float(each.schedule.costs.sum()) for each in rosters),
        paid_hours=sum(float((each.worked @ each.duties.length).sum()) / HOUR for each in rosters),
        out_of_time=any(each.out_of_time for each in rosters),
        people=people,
        fewest_possible=fewest_possible if is_headcount else None,
        gap=_gap(rosters),
    )


def _gap(rosters: Sequence[GroupRoster]) -> str:
    for goal, words in _GAINS.items():
        if open_ones := [each for each in rosters if each.gaps[goal] > 0]:
            gain = sum(each.gaps[goal] for each in open_ones)
            words = _FEWER_CALLERS if goal is Goal.SHORTFALL and open_ones[0].counts_callers else words
            return "the best possible would " + words.format(f"{gain:,.0f}" if gain >= 100 else f"{gain:.3g}")
    return ""
