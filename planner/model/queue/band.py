"""The elimination of Grassmann, Taksar and Heyman (Operations Research 33, 1985) within the generator's band.

States are taken out from the last down, and each one's inflow is passed on to where it leads. Nothing is
subtracted, so even the smallest chances keep their digits. Block b holds the four states 4 b + 1 .. 4 b + 4,
which are taken out in one pass over the rows. Indices are cast to unsigned to spare numba's sign checks.
"""

import numpy as np

from planner.model.centre import Centre, Floats, Whole
from planner.model.compiled import kernel, subroutine
from planner.model.queue.diagonals import STEPS, Diagonals, number, rates

_BLOCK = 4  # the loop over a row is bound by loads and stores, and a block shares those among its states
_VECTOR = 8  # rows are padded to whole vectors of the processor, which leaves that loop no remainder
_TINY = 1e-100  # far under any rate that matters, and far enough from underflow to multiply by


def stationary(centre: Centre, operators: int, layout: Diagonals) -> Floats:
    """The chances of the states, in their order."""
    states = int(layout.starts[-1])
    firsts = np.empty((states + _BLOCK - 2) // _BLOCK, np.int64)
    shares = np.empty(_find_first_links(layout.lowest, layout.starts, firsts))
    band = -(-(layout.band + _BLOCK) // _VECTOR) * _VECTOR
    rows = _aligned((band + 1) * 2 * (band + _VECTOR))
    exits = _aligned(_BLOCK * (band + _VECTOR)).reshape(_BLOCK, -1)
    order = layout.first_total, layout.lowest, layout.starts
    _take_out(centre, operators, *order, firsts, rows, np.empty(states, np.int64), exits, shares)
    chances = np.empty(states)
    _put_back(shares, firsts, chances)
    chances /= chances.sum()
    return chances


def _aligned(size: int) -> Floats:
    """Zeros that start on a cache line, which makes the elimination a fifth faster."""
    room = np.zeros(size + _VECTOR)
    skip = -room.ctypes.data // room.itemsize % _VECTOR
    return room[skip : skip + size]


@kernel
def _find_first_links(lowest: Whole, starts: Whole, firsts: Whole) -> int:
    """Fill in the first state that each block is linked to, and count the shares of them all.

    That is (j - 1, n), on the diagonal before, if the block starts at (j, n).
    """
    diagonal = shares = 0
    for block in range(len(firsts)):
        state = _BLOCK * block + 1
        while state >= starts[diagonal + 1]:
            diagonal += 1
        j = lowest[diagonal] + state - starts[diagonal]
        firsts[block] = starts[diagonal - 1] + max(j - 1 - lowest[diagonal - 1], 0) if diagonal else 0
        shares += _BLOCK * (min(state + _BLOCK, starts[-1]) - firsts[block])
    return shares


@kernel
def _take_out(
    centre: Centre,
    operators: int,
    first_total: int,
    lowest: Whole,
    starts: Whole,
    firsts: Whole,
    rows: Floats,
    origins: Whole,
    exits: Floats,
    shares: Floats,
) -> None:
    """Fill in `shares`: for each row that a block is linked to, its rate into each state over that one's out.

    `rows` is a ring of the generator's rows in use; the rate from i to k is `rows[origins[i] + k]`.
    """
    band, stride = exits.shape[1] - _VECTOR, 2 * exits.shape[1]
    loaded, diagonal, used = starts[-1], len(lowest) - 1, 0
    for block in range(len(firsts) - 1, -1, -1):
        first, top = firsts[block], _BLOCK * (block + 1)
        while loaded > first:
            loaded -= 1
            if loaded < starts[diagonal]:
                diagonal -= 1
            at = loaded % (band + 1) * stride
            for k in range(stride):
                rows[np.uint64(at + k)] = 0.0
            origins[loaded] = at = at + band - loaded // _VECTOR * _VECTOR
            j = lowest[diagonal] + loaded - starts[diagonal]
            out = rates(centre, operators, j, first_total + diagonal - j)
            for move in range(len(STEPS)):
                more_redialling, more_calls = STEPS[move]
                target = number(lowest, starts, diagonal + more_redialling + more_calls, j + more_redialling)
                if target >= 0:
                    rows[at + target] = out[move]
        used = _take_out_block(first, top, rows, origins, exits, shares, used)


@subroutine
def _take_out_block(
    first: int, top: int, rows: Floats, origins: Whole, exits: Floats, shares: Floats, used: int
) -> int:
    """The states top, top - 1, .. are a, b, c, d. Each has no share until its own row has been passed."""
    base = first // _VECTOR * _VECTOR
    width = np.uint64((top - base + _VECTOR - 1) // _VECTOR * _VECTOR)
    stay_a = stay_b = stay_c = stay_d = a_b = a_c = a_d = b_c = b_d = c_d = 0.0
    for state in range(min(top, len(origins) - 1), first - 1, -1):
        at = origins[np.uint64(state)]
        a = rows[np.uint64(at + top)] * stay_a
        b = (rows[np.uint64(at + top - 1)] + a * a_b) * stay_b
        c = (rows[np.uint64(at + top - 2)] + a * a_c + b * b_c) * stay_c
        d = (rows[np.uint64(at + top - 3)] + a * a_d + b * b_d + c * c_d) * stay_d
        shares[np.uint64(used)], shares[np.uint64(used + 1)] = a, b
        shares[np.uint64(used + 2)], shares[np.uint64(used + 3)] = c, d
        used += _BLOCK
        start = np.uint64(at + base)
        for k in range(width):
            rows[start + k] = (
                rows[start + k] + a * exits[0, k] + b * exits[1, k] + c * exits[2, k] + d * exits[3, k]
            )
        if state <= top - _BLOCK:
            continue
        own, total = np.uint64(top - state), 0.0
        for k in range(width):
            exits[own, k] = rate = rows[start + k] if k < np.uint64(state - base) else 0.0
            total += rate
        if total < _TINY:  # the states before this one are left for good, as can be without operators
            exits[own, state - base - 1] += _TINY
            total += _TINY
        to_b, to_c, to_d = exits[own, top - base - 1], exits[own, top - base - 2], exits[own, top - base - 3]
        if state == top:
            stay_a, a_b, a_c, a_d = 1 / total, to_b, to_c, to_d
        elif state == top - 1:
            stay_b, b_c, b_d = 1 / total, to_c, to_d
        elif state == top - 2:
            stay_c, c_d = 1 / total, to_d
        else:
            stay_d = 1 / total
    return used


@kernel
def _put_back(shares: Floats, firsts: Whole, chances: Floats) -> None:
    """From state 0 upwards, each chance is the sum of those before it times their shares; not yet scaled."""
    used, oldest = len(shares), 0
    chances[0] = total = 1.0
    for block in range(len(firsts)):
        top = _BLOCK * (block + 1)
        a = b = c = d = 0.0
        for state in range(firsts[block], min(top + 1, len(chances))):
            if state > top - _BLOCK:
                chances[state] = (a, b, c, d)[top - state]
                total += chances[state]
                if total > 1 / _TINY:
                    for before in range(oldest, state + 1):
                        chances[before] /= total
                    while chances[oldest] == 0:
                        oldest += 1
                    a, b, c, total = a / total, b / total, c / total, 1.0
            used -= _BLOCK
            chance = chances[np.uint64(state)]
            a += chance * shares[np.uint64(used)]
            b += chance * shares[np.uint64(used + 1)]
            c += chance * shares[np.uint64(used + 2)]
            d += chance * shares[np.uint64(used + 3)]
