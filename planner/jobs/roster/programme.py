"""An integer programme with several goals, as plain arrays of whole numbers."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from enum import IntEnum

import numpy as np
from scipy import sparse

from planner.model.centre import Floats, Whole

UNBOUNDED = 10**15
_FINEST = 100_000  # prices keep five digits, so that sums of them stay far within 64 bits


class Goal(IntEnum):
    """What a roster has least of. Each goal counts before all of those below it."""

    OVER_MAX_COUNT = 0  # must come to 0; it is the one rule that ties people together
    EMPTY_DESKS = 1  # time with nobody there, where the calls are known
    SHORTFALL = 2  # hours uncovered, or callers failed
    PEOPLE = 3
    WISHES = 4  # the weight of those not granted
    COST = 5
    EMPTY_DESKS_AT_EQUAL_COST = 6  # the same time, where the calls are not known
    UNEVENNESS = 7


TALLY, FROM, WIDTH, GOAL, PRICE = range(5)
"""Columns of `Programme.steps`: each unit by which a tally exceeds FROM, up to WIDTH units, costs PRICE."""


@dataclass(frozen=True, eq=False)
class Programme:
    """Find lower <= x <= upper with low <= rules @ x <= high.

    A goal's score is its row of prices @ x, plus its penalties on tallies @ x. A tally's penalty is convex:
    its steps are listed together, each beginning where the last ends and costing no less.
    """

    lower: Whole
    upper: Whole
    rules: sparse.csr_array
    low: Whole
    high: Whole
    prices: Whole  # [goal, variable]
    tallies: sparse.csr_array
    steps: Whole

    def score(self, x: Whole) -> Whole:
        score: Whole = self.prices @ x
        np.add.at(score, self.steps[:, GOAL], self.filled(self.tallies @ x) * self.steps[:, PRICE])
        return score

    def filled(self, tallies: Whole) -> Whole:
        """The units of each step that these values of the tallies reach."""
        beyond: Whole = tallies[self.steps[:, TALLY]] - self.steps[:, FROM]
        return beyond.clip(0, self.steps[:, WIDTH])

    def within(self, lower: Whole, upper: Whole) -> "Programme":
        return replace(self, lower=lower, upper=upper)

    def with_rules(self, rules: sparse.csr_array, low: Whole, high: Whole) -> "Programme":
        joined = sparse.vstack([self.rules, rules], format="csr")
        return replace(self, rules=joined, low=np.r_[self.low, low], high=np.r_[self.high, high])


def side_by_side(parts: Sequence[Programme]) -> Programme:
    """One programme with the variables of all the parts, in their order."""
    steps = np.concatenate([part.steps for part in parts])
    firsts = np.cumsum([0, *(part.tallies.shape[0] for part in parts[:-1])])
    steps[:, TALLY] += np.repeat(firsts, [len(part.steps) for part in parts])
    return Programme(
        np.concatenate([part.lower for part in parts]),
        np.concatenate([part.upper for part in parts]),
        sparse.block_diag([part.rules for part in parts], format="csr", dtype=np.int64),
        np.concatenate([part.low for part in parts]),
        np.concatenate([part.high for part in parts]),
        np.hstack([part.prices for part in parts]),
        sparse.block_diag([part.tallies for part in parts], format="csr", dtype=np.int64),
        steps,
    )


def steps_of(*columns: Whole | int) -> Whole:
    """Steps, from their five columns."""
    return np.stack(np.broadcast_arrays(*columns), axis=-1).reshape(-1, 5).astype(np.int64)


def price_unit(amounts: Floats) -> float:
    """The largest unit of which all the amounts are whole multiples; failing that, a fine one."""
    largest = float(np.max(amounts, initial=0))
    if not largest:
        return 1.0
    unit = 10.0 ** np.floor(np.log10(largest / _FINEST))
    return float(unit * np.gcd.reduce(np.round(amounts / unit).astype(np.int64), axis=None))


def in_units(amounts: Floats, unit: float) -> Whole:
    """Rounded, but never to nothing."""
    return np.maximum(np.round(amounts / unit), amounts > 0).astype(np.int64)
