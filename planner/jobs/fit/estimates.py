"""Estimates with 95% intervals.

One caller's attempts resemble each other, so an interval is widened by the design effect of sampling
whole callers (Kish, Survey Sampling, 1965). It is never narrowed by it.
"""

import math
from dataclasses import dataclass

import numpy as np
from scipy import optimize, special

from planner.model.centre import Flags, Floats
from planner.reading.logs.attempts import Codes

_TAIL = 0.025


@dataclass(frozen=True)
class Estimate:
    """A figure and its 95% interval; NaN where the log cannot show them."""

    value: float = math.nan
    low: float = math.nan
    high: float = math.nan
    observations: int = 0

    @property
    def exists(self) -> bool:
        return not math.isnan(self.value)


def chance(happened: Flags, caller: Codes) -> Estimate:
    """A share, with Wilson's score interval."""
    if not len(happened):
        return Estimate()
    share = float(happened.mean())
    residuals = happened.astype(np.float64) - share
    slack = special.ndtri(_TAIL) ** 2 * _design_effect(residuals, caller) / len(happened)
    centre = (share + slack / 2) / (1 + slack)
    reach = math.sqrt(slack * share * (1 - share) + slack**2 / 4) / (1 + slack)
    low, high = np.clip([centre - reach, centre + reach], [0, share], [share, 1]).tolist()
    return Estimate(share, low, high, len(happened))


def mean_time(times: Floats, caller: Codes | None = None) -> Estimate:
    """A mean, with Student's interval on its logarithm, since durations are skewed."""
    count = len(times)
    if not count or (mean := float(times.mean())) <= 0:
        return Estimate()
    if count == 1:
        return Estimate(mean, observations=1)
    variance = times.var(ddof=1) / count * (1 if caller is None else _design_effect(times - mean, caller))
    factor = math.exp(min(special.stdtrit(count - 1, 1 - _TAIL) * math.sqrt(variance) / mean, 50))
    return Estimate(mean, mean / factor, mean * factor, count)


def time_per_event(exposure: float, events: int) -> Estimate:
    """The mean of a censored exponential time, with Garwood's interval on the count of events."""
    if not events or exposure <= 0:
        return Estimate()
    most, fewest = special.gammaincinv([events + 1, events], [1 - _TAIL, _TAIL]).tolist()
    return Estimate(exposure / events, exposure / most, exposure / fewest, events)


def uncut_mean(mean: float, cut: float) -> float:
    """The mean of the exponential whose values under `cut` average `mean`; infinite if there is none."""
    if mean >= 0.499 * cut:
        return math.inf
    if mean < cut / 50:
        return mean
    rate = optimize.brentq(lambda rate: 1 / rate - 1 / math.expm1(rate) - mean / cut, 1e-3, 100)
    return cut / float(rate)


def _design_effect(residuals: Floats, caller: Codes) -> float:
    independent = float(np.square(residuals).sum())
    by_caller = np.bincount(np.unique(caller, return_inverse=True)[1], residuals)
    return max(1.0, float(np.square(by_caller).sum()) / independent) if independent else 1.0
