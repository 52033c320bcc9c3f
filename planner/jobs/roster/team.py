"""The team, from the lists People and Requests."""

import difflib
import math
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import pandas as pd

from planner.errors import InputError
from planner.jobs.result import JobRequest
from planner.jobs.roster import WEIGHT
from planner.jobs.roster.columns import people_headers, request_headers
from planner.jobs.roster.person import LEAVE, OFF, ON, DayRequest, Person
from planner.jobs.roster.request_dates import dates_meant
from planner.jobs.shifts.lists import CheckedList, list_given
from planner.jobs.shifts.plan import Plan
from planner.jobs.shifts.shift import HOUR, Shift
from planner.reading.files.lists import PEOPLE_SHEET, REQUEST_SHEET
from planner.reading.tables.flat import flattened
from planner.reading.tables.headers import listed
from planner.reading.tables.origin import Places
from planner.reading.tables.vocabulary import PEOPLE_LIST
from planner.settings.definitions import RULES, SETTINGS, Kind, Setting
from planner.settings.values import in_range, range_in_words
from planner.wording import counted, option

_KINDS = {
    LEAVE: r"(?:\w+ )?leave|vacation|holidays?|pto|a/?l|sick(?:ness)?|training|unavailable",
    OFF: r"(?:days? )?off",
    ON: r"on|work",
}
_ANY_SHIFT = ("", "all", "any")
_LONGEST_WEEK = 84  # hours: seven shifts of twelve
_REQUEST_REMEDIES = {
    "person": "write a name from the list of people",
    "date": "write one date (2026-03-02), with any last day in a column end_date; or weekdays for every week",
    "end_date": "write the last day (2026-03-06), or leave it blank for one day",
    "request": "write leave, off or on",
    "shift": "",
    "weight": "",
}


@dataclass(frozen=True)
class Team:
    """With no `people`, the fewest are to be found who are all like `anyone`."""

    anyone: Person
    people: tuple[Person, ...] = ()
    readings: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()

    def of_group(self, group: str) -> tuple[Person, ...] | None:
        return tuple(each for each in self.people if each.group == group) if self.people else None


def team_of(request: JobRequest, plan: Plan, shifts: Sequence[Shift]) -> Team:
    anyone = Person(**{name: _for_everyone(plan, name) for name in RULES})
    if request.options["ignore_people"]:
        return Team(_checked(anyone, plan))
    people, requests = _list(request, "people", PEOPLE_SHEET), _list(request, "requests", REQUEST_SHEET)
    if people.empty:
        if request.options["people"] is not None:
            raise InputError(f"{Places(people).prefix}The list of people has no rows.", about="people")
        if request.options["requests"] is not None and not requests.empty:
            raise InputError(f"There are requests but no people; give {option('people')}.", about="people")
        return Team(_checked(anyone, plan))
    rows = _PeopleList(people, plan, shifts)
    named: dict[str, Person] = {}
    for row in range(len(people)):
        person = _checked(rows.person(row, anyone), plan)
        if (first := named.setdefault(_key(person.name), person)) is not person:
            raise rows.refusal(row, "person", f"that name is also at {first.place}, so tell the two apart")
    readings, warnings = (
        [f"people: {len(named):,}{rows.source}"],
        [*rows.warnings(), *_warnings([*named.values()])],
    )
    if not requests.empty:
        asked = _RequestList(requests, plan, shifts, named)
        named = asked.added(request.day_first)
        readings.append(f"requests: {len(requests):,}{asked.source}")
        warnings += asked.warnings()
    return Team(anyone, tuple(named.values()), tuple(readings), tuple(warnings))


def _for_everyone(plan: Plan, rule: str) -> Any:
    if len(values := pd.Series(plan.values[rule]).dropna().unique()) > 1:
        raise InputError(f"hours_per_week differs from row to row of the plan; give {option(rule)}.")
    return float(values[0])


def _list(request: JobRequest, name: str, sheet: str) -> pd.DataFrame:
    given = list_given(request, name, sheet)
    return pd.DataFrame() if given is None else flattened(given)


def _checked(person: Person, plan: Plan) -> Person:
    if person.max_weekends < math.inf and not plan.has_weekdays:
        raise InputError(
            f"{person.in_words}: max_weekends needs weekdays, which the plan's times do not show; give the "
            "plan full dates, or leave the rule out."
        )
    for least, most in (("min_hours", "max_hours"), ("min_days_on", "max_days_on")):
        if getattr(person, least) > getattr(person, most):
            raise InputError(
                f"{person.in_words}: the rules contradict each other. {person.rule_in_words(least)} is more "
                f"than {person.rule_in_words(most)}; change one of them."
            )
    return person


def _warnings(people: Sequence[Person]) -> Iterator[str]:
    """168 hours, which are the whole week, plainly mean no limit."""
    if long := [each for each in people if _LONGEST_WEEK < each.max_hours < 168]:
        hours = long[0].rule_in_words("max_hours")
        yield f"{long[0].in_words} has {hours}; these are hours a week, not a month."
    if _key(people[-1].name) in ("total", "totals", "grand total", "sum"):
        yield f"{people[-1].in_words} is rostered as a person; delete the row if it is a sum."


def _key(name: str) -> str:
    return " ".join(name.casefold().split())


def _meant(typed: str, names: Sequence[str]) -> str | None:
    """The name as it was typed, or else in another case or spacing."""
    return typed if typed in names else next((name for name in names if _key(name) == _key(typed)), None)


def _is_any(typed: str, shifts: Sequence[Shift]) -> bool:
    return _key(typed) in _ANY_SHIFT and _meant(typed, [each.name for each in shifts]) is None


