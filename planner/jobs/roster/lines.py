"""The rules on a person's line of the roster, as an integer programme.

The variables are, in this order: whether each duty is worked; for each day, whether it is worked, whether
a run of working days starts on it, and whether a run of days off does; and last, the number of such people.
With variables for the starts of runs, the limits on their lengths have no fractional corners.

Several people can be pooled into one line of sums, under the loosest of their rules. Whatever they can
work apart the pool can work, so its best score is a bound on theirs.
"""

import math
from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import Any

import numpy as np
from scipy import sparse

from planner.jobs.roster.duties import Duties
from planner.jobs.roster.person import LEAVE, ON, Person
from planner.jobs.roster.programme import UNBOUNDED, Goal, Programme, in_units, steps_of
from planner.jobs.shifts.shift import DAY, HOUR
from planner.model.centre import Flags, Whole

NIGHTS = 0  # which of a line's tallies counts them
_UNSOCIAL_WEIGHT = 4  # of a night or a weekend, against a shift of any kind, in sharing them evenly


def line_of(duties: Duties, people: Sequence[Person], wish_unit: float = 1.0) -> Programme:
    """Of one person, or of a pool, whose wishes are left out."""
    size, days = len(people), duties.days
    allowed = np.array([_allowed(duties, person) for person in people]).reshape(size, len(duties))
    available = (duties.by_day @ allowed.T > 0).sum(axis=1)
    upper = np.r_[allowed.sum(axis=0), available, np.full(2 * days, size), 1]
    if not duties.period:
        upper[len(duties) + 2 * days] = 0  # days off at the start may have begun before the plan
    equal = sparse.vstack(list(_definitions(duties)))
    rules = sparse.vstack([equal, *_runs(duties, people), *_rest(duties, people), *_totals(duties, people)])
    low = np.where(np.arange(rules.shape[0]) < equal.shape[0], 0, -UNBOUNDED)
    prices = np.zeros((len(Goal), len(upper)), np.int64)
    prices[Goal.PEOPLE, -1] = size
    for wish in people[0].wishes if size == 1 else ():
        weight, wished = int(in_units(np.array(wish.weight), wish_unit)), duties.meant_by(wish)
        prices[Goal.WISHES] += weight * (
            _row(duties, -1 * wished, people=1) if wish.kind == ON else _row(duties, wished)
        )
    lower = np.r_[np.zeros(len(upper) - 1, np.int64), 1]
    return Programme(lower, upper, sparse.csr_array(rules), low, 0 * low, prices, *_unevenness(duties, size))


def idle_line(duties: Duties) -> Whole:
    """The variables of a person who never works."""
    return _row(duties, people=1)


def varying_on(duties: Duties, days: Flags) -> Flags:
    """The variables that can change if these days do."""
    runs = days | np.roll(days, 1)
    return np.concatenate([days[duties.day], days, runs, runs, [False]])


def seconds_allowed(duties: Duties, person: Person) -> tuple[int, int]:
    """The least and the most in the plan. One shift is always allowed if a whole week would allow it."""
    most = person.max_hours * HOUR * duties.weeks
    if duties.weeks < 1:
        most = max(most, min(duties.length.max(initial=0), person.max_hours * HOUR))
    most = min(most, duties.days * int(duties.length.max(initial=0)))
    return math.ceil(round(person.min_hours * HOUR * duties.weeks, 3)), math.floor(round(most, 3))


def _allowed(duties: Duties, person: Person) -> Flags:
    allowed = np.array([person.most_of(name) > 0 for name in duties.name], bool)
    for request in person.requests:
        if request.kind == LEAVE:
            allowed &= ~duties.meant_by(request)
    return allowed


def _row(duties: Duties, duty: Any = 0, day: Any = 0, run: Any = 0, people: int = 0) -> Whole:
    """One row, from its entries for each kind of variable."""
    by_day = [np.broadcast_to(each, duties.days) for each in (day, run, 0)]
    return np.concatenate([np.broadcast_to(duty, len(duties)), *by_day, [people]]).astype(np.int64)


def _rows(duties: Duties, people: int = 0, **blocks: sparse.csr_array) -> sparse.csr_array:
    """Several rows, from a block for each kind of variable."""
    height = next(iter(blocks.values())).shape[0]
    widths = {"duty": len(duties), "day": duties.days, "run": duties.days, "days_off": duties.days}
    parts = [blocks.get(name, sparse.csr_array((height, width))) for name, width in widths.items()]
    return sparse.hstack(
        [*parts, sparse.csr_array(np.full((height, 1), people))], format="csr", dtype=np.int64
    )


def _definitions(duties: Duties) -> Iterator[sparse.csr_array]:
    """Rows that equal 0. All the others are at most 0."""
    today, yesterday = duties.days_back(0, 1), duties.days_back(1, 2)
    yield _rows(duties, duty=duties.by_day, day=-today)
    yield _rows(duties, day=today - yesterday, run=-today, days_off=today)


