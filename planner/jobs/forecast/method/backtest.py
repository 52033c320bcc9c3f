"""Forecasts of the history's last weeks, each made from what came before it (rolling origins)."""

from dataclasses import dataclass

import numpy as np

from planner.jobs.forecast.method.counts import ratio
from planner.jobs.forecast.method.model import FULL_MODEL_DAYS, Fitted, fit
from planner.model.centre import Flags, Floats, Whole

_TESTED_WEEKS = 13  # and up to three times as many for a long forecast
_FEWEST_ORIGINS = 3  # for which even the forecasts of a short history are tested
_YEAR = 365
_RARE = 0.03  # freak days that are commoner than this are a part of life, and of the uncertainty
_LEADS = (28, 91)  # days ahead that are tested: at least, and at most


@dataclass(frozen=True)
class Trials:
    """A row for each day of each trial forecast, and a column for each slot."""

    rows: Whole  # of the history
    leads: Whole  # 1 for the first day of a forecast
    is_unusual: Flags  # a holiday, a special day or a rare freak
    actual: Floats  # NaN where it is not known
    forecast: Floats
    last_week: Floats
    six_weeks: Floats


def backtest(fitted: Fitted, days_ahead: int) -> Trials | None:
    """None if the history is too short for any trial."""
    counts, almanac = fitted.counts, fitted.almanac
    horizon = int(np.clip(days_ahead, *_LEADS))
    weeks_back = np.arange(0, _TESTED_WEEKS, 2 if almanac.has_season else 1)  # a fit of years takes long
    origins = len(counts) - 7 * (1 + weeks_back * (horizon // _LEADS[0]))
    origins = origins[: max((origins >= FULL_MODEL_DAYS).sum(), _FEWEST_ORIGINS)]
    actual = np.where(fitted.opening.silent, np.nan, counts.calls)
    actual[np.isnan(fitted.calls) & (actual == 0)] = np.nan  # closed
    is_freak = fitted.is_freak
    is_rare_freak = is_freak & (is_freak[-_YEAR:].sum() <= 1 + _RARE * min(len(counts), _YEAR))
    parts = []
    for origin in origins[origins >= 7].tolist():
        rows = np.arange(origin, min(origin + horizon, len(counts)))
        if not np.nansum(actual[:origin][-42:]) or np.isnan(actual[rows]).all():
            continue  # in a long gap, the six weeks before a trial have nothing to forecast from
        trial = fit(counts.before(counts.first_day + origin), almanac.special, almanac.has_season)
        days, place = counts.days[rows], (rows - origin) % 7
        last_week, six_weeks = _simple_forecasts(actual[:origin])
        unusual = (trial.special_variance(days) > 0) | is_rare_freak[rows]
        forecasts = trial.expected(days), last_week[place], six_weeks[place]
        parts.append((rows, rows - origin + 1, unusual, actual[rows], *forecasts))
    return Trials(*(np.concatenate(each) for each in zip(*parts, strict=True))) if parts else None


def _simple_forecasts(calls: Floats) -> tuple[Floats, Floats]:
    """The next seven days as in the latest week that has a figure, and as the mean of six weeks."""
    weeks = np.vstack([np.full((42, calls.shape[1]), np.nan), calls])[-42:].reshape(6, 7, -1)[::-1]
    is_known = ~np.isnan(weeks)
    latest = np.take_along_axis(weeks, is_known.argmax(axis=0)[None], axis=0)[0]
    return np.nan_to_num(latest), ratio(np.nansum(weeks, axis=0), is_known.sum(axis=0))
