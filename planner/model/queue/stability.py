"""Whether a centre with a queue has a steady state."""

import math

from planner.model.centre import (
    GIVE_UP_RATE,
    HANG_UP_RATE,
    LOAD,
    LOSS_FIRST,
    LOSS_REPEAT,
    PLACES,
    REDIAL_ABANDONED,
    REDIAL_AGAIN,
    REDIAL_FIRST,
    REDIAL_RATE,
    Floats,
)
from planner.model.compiled import kernel

_ALMOST = 1 - 1e-14  # a load that is under capacity only by the rounding of its units is at capacity


@kernel
def leaving_rate(centre: Floats) -> float:
    """μ' of equation (20): the rate at which a caller stops redialling, while there is room."""
    return float(
        centre[GIVE_UP_RATE] + centre[REDIAL_RATE] * (1 - centre[LOSS_REPEAT] * centre[REDIAL_AGAIN])
    )


@kernel
def base_redialling(centre: Floats) -> float:
    """D of equation (20): the mean number redialling because of the losses p and q alone."""
    return float(centre[LOAD] * centre[LOSS_FIRST] * centre[REDIAL_FIRST] / leaving_rate(centre))


@kernel
def offered(centre: Floats, redialling: float) -> float:
    """The flow of attempts that get past the losses p and q."""
    repeats = centre[REDIAL_RATE] * redialling
    return float(centre[LOAD] * (1 - centre[LOSS_FIRST]) + repeats * (1 - centre[LOSS_REPEAT]))


@kernel
def has_steady_state(centre: Floats, operators: int) -> bool:
    return bool(centre[LOAD] == 0 or centre[LOAD] < critical_load(centre, operators) * _ALMOST)


@kernel
def critical_load(centre: Floats, operators: int) -> float:
    """The load from which a crowd of callers, however large, sheds fewer than join it; often infinite."""
    never_give_up = centre[GIVE_UP_RATE] == 0
    if math.isinf(centre[PLACES]):
        always_get_in = never_give_up and (centre[LOSS_REPEAT] == 0 or centre[REDIAL_AGAIN] == 1)
        if centre[HANG_UP_RATE] > 0 and not (centre[REDIAL_ABANDONED] == 1 and always_get_in):
            return math.inf
        repeats = centre[REDIAL_RATE] * centre[LOSS_FIRST] * centre[REDIAL_FIRST] / leaving_rate(centre)
        return float(operators / (1 - centre[LOSS_FIRST] + repeats * (1 - centre[LOSS_REPEAT])))
    hang_ups = centre[PLACES] * centre[HANG_UP_RATE]
    nobody_joins = centre[REDIAL_FIRST] + hang_ups * centre[REDIAL_ABANDONED] == 0
    if not never_give_up or centre[REDIAL_AGAIN] < 1 or nobody_joins:
        return math.inf
    # A large crowd takes every place as it frees, so all first attempts are refused.
    shed = operators + hang_ups * (1 - centre[REDIAL_ABANDONED])
    return float(shed / centre[REDIAL_FIRST]) if shed else 0.0
