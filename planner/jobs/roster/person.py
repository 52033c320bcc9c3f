"""A member of the team: the rules that bind them, and what they have asked for."""

import math
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field

from planner.wording import counted

LEAVE, OFF, ON = "leave", "off", "on"


@dataclass(frozen=True)
class DayRequest:
    """Leave, which binds, or a wish to be off or on."""

    kind: str  # LEAVE, OFF or ON
    date: int  # days since 1970
    shift: str = ""  # empty for any
    weight: float = 1.0


@dataclass(frozen=True)
class Person:
    """The rules have the names of their columns. As made by default, a person is bound by none."""

    name: str = ""
    group: str = ""
    min_hours: float = 0.0  # a week, averaged over the plan
    max_hours: float = math.inf
    shifts: Mapping[str, float] | None = None  # those allowed, each with its most in the plan; None for all
    min_rest_hours: float = 0.0
    max_days_on: float = math.inf
    min_days_on: float = 1
    min_days_off: float = 1
    max_weekends: float = math.inf
    requests: tuple[DayRequest, ...] = ()
    place: str = field(default="", compare=False)  # where the person was read, for messages

    def most_of(self, shift: str) -> float:
        return math.inf if self.shifts is None else self.shifts.get(shift, 0)

    @property
    def wishes(self) -> list[DayRequest]:
        return [each for each in self.requests if each.kind != LEAVE]

    @property
    def days_of_leave(self) -> set[int]:
        """Leave from one shift alone is no day off."""
        return {each.date for each in self.requests if each.kind == LEAVE and not each.shift}

    @property
    def weeks_of_leave(self) -> int:
        """Five days in a row are a week, and so are seven."""
        runs = Counter(date - position for position, date in enumerate(sorted(self.days_of_leave)))
        return sum((days + 2) // 7 for days in runs.values())

    @property
    def in_words(self) -> str:
        return f'{self.place}{": " if self.place else ""}"{self.name}"' if self.name else "Everyone"

    def rule_in_words(self, rule: str) -> str:
        """Such as `max_days_on 5`."""
        if rule == "requests":
            days = {each.date for each in self.requests if each.kind == LEAVE}
            return f"leave on {counted(len(days), 'day')} (which counts as no hours)"
        if rule == "shifts":
            each = [
                name + (f":{most:g}" if most < math.inf else "") for name, most in (self.shifts or {}).items()
            ]
            return f'shifts "{", ".join(each)}"'
        return f"{rule} {getattr(self, rule):g}"
