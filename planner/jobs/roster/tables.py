"""The roster as tables: a row for each shift worked, and the grid, the people and the wishes."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
import pandas as pd

from planner.jobs.roster.group import GroupRoster
from planner.jobs.roster.person import LEAVE, ON
from planner.jobs.shifts.candidates import Candidates, joined, place_among_equals
from planner.jobs.shifts.shift import DAY, HOUR, clock
from planner.model.centre import Whole
from planner.reading.tables.flat import distinct
from planner.reading.tables.reading import Calendar
from planner.report.clock import day_name
from planner.wording import shortened

GRID, BY_PERSON, WISHES, KEY = "Roster", "By person", "Wishes", "key"
_TOTALS = ["hours", "hours_a_week", "min_hours", "max_hours", "shifts", "nights", "weekends", "days_of_leave"]


def assignments(rosters: Sequence[GroupRoster], calendar: Calendar) -> pd.DataFrame:
    """By group, person and time."""
    shifts = [_shifts_worked(roster) for roster in rosters]
    labels = [
        (roster.people[person].name, roster.schedule.demand.group, roster.schedule.demand.shifts[shift].name)
        for roster, (people, worked) in zip(rosters, shifts, strict=True)
        for person, shift in zip(people, worked.shift, strict=True)
    ]
    times = joined([worked for _, worked in shifts]).times(calendar)
    return pd.DataFrame(labels, columns=["person", "group", "shift"]).assign(**times)


def team_tables(rosters: Sequence[GroupRoster], calendar: Calendar) -> dict[str, pd.DataFrame]:
    first = min(each.duties.first_date for each in rosters)
    last = max(each.schedule.demand.hours.wall.max() // DAY for each in rosters)
    days = dict(zip(range(first, last + 1), _day_names(first, last, calendar), strict=True))
    wishes = pd.DataFrame(
        [row for roster in rosters for row in _wishes(roster, days)],
        columns=["person", "date", "request", "shift", "weight", "granted"],
    )
    totals = pd.DataFrame(
        [row for roster in rosters for row in _totals(roster)], columns=["person", "group", *_TOTALS]
    )
    for header, counted in (("wishes", wishes), ("wishes_granted", wishes[wishes["granted"] == "yes"])):
        totals[header] = counted["person"].value_counts().reindex(totals["person"], fill_value=0).to_numpy()
    if calendar in (Calendar.TIME, Calendar.NO_YEAR):
        del totals["weekends"]
    grid = pd.DataFrame(
        [row for roster in rosters for row in _grid(roster, days)], columns=["", *days.values()]
    )
    return {GRID: grid, BY_PERSON: totals, WISHES: wishes, KEY: _key(rosters)}


def _shifts_worked(roster: GroupRoster) -> tuple[Whole, Candidates]:
    """The person of each, and its times. Those on one duty take turns, day by day, at the earliest break."""
    duty, person = np.nonzero(roster.worked.T)
    turn = (place_among_equals(duty) + roster.duties.day[duty]) % np.bincount(duty)[duty]
    schedule = roster.schedule
    candidate = np.repeat(np.arange(len(schedule.count)), schedule.count)[np.searchsorted(duty, duty) + turn]
    order = np.lexsort((duty, person))
    return person[order], schedule.worked.only(candidate[order])


def _day_names(first: int, last: int, calendar: Calendar) -> list[str]:
    days = pd.DatetimeIndex(np.arange(first, last + 1).astype("M8[D]"))
    return distinct([day_name(day, calendar) or f"Day {number}" for number, day in enumerate(days, start=1)])


def _wishes(roster: GroupRoster, days: dict[int, str]) -> Iterator[tuple[Any, ...]]:
    for person, worked in zip(roster.people, roster.worked, strict=True):
        for wish in sorted(person.wishes, key=lambda wish: wish.date):
            granted = (worked & roster.duties.meant_by(wish)).any() == (wish.kind == ON)
            yield person.name, days[wish.date], wish.kind, wish.shift, wish.weight, "yes" if granted else "no"


def _totals(roster: GroupRoster) -> Iterator[tuple[Any, ...]]:
    duties = roster.duties
    for person, worked in zip(roster.people, roster.worked, strict=True):
        hours = float(worked @ duties.length) / HOUR
        yield (
            person.name,
            roster.schedule.demand.group,
            hours,
            hours / duties.weeks,
            person.min_hours,
            person.max_hours if np.isfinite(person.max_hours) else np.nan,
            int(worked.sum()),
            int((worked & duties.is_night).sum()),
            duties.weekends_in(worked),
            len(person.days_of_leave),
        )


def _grid(roster: GroupRoster, days: dict[int, str]) -> Iterator[list[str]]:
    demand = roster.schedule.demand
    cells = [dict.fromkeys(days, "") | dict.fromkeys(each.days_of_leave, LEAVE) for each in roster.people]
    people, worked = _shifts_worked(roster)
    for at, person in enumerate(people):
        shift, times = demand.shifts[worked.shift[at]], f"{clock(worked.start[at])}-{clock(worked.end[at])}"
        pause = f"\n{clock(worked.break_start[at])}" if shift.break_window else ""
        cells[person][worked.start[at] // DAY] = (
            times if shift.start is None else shortened(shift.name, 40)
        ) + pause
    for each, by_day in zip(roster.people, cells, strict=True):
        yield [f"{demand.group}: {each.name}" if demand.group else each.name, *by_day.values()]


def _key(rosters: Sequence[GroupRoster]) -> pd.DataFrame:
    """The times of the named shifts that are worked."""
    shifts = {one.schedule.demand.shifts[at] for one in rosters for at in one.schedule.worked.shift}
    named = sorted({(each.start, each.length, each.name) for each in shifts if each.start is not None})
    lines = [f"{shortened(name, 40)} {clock(start)}-{clock(start + length)}" for start, length, name in named]
    breaks = ["under a shift: when its break starts"] if any(each.break_window for each in shifts) else []
    return pd.DataFrame({"line": [*lines, *breaks]})
