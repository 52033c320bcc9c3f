"""One group's history as a grid: days down, and the slots of the day across."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from planner.jobs.shifts.shift import DAY, weekday_of
from planner.model.centre import Flags, Floats, Whole


@dataclass(frozen=True)
class PastCalls:
    """NaN is a figure that is not known."""

    first_day: int
    calls: Floats
    unlisted: Flags  # intervals that the history leaves out, though it lists others with no calls
    handle_time: Floats
    past_forecast: Floats
    offset: int = 0  # seconds from midnight to the first slot

    def __len__(self) -> int:
        return len(self.calls)

    @property
    def days(self) -> Whole:
        return self.first_day + np.arange(len(self))

    @property
    def weekdays(self) -> Whole:
        return weekday_of(self.days)

    @property
    def slots(self) -> int:
        return int(self.calls.shape[1])

    @property
    def slot_seconds(self) -> int:
        return DAY // self.slots

    def before(self, day: int) -> "PastCalls":
        grids = {name: each for name, each in vars(self).items() if isinstance(each, np.ndarray)}
        return replace(self, **{name: each[: max(day - self.first_day, 0)] for name, each in grids.items()})  # type: ignore[arg-type]


def ratio(top: ArrayLike, bottom: ArrayLike, otherwise: float = 0.0) -> Floats:
    """`otherwise` where there is nothing to divide by."""
    quotient = np.full(np.broadcast(top, bottom).shape, otherwise)
    return np.asarray(np.divide(top, bottom, out=quotient, where=np.greater(bottom, 0)))


def by_weekday(values: Floats, weekdays: Whole) -> Floats:
    """The sums of each weekday's rows, from Monday. NaN counts as nothing."""
    return np.asarray(np.eye(7)[weekdays].T @ np.where(np.isnan(values), 0.0, values))


def weekday_means(values: Floats, weekdays: Whole, otherwise: float = 0.0) -> Floats:
    return ratio(by_weekday(values, weekdays), by_weekday(1.0 * ~np.isnan(values), weekdays), otherwise)
