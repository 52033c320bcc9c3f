"""How far the true rate may be from a forecast, and the range of the count that follows."""

import numpy as np
from scipy.optimize import brentq
from scipy.special import digamma, ndtri, polygamma

from planner.jobs.forecast.method.backtest import Trials
from planner.model.centre import Floats, Whole
from planner.settings.definitions import SETTINGS

MOST = SETTINGS["forecast_uncertainty"].range.high
_FAR = 3  # standard deviations at which an error is cut off, so that one freak day does not set the range
_LEAST_GROWTH = 1 / 365  # of the variance in a day of lead: at least, it doubles in a year


def rate_variance(actual: Floats, forecast: Floats) -> float:
    """u², where a count scatters round its forecast f with variance f + (u f)². NaN if no count is known.

    It is the u at which the errors, each over its standard deviation, have a mean square of 1. Intervals
    weigh by how much of their variance is not Poisson noise, as in maximum likelihood.
    """
    known = ~np.isnan(actual) & (forecast > 0)
    errors, forecast = np.abs(actual - forecast)[known], forecast[known]

    def excess(square: float) -> float:
        variance = forecast + square * forecast**2
        cut = np.minimum(errors, _FAR * np.sqrt(variance) + 2)  # a count of two is never a freak
        return float((cut**2 / variance - 1) @ (forecast**2 / variance))

    if not known.any():
        return np.nan
    if excess(0) <= 0 or excess(MOST**2) >= 0:
        return 0.0 if excess(0) <= 0 else MOST**2
    return float(brentq(excess, 0, MOST**2, rtol=1e-4))


def variance_by_lead(trials: Trials, leads: Whole) -> Floats:
    """A rising straight line through u² of each week ahead, on ordinary days. NaN if none was tested."""
    weeks = np.where(trials.is_unusual, -1, (trials.leads - 1) // 7)
    points = [
        (trials.leads[own].mean(), rate_variance(trials.actual[own], trials.forecast[own]), own.sum())
        for own in (weeks == week for week in np.unique(weeks[weeks >= 0]))
    ]
    points = [each for each in points if not np.isnan(each[1])]
    if not points:
        return np.full(len(leads), np.nan)
    lead, variance, days = np.array(points).T
    centre, mean = np.average(lead, weights=days), np.average(variance, weights=days)
    slope = np.polyfit(lead, variance, 1, w=np.sqrt(days))[0] if len(points) > 1 else 0
    slope = np.clip(slope, _LEAST_GROWTH * mean, mean / (centre + 7))  # the first day keeps some variance
    return np.asarray(mean + slope * (leads - centre))


def count_quantile(calls: Floats, uncertainty: Floats, chance: float) -> Whole:
    """The least count that is not exceeded with this chance, for Poisson arrivals at a lognormal rate.

    At most k calls come if the time of arrival k + 1, a gamma variable, exceeds the rate. The logarithm of
    their ratio is nearly normal, and its skewness is allowed for by the Cornish-Fisher expansion.
    """
    log_variance, score = np.log1p(uncertainty**2), ndtri(1 - chance)
    log_rate = np.log(calls) - log_variance / 2
    low = np.full(len(calls), -1.0)
    high = np.ceil((calls + 10 * np.sqrt(calls) + 10) * np.exp(abs(score) * np.sqrt(log_variance)))
    while (high - low > 1).any():
        middle = np.ceil((low + high) / 2)
        variance = polygamma(1, middle + 1) + log_variance
        skew = polygamma(2, middle + 1) / variance * (score**2 - 1) / 6
        is_enough = digamma(middle + 1) + score * np.sqrt(variance) + skew >= log_rate
        low, high = np.where(is_enough, low, middle), np.where(is_enough, middle, high)
    return np.asarray(high, np.int64)