def _choices(typed: str, names: Sequence[str], plural: str) -> str:
    near = difflib.get_close_matches(_key(typed), [_key(name) for name in names], n=1)
    meant = [f' (did you mean "{name}"?)' for name in names if _key(name) in near]
    return f"the {plural} are {listed(names, 12)}{''.join(meant[:1])}"


class _TeamList(CheckedList):
    """What the two lists share."""

    def checked(self, row: int, setting: Setting, blank: float) -> float:
        if not self.text(row, setting.name):
            return blank
        if not in_range(setting, value := float(self.numbers[setting.name][row])):
            whole = "a whole number" if setting.kind is Kind.WHOLE else "a number"
            raise self.refusal(
                row, setting.name, f"write {whole}, {range_in_words(setting)}, or leave it blank"
            )
        return value

    def shift_named(self, row: int, column: str, typed: str, shifts: Sequence[Shift], group: str) -> str:
        names = list(dict.fromkeys(each.name for each in shifts if _key(each.group) in ("", _key(group))))
        if name := _meant(typed, names):
            return name
        plural = f'shifts of group "{group}"' if any(each.group for each in shifts) else "shifts"
        raise self.refusal(row, column, f'there is no shift "{typed}"; {_choices(typed, names, plural)}')

    def warnings(self) -> Iterator[str]:
        yield from self.places.origin.warnings
        if unused := self.unused():
            yield f"{self.places.prefix}not used: {unused}. Its columns are {', '.join(self.remedies)}."


class _PeopleList(_TeamList):
    def __init__(self, table: pd.DataFrame, plan: Plan, shifts: Sequence[Shift]) -> None:
        with Places(table).naming_the_file():
            headers = people_headers(table, has_groups=any(group.name for group in plan.groups))
        super().__init__(table, headers, dict.fromkeys(PEOPLE_LIST, "write a name"))
        self.plan, self.shifts = plan, shifts
        self.numbers = {
            name: self.durations(name, HOUR) / HOUR if name.endswith("hours") else self.limits(name)
            for name in RULES
        }

    def person(self, row: int, anyone: Person) -> Person:
        """A flag beats a cell, and a cell beats the sheet Settings."""
        self.check_whole(row)
        if not (name := self.text(row, "person")):
            raise self.refusal(row, "person")
        own = [rule for rule in RULES if rule not in self.plan.given]
        rules: dict[str, Any] = {
            rule: self.checked(row, SETTINGS[rule], getattr(anyone, rule)) for rule in own
        }
        group, place = self._group(row), self.place(row, "person")
        return replace(anyone, name=name, group=group, shifts=self._allowed(row, group), place=place, **rules)

    def _group(self, row: int) -> str:
        typed, groups = self.text(row, "group"), [group.name for group in self.plan.groups]
        if not typed and len(groups) == 1:
            return groups[0]
        if (group := _meant(typed, groups)) is not None:
            return group
        if not any(groups):
            raise self.refusal(row, "group", "the plan has none, so leave it blank")
        raise self.refusal(row, "group", _choices(typed, groups, "plan's groups"))

    def _allowed(self, row: int, group: str) -> dict[str, float] | None:
        """Such as `Early, Night:4`. A shift's own name may hold a comma or a colon."""
        text, names = self.text(row, "shifts"), sorted({each.name for each in self.shifts}, key=len)
        if _is_any(text, self.shifts):
            return None
        known = "|".join(map(re.escape, reversed(names)))
        entry = rf"({known}|[^,;/\s][^,;/]*?)\s*(?::\s*(\d+))?\s*(?:[,;/]|\b(?:and|or)\b|$)"
        entries = re.findall(entry, text, re.IGNORECASE)
        allowed = {
            self.shift_named(row, "shifts", name, self.shifts, group): float(most or math.inf)
            for name, most in entries
        }
        if len(allowed) < max(len(entries), 1):
            raise self.refusal(row, "shifts", "name each shift once, as in Early, Night:4")
        return allowed


class _RequestList(_TeamList):
    def __init__(
        self, table: pd.DataFrame, plan: Plan, shifts: Sequence[Shift], people: Mapping[str, Person]
    ) -> None:
        with Places(table).naming_the_file():
            super().__init__(table, request_headers(table), _REQUEST_REMEDIES)
        self.plan, self.shifts, self.people = plan, shifts, people
        self.numbers = {"weight": self.limits("weight")}
        self.outside: list[int] = []

    def added(self, day_first: bool | None) -> dict[str, Person]:
        """The people, with their requests."""
        asked: dict[str, list[DayRequest]] = {key: [] for key in self.people}
        for row in range(len(self.table)):
            self.check_whole(row)
        for row, dates in enumerate(dates_meant(self, self.plan, day_first)):
            if (key := _key(typed := self.text(row, "person"))) not in self.people:
                names = [each.name for each in self.people.values()]
                raise self.refusal(row, "person", _choices(typed, names, "people"))
            words = _key(self.text(row, "request"))
            if not (kind := next((kind for kind in _KINDS if re.fullmatch(_KINDS[kind], words)), None)):
                raise self.refusal(row, "request")
            shift, weight = self.text(row, "shift"), self.checked(row, WEIGHT, 1.0)
            if _is_any(shift, self.shifts):
                shift = ""
            else:
                shift = self.shift_named(row, "shift", shift, self.shifts, self.people[key].group)
            asked[key] += [DayRequest(kind, date, shift, weight) for date in dates]
            self.outside += [] if dates else [row]
        return {key: replace(person, requests=tuple(asked[key])) for key, person in self.people.items()}

    def warnings(self) -> Iterator[str]:
        yield from super().warnings()
        if self.outside:
            yield (
                f"Left out as not within the plan's days: {counted(len(self.outside), 'request')}, the first "
                f"at {self.place(self.outside[0], 'date')}."
            )
