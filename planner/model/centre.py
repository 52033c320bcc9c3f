"""One interval's callers and centre, in the model's units: time is counted in mean handle times."""

from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

Floats: TypeAlias = NDArray[np.float64]
Whole: TypeAlias = NDArray[np.int64]
Flags: TypeAlias = NDArray[np.bool_]


class Centre(NamedTuple):
    """Every field is a float. Many centres are an array with a row each and these fields as columns."""

    load: float  # λ, first attempts
    redial_rate: float  # μ
    give_up_rate: float  # σ
    redial_first: float  # H1
    redial_again: float  # H2
    loss_first: float  # p = b_p + (1 - b_p) a_p, under 1
    loss_repeat: float  # q = b_r + (1 - b_r) a_r, under 1
    places: float  # w, which may be infinite
    hang_up_rate: float  # θ
    redial_abandoned: float  # H_a


(
    LOAD,
    REDIAL_RATE,
    GIVE_UP_RATE,
    REDIAL_FIRST,
    REDIAL_AGAIN,
    LOSS_FIRST,
    LOSS_REPEAT,
    PLACES,
    HANG_UP_RATE,
    REDIAL_ABANDONED,
) = range(len(Centre._fields))


class Distribution(NamedTuple):
    """The chances of the states (j, n) in a window: j callers redialling, n calls in the centre."""

    chances: Floats  # [j - fewest_redialling, n - fewest_calls]
    fewest_redialling: int
    fewest_calls: int
