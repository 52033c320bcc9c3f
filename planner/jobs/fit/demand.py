"""The log counted by interval, with the first attempts behind the counts."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy import optimize

from planner.jobs.fit.behaviour import Behaviour
from planner.jobs.fit.chains import Links, closes_after
from planner.model.centre import Floats, Whole
from planner.reading.logs.attempts import ABANDONED, BLOCKED, DAY, Attempts, Codes

_DELAY_QUANTILES = (np.arange(20) + 0.5) / 20
_PRIOR_ATTEMPTS = 5  # the weight, in one interval, of what the whole group shows


@dataclass(frozen=True)
class OpenIntervals:
    """The intervals in which one group was open."""

    seconds: int
    slots: Whole  # their starts, in interval lengths from 1970 on the wall clock; ascending

    @classmethod
    def around(cls, wall_clock: Floats, seconds: int) -> "OpenIntervals":
        """Every interval with a call, and the empty ones between, but for closings and silent days."""
        times = np.sort(wall_clock)
        slots = (times // seconds).astype(np.int64)
        gaps = np.diff(times)
        still_open = (gaps < DAY) & ~(closes_after(times) & (gaps > 3600))
        runs = np.append(np.where(still_open, np.diff(slots), np.minimum(np.diff(slots), 1)), 1)
        return cls(seconds, np.repeat(slots - np.cumsum(runs) + runs, runs) + np.arange(runs.sum()))

    @property
    def starts(self) -> NDArray[np.datetime64]:
        return (self.slots * self.seconds).astype("datetime64[s]")

    def place(self, wall_clock: Floats) -> Codes:
        return np.minimum(np.searchsorted(self.slots, wall_clock // self.seconds), len(self.slots) - 1)

    def total(self, wall_clock: Floats, amounts: NDArray[np.float64 | np.bool_]) -> Floats:
        """The sum in each interval. Times that fall in none are left out."""
        place = self.place(wall_clock)
        inside = self.slots[place] == wall_clock // self.seconds
        return np.bincount(place, amounts * inside, len(self.slots)).astype(np.float64)

    def distinct(self, wall_clock: Floats, codes: Codes) -> Codes:
        """How many different codes each interval has."""
        pairs = np.unique(codes * len(self.slots) + self.place(wall_clock))
        return np.bincount(pairs % len(self.slots), minlength=len(self.slots))


def mean_handle_times(intervals: OpenIntervals, attempts: Attempts, otherwise: float) -> Floats:
    """Each interval's mean handle time, and `otherwise` where it has no timed call."""
    busy = intervals.total(attempts.wall_clock, np.nan_to_num(attempts.handle_time))
    timed = intervals.total(attempts.wall_clock, ~np.isnan(attempts.handle_time))
    return np.where(busy > 0, busy / np.maximum(timed, 1), otherwise)


def redials(intervals: OpenIntervals, attempts: Attempts, links: Links, behaviour: Behaviour) -> Floats:
    """The redials in each interval: counted for known callers, inferred for the others.

    With no measured chance and delay, nothing can be inferred.
    """
    counted = intervals.total(attempts.wall_clock, links.repeat)
    if not len(behaviour.delays):
        return counted
    room = intervals.total(attempts.wall_clock, ~attempts.known)
    return counted + _fitted_into(room, _expected_of_unknown(intervals, attempts, links, behaviour))


def _expected_of_unknown(
    intervals: OpenIntervals, attempts: Attempts, links: Links, behaviour: Behaviour
) -> Floats:
    """Unknown callers' failures are in the log; each is redialled as a known caller's would be.

    That holds even if they fail more often than known callers, as where known ones are served first.
    """
    failures = attempts[~attempts.known & attempts.failed]
    first, again, abandoned = (
        behaviour.settings[name].value for name in ("redial_first", "redial_again", "redial_abandoned")
    )
    repeats = _repeat_share_of_blocked(intervals, attempts, links)[intervals.place(failures.wall_clock)]
    chances = np.where(failures.outcome == ABANDONED, abandoned, first + (again - first) * repeats)
    ends = failures.wall_clock + failures.end - failures.start
    delays = np.quantile(behaviour.delays, _DELAY_QUANTILES).clip(0)
    expected: Floats = np.mean([intervals.total(ends + delay, chances) for delay in delays], axis=0)
    return expected


def _repeat_share_of_blocked(intervals: OpenIntervals, attempts: Attempts, links: Links) -> Floats:
    blocked = attempts.known & (attempts.outcome == BLOCKED)
    overall = links.repeat[blocked].mean() if blocked.any() else 0.0
    repeats = intervals.total(attempts.wall_clock, blocked & links.repeat) + _PRIOR_ATTEMPTS * overall
    return repeats / (intervals.total(attempts.wall_clock, blocked) + _PRIOR_ATTEMPTS)


def _fitted_into(room: Floats, expected: Floats) -> Floats:
    """No interval has more redials than attempts; what does not fit goes to the intervals where it does."""

    def excess(scale: float) -> float:
        return float(np.minimum(room, scale * expected).sum() - expected.sum())

    scale = 1.0 if excess(1) >= 0 else 100.0 if excess(100) <= 0 else optimize.brentq(excess, 1, 100)
    return np.minimum(room, scale * expected)
