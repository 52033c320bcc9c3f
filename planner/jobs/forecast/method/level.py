"""Day totals, by a robust regression of their logarithms on the calendar, round a level that moves.

    log(calls) = calendar effects + level + swing + noise

The level is a random walk, and the swing a busy or quiet spell that fades (AR(1)); together a structural time
series model (Harvey, 1989). Their precision matrix is banded, so one Cholesky factor smooths both. Each
family of effects has a normal prior, whose variance is re-estimated by MacKay's (1992) rule.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy.linalg import cho_solve_banded, cholesky_banded
from scipy.ndimage import median_filter

from planner.jobs.forecast.method.days import Effects
from planner.model.centre import Flags, Floats, Whole

_SWING_KEPT = 0.7  # from one day to the next
_DRIFTS = (0.001, 0.005, 0.025, 0.12, 0.6)  # daily variances of the level to choose from, over a day's own
_SWINGS = (0.1, 0.4, 0.75)  # and shares of a day's variance that are swing
_FAR = 3  # standard deviations from the running median, beyond which a day loses weight
# The power by which it does so, in each round of reweighting. The first rounds are gentle (Huber's weights),
# so that a strong effect of the calendar is learnt before its days could be taken for freaks.
_ROUNDS = (1, 2, 4)
_STEP_WINDOW = 19  # days of a running median, which believes a step in the level after ten
_FEW_CALLS = 10  # below this a count is compared by its difference, since 0 has no logarithm
_LEAST_NOISE = 0.005**2
_MAD_TO_SD = 1.4826
_TUNING_DAYS = 365


class Variances(NamedTuple):
    """Of the logarithm of a day's rate."""

    day: float  # round the level
    drift: float  # of the level in a day, over `day`
    swing: float  # as a share of `day`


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
        logs = (
            _joined(families) @ self.effects + self.level + self.swing * _SWING_KEPT ** np.maximum(leads, 0)
        )
        return np.asarray(np.exp(logs + self.variances.day / 2))

    def special_variance(self, families: list[Effects]) -> Floats:
        """By day: what is not known of the effects of holidays and special days."""
        columns = _joined([each._replace(columns=each.columns * each.is_special) for each in families])
        return np.asarray(((columns @ self.covariance) * columns).sum(axis=1))


def fit_totals(calls: Floats, shares: Floats, families: list[Effects]) -> DayTotals:
    """`calls` were counted in these `shares` of each day; a share of 0 is a day that is not known."""
    known, columns = shares > 0, _joined(families)
    family = np.repeat(np.arange(len(families)), [each.columns.shape[1] for each in families])
    usual_priors = np.array([each.usual_size**2 for each in families])
    is_special = columns[:, np.array([each.is_special for each in families])[family]].any(axis=1)
    calls, shares = np.where(known, calls, 0), np.where(known, shares, 1)
    calendar, level, variances = _first_guess(calls / shares, known, _joined(families[:1]))
    priors, swing = usual_priors, np.zeros(len(calls))
    for round_, power in enumerate(_ROUNDS):
        means = np.exp(calendar + level) * shares
        misfit = np.log((calls + _FEW_CALLS) / (means + _FEW_CALLS)) * (1 + _FEW_CALLS / means)
        logs, chance = calendar + level + misfit, 1 / means  # Poisson noise
        medians = _running_median(logs - calendar, known)
        distance = _distances(logs - calendar - medians, known, variances.day, chance)
        weights: Floats = np.where(known, (_FAR / np.maximum(distance, _FAR)) ** power, 0.0)
        weights[known & is_special & (round_ == 0)] = 1
        # Where the median jumps by more than noise would make it, the level is free to follow.
        steps = np.maximum(np.diff(medians, prepend=medians[0]) ** 2 - variances.day - chance, 0)
        if round_:
            recent = (each[-_TUNING_DAYS:] for each in (logs - calendar, weights, chance, steps))
            variances = _likeliest(variances, *recent)
        smoother = _Smoother(variances, weights, chance, steps)
        unexplained = smoother.unexplained(columns)
        covariance = np.linalg.inv(columns.T @ unexplained + np.diag(1 / priors[family]))
        effects = covariance @ (unexplained.T @ logs)
        calendar = columns @ effects
        level, swing = smoother.level_and_swing(logs - calendar)
        learnt = np.bincount(family, 1 - np.diag(covariance) / priors[family], len(families))
        priors = (np.bincount(family, effects**2, len(families)) + usual_priors) / (learnt + 1)
        freedom = max(known.sum() - learnt.sum() - 1, 1)
        excess = (logs - calendar) @ smoother.unexplained((logs - calendar)[:, None])[:, 0] / freedom
        typical_chance = float(np.median(chance[known]))
        day = float(excess * (variances.day + typical_chance) - typical_chance)
        variances = variances._replace(day=max(day, variances.day / 4, _LEAST_NOISE))
    return DayTotals(effects, covariance, level[-1], swing[-1], variances, np.exp(calendar + level), weights)


