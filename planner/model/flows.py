"""What every solver returns: the columns of an array with a row for each interval.

A flow is an expected count per mean handle time; the others are means over time. A row that is not SOLVED
is NaN but for its verdict. After the fixed columns come two for each threshold of waiting time.
"""

from typing import Any

import numpy as np

from planner.model.centre import Floats

SOLVED, NO_STEADY_STATE, PAST_LIMIT = 0.0, 1.0, 2.0

VERDICT = 0  # one of the three above
FIRST = 1  # first attempts, λ
REPEATS = 2  # redials, μ J
BLOCKED = 3  # attempts refused, λ B_p + μ B_r
ABANDONED = 4  # attempts that hang up in the queue
GIVEN_UP = 5  # callers whose reason to redial lapses, σ J
UNSERVED = 6  # callers who leave for good without an answer; λ - I in a steady state
ANSWERED = 7  # attempts that reach an operator
WAITED = 8  # the waiting time of those, in handle times
BUSY = 9  # operators on a call, I
ALL_BUSY = 10  # share of the time with no operator free
REDIALLING = 11  # callers waiting to redial, J
ERROR = 12  # the most by which the loss ratio can be off
IS_ESTIMATE = 13  # 1 where ERROR is an estimate and no proven bound, else 0
IN_TIME = 14  # + 2 k: attempts answered within threshold k
HUNG_UP_IN_TIME = 15  # + 2 k: attempts that hang up within threshold k


def blank_flows(rows: int, thresholds: int) -> Floats:
    return np.full((rows, IN_TIME + 2 * thresholds), np.nan)


def attempts(flows: Floats) -> Any:
    """Of one row, or of each of many."""
    return flows.T[FIRST] + flows.T[REPEATS]


def losses(flows: Floats) -> Any:
    """The numerator of the loss ratio (9)."""
    return flows.T[BLOCKED] + flows.T[ABANDONED] + flows.T[GIVEN_UP]
