"""Intervals as the searches take them: arrays with a row each, in the model's units."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from planner.model import centre as c
from planner.model.centre import Floats, Whole
from planner.model.measures import measures_of
from planner.model.steady import solve

MAX_LOSS, MAX_OCCUPANCY, MAX_WAIT, ANSWER_SHARE = range(4)
"""Columns of `Cases.targets`. There is an ANSWER_SHARE + k for each threshold k."""


@dataclass(frozen=True)
class Cases:
    """Each interval's centre and targets."""

    centres: Floats
    tolerance: Floats
    thresholds: Floats  # [row, k]: waiting times for which a service level is wanted
    basis: Floats  # of the service level
    targets: Floats  # NaN where there is none
    min_operators: Whole
    max_redirect: Floats
    path_losses: Floats  # loss_before and loss_after, kept apart to name the cause of a floor

    def __len__(self) -> int:
        return len(self.centres)

    def __getitem__(self, rows: slice | NDArray[Any]) -> "Cases":
        return Cases(*[array[rows] for array in vars(self).values()])

    @property
    def load(self) -> Floats:
        return self.centres[:, c.LOAD]

    @property
    def has_queue(self) -> NDArray[np.bool_]:
        return self.centres[:, c.PLACES] > 0

    @property
    def has_redials(self) -> NDArray[np.bool_]:
        """Whether any caller can come to redial."""
        centres = self.centres
        can_be_refused = (centres[:, c.PLACES] < np.inf) | (centres[:, c.LOSS_FIRST] > 0)
        can_hang_up = self.has_queue & (centres[:, c.HANG_UP_RATE] > 0)
        redials: NDArray[np.bool_] = can_be_refused & (centres[:, c.REDIAL_FIRST] > 0)
        return redials | (can_hang_up & (centres[:, c.REDIAL_ABANDONED] > 0))

    def with_load(self, load: float | Floats) -> "Cases":
        centres = self.centres.copy()
        centres[:, c.LOAD] = load
        return replace(self, centres=centres)

    def with_tolerance(self, tolerance: float | Floats) -> "Cases":
        """The same, at least this accurate."""
        return replace(self, tolerance=np.minimum(self.tolerance, tolerance))

    def with_redials_moved(self, change: float) -> "Cases":
        """Every redial chance changed by this much, as far as 0 or 1."""
        centres = self.centres.copy()
        chances = [c.REDIAL_FIRST, c.REDIAL_AGAIN, c.REDIAL_ABANDONED]
        centres[:, chances] = np.clip((centres[:, chances] + change).round(14), 0, 1)
        return replace(self, centres=centres)

    def steady(self, operators: Whole) -> Floats:
        """The flows of each interval taken alone."""
        return solve(self.centres, operators, self.tolerance, self.thresholds)

    def measures(self, flows: Floats, operators: Whole) -> Floats:
        return measures_of(flows, operators, self.basis)
