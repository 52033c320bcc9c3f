"""When a centre is open, as its history shows. No calls mean closed only where calls were to be expected."""

from dataclasses import dataclass

import numpy as np

from planner.jobs.forecast.method.counts import PastCalls, by_weekday, ratio, weekday_means
from planner.jobs.forecast.method.days import DayKind, Sort, SpecialDays
from planner.jobs.shifts.shift import weekday_of
from planner.model.centre import Flags, Floats, Whole

CLOSED = "closed"  # the kind of special day that needs no history
SURELY_SOME = 10  # where so many calls are expected, chance gives none once in 20,000 times
_RECENT_DAYS = 91
_STRAY = 0.02  # calls on fewer of the days than this do not make a time of day open
_QUIET_DAY = 0.2  # of the average day: the least that is expected of an open weekday
_VOTES = 5  # the latest weeks; three of them close an hour, since Christmas and New Year share a weekday


@dataclass(frozen=True)
class Opening:
    """The usual hours, and the exceptions that the history has."""

    hours: Flags  # by weekday and slot
    silent: Flags  # by day of the history and slot: no calls, though some were to be expected
    closed_on: dict[DayKind, Flags]  # by slot

    def on(self, days: Whole, special: SpecialDays) -> Flags:
        """By day and slot."""
        is_open = self.hours[weekday_of(days)]
        for row, day in enumerate(days.tolist()):
            if day in special:
                is_open[row] &= ~self.closed_on[special[day]]
        return is_open


def opening_of(counts: PastCalls, special: SpecialDays) -> Opening:
    calls, weekdays = np.nan_to_num(counts.calls), counts.weekdays
    weeks = np.arange(len(counts))[::-1] // 7
    # A week with no calls at all is a gap in the history, and says nothing of the hours.
    is_telling = (np.bincount(weeks, calls.sum(axis=1)) > 0)[weeks]
    is_ordinary = is_telling & ~np.isin(counts.days, list(special))
    is_ordinary |= is_telling & ~np.isin(weekdays, weekdays[is_ordinary])
    recent = np.flatnonzero(is_ordinary)[-_RECENT_DAYS:]
    hours = _ever_open(calls[recent], weekdays[recent])
    ordinary = np.minimum(calls[recent], np.quantile(calls[recent], 0.9, axis=0) + 1)  # without surges
    expected = weekday_means(ordinary, weekdays[recent])[weekdays]
    size = np.minimum(ratio(calls.sum(axis=1), expected.sum(axis=1)), 1)  # a quiet day expects less
    silent = counts.unlisted | _empty_runs(calls == 0, expected * np.where(size > 0, size, 1)[:, None])
    for weekday in np.unique(weekdays[recent]):
        votes = silent[recent[weekdays[recent] == weekday][-_VOTES:]]
        hours[weekday] &= (votes.mean(axis=0) <= 0.5) | ~votes[-2:].any(axis=0)
    silent &= hours[weekdays]
    return Opening(hours, silent, _special_closings(counts, special, hours, silent, is_telling))


def _ever_open(calls: Floats, weekdays: Whole) -> Flags:
    """The times of day are judged on all days together, so that a quiet queue has calls enough to go by."""
    totals = calls.sum(axis=0)
    is_empty = ((calls > 0).mean(axis=0) <= _STRAY) & (totals <= totals.mean() / 10)
    low_total = 0 if is_empty.all() else np.quantile(totals[~is_empty], 0.1)
    is_closed = _empty_runs(is_empty[None], np.full((1, len(totals)), low_total))[0] | is_empty.all()
    own, days = by_weekday(calls, weekdays), np.bincount(weekdays, minlength=7)
    share = np.maximum(ratio(own.sum(axis=1), totals.sum()), _QUIET_DAY * days / max(len(calls), 1))
    return np.asarray(~is_closed & ~_empty_runs(own == 0, share[:, None] * totals))


def _empty_runs(is_empty: Flags, expected: Floats) -> Flags:
    """In each row, the runs of empty slots in which some calls were surely to be expected."""
    filled = np.cumsum(~is_empty, axis=1)
    runs = filled % np.maximum(filled[:, -1:], 1)  # the evening's run goes on in the morning
    runs += np.arange(len(runs))[:, None] * runs.shape[1]
    missed = np.bincount(runs.ravel(), (expected * is_empty).ravel())
    return np.asarray(is_empty & (missed[runs] >= SURELY_SOME))


def _special_closings(
    counts: PastCalls, special: SpecialDays, hours: Flags, silent: Flags, is_telling: Flags
) -> dict[DayKind, Flags]:
    """A kind of day is closed if it was the last two times; a new holiday, if the last three were."""
    usual = hours[counts.weekdays]
    seen = [
        (special[day], row)
        for row, day in enumerate(counts.days.tolist())
        if day in special and is_telling[row] and usual[row].any()
    ]
    closings = {}
    for kind in set(special.values()):
        rows = [row for other, row in seen if other.name == kind.name][-2:]
        if not rows and kind.sort is not Sort.OWN:
            rows = [row for other, row in seen if other.sort is kind.sort][-3:]
        # In a centre that never closes, one silent day is more likely a gap in the data.
        is_shown = len(rows) > hours.all() * (counts.slots > 1)
        is_closed = (silent[rows] | ~usual[rows]).all(axis=0)
        closed = is_closed & (silent[rows].any(axis=0) | is_closed.all()) & is_shown
        closings[kind] = np.asarray(closed | (kind.name.casefold() == CLOSED))
    return closings
