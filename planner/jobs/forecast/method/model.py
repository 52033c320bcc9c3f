"""An interval's calls are its day's total times its share of the day."""

from dataclasses import dataclass

import numpy as np

from planner.jobs.forecast.method.counts import PastCalls, by_weekday, ratio, weekday_means
from planner.jobs.forecast.method.days import Almanac, SpecialDays
from planner.jobs.forecast.method.level import DayTotals, fit_totals
from planner.jobs.forecast.method.opening import Opening, opening_of
from planner.jobs.forecast.method.pattern import weekly_pattern
from planner.jobs.shifts.shift import SUNDAY, weekday_of
from planner.model.centre import Flags, Floats, Whole

FULL_MODEL_DAYS = 28  # with less history, a day's total is the mean of its weekday
SEASON_DAYS = 728  # two years of whole weeks
_FEWEST_KNOWN_DAYS = 8
_SHAPE_DAYS = 364
SHAPE_HALF_LIFE = 42  # days
_LEAST_SHARE = 0.3  # of a day's calls must be known for its total to be judged
_DISCOUNTED = 0.5  # of a day's full weight
_WEEKEND = 0.8  # two days with less than this share of the others' calls are the weekend


@dataclass(frozen=True)
class Fitted:
    """What one history shows."""

    counts: PastCalls
    almanac: Almanac
    opening: Opening
    calls: Floats  # the history's, with NaN where the centre was closed or silent
    shares: Floats  # by day: how much of it is known
    totals: DayTotals | None  # None for a short history
    trust: Floats  # by day: 1, or less for a freak; 0 where it is not known
    weights: Floats  # the same, but next to nothing for a special day
    shape: Floats  # by weekday and slot; an open weekday's add up to 1

    @property
    def is_freak(self) -> Flags:
        """By day of the history: so far from the usual that it has little weight."""
        return (self.shares > 0) & (self.trust < _DISCOUNTED)

    def expected(self, days: Whole) -> Floats:
        """Calls by day and slot; 0 where closed."""
        weekdays, like = weekday_of(days), self.almanac.weekdays(days)
        hours = self.opening.hours
        is_holiday = (like == self.almanac.sunday) & (hours[like] == hours[weekdays]).all(axis=1)
        shape = self.shape[np.where(is_holiday, like, weekdays)]
        is_open = self.opening.on(days, self.almanac.special)
        return np.asarray(self._day_totals(days)[:, None] * shape * is_open)

    def special_variance(self, days: Whole) -> Floats:
        """By day: what a holiday or a special day adds to the variance of its log calls."""
        families = self.almanac.effects(days)
        if self.totals:
            return self.totals.special_variance(families)
        priors = [each.usual_size**2 * each.columns.sum(axis=1) for each in families if each.is_special]
        return np.asarray(np.sum(priors, axis=0))

    def _day_totals(self, days: Whole) -> Floats:
        if self.totals:
            return self.totals.expected(self.almanac.effects(days), days - self.almanac.last_day)
        totals, shares = np.nansum(self.calls, axis=1) * self.weights, self.shares * self.weights
        sums, counted = (by_weekday(each, self.counts.weekdays) for each in (totals, shares))
        mean = float(ratio(sums.sum(), counted.sum()))
        return np.asarray((ratio(sums, counted, mean) + 0.1 * mean * (sums == 0))[weekday_of(days)])


def fit(counts: PastCalls, special: SpecialDays, has_season: bool) -> Fitted:
    opening, weekdays = opening_of(counts, special), counts.weekdays
    calls = np.where(opening.hours[weekdays] & ~opening.silent, counts.calls, np.nan)
    means = weekday_means(calls[-_SHAPE_DAYS:], weekdays[-_SHAPE_DAYS:])
    rough = np.where(means.any(axis=1, keepdims=True), means, opening.hours)[weekdays]
    shares = ratio((rough * ~np.isnan(calls)).sum(axis=1), rough.sum(axis=1))
    shares[shares < _LEAST_SHARE] = 0
    sunday = _sunday(means.sum(axis=1))
    almanac = Almanac(
        special, sunday, bool(opening.hours[sunday].any()), int(counts.days[-1]), len(counts), has_season
    )
    counted, totals = np.nansum(calls, axis=1), None
    if len(counts) >= FULL_MODEL_DAYS and (counted * shares > 0).sum() >= _FEWEST_KNOWN_DAYS:
        totals = fit_totals(counted, shares, almanac.effects(counts.days), has_season)
    trust = totals.weights if totals else _simple_trust(ratio(counted, shares, np.nan), weekdays)
    weights = trust * np.where(np.isin(counts.days, list(special)), 0.01, 1)
    recent = slice(-_SHAPE_DAYS, None)
    bases = ratio(counted, shares)[:, None] * ~np.isnan(calls)
    fading = weights * 0.5 ** (np.arange(len(counts))[::-1] / SHAPE_HALF_LIFE)
    shape = weekly_pattern(calls[recent], bases[recent], fading[recent], weekdays[recent], sunday)
    shape = (shape + 1e-3 * shape.mean() + 1e-12) * opening.hours  # an open interval always has some calls
    shape = ratio(shape, shape.sum(axis=1, keepdims=True))
    return Fitted(counts, almanac, opening, calls, shares, totals, trust, weights, shape)


def _simple_trust(totals: Floats, weekdays: Whole) -> Floats:
    """For a short history: none in a day that is far from the middle of three or more of its weekday."""
    trust = np.where(np.isnan(totals), 0.0, 1.0)
    for own in ((weekdays == weekday) & (trust > 0) for weekday in range(7)):
        if own.sum() >= 3:
            middle = np.median(totals[own])
            trust[own] = np.abs(totals[own] - middle) <= middle / 2 + 3 * np.sqrt(middle + 1)
    return trust


def _sunday(totals: Floats) -> int:
    """The weekend's second day. Some countries rest on Fridays, and dates with no year have no weekday."""
    pairs = totals + np.roll(totals, 1)
    quietest = int(pairs.argmin())
    is_clear = pairs[quietest] / 2 < _WEEKEND * (totals.sum() - pairs[quietest]) / 5
    return quietest if is_clear and pairs[quietest] < _WEEKEND * pairs[SUNDAY] else SUNDAY
