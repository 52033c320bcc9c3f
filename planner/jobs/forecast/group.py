"""One group's forecast, with its test: the piece of work that goes to an executor."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from planner.jobs.forecast.method.backtest import Trials, backtest
from planner.jobs.forecast.method.counts import PastCalls, ratio
from planner.jobs.forecast.method.days import Sort, SpecialDays
from planner.jobs.forecast.method.handle_time import HandleTimes, handle_times
from planner.jobs.forecast.method.model import SEASON_DAYS, Fitted, fit
from planner.jobs.forecast.method.uncertainty import MOST, count_quantile, rate_variance, variance_by_lead
from planner.jobs.forecast.remarks import cautions, handle_time_cautions, hours_in_words
from planner.jobs.shifts.shift import DAY, weekday_of
from planner.model.centre import Floats, Whole
from planner.wording import counted

THIS, LAST_WEEK, SIX_WEEKS, OWN = "this forecast", "last week", "mean of six weeks", "your past forecasts"
RANGE = (0.05, 0.95)
_ASSUMED_UNCERTAINTY = 0.2  # between a steady bank's and that of a centre with frequent surges
_FEWEST_TESTED = 14  # days, for the errors to be believed
_RECENT_DAYS = 182  # the level hardly depends on earlier ones
_INCOMPLETE = 0.9  # a day of which less than this share is known is listed


@dataclass(frozen=True)
class GroupForecast:
    rows: pd.DataFrame
    accuracy: pd.DataFrame
    discounted: pd.DataFrame
    hours: str
    cautions: list[str]


def forecast_group(
    counts: PastCalls, days: Whole, special: SpecialDays, stated: float | None
) -> GroupForecast:
    """The forecast of these days. `stated` is the user's own forecast_uncertainty."""
    fitted = fit(counts, special, len(counts) >= SEASON_DAYS)
    leads = days - counts.days[-1]
    trials = backtest(fitted, int(leads[-1]))
    times = handle_times(fitted)
    warnings = [*cautions(fitted, days), *handle_time_cautions(times)]
    if stated is None:
        least = 1 / max(np.nansum(fitted.calls[-_RECENT_DAYS:]), 1)  # so few calls show a rate no better
        variance = np.maximum(_variance(trials, leads, warnings), least)
        variance += np.expm1(fitted.special_variance(days))
        uncertainty = np.minimum(np.sqrt(variance), MOST).round(3)
    else:
        uncertainty = np.full(len(days), stated)
    return GroupForecast(
        _rows(fitted, times, days, uncertainty),
        pd.DataFrame(_accuracy(counts, trials, leads)),
        _discounted(fitted),
        hours_in_words(fitted.opening.hours, counts.offset),
        warnings,
    )


def _variance(trials: Trials | None, leads: Whole, warnings: list[str]) -> Floats:
    variance = variance_by_lead(trials, leads) if trials else np.full(len(leads), np.nan)
    if trials and np.ptp(trials.rows) + 1 >= _FEWEST_TESTED and not np.isnan(variance).any():
        if leads[-1] > 2 * trials.leads.max():
            warnings.append(
                f"The forecast reaches {counted(leads[-1], 'day')} past the history, but could be tested "
                f"only {trials.leads.max()} days ahead; the later ranges are extrapolated."
            )
        return variance
    warnings.append(
        "There is too little history to test the forecast well, so forecast_uncertainty was assumed to be at "
        f"least {_ASSUMED_UNCERTAINTY:.0%}."
    )
    return np.fmax(variance, _ASSUMED_UNCERTAINTY**2)


def _rows(fitted: Fitted, times: HandleTimes | None, days: Whole, uncertainty: Floats) -> pd.DataFrame:
    counts, expected = fitted.counts, fitted.expected(days)
    day, slot = np.nonzero(expected)
    calls = np.maximum(expected[day, slot].round(3), 0.001)
    columns = {"start": (days[day] * DAY + counts.offset + slot * counts.slot_seconds).astype("M8[s]")}
    columns["calls"] = calls
    if times:
        columns["handle_time"] = np.maximum(times.seconds[weekday_of(days)[day], slot].round(1), 0.1)
    low, high = (count_quantile(calls, uncertainty[day], chance) for chance in RANGE)
    return pd.DataFrame(
        columns | {"forecast_uncertainty": uncertainty[day], "calls_low": low, "calls_high": high}
    )


def _accuracy(counts: PastCalls, trials: Trials | None, leads: Whole) -> list[dict[str, Any]]:
    """As far ahead as the forecast goes, in whole weeks. Past forecasts are scored on the same days."""
    scores = []
    if trials:
        near = trials.leads <= 7 * np.ceil(leads[-1] / 7)
        rows, actual = trials.rows[near], trials.actual[near]
        methods = {THIS: trials.forecast, LAST_WEEK: trials.last_week, SIX_WEEKS: trials.six_weeks}
        scores = [_score(name, rows, actual, each[near]) for name, each in methods.items()]
        if (own := _score(OWN, rows, actual, counts.past_forecast[rows]))["days"]:
            return [*scores, own]
    scores.append(_score(OWN, np.arange(len(counts)), counts.calls, counts.past_forecast))
    return [each for each in scores if each["days"]]


def _score(method: str, rows: Whole, actual: Floats, forecast: Floats) -> dict[str, Any]:
    errors = forecast - actual
    is_scored = ~np.isnan(errors)
    calls, days = actual[is_scored].sum(), is_scored.any(axis=1)
    return {
        "method": method,
        "wape": float(ratio(np.nansum(np.abs(errors)), calls, np.nan)),
        "bias": float(ratio(np.nansum(errors), calls, np.nan)),
        "forecast_uncertainty": np.sqrt(rate_variance(actual, forecast)),
        "days": len(np.unique(rows[days])),
        "calls": np.where(is_scored, actual, 0)[np.unique(rows, return_index=True)[1]].sum(),
    }


def _discounted(fitted: Fitted) -> pd.DataFrame:
    counts, totals = fitted.counts, fitted.totals
    calls = np.nansum(counts.calls, axis=1)
    usual = totals.usual if totals else fitted.expected(counts.days).sum(axis=1)
    is_ordinary = ~fitted.almanac.of_sort(counts.days, *Sort)
    reasons = {
        "no calls: closed, an outage or a gap": (calls == 0) & (fitted.shares == 0) & is_ordinary,
        "part of the day is missing": (calls > 0) & (fitted.shares < _INCOMPLETE) & is_ordinary,
        "far more calls than usual": fitted.is_freak & (calls > usual * fitted.shares),
        "far fewer calls than usual": fitted.is_freak,
    }
    reason = np.select(list(reasons.values()), list(reasons), "")
    rows = (reason != "") & fitted.opening.hours[counts.weekdays].any(axis=1)
    dates = (counts.days[rows] * DAY).astype("M8[s]")
    return pd.DataFrame(
        {"date": dates, "calls": calls[rows].round(1), "usual": usual[rows].round(), "reason": reason[rows]}
    )
