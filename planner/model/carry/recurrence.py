"""The inner loop of the Chebyshev series: T(k+1) = 2 P T(k) - T(k-1), with P the jump chain's matrix.

The arrays hold a box of states inside a border of zeros. Rows and columns are j and n or n and j, whichever
makes the rows longer; the moves are named as if the rows were j. Each row has a span (first, stop) of
cells that are worked on, and every other cell stays 0.

Indices are unsigned: numba's test for negative ones would keep the loops from vectorising.
"""

import numpy as np

from planner.model.carry.moves import ENTER, EXIT, EXIT_EACH, FINISH, HANG_UP, JOIN, LEAVE, RETURN
from planner.model.centre import Floats, Whole
from planner.model.compiled import kernel

_NORMAL = 1e-200  # added to every cell: numbers near underflow are many times slower on some processors


@kernel
def add_terms(
    terms: Floats, spans: Whole, by_row: Floats, by_column: Floats, weights: Floats, sums: Floats
) -> None:
    """Go on by an even number of terms, and add the k-th new one to `sums[i]` with `weights[k, i]`.

    `terms` holds the last but one and the last, before and after. The factors give the rates of 2 P.
    """
    one, rows = np.uint64(1), np.uint64(terms.shape[1])
    end, mean = sums[0], sums[1]
    for k in range(len(weights)):
        new, old = terms[k % 2], terms[1 - k % 2]
        for row in range(one, rows - one):
            above, below = row - one, row + one
            first, stop = np.uint64(spans[0, row]), np.uint64(spans[1, row])
            enter, finish = by_row[ENTER, row], by_row[FINISH, row]
            exit_, exit_each = by_row[EXIT, row], by_row[EXIT_EACH, row]
            join, hang_up = by_row[JOIN, above], by_row[HANG_UP, above]
            leave, return_ = by_row[LEAVE, below], by_row[RETURN, below]
            for at in range(first, stop):
                left, right = at - one, at + one
                new[row, at] = (
                    (_NORMAL - new[row, at])
                    + (2 - exit_ * by_column[EXIT, at] - exit_each * by_column[EXIT_EACH, at]) * old[row, at]
                    + enter * by_column[ENTER, left] * old[row, left]
                    + finish * by_column[FINISH, right] * old[row, right]
                    + join * by_column[JOIN, at] * old[above, at]
                    + hang_up * by_column[HANG_UP, right] * old[above, right]
                    + leave * by_column[LEAVE, at] * old[below, at]
                    + return_ * by_column[RETURN, left] * old[below, left]
                )
            if k % 2:  # two terms at a time, to halve the traffic to the sums
                a, b, c, d = weights[k - 1, 0], weights[k, 0], weights[k - 1, 1], weights[k, 1]
                for at in range(first, stop):
                    end[row, at] += a * old[row, at] + b * new[row, at]
                    mean[row, at] += c * old[row, at] + d * new[row, at]
