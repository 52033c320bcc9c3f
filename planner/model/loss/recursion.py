"""The basic model on the states j <= N, i >= L(j), level by level from the top (Appendix A.4)."""

import math
from typing import NamedTuple

import numpy as np

from planner.model.centre import Floats
from planner.model.compiled import subroutine
from planner.model.loss.borders import LEVEL_OVERHEAD
from planner.model.loss.reduction import Basic

LEVEL, SOURCE, FACTOR, CHANCES, REDIALLING = range(5)
"""Rows of the work array, each by busy operators. The last two, P(i) and J(i), may be left off."""

_RUN = 64  # steps of the elimination between two rescalings


class Sums(NamedTuple):
    """What the measures need of the truncated chain. In two parts each, so nothing is subtracted."""

    free: float  # 1 - P(v)
    full: float  # P(v)
    redialling_free: float  # J - J(v)
    redialling_full: float  # J(v)
    leak: float  # max(α, β) of (A10): the flow that the borders hold back
    states: float  # how many were kept


@subroutine
def sweep(
    basic: Basic, operators: int, top: float, levels: float, share: float, most_work: float, work: Floats
) -> Sums:
    """Solve from level `top` down, or give infinite `states` once the work passes `most_work`.

    L(j) is set before level j is solved, by (A11), so that β over so many `levels` stays under α or under
    `share` of λ H1 P(v). The levels far below the likeliest are left off once they hold less than rounding.
    """
    joining = basic.load * (basic.redial_first if top else 1.0)
    free = full = redialling_free = redialling_full = beta = states = peak = 0.0
    alpha = joining if top else 0.0
    corner, inflow, last_mass = 1.0, 0.0, 0.0  # corner = P(j, v), not yet scaled
    level, lowest, offered = top, operators, 1.0
    rarity = 1.0  # P(j, L) / P(j, v), were the level an Erlang system under the flow `offered`
    while True:
        redials = level * basic.redial_rate
        peak = max(peak, corner)
        allowed = max(alpha, share * joining * (full + corner)) / (levels * operators * peak)
        rarity *= (offered / (basic.load + redials)) ** (operators - lowest)
        offered = basic.load + redials
        while lowest == operators or (lowest and rarity > allowed):
            rarity *= lowest / offered
            lowest -= 1
            for row in range(len(work)):
                work[row, lowest] = 0.0

        below = _solve_level(basic.load, redials, inflow, corner, lowest, operators, work)
        free += below
        full += corner
        redialling_free += level * below
        redialling_full += level * corner
        beta += lowest * work[LEVEL, lowest]
        states += operators - lowest + 1
        if len(work) > CHANCES:
            for busy in range(lowest, operators):
                work[CHANCES, busy] += work[LEVEL, busy]
                work[REDIALLING, busy] += level * work[LEVEL, busy]

        mass = below + corner
        if level == 0 or (mass < last_mass and mass / (1 - mass / last_mass) < 1e-17 * (free + full)):
            break
        if states + LEVEL_OVERHEAD * (top - level) > most_work:
            states = math.inf
            break
        corner = redials * (basic.stop_again * corner + below) / joining  # the cut (4)
        level, inflow, last_mass = level - 1, redials, mass
        if corner > 1e30:
            scale, corner = 1 / corner, 1.0
            free, full, peak, last_mass = free * scale, full * scale, peak * scale, last_mass * scale
            redialling_free, redialling_full = redialling_free * scale, redialling_full * scale
            alpha, beta, inflow = alpha * scale, beta * scale, inflow * scale
            _scale_profile(work, lowest, operators, scale)

    scale = 1 / (free + full)
    _scale_profile(work, lowest, operators, scale)
    for row in range(CHANCES, len(work)):
        for busy in range(lowest):
            work[row, busy] = 0.0
    leak = max(alpha, beta) * scale
    return Sums(free * scale, full * scale, redialling_free * scale, redialling_full * scale, leak, states)


@subroutine
def _solve_level(
    load: float, redials: float, inflow: float, corner: float, lowest: int, operators: int, work: Floats
) -> float:
    """Replace level j + 1 by level j, for i < v, and return its sum. `inflow` is (j + 1) μ.

    The elimination has no subtraction: e_i = j μ + i e_(i-1) / d_(i-1) and d_i = λ + e_i. Both are carried
    as ratios (e_i = E_i / D_(i-1), d_i = D_i / D_(i-1)), so that no step waits for the last one's division.
    """
    unit = 1 / (load + redials)
    big_d, big_e, carried, above = 1.0, 0.0, 0.0, 0.0
    for first in range(lowest, operators, _RUN):
        if first > lowest:
            big_d, big_e = 1.0, big_e / big_d
        for index in range(first, min(first + _RUN, operators)):
            busy = np.uint64(index)  # spares numba's test for a negative index
            served = index * unit
            next_d = big_d + served * big_e
            inverse = unit * big_d / next_d
            big_d, big_e = next_d, served * big_e + redials * unit * big_d
            carried = load * inverse * carried + inflow * above * inverse
            above = work[LEVEL, busy]
            work[SOURCE, busy], work[FACTOR, busy] = carried, (index + 1) * inverse
    chance, total = corner, 0.0
    for index in range(operators - 1, lowest - 1, -1):
        busy = np.uint64(index)
        chance = work[SOURCE, busy] + work[FACTOR, busy] * chance
        work[LEVEL, busy] = chance
        total += chance
    return total


@subroutine
def _scale_profile(work: Floats, lowest: int, operators: int, scale: float) -> None:
    for row in range(CHANCES, len(work)):
        for busy in range(lowest, operators):
            work[row, busy] *= scale
