"""The states worked on: a box around the probability, with room for it to move."""

from dataclasses import dataclass

import numpy as np

from planner.model.carry.moves import factors
from planner.model.centre import Centre, Distribution, Floats, Whole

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
        return factors(centre, operators, self.first_level, self.levels, self.first_calls, self.width)


def edges(distribution: Distribution) -> Whole:
    """The outermost j and n of a window, by side."""
    chances, level, calls = distribution
    return np.array([level, level + chances.shape[0] - 1, calls, calls + chances.shape[1] - 1])


def extents(distribution: Distribution) -> Whole:
    """The size of a window at right angles to each side."""
    return np.repeat(distribution.chances.shape, 2)


def trimmed(distribution: Distribution, allowance: float) -> tuple[Distribution, float]:
    """Cut off outer rows and columns that hold at most `allowance`; scale to 1; also give the cut."""
    chances, level, calls = distribution
    by_level, by_calls = chances.sum(axis=1), chances.sum(axis=0)
    levels, columns = _middle(by_level, allowance / 4), _middle(by_calls, allowance / 4)
    kept = chances[levels, columns]
    total = kept.sum()
    return Distribution(kept / total, level + levels.start, calls + columns.start), abs(
        by_level.sum() - total
    )


def _middle(chances: Floats, tail: float) -> slice:
    first = chances.cumsum().searchsorted(tail, "right")
    return slice(int(first), len(chances) - int(chances[::-1].cumsum().searchsorted(tail, "right")))
