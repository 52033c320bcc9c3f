"""Whether a centre with a queue has a steady state."""

import math
from typing import Any

from planner.model.centre import Centre
from planner.model.compiled import subroutine

_ALMOST = 1 - 1e-14  # a load that is under capacity only by the rounding of its units is at capacity


@subroutine
def leaving_rate(centre: Centre) -> float:
    """μ' of equation (20): the rate at which a caller stops redialling, while there is room."""
    return centre.give_up_rate + centre.redial_rate * (1 - centre.loss_repeat * centre.redial_again)


@subroutine
def base_redialling(centre: Centre) -> float:
    """D of equation (20): the mean number redialling because of the losses p and q alone."""
    return centre.load * centre.loss_first * centre.redial_first / leaving_rate(centre)


@subroutine
def offered(centre: Centre, redialling: Any) -> Any:
    """The flow of attempts that get past the losses p and q; `redialling` may be an array."""
    repeats = centre.redial_rate * redialling
    return centre.load * (1 - centre.loss_first) + repeats * (1 - centre.loss_repeat)


@subroutine
def has_steady_state(centre: Centre, operators: int) -> bool:
    return centre.load == 0 or centre.load < critical_load(centre, operators) * _ALMOST


@subroutine
def critical_load(centre: Centre, operators: int) -> float:
    """The load from which a backlog of callers, however large, sheds fewer than join it; often infinite."""
    never_give_up = centre.give_up_rate == 0
    if math.isinf(centre.places):
        always_get_in = never_give_up and (centre.loss_repeat == 0 or centre.redial_again == 1)
        if centre.hang_up_rate > 0 and not (centre.redial_abandoned == 1 and always_get_in):
            return math.inf
        repeats = centre.redial_rate * centre.loss_first * centre.redial_first / leaving_rate(centre)
        return operators / (1 - centre.loss_first + repeats * (1 - centre.loss_repeat))
    hang_ups = centre.places * centre.hang_up_rate
    nobody_joins = centre.redial_first + hang_ups * centre.redial_abandoned == 0
    if not never_give_up or centre.redial_again < 1 or nobody_joins:
        return math.inf
    # A large backlog takes every place as it frees, so all first attempts are refused.
    shed = operators + hang_ups * (1 - centre.redial_abandoned)
    if centre.redial_first == 0:
        return math.inf if shed else 0.0
    return shed / centre.redial_first
