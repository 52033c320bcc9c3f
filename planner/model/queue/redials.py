"""One centre in which congestion and redials feed each other: choose a region, solve, check, enlarge.

A move held back at a border misplaces one caller, who would have made or caused some further losses. So the
error of the losses is estimated as the flow of such moves times the losses that one caller brings about.
"""

import math

import numpy as np

from planner.model.centre import Centre, Floats
from planner.model.flows import ERROR, IS_ESTIMATE, REDIALLING
from planner.model.queue.borders import choose_region, staircase
from planner.model.queue.chain import UNDERFLOW, likeliest_calls
from planner.model.queue.diagonals import lay_out
from planner.model.queue.elimination import eliminate
from planner.model.queue.measures import attempts, losses
from planner.model.queue.poisson import drift
from planner.model.queue.refinement import fits, likely_terms, refine
from planner.model.queue.region import FEWEST_CALLS, MOST_CALLS, MOST_NUMBERS, SIDES, Region, Solution
from planner.model.queue.stability import offered

_LONGEST_SIDE = 2_000_000
_MOST_ROUNDS = 12
_LOOSEST = 1e-3  # the estimate is of first order in the leaks, so they must be small
_ROUNDING = 1e-14


def solve_redials(
    row: Floats, operators: int, tolerance: float, thresholds: Floats, guess: Floats
) -> tuple[Region, Solution] | None:
    """`guess` holds the centre's flows under Poisson redials. None when past the limit."""
    centre, crowd = Centre(*row.tolist()), float(guess[REDIALLING])
    tolerance = min(tolerance, _LOOSEST)
    depths = _first_depths(centre, tolerance, guess)
    for _ in range(_MOST_ROUNDS):
        region = choose_region(centre, operators, crowd, depths)
        if max(region.shape) > _LONGEST_SIDE:
            return None
        harm = _losses_per_caller(row, operators, crowd, region)
        leak_share = 0.6 * tolerance / harm  # the rest is left for the method's own error
        solution = _solve(centre, operators, crowd, region, depths, thresholds, tolerance, leak_share)
        if solution is None:
            return None
        flows, lost, leaked = solution.flows, losses(solution.flows), solution.leaks.sum()
        if leaked <= leak_share * lost:
            rounding = _ROUNDING * math.sqrt(sum(region.shape)) * lost
            flows[ERROR], flows[IS_ESTIMATE] = (
                (harm * leaked + rounding) / attempts(flows) + solution.doubt,
                1,
            )
            return region, solution
        depths = _deepened(depths, len(SIDES) * solution.leaks / (leak_share * lost + UNDERFLOW))
    return None


def _first_depths(centre: Centre, tolerance: float, guess: Floats) -> Floats:
    """Deep enough that most centres pass the check at once: more so the more callers persist."""
    persistence = max(centre.redial_first, centre.redial_again, centre.redial_abandoned)
    depths = np.full(len(SIDES), 0.3 - 0.93 * math.log(tolerance) - 2 * math.log(1.02 - persistence))
    depths[MOST_CALLS] += 1
    depths[FEWEST_CALLS] += 2 + math.log(attempts(guess) / losses(guess))
    return depths


def _losses_per_caller(row: Floats, operators: int, crowd: float, region: Region) -> float:
    """One caller's own loss, and every redial while a surplus of callers lasts; as often again in attempts."""
    centre, beyond = Centre(*row), region.most_redialling + 1.0
    lasts = (beyond - crowd) / abs(drift(row, operators, beyond))
    return float(2 * (1 + (centre.redial_rate + centre.give_up_rate) * lasts))


def _deepened(depths: Floats, excess: Floats) -> Floats:
    """Stretch each depth by as much as it fell short, and a little more."""
    reached = np.maximum(depths - np.log(np.maximum(excess, 1)), depths / 3)
    return np.where(excess > 0.5, 1.05 * depths**2 / reached + 1, depths)


def _solve(
    centre: Centre,
    operators: int,
    crowd: float,
    region: Region,
    depths: Floats,
    thresholds: Floats,
    tolerance: float,
    leak_share: float,
) -> Solution | None:
    """By the method that promises to be quicker, and by the other if that one does not fit."""
    row, terms = np.array(centre), likely_terms(region)
    layout = lay_out(region, staircase(centre, operators, crowd, region, depths))
    can_eliminate = layout.stored + 2 * layout.starts[-1] <= MOST_NUMBERS
    projection_work = region.shape[1] * (
        4 * terms**3 + 1e6
    )  # in the time of the elimination's multiplications
    if fits(region, terms) and (projection_work < layout.work or not can_eliminate):
        peak = likeliest_calls(offered(row, crowd), operators, centre.places, centre.hang_up_rate)
        if solution := refine(centre, operators, region, peak, thresholds, tolerance, leak_share):
            return solution
    return eliminate(row, operators, region, layout, thresholds) if can_eliminate else None
