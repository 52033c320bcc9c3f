"""Day totals, by a robust regression of their logarithms on the calendar, round a level that moves.

    log(calls) = calendar effects + level + swing + noise

The fit is iteratively reweighted least squares, with a fixed number of rounds. A day loses weight by its
distance from the running median.
"""

from dataclasses import dataclass

import numpy as np
from scipy.ndimage import maximum_filter1d, median_filter

from planner.jobs.forecast.method.days import Effects
from planner.jobs.forecast.method.pattern import MAD_TO_SD
from planner.jobs.forecast.method.priors import Priors
from planner.jobs.forecast.method.smoother import SWING_KEPT, Smoother, Variances
from planner.model.centre import Flags, Floats, Whole

_DRIFTS = (0.001, 0.005, 0.025, 0.12, 0.6)  # daily variances of the level to choose from, over a day's own
_SWINGS = (0.1, 0.4, 0.75)  # and shares of a day's variance that are swing
_FAR = 3  # standard deviations from the running median, beyond which a day loses weight
# The power by which it does so, in each round of reweighting. The first rounds are gentle (Huber's weights),
# so that a strong effect of the calendar is learnt before its days could be taken for freaks.
_ROUNDS = (1, 2, 4)
_STEP_WINDOW = 19  # days of a running median, which believes a step in the level after ten
_FEW_CALLS = 10  # below this a count is compared by its difference, since 0 has no logarithm
_LEAST_NOISE = 0.005**2
_TUNING_DAYS = 365


@dataclass(frozen=True)
class DayTotals:
    """The fitted regression."""

    effects: Floats
    covariance: Floats  # of the effects
    level: float  # on the last day
    swing: float
    variances: Variances
    usual: Floats  # by day of the history: the total that the calendar and the level explain
    weights: Floats  # by day: 1, or less for a freak; 0 for a day that is not known

    def expected(self, families: list[Effects], leads: Whole) -> Floats:
        logs = _joined(families) @ self.effects + self.level + self.swing * SWING_KEPT ** np.maximum(leads, 0)
        return np.asarray(np.exp(logs + self.variances.day / 2))

    def special_variance(self, families: list[Effects]) -> Floats:
        """By day: what is not known of the effects of holidays and special days."""
        columns = _joined([each._replace(columns=each.columns * each.is_special) for each in families])
        return np.asarray(((columns @ self.covariance) * columns).sum(axis=1))


def fit_totals(calls: Floats, shares: Floats, families: list[Effects], has_season: bool) -> DayTotals:
    """`calls` were counted in these `shares` of each day; a share of 0 is a day that is not known."""
    known, columns = shares > 0, _joined(families)
    calls, shares = np.where(known, calls, 0), np.where(known, shares, 1)
    calendar, level, variances = _first_guess(calls / shares, known, _joined(families[:1]))
    priors = Priors(families)
    for round_, power in enumerate(_ROUNDS):
        means = np.exp(calendar + level) * shares
        misfit = np.log((calls + _FEW_CALLS) / (means + _FEW_CALLS)) * (1 + _FEW_CALLS / means)
        logs, chance = calendar + level + misfit, 1 / means  # Poisson noise
        medians = _running_median(level + misfit, known)
        deviations = level + misfit - medians
        distances = _distances(deviations, known, variances.day, chance)
        weights: Floats = np.where(known, (_FAR / np.maximum(np.abs(distances), _FAR)) ** power, 0.0)
        steps = _steps(medians, variances.day + chance, has_season)
        if round_ == 0:
            priors.free_plain_effects(columns[known], deviations[known], distances[known])
            weights[known & columns[:, priors.may_be_large].any(axis=1)] = 1
        else:
            recent = (each[-_TUNING_DAYS:] for each in (level + misfit, weights, chance, steps))
            variances = _likeliest(variances, *recent)
        smoother = Smoother(variances, weights, chance, steps)
        unexplained = smoother.unexplained(columns)
        covariance = np.asarray(
            np.linalg.inv(columns.T @ unexplained + np.diag(1 / priors.variances)), np.float64
        )
        effects = covariance @ (unexplained.T @ logs)
        calendar = columns @ effects
        level, swing = smoother.level_and_swing(logs - calendar)
        freedom = known.sum() - 1 - priors.learn(effects, covariance)
        variances = _rescaled(variances, smoother.misfit(logs - calendar) / max(freedom, 1), chance[known])
    return DayTotals(effects, covariance, level[-1], swing[-1], variances, np.exp(calendar + level), weights)


def _joined(families: list[Effects]) -> Floats:
    return np.hstack([each.columns for each in families], dtype=np.float64)


def _first_guess(totals: Floats, known: Flags, weekdays: Floats) -> tuple[Floats, Floats, Variances]:
    """From medians. Half of a quiet queue's days may have no calls, so a part of the mean is added."""
    logs = np.log(totals + min(totals[known].mean() / 2, 1))
    days = (known & (column > 0) for column in weekdays.T)
    calendar = weekdays @ [np.median(logs[each if each.any() else known]) for each in days]
    level = _running_median(logs - calendar, known)
    spread = MAD_TO_SD * np.median(np.abs(logs - calendar - level)[known])
    day = max(spread**2 - np.median(np.exp(-calendar - level)[known]), spread**2 / 10, _LEAST_NOISE)
    return calendar, level, Variances(day, _DRIFTS[1], _SWINGS[1])


def _running_median(values: Floats, known: Flags) -> Floats:
    """Of the known days. It keeps its value through gaps, and within half a window of the ends."""
    own, half = values[known], _STEP_WINDOW // 2
    if len(own) < _STEP_WINDOW:
        return np.full(len(values), np.median(own))
    return np.asarray(
        median_filter(own, _STEP_WINDOW)[np.clip(known.cumsum() - 1, half, len(own) - half - 1)]
    )


def _distances(deviations: Floats, known: Flags, least: float, chance: Floats) -> Floats:
    """In standard deviations, of which the variance is `chance` and at least `least` more."""
    own = (MAD_TO_SD * np.median(np.abs(deviations[known]))) ** 2 - np.median(chance[known])
    beyond_one_call = deviations - np.clip(deviations, -chance, chance)
    return np.asarray(beyond_one_call / np.sqrt(max(own, least) + chance))


def _steps(medians: Floats, noise: Floats, has_season: bool) -> Floats:
    """By day: the variance that frees the level to follow a jump of the median, unless it comes each year."""
    jumps = np.diff(medians, prepend=medians[0])
    sizes = np.maximum(jumps**2 - noise, 0)
    for way in (jumps > 0, jumps < 0) if has_season else ():
        near = np.pad(maximum_filter1d(sizes * way, _STEP_WINDOW), 365)
        sizes[way & (np.maximum(near[:-730], near[730:]) > sizes / 4)] = 0
    return np.asarray(sizes)


def _rescaled(variances: Variances, excess: float, chance: Floats) -> Variances:
    """The days scatter `excess` times as much as was assumed, Poisson noise included."""
    usual = float(np.median(chance))
    day = excess * (variances.day + usual) - usual
    return variances._replace(day=max(day, variances.day / 4, _LEAST_NOISE))


def _likeliest(now: Variances, values: Floats, weights: Floats, chance: Floats, steps: Floats) -> Variances:
    """The drift is chosen first, and then the swing."""

    def deviance(variances: Variances) -> float:
        return Smoother(variances, weights, chance, steps).deviance(values)

    now = min((now._replace(drift=each) for each in _DRIFTS), key=deviance)
    return min((now._replace(swing=each) for each in _SWINGS), key=deviance)
