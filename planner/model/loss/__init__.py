"""The centre without a queue: Stepanov and Stepanov, Mathematics 9(21), 2811, 2021.

The general model is reduced to the basic one, which is solved; the answer and its error are carried back.
Numbers in brackets in this package are the paper's equations.
"""

import numpy as np

from planner.model import centre as c
from planner.model import flows as f
from planner.model.centre import Floats, Whole
from planner.model.compiled import kernel, subroutine
from planner.model.loss.accuracy import BasicSolution, solve_basic
from planner.model.loss.recursion import CHANCES, REDIALLING
from planner.model.loss.reduction import Basic, reduced

_LEFT_OUT = 1e-40  # more than the loss ratio owes to anything that `solve_basic` takes for nil


def solve_loss(centres: Floats, operators: Whole, tolerance: Floats, thresholds: Floats) -> Floats:
    """The flows of each row of `centres`, none of which has a queue."""
    flows = f.blank_flows(*thresholds.shape)
    _solve_rows(centres, operators, tolerance, flows, np.empty((CHANCES, operators.max(initial=0) + 1)))
    return flows


def loss_profile(centre: Floats, operators: int, tolerance: float) -> tuple[Floats, Floats]:
    """P(i) and J(i) for i = 0 .. v, of a centre that has a solution."""
    work = np.zeros((REDIALLING + 1, operators + 1))
    basic = reduced(centre)
    sums = solve_basic(basic, operators, tolerance, work).sums
    chances, redialling = work[CHANCES].copy(), work[REDIALLING]
    chances[-1], redialling[-1] = sums.full, sums.redialling_full
    if sums.full == 0:
        from scipy.stats import poisson

        chances = poisson.pmf(np.arange(operators + 1), basic.load)
    return chances, redialling / basic.getting_through + basic.base_redialling * chances


@kernel
def _solve_rows(centres: Floats, operators: Whole, tolerance: Floats, flows: Floats, work: Floats) -> None:
    for row in range(len(centres)):
        basic = reduced(centres[row])
        solution = solve_basic(basic, operators[row], tolerance[row], work)
        flows[row, f.VERDICT] = solution.verdict
        if solution.verdict == f.SOLVED:
            _put_flows(centres[row], basic, solution, flows[row])
            _put_error(centres[row], basic, solution, flows[row])


@subroutine
def _put_flows(centre: Floats, basic: Basic, solution: BasicSolution, flows: Floats) -> None:
    """Equation (9)."""
    load, mu, sums = centre[c.LOAD], centre[c.REDIAL_RATE], solution.sums
    p, q = centre[c.LOSS_FIRST], centre[c.LOSS_REPEAT]
    redialling_free = sums.redialling_free / basic.getting_through + basic.base_redialling * sums.free
    redialling_full = sums.redialling_full / basic.getting_through + basic.base_redialling * sums.full
    blocked_first = load * (p * sums.free + sums.full)
    blocked_repeats = mu * (q * redialling_free + redialling_full)
    flows[f.FIRST] = load
    flows[f.REDIALLING] = redialling_free + redialling_full
    flows[f.REPEATS] = mu * flows[f.REDIALLING]
    flows[f.GIVEN_UP] = centre[c.GIVE_UP_RATE] * flows[f.REDIALLING]
    flows[f.BLOCKED] = blocked_first + blocked_repeats
    flows[f.UNSERVED] = (
        blocked_first * (1 - centre[c.REDIAL_FIRST])
        + blocked_repeats * (1 - centre[c.REDIAL_AGAIN])
        + flows[f.GIVEN_UP]
    )
    flows[f.ANSWERED] = flows[f.BUSY] = load * (1 - p) * sums.free + mu * (1 - q) * redialling_free
    flows[f.ALL_BUSY] = sums.full
    flows[f.ABANDONED] = flows[f.WAITED] = 0.0
    for column in range(f.IN_TIME, len(flows), 2):
        flows[column], flows[column + 1] = flows[f.ANSWERED], 0.0


@subroutine
def _put_error(centre: Floats, basic: Basic, solution: BasicSolution, flows: Floats) -> None:
    """The error of π_c from those of its numerator and denominator, as in (A5), plus rounding."""
    load, mu, q = centre[c.LOAD], centre[c.REDIAL_RATE], centre[c.LOSS_REPEAT]
    flows[f.IS_ESTIMATE] = solution.is_estimate
    if load == 0:
        flows[f.ERROR] = 0.0
        return
    redialling = solution.error_redialling / basic.getting_through
    redialling_full = (
        solution.error_redialling_full / basic.getting_through + basic.base_redialling * solution.error_full
    )
    lost = (
        load * (1 - centre[c.LOSS_FIRST]) * solution.error_full
        + mu * (1 - q) * redialling_full
        + (mu * q + centre[c.GIVE_UP_RATE]) * redialling
    )
    ratio = (flows[f.BLOCKED] + flows[f.GIVEN_UP]) / (load + flows[f.REPEATS])
    fewest_attempts = load + max(flows[f.REPEATS] - mu * redialling, 0.0)
    flows[f.ERROR] = (
        (lost + ratio * mu * redialling) / fewest_attempts + ratio * solution.rounding + _LEFT_OUT
    )
