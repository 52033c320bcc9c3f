"""The duties of one group, each a shift on a day, and the calendar by which the rules count them."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from planner.jobs.roster.person import DayRequest
from planner.jobs.shifts.candidates import membership
from planner.jobs.shifts.schedule import GroupDemand
from planner.jobs.shifts.shift import DAY, HOUR, SATURDAY, SUNDAY, weekday_of
from planner.model.centre import Flags, Whole

# A night shift has three hours or more between 23:00 and 06:00, as in the UK's Working Time Regulations.
_NIGHT_BEGINS, _NIGHT_LASTS, _LEAST_OF_A_NIGHT = 23 * HOUR, 7 * HOUR, 3 * HOUR


@dataclass(frozen=True, eq=False)
class Duties:
    """In order of their start. Times are seconds."""

    name: NDArray[np.object_]  # of the shift
    date: Whole  # on which it starts, in days since 1970
    begin: Whole  # on a clock that never changes
    length: Whole
    is_night: Flags
    first_date: int  # of the plan
    days: int
    weeks: float  # over which hours are averaged
    period: int  # after which a cyclic plan repeats; else 0

    @classmethod
    def of(cls, demand: GroupDemand) -> "Duties":
        options, hours = demand.options, demand.hours
        each = options.only(np.unique(options.duty, return_index=True)[1])
        first_date, paid_days = int(hours.wall[0] // DAY), hours.days + demand.closed_days
        clock_change = int(hours.end[-1] - hours.begin[0]) - hours.span
        return cls(
            np.array([shift.name for shift in demand.shifts], object)[each.shift],
            each.start // DAY,
            hours.begin[each.first],
            np.round(each.hours * HOUR).astype(np.int64),
            _night_so_far(each.end) - _night_so_far(each.start) >= _LEAST_OF_A_NIGHT,
            first_date,
            paid_days if demand.cyclic else int(hours.wall.max() // DAY) - first_date + 1,
            paid_days / 7,
            paid_days * DAY + clock_change if demand.cyclic else 0,
        )

    def __len__(self) -> int:
        return len(self.name)

    @cached_property
    def day(self) -> Whole:
        """Counted from 0. A cycle from Monday noon to Monday noon has one Monday."""
        return (self.date - self.first_date) % self.days

    @cached_property
    def by_day(self) -> sparse.csr_array:
        """[day, duty]"""
        return membership(self.day, self.days)

    def meant_by(self, request: DayRequest) -> Flags:
        meant: Flags = (self.date == request.date) & ((self.name == request.shift) | (not request.shift))
        return meant

    def days_back(self, first: int, stop: float) -> sparse.csr_array:
        """[day, day]: adds up the days from `first` to `stop` - 1 days earlier, round the join of a cycle."""
        day, back = np.indices((self.days, max(int(min(stop, self.days + first)) - first, 0))).reshape(2, -1)
        past_day = (day - back - first) % self.days if self.period else day - back - first
        entries = np.ones(len(day), np.int64)[past_day >= 0], (day[past_day >= 0], past_day[past_day >= 0])
        return sparse.csr_array(entries, (self.days, self.days))

    @cached_property
    def weekends(self) -> tuple[Flags, Flags]:
        """The first day of each weekend in the plan; and the Sundays that follow a Saturday."""
        weekdays = weekday_of(self.first_date + np.arange(self.days))
        saturday, sunday = weekdays == SATURDAY, weekdays == SUNDAY
        second_day = sunday & (self.days_back(1, 2) @ saturday > 0)
        return saturday | (sunday & ~second_day), second_day

    def weekends_in(self, worked: Flags) -> int:
        """How many weekends have one of these duties."""
        at_work, (first_day, second_day) = self.by_day @ worked > 0, self.weekends
        return int((first_day & (at_work | np.roll(at_work & second_day, -1))).sum())


def _night_so_far(wall: Whole) -> Whole:
    nights, into = np.divmod(wall - _NIGHT_BEGINS, DAY)
    so_far: Whole = nights * _NIGHT_LASTS + np.minimum(into, _NIGHT_LASTS)
    return so_far
