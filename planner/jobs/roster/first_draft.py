"""A first roster, made one person at a time; and the refusal of rules that nobody could keep."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from scipy import sparse

from planner.errors import InputError, LimitError
from planner.jobs.roster import cp_sat, highs
from planner.jobs.roster.cover import TeamCover
from planner.jobs.roster.draft import Draft, Member
from planner.jobs.roster.duties import Duties
from planner.jobs.roster.linear import Solved, linear
from planner.jobs.roster.lines import NIGHTS, idle_line, line_of, seconds_allowed
from planner.jobs.roster.person import Person
from planner.jobs.roster.programme import Goal, Programme, steps_of
from planner.jobs.shifts.candidates import place_among_equals
from planner.jobs.shifts.deadline import Deadline
from planner.jobs.shifts.shift import HOUR
from planner.model.centre import Flags, Floats, Whole

COVER_GOALS = (Goal.OVER_MAX_COUNT, Goal.EMPTY_DESKS, Goal.SHORTFALL, Goal.COST)
_LEAST_TIME = 3.0  # seconds, whatever the time limit; after that, only those with min_hours get shifts
_LINE_EFFORT = 0.05  # for a good line of four weeks; most are proven best in a tenth of it
_DUTIES_A_DAY = 12  # enough to keep any usual rest between days
_MOST_LINE_EFFORT = 30.0  # for any line at all
_A_SLIVER = 0.01  # of a person, not worth a shift
_PRICE_STEPS = 20  # to one person who is wanted on a duty


def aim_of(cover: TeamCover, people: Sequence[Person], deadline: Deadline) -> Floats:
    """The people wanted on each duty: what the team could do as one pool, or else a quick cover."""
    if not people or not len(cover.duties):
        return np.zeros(len(cover.duties))
    x = highs.relaxed(linear(cover.pooled(line_of(cover.duties, people)), COVER_GOALS), deadline)[0]
    aim: Floats = cover.quick_aim() if x is None else cover.by_duty @ x[: len(cover.duty)]
    return aim


def first_draft(
    cover: TeamCover, people: Sequence[Person], wish_unit: float, aim: Floats, deadline: Deadline
) -> Draft:
    """Share out `aim`, the people wanted on each duty: each takes their part where it lags most."""
    deadline = replace(deadline, at=max(deadline.at, Deadline.after(_LEAST_TIME).at))
    duties, endless = cover.duties, deadline.endless
    distinct = {id(person): person for person in people}  # invented people are all one
    lines_by_id = {key: line_of(duties, [person], wish_unit) for key, person in distinct.items()}
    lines = [lines_by_id[id(person)] for person in people]
    effort = _LINE_EFFORT * max(duties.weeks / 4, 1)
    capacity = np.array([seconds_allowed(duties, person)[1] + 1 for person in people])
    members: dict[int, Member] = {}
    due, given = np.zeros((2, len(duties)))
    for position in np.argsort([line.upper.sum() for line in lines], kind="stable"):  # least choice first
        person, line, x = people[position], lines[position], None
        due += aim * capacity[position] / capacity.sum()
        if (deadline.left or person.min_hours) and endless.left and len(duties):
            steered = _steered(duties, person, line, due - given, given >= aim - _A_SLIVER)
            narrowed = _narrowed(duties, steered, given < cover.most)
            x = cp_sat.solve(linear(narrowed, [Goal.COST]), endless, effort).x
        members[position] = Member(person, line, any_line(duties, person, line, deadline) if x is None else x)
        given += members[position].x[: len(duties)]
    return Draft.of(cover, [members[position] for position in range(len(people))])


def _steered(duties: Duties, person: Person, line: Programme, lag: Floats, is_full: Flags) -> Programme:
    """With prices for the duties, and with no more hours or nights than are due."""
    day_lag = (duties.by_day @ lag)[duties.day] / np.bincount(duties.day)[duties.day]
    worth = (
        np.where(is_full, -1, np.maximum(1 + lag + 2 * day_lag, 0.1)) * duties.length / duties.length.max()
    )
    prices = line.prices.copy()
    prices[Goal.COST] = 2 * _PRICE_STEPS * np.sign(prices[Goal.WISHES])
    prices[Goal.COST, : len(duties)] -= np.round(_PRICE_STEPS * worth).astype(np.int64)
    most = max(lag @ duties.length, seconds_allowed(duties, person)[0]) + duties.length.max() - 1
    hours = sparse.csr_array(np.pad(duties.length, (0, len(line.lower) - len(duties)))[None])
    nights = steps_of(
        NIGHTS, math.ceil(max(float(lag @ duties.is_night), 0)), duties.days, Goal.COST, 5 * _PRICE_STEPS
    )
    return replace(line, prices=prices, steps=nights).with_rules(
        hours, np.array([0]), np.array([round(most)])
    )


def _narrowed(duties: Duties, line: Programme, has_room: Flags) -> Programme:
    """To the duties with room; and where a shift may start at any time, to the best few of each day."""
    upper = line.upper.copy()
    upper[: len(duties)] *= has_room
    prices = np.where(upper[: len(duties)], line.prices[Goal.COST, : len(duties)], np.inf)
    order = np.lexsort((prices, duties.day))
    upper[order[place_among_equals(duties.day[order]) >= _DUTIES_A_DAY]] = 0
    return line.within(line.lower, upper)


def any_line(duties: Duties, person: Person, line: Programme, deadline: Deadline) -> Whole:
    """Found even after the time limit, since there is no roster without it."""
    if not person.min_hours:
        return idle_line(duties)
    answer = _tried(line, deadline)
    if answer.x is not None:
        return answer.x
    if answer.is_proven:
        raise InputError(_contradiction(duties, person, deadline))
    raise LimitError(f"{person.in_words}: no line that keeps all the rules was found; lower min_hours.")


def _tried(line: Programme, deadline: Deadline) -> Solved:
    return cp_sat.solve(linear(line, ()), deadline.endless, _MOST_LINE_EFFORT)


def _contradiction(duties: Duties, person: Person, deadline: Deadline) -> str:
    """Only min_hours makes anyone work. Drop each other rule in turn, and keep those that are to blame."""
    blamed = []
    for rule in _RULES:
        unbound: Any = getattr(Person(), rule)
        looser = replace(person, **{rule: unbound})
        if looser == person or _tried(line_of(duties, [looser]), deadline).x is None:
            person = looser
        else:
            blamed.append(person.rule_in_words(rule))
    hours = seconds_allowed(duties, person)[0] / HOUR
    against = f"together with {' and '.join(blamed)}" if blamed else "at one shift a day"
    return (
        f"{person.in_words}: the rules contradict each other. {person.rule_in_words('min_hours')} makes "
        f"{hours:.4g} hours in the plan, which its shifts cannot give {against}. Lower min_hours"
        f"{' or ease one of these' if blamed else ''}."
    )


_RULES = (
    "requests",
    "max_weekends",
    "min_days_off",
    "min_days_on",
    "shifts",
    "min_rest_hours",
    "max_days_on",
    "max_hours",
)
