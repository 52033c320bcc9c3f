"""One centre in which congestion and redials feed each other: choose a region, solve, check, enlarge.

A move held back at a border misplaces one caller, who would have made or caused some further losses. So the
error of the losses is estimated as the flow of such moves times their sensitivity: the losses that one
caller brings about. The flow of the moves held back at a border is called its leak.
"""

import math

import numpy as np

from planner.model.centre import Centre, Floats
from planner.model.flows import ERROR, IS_ESTIMATE, REDIALLING, attempts, losses
from planner.model.queue.borders import choose_region
from planner.model.queue.chain import UNDERFLOW
from planner.model.queue.diagonals import lay_out
from planner.model.queue.elimination import eliminate
from planner.model.queue.poisson import drift
from planner.model.queue.refinement import likely_terms, refine, work
from planner.model.queue.region import (
    FOR_LEAKS,
    HIGH_J,
    HIGH_N,
    LOW_N,
    MOST_NUMBERS,
    SIDES,
    QueueProblem,
    Region,
    RegionSolution,
)
from planner.model.queue.slabs import cut_slabs
from planner.model.queue.staircase import staircase

_LONGEST_SIDE = 2_000_000  # ten polynomials of this length already fill MOST_NUMBERS
_MOST_WORK = 8e10  # multiplications, of the projections on one region: about ten seconds
_LITTLE_WORK = 1e8  # an elimination of some hundredths of a second, which no projection beats
_MOST_ROUNDS = 8  # of enlarging a region; nearly all pass in one or two
_LOOSEST = 1e-3  # the estimate is of first order in the leaks, so they must be small
_ROUGHEST = 1e-6  # the relative error past which rounding makes a projection useless
_FINEST = 1e-10  # the tolerance under which a projection's rounding can pass for a leak
_DEEPEST = 45  # rarer states than this lose their digits in a projection
_ROUNDING = 1e-15  # relative; it adds up like a random walk along the region's sides


def solve_redials(
    centre: Centre,
    operators: int,
    tolerance: float,
    thresholds: Floats,
    guess: Floats,
    pointwise: bool = False,
) -> tuple[Region, RegionSolution] | None:
    """`guess` holds the centre's flows under Poisson redials. None when past the limit."""
    mean_redialling = float(guess[REDIALLING])
    tolerance = min(tolerance, _LOOSEST)
    problem = QueueProblem(centre, operators, thresholds, tolerance, mean_redialling, pointwise)
    depths = needed = _first_depths(problem, guess)
    for failures in range(_MOST_ROUNDS):
        region = choose_region(problem, depths)
        if max(region.shape) > _LONGEST_SIDE:
            return None
        sensitivity = _sensitivity(problem, region)
        solution = _solve(problem, region, depths, sensitivity)
        if solution is None:
            return None
        flows, lost, leaked = solution.flows, losses(solution.flows), solution.leaks.sum()
        allowed = problem.leak_share(sensitivity) * lost
        if leaked <= allowed:
            rounding = _ROUNDING * math.sqrt(sum(region.shape)) * lost
            flows[ERROR] = (sensitivity * leaked + rounding) / attempts(flows) + solution.method_error
            flows[IS_ESTIMATE] = 1
            return region, solution
        depths = depths * _deepening(needed, len(SIDES) * solution.leaks / (allowed + UNDERFLOW), failures)
    return None


def _first_depths(problem: QueueProblem, guess: Floats) -> Floats:
    """Deep enough that most centres pass the check at once: more so the more callers persist.

    The numbers here and in `_deepening` were found by trial. They decide how soon a region passes, never
    whether its answer is accepted.
    """
    centre = problem.centre
    persistence = max(centre.redial_first, centre.redial_again, centre.redial_abandoned)
    depths = np.full(len(SIDES), 0.3 - 0.93 * math.log(problem.tolerance) - 2 * math.log(1.02 - persistence))
    depths[HIGH_N] += 1
    depths[LOW_N] += 2 + math.log(attempts(guess) / losses(guess))
    if persistence > 0.98 and max((region := choose_region(problem, depths)).shape) <= _LONGEST_SIDE:
        depths[HIGH_J] += math.log(1 + _sensitivity(problem, region) / 50)
    return depths


def _deepening(needed: Floats, excess: Floats, failures: int) -> Floats:
    """A factor for each depth: as much as it fell short of the one `needed`, and more with every failure."""
    reached = np.maximum(needed - np.log(np.maximum(excess, 1)), needed / 3)
    return np.where(excess > 0.5, (1.1 * needed / reached) ** (1 + min(failures, 2) / 2), 1)


def _sensitivity(problem: QueueProblem, region: Region) -> float:
    """One caller's own loss and every redial while a surplus of callers lasts; twice, as attempts err too."""
    centre, reach = problem.centre, region.most_redialling + 1 - problem.mean_redialling
    lasts = max(
        surplus
        / (abs(drift(problem.centre, problem.operators, problem.mean_redialling + surplus)) + UNDERFLOW)
        for surplus in (reach, reach / 16)
    )
    return 2 * (1 + (centre.redial_rate + centre.give_up_rate) * lasts)


def _solve(
    problem: QueueProblem, region: Region, depths: Floats, sensitivity: float
) -> RegionSolution | None:
    """By elimination, which is the surer, unless it does not fit or a projection is good enough sooner."""
    may_fit = math.prod(region.shape) <= MOST_NUMBERS  # past that, even its staircase takes seconds to find
    layout = lay_out(region, staircase(problem, region, depths)) if may_fit else None
    if layout is None or layout.stored > MOST_NUMBERS:
        solution = refine(problem, region, cut_slabs(problem, region, depths), sensitivity, _MOST_WORK)
        return solution if solution and _is_within(solution, max(problem.tolerance, _ROUGHEST)) else None
    needs_digits = problem.pointwise or problem.tolerance < _FINEST or depths[LOW_N] > _DEEPEST
    if layout.work > _LITTLE_WORK and not needs_digits:
        slabs = cut_slabs(problem, region, depths)
        if 2 * work(slabs, likely_terms(slabs)) < layout.work:
            solution = refine(problem, region, slabs, sensitivity, layout.work)
            if solution and _is_within(solution, problem.tolerance):
                return solution
    return eliminate(problem, region, layout)


def _is_within(solution: RegionSolution, tolerance: float) -> bool:
    """Whether the method's error fits in what the leaks leave of the tolerance."""
    loss_ratio: float = losses(solution.flows) / attempts(solution.flows)
    return solution.method_error <= (1 - FOR_LEAKS) * tolerance * loss_ratio
