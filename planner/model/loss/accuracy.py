"""The basic model to a given accuracy: choose borders, solve, check, and enlarge if need be."""

import math
from typing import NamedTuple

from planner.model.centre import Floats
from planner.model.compiled import kernel, subroutine
from planner.model.flows import NO_STEADY_STATE, PAST_LIMIT, SOLVED
from planner.model.loss.borders import NEVER_BUSY, expected_work, free_odds, likeliest_level, top_level
from planner.model.loss.recursion import Sums, sweep
from planner.model.loss.reduction import Basic

MOST_STATES = 2e9  # that one solve may visit: about ten seconds
_NO_REDIALS = 1e-60  # a flow of new redialling callers under this is left out, lest it overflow the recursion
_NO_BOUND = 1e-12  # with 1 - H under this, the bounds (A10) say nothing
_EPSILON = 2.3e-16  # the relative spacing of doubles, rounded up


class BasicSolution(NamedTuple):
    """The basic model's sums, and how far P(v), J(v) and J may be off."""

    verdict: float
    sums: Sums
    error_full: float
    error_redialling_full: float
    error_redialling: float
    rounding: float  # relative
    is_estimate: bool


@kernel
def solve_basic(basic: Basic, operators: int, tolerance: float, work: Floats) -> BasicSolution:
    """P(v), J and I to a quarter of `tolerance`, relatively, which leaves the loss ratio within it."""
    joining = basic.load * basic.redial_first
    nothing = Sums(1.0, 0.0, 0.0, 0.0, 0.0, 0.0)
    if basic.stop_again == 0 and joining > 0 and joining * (1 + 8 * _EPSILON) >= operators:
        return _exact(NO_STEADY_STATE, nothing)
    if operators == 0:
        redialling = joining / (basic.redial_rate * basic.stop_again) if joining else 0.0
        return _exact(SOLVED, Sums(0.0, 1.0, 0.0, redialling, 0.0, 0.0))
    if basic.load == 0 or free_odds(operators, basic.load) >= NEVER_BUSY:
        return _exact(SOLVED, nothing)
    return _refined(basic, operators, tolerance, work)


@subroutine
def _exact(verdict: float, sums: Sums) -> BasicSolution:
    return BasicSolution(verdict, sums, 0.0, 0.0, 0.0, 16 * _EPSILON, False)


@subroutine
def _refined(basic: Basic, operators: int, tolerance: float, work: Floats) -> BasicSolution:
    has_redials = basic.load * basic.redial_first >= _NO_REDIALS
    joining = basic.load * (basic.redial_first if has_redials else 1.0)
    stopping = min(1 - basic.redial_first, basic.stop_again) if has_redials else 1.0  # 1 - H
    has_bound = stopping >= _NO_BOUND
    allowed = tolerance / 4 * (stopping if has_bound else 0.01) * min(1.0, operators / joining)
    likeliest = likeliest_level(basic, operators) if has_redials else 0.0
    share, top = allowed / (3 + operators / 200), 0.0  # a margin for the forecast, so that one solve will do
    most = MOST_STATES if has_bound else MOST_STATES / 2  # an estimate takes two
    before = Sums(math.nan, math.nan, math.nan, math.nan, math.nan, math.nan)
    while likeliest < math.inf and share > 1e-120:
        if has_redials:
            top = max(top_level(basic, operators, likeliest, math.log(share)), top + 1)
        if not expected_work(basic, operators, likeliest, top, math.log(share)) <= most:
            break
        most = 2 * MOST_STATES  # work once begun is finished, unless the forecast was far out
        sums = sweep(basic, operators, top, top - likeliest + 1, share, most, work)
        if sums.states == math.inf:
            break
        rounding = _EPSILON * (16 + 2 * math.sqrt(sums.states) + max(operators - basic.load, 0.0))
        overshoot = sums.leak / (allowed * joining * sums.full)
        if overshoot <= 1:
            if has_bound:
                return _bounded(basic, sums, stopping, rounding)
            moved = _moved(before, sums)
            if moved <= max(tolerance / 4, rounding):
                return _estimated(sums, moved, rounding)
            before, overshoot = sums, 25.0
        share /= 4 * overshoot
    return _exact(PAST_LIMIT, before)


@subroutine
def _bounded(basic: Basic, sums: Sums, stopping: float, rounding: float) -> BasicSolution:
    """The bounds (A10). The paper prints that on J with a further factor H, which fails where α > β."""
    if basic.load * basic.redial_first < _NO_REDIALS:
        return BasicSolution(SOLVED, sums, sums.leak / basic.load, 0.0, 0.0, rounding, False)
    return BasicSolution(
        SOLVED,
        sums,
        sums.leak / (basic.load * stopping),
        sums.leak / (basic.redial_rate * basic.stop_again),
        sums.leak / (basic.redial_rate * stopping),
        rounding,
        False,
    )


@subroutine
def _moved(before: Sums, after: Sums) -> float:
    """The largest relative change from a smaller region to a larger; NaN if there is no `before` yet."""
    if math.isnan(before.full):
        return math.nan
    return max(
        abs(before.full / after.full - 1),
        abs(before.redialling_full / after.redialling_full - 1),
        abs(before.redialling_free / after.redialling_free - 1),
    )


@subroutine
def _estimated(sums: Sums, moved: float, rounding: float) -> BasicSolution:
    redialling = sums.redialling_free + sums.redialling_full
    return BasicSolution(
        SOLVED, sums, moved * sums.full, moved * sums.redialling_full, moved * redialling, rounding, True
    )
