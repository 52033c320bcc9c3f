"""The rules of a roster, checked from its rows alone. It shares no code with the planner."""

import itertools
import math
import warnings
from dataclasses import dataclass, field

import pandas as pd

import planner

HOUR, DAY = pd.Timedelta(hours=1), pd.Timedelta(days=1)
DEFAULTS = {
    "shifts": None,
    "min_hours": 0,
    "max_hours": 40,
    "min_rest_hours": 11,
    "max_days_on": 6,
    "min_days_on": 1,
    "min_days_off": 1,
    "max_weekends": math.inf,
}


def rostered(plan, **options):
    """The result, and its warnings as one text."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", planner.PlannerWarning)
        result = planner.roster(plan, **options)
    return result, "\n".join(str(each.message) for each in caught)


def figures(result):
    from planner.jobs.frames import result_of

    return {each.label: each.text for each in result_of(result).report.figures()}


@dataclass
class Case:
    """A plan that is open round the clock. A line is a person's list of (shift, start, end)."""

    first: pd.Timestamp
    step: int  # hours
    need: list
    shifts: dict  # name: (hour of its start, hours, cost)
    people: dict  # name: their rules
    requests: list = field(default_factory=list)  # (person, day from 0, request, shift, weight)
    cyclic: bool = False

    @property
    def days(self):
        return len(self.need) * self.step // 24

    def solved(self, **options):
        starts = pd.date_range(self.first, periods=len(self.need), freq=f"{self.step}h")
        plan = pd.DataFrame({"start": starts, "required_operators": self.need})
        listed = [(name, f"{hour:02}:00", *rest) for name, (hour, *rest) in self.shifts.items()]
        options["shifts"] = pd.DataFrame(listed, columns=["shift", "start", "hours", "cost"])
        if self.people:
            options["people"] = pd.DataFrame([_row(name, rules) for name, rules in self.people.items()])
            dated = [(person, self.first + day * DAY, *rest) for person, day, *rest in self.requests]
            options["requests"] = pd.DataFrame(
                dated, columns=["person", "date", "request", "shift", "weight"]
            )
        return rostered(plan, cyclic=self.cyclic, **options)[0]

    def lines_of(self, result):
        lines = {name: [] for name in [*self.people, *result["person"]]}
        for row in result.sort_values("start").itertuples():
            lines[row.person].append((row.shift, row.start, row.end))
        return lines

    def every_line(self, person, rules=None):
        """Those that keep the rules, from all that have one shift or none on each day."""
        by_day = [
            [None]
            + [
                (name, start, start + hours * HOUR)
                for name, (hour, hours, _) in self.shifts.items()
                for start in [self.first + day * DAY + hour * HOUR]
                if self.cyclic or 24 * day + hour + hours <= 24 * self.days
            ]
            for day in range(self.days)
        ]
        lines = (list(filter(None, line)) for line in itertools.product(*by_day))
        return [line for line in lines if not any(self.broken(person, line, rules))]

    def broken(self, person, line, rules=None):
        """The names of the rules that a line breaks."""
        rules = DEFAULTS | (self.people[person] if rules is None else rules)
        days = [(start - self.first).days for _, start, _ in line]
        for name, start, end in line:
            if (start.hour, (end - start) / HOUR) != self.shifts[name][:2]:
                yield "the shift's times"
        if len(set(days)) < len(days):
            yield "one shift a day"
        hours = sum((end - start) / HOUR for _, start, end in line) * 7 / self.days
        if not rules["min_hours"] - 1e-9 <= hours <= rules["max_hours"] + 1e-9:
            yield "hours"
        names = [name for name, _, _ in line]
        if rules["shifts"] and any(names.count(name) > rules["shifts"].get(name, 0) for name in names):
            yield "shifts"
        starts = [start for _, start, _ in line]
        following = starts[1:] + [start + self.days * DAY for start in starts[:1] if self.cyclic]
        if any(start - end < rules["min_rest_hours"] * HOUR for (*_, end), start in zip(line, following)):  # noqa: B905
            yield "min_rest_hours"
        yield from self._broken_runs(rules, [day in days for day in range(self.days)])
        saturdays = {
            day - start.weekday() + 5 for day, start in zip(days, starts, strict=True) if start.weekday() > 4
        }
        if (
            len({day % self.days if self.cyclic and self.days % 7 == 0 else day for day in saturdays})
            > rules["max_weekends"]
        ):
            yield "max_weekends"
        for who, day, request, shift, _ in self.requests:
            if (who, request) == (person, "leave") and self._works(line, day, shift):
                yield "leave"

    def cover(self, line):
        present = [0] * len(self.need)
        for _, start, end in line:
            for hour in range((start - self.first) // HOUR, (end - self.first) // HOUR, self.step):
                present[hour // self.step % len(present)] += 1
        return present

    def denied(self, person, line):
        return sum(
            weight
            for who, day, request, shift, weight in self.requests
            if who == person and request != "leave" and self._works(line, day, shift) != (request == "on")
        )

    def cost(self, line):
        return sum(self.shifts[name][2] for name, _, _ in line)

    def _works(self, line, day, shift):
        return any((start - self.first).days == day and shift in (None, name) for name, start, _ in line)

    def _broken_runs(self, rules, at_work):
        turns = 3 if self.cyclic else 1
        runs = [(works, len(list(run))) for works, run in itertools.groupby(at_work * turns)]
        if self.cyclic and all(at_work):
            runs = [(True, math.inf)]
        for position, (works, length) in enumerate(runs):
            if works and length > rules["max_days_on"]:
                yield "max_days_on"
            if 0 < position < len(runs) - 1 and length < rules["min_days_on" if works else "min_days_off"]:
                yield "min_days_on" if works else "min_days_off"


def _row(name, rules):
    allowed = [
        shift + (f":{most}" if most < 99 else "") for shift, most in (rules.get("shifts") or {}).items()
    ]
    return {"person": name, **rules, "shifts": ", ".join(allowed)}
