"""One group's intervals in time order: when it is open, and what the clock on the wall then shows."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from planner.jobs.shifts.covering import Positions
from planner.jobs.shifts.shift import DAY, HOUR, SATURDAY, weekday_of
from planner.model.centre import Flags, Floats, Whole


@dataclass(frozen=True)
class OpenHours:
    """Times are whole seconds. `begin` and `end` are on a clock that never changes."""

    wall: Whole  # at each interval's beginning, since 1970
    begin: Whole
    end: Whole

    def __len__(self) -> int:
        return len(self.begin)

    @cached_property
    def wall_end(self) -> Whole:
        return self.wall + self.end - self.begin

    @property
    def lengths(self) -> Floats:
        """In hours."""
        return (self.end - self.begin) / HOUR

    @cached_property
    def follows_on(self) -> Flags:
        """Whether each interval begins as the one before it ends."""
        return np.append(False, self.begin[1:] == self.end[:-1])

    @cached_property
    def open_period(self) -> Whole:
        """The same number for intervals with no closed time between them."""
        return np.cumsum(~self.follows_on)

    @property
    def span(self) -> int:
        """From opening to the last close, by the wall clock."""
        return int(self.wall_end[-1] - self.wall[0])

    @property
    def days(self) -> int:
        """From opening to the last close, rounded up."""
        return -(-self.span // DAY)

    @property
    def ever_closes(self) -> bool:
        return not self.follows_on[1:].all()

    @property
    def rest_of_week(self) -> Whole:
        """The days that would complete the last week, counted from the first day as 0."""
        return self.days + np.arange(-self.days % 7)

    @property
    def never_opens_in_rest_of_week(self) -> bool:
        """Days run from midnight, or from the time of opening: Friday's night shift is no Saturday."""
        by_date, from_opening = self.wall // DAY - self.wall[0] // DAY, (self.wall - self.wall[0]) // DAY
        return any(not np.isin(self.rest_of_week % 7, day % 7).any() for day in (by_date, from_opening))

    @property
    def lacks_only_the_weekend(self) -> bool:
        middles = self.wall[0] + self.rest_of_week * DAY + DAY // 2
        return bool((weekday_of(middles // DAY) >= SATURDAY).all())

    def twice(self) -> "OpenHours":
        """These hours, followed at once by their repeat."""
        elapsed = self.end[-1] - self.begin[0]
        return OpenHours(
            np.r_[self.wall, self.wall + self.span],
            np.r_[self.begin, self.begin + elapsed],
            np.r_[self.end, self.end + elapsed],
        )

    def when_clock_shows(self, wall: Whole) -> Whole:
        """The first such moment; for a time that a clock change skips, the moment of the change."""
        reached = np.maximum.accumulate(self.wall_end)
        at = np.minimum(np.searchsorted(reached, wall, "right"), len(self) - 1)
        into = wall - self.wall[at]
        # The clock may change while the centre is closed, so closed time is not measured: any will do.
        closed = np.where(wall == self.wall_end[at - 1], self.end[at - 1], self.begin[at] - 1)
        return np.where((into < 0) & ~self.follows_on[at], closed, self.begin[at] + np.maximum(into, 0))

    def first_ending_after(self, moments: Whole) -> Positions:
        return np.searchsorted(self.end, moments, "right")

    def first_beginning_from(self, moments: Whole) -> Positions:
        return np.searchsorted(self.begin, moments, "left")

    def splits_an_interval(self, moments: Whole) -> Flags:
        splits: Flags = self.first_ending_after(moments) < self.first_beginning_from(moments)
        return splits

    def holds(self, begin: Whole, end: Whole) -> Flags:
        """Whether each of these spans is made of whole intervals, with no closed time in it."""
        first = np.minimum(self.first_ending_after(begin), len(self) - 1)
        last = self.first_beginning_from(end) - 1
        whole = (self.begin[first] == begin) & (self.end[last] == end) & (first <= last)
        held: Flags = whole & (self.open_period[first] == self.open_period[last])
        return held

    def wall_after(self, last: Positions) -> Whole:
        """What the clock shows once these intervals are over."""
        following = np.minimum(last + 1, len(self) - 1)
        runs_on = self.follows_on[following] & (following > last)
        return np.where(runs_on, self.wall[following], self.wall_end[last])
