"""A level that is a random walk, and a swing, which is a busy or quiet spell that fades (AR(1)).

This is a structural time series model. Its precision matrix is banded, so one Cholesky factor smooths both.
"""

from typing import NamedTuple

import numpy as np
from scipy.linalg import cho_solve_banded, cholesky_banded

from planner.model.centre import Floats

SWING_KEPT = 0.7  # from one day to the next


class Variances(NamedTuple):
    """Of the logarithm of a day's rate."""

    day: float  # round the level
    drift: float  # of the level in a day, over `day`
    swing: float  # as a share of `day`


class Smoother:
    """The level and the swing given the days. Its unknowns are each day's level and swing, in turn."""

    def __init__(self, variances: Variances, weights: Floats, chance: Floats, steps: Floats) -> None:
        day, drift, swing = variances
        self.precision = weights / (day * (1 - swing) + chance)
        self.of_drift = 1 / (day * drift + steps[1:])
        self.of_swing = 1 / (day * swing * (1 - SWING_KEPT**2))
        bands = np.zeros((3, len(weights), 2))
        bands[0], bands[1, :, 0] = self.precision[:, None], self.precision
        bands[0, 0, 0] += 1e-6  # next to nothing is assumed of the first level
        bands[0, 1:, 0] += self.of_drift
        bands[0, :-1, 0] += self.of_drift
        bands[0, :, 1] += self.of_swing
        bands[0, 1:-1, 1] += self.of_swing * SWING_KEPT**2
        bands[2, :-1, 0], bands[2, :-1, 1] = -self.of_drift, -self.of_swing * SWING_KEPT
        self.factor = cholesky_banded(bands.reshape(3, -1), lower=True, check_finite=False)

    def level_and_swing(self, values: Floats) -> tuple[Floats, Floats]:
        pulls = np.repeat(values.T * self.precision, 2, axis=-1).T
        both = cho_solve_banded((self.factor, True), pulls, overwrite_b=True, check_finite=False)
        return both[0::2], both[1::2]

    def unexplained(self, columns: Floats) -> Floats:
        """The inverse of the days' covariance, times each column."""
        level, swing = self.level_and_swing(columns)
        return self.precision[:, None] * (columns - level - swing)

    def misfit(self, values: Floats) -> float:
        """The sum of squares, which is about 1 a day if the variances are right."""
        return float(values @ self.unexplained(values[:, None])[:, 0])

    def deviance(self, values: Floats) -> float:
        """Minus twice the log-likelihood, but for a constant."""
        prior = np.log(self.of_drift).sum() + len(values) * np.log(self.of_swing)
        noise = np.log(self.precision[self.precision > 0]).sum()
        return float(self.misfit(values) + 2 * np.log(self.factor[0]).sum() - prior - noise)
