"""How large the effects of the calendar are believed to be, so that weak evidence moves them little."""

import numpy as np

from planner.jobs.forecast.method.days import Effects
from planner.model.centre import Flags, Floats

_FEWEST_DAYS = 3  # for a median that one freak day cannot move
_PLAIN = 5  # standard errors; chance does not reach this in any of a hundred columns


class Priors:
    """A normal prior for each column. Those of a family share a variance, which the history corrects."""

    def __init__(self, families: list[Effects]) -> None:
        self._family = np.repeat(np.arange(len(families)), [each.columns.shape[1] for each in families])
        self._usual = np.array([each.usual_size**2 for each in families])
        self._is_special = np.array([each.is_special for each in families])[self._family]
        self._shared, self._own = self._usual, np.zeros(len(self._family))

    @property
    def variances(self) -> Floats:
        return np.asarray(self._shared[self._family] + self._own)

    @property
    def may_be_large(self) -> Flags:
        """By column: its days are not to be taken for freaks before the effect is fitted."""
        return np.asarray(self._is_special | (self._own > 0))

    def free_plain_effects(self, columns: Floats, deviations: Floats, distances: Floats) -> None:
        """Give a variance of its own to an effect that most of its days show plainly, like a billing day."""
        days = (columns == 1).sum(axis=0)
        for column in np.flatnonzero((days >= _FEWEST_DAYS) & (days == (columns != 0).sum(axis=0))):
            own = columns[:, column] == 1
            if abs(np.median(distances[own])) * np.sqrt(days[column]) > _PLAIN:
                self._own[column] = np.median(deviations[own]) ** 2

    def learn(self, effects: Floats, covariance: Floats) -> float:
        """MacKay's update, with the usual size as one more effect. Gives the degrees of freedom in use."""
        freedom = 1 - np.diag(covariance) / self.variances
        squares, counted = (
            np.bincount(self._family, each * (self._own == 0), len(self._usual))
            for each in (effects**2, freedom)
        )
        self._shared = (squares + self._usual) / (counted + 1)
        return float(freedom.sum())
