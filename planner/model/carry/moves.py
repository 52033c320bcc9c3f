"""The moves of the unreduced chain. Each one's rate is a factor in j times a factor in n."""

import numpy as np

from planner.model.centre import Centre, Floats
from planner.model.compiled import kernel

STEPS = ((0, 1), (0, -1), (1, 0), (-1, 0), (-1, 1), (1, -1))
"""The change in (j, n) of each move, in the order of the rows of `factors`."""

ENTER, FINISH, JOIN, LEAVE, RETURN, HANG_UP, EXIT, EXIT_EACH = range(8)
TRANSPOSED = np.array([JOIN, LEAVE, ENTER, FINISH, HANG_UP, RETURN, EXIT, EXIT_EACH])
"""The rows that play each part once j and n have changed places."""


@kernel
def factors(
    centre: Centre, operators: int, first_level: int, levels: int, first_calls: int, width: int
) -> tuple[Floats, Floats]:
    """`by_level[move, j] * by_calls[move, n]` is a move's rate, j and n counted from the first ones given.

    The rows EXIT and EXIT_EACH add up to the rate of all moves out of a state. Calls that wait in a queue
    which has since been shortened keep their places.
    """
    by_level, by_calls = np.ones((8, levels)), np.zeros((8, width))
    for at in range(levels):
        by_level[LEAVE, at] = by_level[RETURN, at] = by_level[EXIT_EACH, at] = max(first_level + at, 0)
    for at in range(max(-first_calls, 0), width):
        calls = first_calls + at
        full = calls >= operators + centre.places
        p, q = (1.0, 1.0) if full else (centre.loss_first, centre.loss_repeat)
        hanging_up = max(calls - operators, 0) * centre.hang_up_rate
        rates = by_calls[:, at]
        rates[ENTER] = centre.load * (1 - p)
        rates[FINISH] = min(calls, operators) + hanging_up * (1 - centre.redial_abandoned)
        rates[JOIN] = centre.load * p * centre.redial_first
        rates[LEAVE] = centre.give_up_rate + centre.redial_rate * q * (1 - centre.redial_again)
        rates[RETURN] = centre.redial_rate * (1 - q)
        rates[HANG_UP] = hanging_up * centre.redial_abandoned
        rates[EXIT] = rates[ENTER] + rates[FINISH] + rates[JOIN] + rates[HANG_UP]
        rates[EXIT_EACH] = rates[LEAVE] + rates[RETURN]
    return by_level, by_calls
