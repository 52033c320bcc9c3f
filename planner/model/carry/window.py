"""The states worked on: a box around the probability, with room for it to move."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from planner.model.carry.moves import factors
from planner.model.centre import Centre, Distribution, Flags, Floats, Whole

FEWER_REDIALLING, MORE_REDIALLING, FEWER_CALLS, MORE_CALLS = range(4)
"""The sides of a box."""


@dataclass(frozen=True)
class Box:
    """The states from (first_level, first_calls) on."""

    first_level: int
    first_calls: int
    levels: int
    width: int

    @classmethod
    def around(cls, start: Distribution, room: Whole, centre: Centre, operators: int) -> "Box":
        """The window of `start` and `room[side]` more on each side, where the chain can go there."""
        low_level, high_level, low_calls, high_calls = edges(start).tolist()
        if centre.load * centre.redial_first + centre.hang_up_rate * centre.redial_abandoned > 0:
            high_level += int(room[MORE_REDIALLING])
        high_calls = int(max(high_calls, min(high_calls + room[MORE_CALLS], operators + centre.places)))
        low_level = max(low_level - int(room[FEWER_REDIALLING]), 0)
        low_calls = max(low_calls - int(room[FEWER_CALLS]), 0)
        return cls(low_level, low_calls, high_level - low_level + 1, high_calls - low_calls + 1)

    @property
    def cells(self) -> int:
        return self.levels * self.width

    def padded(self, border: int) -> "Box":
        return Box(
            self.first_level - border,
            self.first_calls - border,
            self.levels + 2 * border,
            self.width + 2 * border,
        )

    def filled(self, start: Distribution) -> Floats:
        chances = np.zeros((self.levels, self.width))
        level, calls = start.fewest_redialling - self.first_level, start.fewest_calls - self.first_calls
        levels, width = start.chances.shape
        chances[level : level + levels, calls : calls + width] = start.chances
        return chances

    def holding(self, chances: Floats) -> Distribution:
        return Distribution(chances, self.first_level, self.first_calls)

    def factors(self, centre: Centre, operators: int) -> tuple[Floats, Floats]:
        levels, calls = self.first_level + np.arange(self.levels), self.first_calls + np.arange(self.width)
        return factors(centre, operators, levels, calls)


def edges(distribution: Distribution) -> Whole:
    """The outermost j and n of a window, by side."""
    chances, level, calls = distribution
    return np.array([level, level + chances.shape[0] - 1, calls, calls + chances.shape[1] - 1])


def extents(distribution: Distribution) -> Whole:
    """The size of a window at right angles to each side."""
    return np.repeat(distribution.chances.shape, 2)


def within_reach(start: Distribution, box: Box, room: Whole) -> Flags:
    """The states of the box that lie within `room` of one that `start` holds.

    Many callers redial only while the centre is nearly full, so these may be a small part of the box.
    """
    held = box.filled(start) > 0
    ends = np.where(held.any(axis=1), [held.argmax(axis=1), held[:, ::-1].argmax(axis=1)], math.inf)
    levels = np.arange(box.levels)
    below = np.minimum.accumulate(ends, axis=1).take(levels + room[FEWER_REDIALLING], axis=1, mode="clip")
    above = np.minimum.accumulate(ends[:, ::-1], axis=1)[:, ::-1]
    first, last = np.maximum(below, above.take(levels - room[MORE_REDIALLING], axis=1, mode="clip"))
    calls = np.arange(box.width)
    kept: Flags = calls >= first[:, None] - room[FEWER_CALLS]
    kept &= calls[::-1] >= last[:, None] - room[MORE_CALLS]
    return kept


def trimmed(distribution: Distribution, allowance: float) -> tuple[Distribution, float]:
    """Drop the least likely states, which hold about `allowance` at most; scale to 1; also give the cut."""
    chances, level, calls = distribution
    likely = chances > allowance / (4 * sum(chances.shape))  # the tails fall off within a few states
    levels, columns = np.flatnonzero(likely.any(axis=1)), np.flatnonzero(likely.any(axis=0))
    kept = np.where(likely, chances, 0.0)[levels[0] : levels[-1] + 1, columns[0] : columns[-1] + 1]
    cut = float(chances.sum(where=~likely))
    return Distribution(kept / kept.sum(), level + int(levels[0]), calls + int(columns[0])), cut


def added(parts: Sequence[tuple[float, Distribution]]) -> Distribution:
    """The sum of windows, each with its weight."""
    sides = np.array([edges(each) for _, each in parts])
    (level, calls), (top_level, top_calls) = sides[:, ::2].min(axis=0), sides[:, 1::2].max(axis=0)
    box = Box(int(level), int(calls), top_level - level + 1, top_calls - calls + 1)
    return box.holding(np.sum([weight * box.filled(each) for weight, each in parts], axis=0))


def distance(first: Distribution, second: Distribution) -> float:
    return float(np.abs(added([(1, first), (-1, second)]).chances).sum())
