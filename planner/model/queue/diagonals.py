"""The states of a region in order of j + n, and the moves between them.

No move changes j + n by more than one, so in this order the generator is a band no wider than a diagonal:
the shorter side of the region, and less where a staircase cuts a corner off.
"""

from dataclasses import dataclass

import numpy as np

from planner.model.centre import (
    GIVE_UP_RATE,
    HANG_UP_RATE,
    LOAD,
    LOSS_FIRST,
    LOSS_REPEAT,
    PLACES,
    REDIAL_ABANDONED,
    REDIAL_AGAIN,
    REDIAL_FIRST,
    REDIAL_RATE,
    Floats,
    Whole,
)
from planner.model.compiled import kernel
from planner.model.queue.region import Region

STEPS = ((0, 1), (1, 0), (-1, 1), (-1, 0), (0, -1), (1, -1))  # of (j, n)


@dataclass(frozen=True)
class Diagonals:
    """Diagonal d holds the states with j + n = first_total + d, by rising j."""

    first_total: int
    lowest: Whole  # the j of each diagonal's first state
    starts: Whole  # that state's number; one more entry holds the number of states
    band: int  # no move changes a state's number by more
    stored: int  # about how many numbers an elimination keeps
    work: float  # its multiplications


def lay_out(region: Region, staircase: Whole) -> Diagonals:
    """`staircase` holds the fewest calls for each j of the region, and never falls."""
    first_totals = staircase + np.arange(region.fewest_redialling, region.most_redialling + 1)
    totals = np.arange(first_totals[0], region.most_redialling + region.most_calls + 1)
    lowest = np.maximum(totals - region.most_calls, region.fewest_redialling)
    widths = first_totals.searchsorted(totals, "right") + region.fewest_redialling - lowest
    starts = np.concatenate(([0], widths.cumsum()))
    bands = widths + 6.0
    stored, work = int(widths @ (bands + 2)), float(widths @ bands**2)
    return Diagonals(int(totals[0]), lowest, starts, int(widths.max()) + 2, stored, work)


@kernel
def number(lowest: Whole, starts: Whole, diagonal: int, j: int) -> int:
    """A state's number, or -1 if it is outside the region."""
    if diagonal < 0 or diagonal >= len(lowest) or j < lowest[diagonal]:
        return -1
    state = starts[diagonal] + j - lowest[diagonal]
    return int(state) if state < starts[diagonal + 1] else -1


@kernel
def rates(centre: Floats, operators: int, j: int, calls: int) -> tuple[float, ...]:
    """The rate of each of the STEPS out of a state."""
    full = calls >= operators + centre[PLACES]
    p, q = 1.0 if full else centre[LOSS_FIRST], 1.0 if full else centre[LOSS_REPEAT]
    repeats, hang_ups = j * centre[REDIAL_RATE], max(calls - operators, 0) * centre[HANG_UP_RATE]
    return (
        centre[LOAD] * (1 - p),
        centre[LOAD] * p * centre[REDIAL_FIRST],
        repeats * (1 - q),
        j * centre[GIVE_UP_RATE] + repeats * q * (1 - centre[REDIAL_AGAIN]),
        min(calls, operators) + hang_ups * (1 - centre[REDIAL_ABANDONED]),
        hang_ups * centre[REDIAL_ABANDONED],
    )