def _runs(duties: Duties, people: Sequence[Person]) -> Iterator[sparse.csr_array]:
    """A minimum of 0 means 1: these rows also keep a run from starting where it does not."""
    today = duties.days_back(0, 1)
    too_recent = duties.days_back(0, max(min(person.min_days_on for person in people), 1))
    if not duties.period:  # a run on the first day may have begun before the plan
        too_recent = too_recent * (np.arange(duties.days) > 0)
    yield _rows(duties, run=too_recent, day=-today)
    resting = duties.days_back(0, max(min(person.min_days_off for person in people), 1))
    yield _rows(duties, days_off=resting, day=today, people=-len(people))
    if (longest := max(person.max_days_on for person in people)) < math.inf:
        yield _rows(duties, day=today, run=-duties.days_back(0, longest))


def _rest(duties: Duties, people: Sequence[Person]) -> Iterator[sparse.csr_array]:
    """Of each set of clashing duties, none unless a run reaches into its days; and never more than one.

    Over two days the first implies the second, but three days can hold two runs.
    """
    clashing, first_day, later_days = _clashes(
        duties, round(min(each.min_rest_hours for each in people) * HOUR)
    )
    yield _rows(duties, duty=clashing, day=-first_day, run=-later_days)
    yield _rows(duties, duty=clashing[later_days.sum(axis=1) > 1], people=-len(people))


@lru_cache(maxsize=8)
def _clashes(duties: Duties, rest: int) -> tuple[sparse.csr_array, sparse.csr_array, sparse.csr_array]:
    """The largest sets in which any two duties start on one day or too close; and the days of each set."""
    turns = np.arange(-math.ceil((duties.length.max(initial=0) + rest) / (duties.period or math.inf)), 1)
    duty = np.tile(np.arange(len(duties)), len(turns))  # with the earlier turns of a cycle
    turn = np.repeat(turns, len(duties))
    begin, date = duties.begin[duty] + turn * duties.period, duties.date[duty] + turn * duties.days
    rested = begin + duties.length[duty] + rest
    sets: list[tuple[Whole, Whole]] = []
    for moment, today in sorted(set(zip(duties.begin.tolist(), duties.date.tolist(), strict=True))):
        before = np.flatnonzero((date < today) & (rested > moment))
        if len(before):
            members = np.r_[before, np.flatnonzero((date == today) & (begin <= moment))]
            if sets and np.isin(sets[-1][0], members).all():
                sets.pop()
            sets.append(
                (members, (np.arange(date[before].min(), today + 1) - duties.first_date) % duties.days)
            )
    return (
        _counts([duty[members] for members, _ in sets], len(duties)),
        _counts([days[:1] for _, days in sets], duties.days),
        _counts([days[1:] for _, days in sets], duties.days),
    )


def _counts(rows: Sequence[Whole], width: int) -> sparse.csr_array:
    row = np.repeat(np.arange(len(rows)), [len(each) for each in rows])
    column = np.concatenate([row[:0], *rows])
    return sparse.csr_array((np.ones(len(row), np.int64), (row, column)), (len(rows), width))


def _totals(duties: Duties, people: Sequence[Person]) -> Iterator[sparse.csr_array]:
    """Hours, each shift and weekends. Each person's limits are rounded to what whole shifts can make."""
    unit = int(np.gcd.reduce(duties.length)) or HOUR
    least, most = np.array([seconds_allowed(duties, person) for person in people]).T
    longest, shortest = duties.length.max(initial=unit), duties.length.min(initial=DAY)
    rows = [
        _row(duties, duties.length // unit, people=-(most // unit).sum()),
        _row(duties, -duties.length // unit, people=-(-least // unit).sum()),
        _row(duties, day=1, people=-(most // shortest).sum()),
        _row(duties, day=-1, people=-(-least // longest).sum()),
    ]
    limits = [(_weekends(duties), [person.max_weekends for person in people])]
    for name in dict.fromkeys(duties.name):
        limits.append((_row(duties, duties.name == name), [person.most_of(name) for person in people]))
    for row, each in limits:
        if min(each) < duties.days:
            rows.append(row - _row(duties, people=int(np.minimum(each, duties.days).sum())))
    yield sparse.csr_array(np.array(rows))


def _weekends(duties: Duties) -> Whole:
    """A weekend is worked if its Saturday is, or else if a run starts on its Sunday."""
    first_day, second_day = duties.weekends
    return _row(duties, day=first_day, run=second_day)


def _unevenness(duties: Duties, size: int) -> tuple[sparse.csr_array, Whole]:
    """The squares of a person's nights, weekends and shifts, whose sum over a team is least when even."""
    tallies = np.array([_row(duties, duties.is_night), _weekends(duties), _row(duties, day=1)])
    tally, so_far = np.indices((len(tallies), duties.days))
    weight = np.array([[_UNSOCIAL_WEIGHT], [_UNSOCIAL_WEIGHT], [1]])
    return sparse.csr_array(tallies), steps_of(
        tally, so_far * size, size, Goal.UNEVENNESS, weight * (2 * so_far + 1)
    )