def _joined(families: list[Effects]) -> Floats:
    return np.hstack([each.columns for each in families], dtype=np.float64)


def _first_guess(totals: Floats, known: Flags, weekdays: Floats) -> tuple[Floats, Floats, Variances]:
    """From medians. Half of a quiet queue's days may have no calls, so a part of the mean is added."""
    logs = np.log(totals + min(totals[known].mean() / 2, 1))
    days = (known & (column > 0) for column in weekdays.T)
    calendar = weekdays @ [np.median(logs[each if each.any() else known]) for each in days]
    level = _running_median(logs - calendar, known)
    spread = _MAD_TO_SD * np.median(np.abs(logs - calendar - level)[known])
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
    own = (_MAD_TO_SD * np.median(np.abs(deviations[known]))) ** 2 - np.median(chance[known])
    beyond_one_call = np.maximum(np.abs(deviations) - chance, 0)
    return np.asarray(beyond_one_call / np.sqrt(max(own, least) + chance))


def _likeliest(now: Variances, values: Floats, weights: Floats, chance: Floats, steps: Floats) -> Variances:
    """The drift is chosen first, and then the swing."""

    def deviance(variances: Variances) -> float:
        return _Smoother(variances, weights, chance, steps).deviance(values)

    now = min((now._replace(drift=each) for each in _DRIFTS), key=deviance)
    return min((now._replace(swing=each) for each in _SWINGS), key=deviance)


class _Smoother:
    """The level and the swing given the days. Its unknowns are each day's level and swing, in turn."""

    def __init__(self, variances: Variances, weights: Floats, chance: Floats, steps: Floats) -> None:
        day, drift, swing = variances
        self.precision = weights / (day * (1 - swing) + chance)
        self.of_drift = 1 / (day * drift + steps[1:])
        self.of_swing = 1 / (day * swing * (1 - _SWING_KEPT**2))
        bands = np.zeros((3, len(weights), 2))
        bands[0], bands[1, :, 0] = self.precision[:, None], self.precision
        bands[0, 0, 0] += 1e-6  # next to nothing is assumed of the first level
        bands[0, 1:, 0] += self.of_drift
        bands[0, :-1, 0] += self.of_drift
        bands[0, :, 1] += self.of_swing
        bands[0, 1:-1, 1] += self.of_swing * _SWING_KEPT**2
        bands[2, :-1, 0], bands[2, :-1, 1] = -self.of_drift, -self.of_swing * _SWING_KEPT
        self.factor = cholesky_banded(bands.reshape(3, -1), lower=True, check_finite=False)

    def level_and_swing(self, values: Floats) -> tuple[Floats, Floats]:
        pulls = np.repeat(values.T * self.precision, 2, axis=-1).T
        both = cho_solve_banded((self.factor, True), pulls, overwrite_b=True, check_finite=False)
        return both[0::2], both[1::2]

    def unexplained(self, columns: Floats) -> Floats:
        """The inverse of the days' covariance, times each column."""
        level, swing = self.level_and_swing(columns)
        return self.precision[:, None] * (columns - level - swing)

    def deviance(self, values: Floats) -> float:
        """Minus twice the log-likelihood, but for a constant."""
        prior = np.log(self.of_drift).sum() + len(values) * np.log(self.of_swing)
        noise = np.log(self.precision[self.precision > 0]).sum()
        misfit = values @ self.unexplained(values[:, None])[:, 0]
        return float(misfit + 2 * np.log(self.factor[0]).sum() - prior - noise)
