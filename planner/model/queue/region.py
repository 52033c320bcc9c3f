"""What is to be solved, the states that a solver keeps, and what it finds out about them."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from planner.model.centre import Centre, Floats, Whole

LOW_J, HIGH_J, LOW_N, HIGH_N = SIDES = range(4)  # of a region
MOST_NUMBERS = 80_000_000  # that one solve may store: 640 MB
FOR_LEAKS = 0.6  # their part of the tolerance; the rest is for the terms that a projection leaves out


@dataclass(frozen=True)
class QueueProblem:
    """One centre, and what is asked of it."""

    centre: Centre
    operators: int
    thresholds: Floats
    tolerance: float
    mean_redialling: float  # the mean of j under Poisson redials
    pointwise: bool  # whether each state's chance is wanted: the flows need far fewer terms of a projection

    def leak_share(self, sensitivity: float) -> float:
        """The leaks allowed, as a share of the losses, if each puts the losses off by `sensitivity`."""
        return FOR_LEAKS * self.tolerance / sensitivity


@dataclass(frozen=True)
class Region:
    """A rectangle of states (j, n), borders included."""

    fewest_redialling: int
    most_redialling: int
    fewest_calls: int
    most_calls: int

    @property
    def shape(self) -> tuple[int, int]:
        return self.most_redialling - self.fewest_redialling + 1, self.most_calls - self.fewest_calls + 1

    @property
    def redialling(self) -> Whole:
        return np.arange(self.fewest_redialling, self.most_redialling + 1, dtype=np.int64)

    @property
    def calls(self) -> Whole:
        return np.arange(self.fewest_calls, self.most_calls + 1, dtype=np.int64)


@dataclass(frozen=True)
class RegionSolution:
    """The steady state of the chain when it is kept within a region."""

    flows: Floats  # one row, without its error
    leaks: Floats  # for each of the SIDES, the flow of the moves that it held back
    chances: Callable[[], Floats]  # P(j, n) on the rectangle, made only when asked for
    method_error: float = 0.0  # by how much the method itself may have put the loss ratio off
