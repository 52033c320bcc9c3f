"""From the general model to the basic one, which has no losses on the way in and no giving up."""

from typing import NamedTuple

from planner.model import centre as c
from planner.model.centre import Floats
from planner.model.compiled import subroutine


class Basic(NamedTuple):
    """The basic model, and the way back: P(i) = P'(i) and J(i) = J'(i) / k + D P'(i)."""

    load: float  # λ'
    redial_rate: float  # μ'
    redial_first: float  # H1'
    stop_again: float  # 1 - H2', held as such since H2' may be within rounding of 1
    getting_through: float  # k: of those who stop redialling while an operator is free, the share answered
    base_redialling: float  # D: the callers redialling when no operator is ever busy


@subroutine
def reduced(centre: Floats) -> Basic:
    """Equations (20) and (21), for one row of centres."""
    mu, sigma = centre[c.REDIAL_RATE], centre[c.GIVE_UP_RATE]
    h1, h2 = centre[c.REDIAL_FIRST], centre[c.REDIAL_AGAIN]
    p, q = centre[c.LOSS_FIRST], centre[c.LOSS_REPEAT]
    rate = sigma + mu * (1 - h2 * q)
    getting_through = min(mu * (1 - q) / rate, 1.0)
    returning = (1 - q) * h1 * mu * p / rate  # (1 - q) A
    arriving = 1 - p + returning
    return Basic(
        centre[c.LOAD] * arriving,
        rate,
        getting_through * ((1 - p) * h1 + returning * h2) / arriving,
        (sigma + mu * (1 - h2)) / rate,
        getting_through,
        centre[c.LOAD] * h1 * p / rate,
    )
