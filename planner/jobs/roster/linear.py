"""A programme as a solver takes it: one objective, linear rules, and only the variables that are free."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import sparse

from planner.jobs.roster.programme import FROM, GOAL, PRICE, TALLY, UNBOUNDED, Goal, Programme
from planner.jobs.shifts.candidates import membership
from planner.model.centre import Flags, Whole

_OUTWEIGHS = 30  # the least step of one goal counts as this many of the next goal's largest
_LARGEST_PRICE = 1e9  # a later goal that would take the prices past this is left out of a blend


@dataclass(frozen=True)
class Solved:
    """What one solve came to."""

    x: Whole | None
    is_proven: bool  # that `x` is the best, or that there is none
    bound: int  # if there was one goal, nothing scores less in it
    effort: float = 0.0  # by CP-SAT's count


@dataclass(frozen=True, eq=False)
class Linear:
    """Minimise objective @ x + offset, with lower <= x <= upper and low <= rules @ x <= high."""

    objective: Whole
    offset: int
    lower: Whole
    upper: Whole
    rules: sparse.csr_array
    low: Whole
    high: Whole
    start: Whole | None  # an answer to begin from
    is_impossible: bool  # the fixed variables alone break a rule
    fixed: Whole  # the programme's own variables, with 0 for those that are free
    is_free: Flags

    def with_fixed(self, x: Any) -> Any:
        """The programme's variables, from the solver's."""
        whole = self.fixed.astype(x.dtype if len(x) else np.int64)
        whole[self.is_free] = x[: self.is_free.sum()]
        return whole


def linear(
    programme: Programme,
    goals: Sequence[Goal],
    at_most: Mapping[Goal, int] | None = None,
    start: Whole | None = None,
) -> Linear:
    """The first goal, blended with the others, among the answers that score `at_most` so much."""
    at_most, own = at_most or {}, len(programme.lower)
    full, x = _with_steps_as_variables(programme, [*goals, *at_most], start)
    limits = np.array(list(at_most.values()), np.int64)
    full = full.with_rules(sparse.csr_array(full.prices[list(at_most)]), 0 * limits - UNBOUNDED, limits)
    is_free = full.lower < full.upper
    free, fixed = np.flatnonzero(is_free), np.where(is_free, 0, full.lower)
    rules, used = full.rules[:, free], full.rules @ fixed
    low, high, is_open = full.low - used, full.high - used, np.diff(rules.indptr) > 0
    return Linear(
        _blend(full.prices[list(goals)][:, free]),
        int(full.prices[goals[0]] @ fixed) if goals else 0,
        full.lower[free],
        full.upper[free],
        rules[is_open],
        low[is_open],
        high[is_open],
        None if x is None else x[free],
        bool((full.lower > full.upper).any() or (~is_open & ((low > 0) | (high < 0))).any()),
        fixed[:own],
        is_free[:own],
    )


def _with_steps_as_variables(
    programme: Programme, goals: Sequence[Goal], start: Whole | None
) -> tuple[Programme, Whole | None]:
    """The same, with a variable for the filled units of each step of these goals; and `start` for it."""
    wanted = np.isin(programme.steps[:, GOAL], goals)
    steps, tallies = programme.steps[wanted], programme.tallies
    rising, falling = tallies.maximum(0), tallies.minimum(0)
    least = programme.filled(rising @ programme.lower + falling @ programme.upper)[wanted]
    most = programme.filled(rising @ programme.upper + falling @ programme.lower)[wanted]
    used, firsts, tally = np.unique(steps[:, TALLY], return_index=True, return_inverse=True)
    prices = np.zeros((len(Goal), len(steps)), np.int64)
    prices[steps[:, GOAL], np.arange(len(steps))] = steps[:, PRICE]
    rules = [[programme.rules, None], [tallies[used], -membership(tally, len(used))]]
    full = Programme(
        np.r_[programme.lower, least],
        np.r_[programme.upper, most],
        sparse.block_array(rules, format="csr", dtype=np.int64),
        np.r_[programme.low, np.full(len(used), -UNBOUNDED)],
        np.r_[programme.high, steps[firsts, FROM]],
        np.hstack([programme.prices, prices]),
        tallies[:0],
        steps[:0],
    )
    return full, None if start is None else np.r_[start, programme.filled(tallies @ start)[wanted]]


def _blend(prices: Whole) -> Whole:
    """One price for each variable, from a row for each goal. Later goals tell equal answers apart."""
    blend = np.zeros(prices.shape[1], np.int64)
    for row in prices[prices.any(axis=1)]:
        sizes = abs(blend[blend != 0])
        weight = math.ceil(_OUTWEIGHS * abs(row).max() / sizes.min()) if len(sizes) else 1
        if weight * int(sizes.max(initial=0)) > _LARGEST_PRICE:
            break
        blend = weight * blend + row
    return blend
