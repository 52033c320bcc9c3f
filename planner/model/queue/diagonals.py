"""The states of a region in order of j + n, and the moves between them.

No move changes j + n by more than one, so in this order the generator is a band no wider than a diagonal:
the shorter side of the region, and less where a staircase cuts a corner off.
"""

from dataclasses import dataclass

import numpy as np

from planner.model.centre import Centre, Whole
from planner.model.compiled import subroutine
from planner.model.queue.region import Region

STEPS = ((0, 1), (1, 0), (-1, 1), (-1, 0), (0, -1), (1, -1))
"""The change in (j, n) of each move, as the package's docstring lists them."""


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
    bands = widths + 6.0  # a move reaches two states past a diagonal's width, and a block of `band` four more
    stored, work = int(widths @ (bands + 2)), float(widths @ bands**2)
    return Diagonals(int(totals[0]), lowest, starts, int(widths.max()) + 2, stored, work)


@subroutine
def number(lowest: Whole, starts: Whole, diagonal: int, j: int) -> int:
    """A state's number, or -1 if it is outside the region."""
    if diagonal < 0 or diagonal >= len(lowest) or j < lowest[diagonal]:
        return -1
    state = starts[diagonal] + j - lowest[diagonal]
    return int(state) if state < starts[diagonal + 1] else -1


@subroutine
def rates(centre: Centre, operators: int, j: int, calls: int) -> tuple[float, ...]:
    """The rate of each of the STEPS out of a state."""
    full = calls >= operators + centre.places
    p, q = 1.0 if full else centre.loss_first, 1.0 if full else centre.loss_repeat
    repeats, hang_ups = j * centre.redial_rate, max(calls - operators, 0) * centre.hang_up_rate
    return (
        centre.load * (1 - p),
        centre.load * p * centre.redial_first,
        repeats * (1 - q),
        j * centre.give_up_rate + repeats * q * (1 - centre.redial_again),
        min(calls, operators) + hang_ups * (1 - centre.redial_abandoned),
        hang_ups * centre.redial_abandoned,
    )
