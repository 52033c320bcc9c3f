"""The moves of the unreduced chain. Each one's rate is a factor in j times a factor in n."""

import numpy as np

from planner.model.centre import Centre, Floats, Whole

STEPS = ((0, 1), (0, -1), (1, 0), (-1, 0), (-1, 1), (1, -1))
"""The change in (j, n) of each move, in the order of the rows of `factors`."""

ENTER, FINISH, JOIN, LEAVE, RETURN, HANG_UP, EXIT, EXIT_EACH = range(8)
TRANSPOSED = np.array([JOIN, LEAVE, ENTER, FINISH, HANG_UP, RETURN, EXIT, EXIT_EACH])
"""The rows that play each part once j and n have changed places."""


def factors(centre: Centre, operators: int, levels: Whole, calls: Whole) -> tuple[Floats, Floats]:
    """`by_level[move, i] * by_calls[move, k]` is a move's rate out of the state (levels[i], calls[k]).

    The rows EXIT and EXIT_EACH add up to the rate of all moves out of a state. Calls that wait in a queue
    which has since been shortened keep their places.
    """
    by_level, by_calls = np.ones((8, len(levels))), np.empty((8, len(calls)))
    by_level[[LEAVE, RETURN, EXIT_EACH]] = levels
    full = calls >= operators + centre.places
    p, q = np.where(full, 1.0, centre.loss_first), np.where(full, 1.0, centre.loss_repeat)
    hanging_up = np.maximum(calls - operators, 0) * centre.hang_up_rate
    by_calls[ENTER] = centre.load * (1 - p)
    by_calls[FINISH] = np.minimum(calls, operators) + hanging_up * (1 - centre.redial_abandoned)
    by_calls[JOIN] = centre.load * centre.redial_first * p
    by_calls[LEAVE] = centre.give_up_rate + centre.redial_rate * (1 - centre.redial_again) * q
    by_calls[RETURN] = centre.redial_rate * (1 - q)
    by_calls[HANG_UP] = hanging_up * centre.redial_abandoned
    by_calls[EXIT] = by_calls[ENTER] + by_calls[FINISH] + by_calls[JOIN] + by_calls[HANG_UP]
    by_calls[EXIT_EACH] = by_calls[LEAVE] + by_calls[RETURN]
    return by_level, by_calls
