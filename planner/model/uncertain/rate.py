"""The true rate is the forecast times exp(s Z - s²/2): lognormal, with the forecast as its mean.

Z is standard normal, and a value of it is called a score. The uncertainty u is the standard deviation of that
factor, so s² = ln(1 + u²).
"""

import numpy as np

from planner.model import centre as c
from planner.model.centre import Flags, Floats


def log_spread(uncertainty: Floats) -> Floats:
    """s, the standard deviation of the rate's logarithm."""
    return np.sqrt(np.log1p(uncertainty**2))


def rate_factor(uncertainty: Floats, score: float | Floats) -> Floats:
    """The true rate over the forecast, at a score."""
    spread = log_spread(uncertainty)
    return np.exp(spread * (score - spread / 2))


def score_of(uncertainty: Floats, factor: Floats) -> Floats:
    """The inverse of `rate_factor`."""
    spread = log_spread(uncertainty)
    with np.errstate(divide="ignore", over="ignore"):
        return np.log(factor) / spread + spread / 2


def never_hangs_up(centres: Floats) -> Flags:
    """Whether nobody leaves the queue. At high rates it grows without end: no mean wait has an average."""
    endless: Flags = (centres[:, c.PLACES] == np.inf) & (centres[:, c.HANG_UP_RATE] == 0)
    return endless


def redials_for_ever(centres: Floats) -> Flags:
    """Whether at high rates the attempts grow without end, so that nothing has an average.

    These are the other centres whose `critical_load` is finite.
    """
    _, _, sigma, first, again, _, q, places, hang_up_rate, after_hang_up = centres.T
    hang_ups_return = (places > 0) & (hang_up_rate > 0) & (after_hang_up > 0)
    refused = (places < np.inf) & (again == 1) & ((first > 0) | hang_ups_return)
    hung_up = (places == np.inf) & hang_ups_return & (after_hang_up == 1) & ((q == 0) | (again == 1))
    for_ever: Flags = (sigma == 0) & (refused | hung_up)
    return for_ever
