"""A rate by weekday and time of day: the shape of the day, or the handle time.

The pattern of all days is found first, then how working days and weekends differ from it, then how each
weekday does. Each difference is smoothed as much as its noise calls for, so that a quiet queue gets one
smooth curve, and a busy one the peak at ten on Mondays.
"""

from functools import cache

import numpy as np

from planner.jobs.forecast.method.counts import by_weekday, ratio
from planner.model.centre import Floats, Whole

_WIDTHS = (24, 4, 2, 1, 0.5, 0.25, 0.125, 1e-3)  # hours, of the smoothings to choose from
_FAR = 3  # standard deviations, at which one interval's figure is cut off
MAD_TO_SD = 1.4826


def weekly_pattern(amounts: Floats, bases: Floats, weights: Floats, weekdays: Whole, sunday: int) -> Floats:
    """Amounts for each unit of base, by weekday and slot. A cell with no base is not known.

    `weights` say how much each day counts.
    """
    amounts, weights = np.where(bases > 0, amounts, 0), weights[:, None]
    first = _pattern(_without_highest(amounts, bases), bases, weights, weekdays, sunday)
    expected = first[weekdays] * bases
    # Noise grows with the root of an amount, and the rest of the scatter with the amount itself.
    misfit = np.abs(np.sqrt(amounts) - np.sqrt(expected))
    is_telling = (expected > 0) & (weights > weights.max() / 10)
    if not is_telling.any():
        return first
    spread = MAD_TO_SD * np.median(misfit[is_telling])
    size = np.maximum(expected / expected[is_telling].mean(), 1)
    reach = _FAR * np.maximum(spread * np.sqrt(size), 0.5)  # the root of a Poisson count has a spread of 0.5
    cut = np.clip(amounts, np.maximum(np.sqrt(expected) - reach, 0) ** 2, (np.sqrt(expected) + reach) ** 2)
    return _pattern(np.where(bases > 0, cut, 0), bases, weights, weekdays, sunday)


def _without_highest(amounts: Floats, bases: Floats) -> Floats:
    """With the highest twentieth of each slot's rates lowered to the next, for a first look."""
    rates, known = ratio(amounts, bases), (bases > 0).sum(axis=0)
    highest = np.sort(rates, axis=0)[-1 - (known + 15) // 20, np.arange(len(known))]
    return np.asarray(np.minimum(rates, np.where(highest > 0, highest, np.inf)) * bases)


def _pattern(amounts: Floats, bases: Floats, weights: Floats, weekdays: Whole, sunday: int) -> Floats:
    sums, exposure, squares = (
        by_weekday(each, weekdays) for each in (amounts * weights, bases * weights, bases * weights**2)
    )
    expected = ratio(sums, exposure)[weekdays] * bases
    freedom = (weights * (expected > 0) * (1 - ratio(bases * weights, exposure[weekdays]))).sum()
    scatter = (weights * ratio((amounts - expected) ** 2, expected)).sum()
    noise = squares * (scatter / freedom if freedom > 1 else 1)  # the variance of `sums`, over the rate
    pattern = np.full(sums.shape, ratio(sums.sum(), exposure.sum()))
    is_weekend = (sunday - np.arange(7)) % 7 < 2
    for alike in (np.ones(7, bool), is_weekend, ~is_weekend, *np.eye(7, dtype=bool)):
        seen, usual, variance = (
            each[alike].sum(axis=0) for each in (sums, exposure * pattern, noise * pattern)
        )
        pattern[alike] *= _smoothed_ratio(seen, usual, variance)
    return pattern


def _smoothed_ratio(seen: Floats, usual: Floats, variance: Floats) -> Floats:
    """By slot. The smoothings are mixed by their estimated risks (Mallows' Cp; Leung and Barron, 2006)."""
    kernels = _kernels(len(seen))
    around = kernels @ usual
    ratios = np.vstack([np.ones(len(seen)), ratio(kernels @ seen, around, 1.0)])
    freedom = np.append(0, ratio(usual, around).sum(axis=1))
    risks = ratio((seen - ratios * usual) ** 2, variance + 1e-12 * usual**2).sum(axis=1) + 2 * freedom
    shares = np.exp((risks.min() - risks) / 4)
    return np.asarray(shares @ ratios / shares.sum())


@cache
def _kernels(slots: int) -> Floats:
    hours = np.arange(slots) * 24 / slots
    apart = np.abs((hours[:, None] - hours + 12) % 24 - 12)
    kernels = np.exp(-0.5 * (apart / np.array(_WIDTHS)[:, None, None]) ** 2)
    return np.where(kernels > 1e-9, kernels, 0)
