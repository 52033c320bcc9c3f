"""The steady state of a centre in which callers wait, hang up and redial.

A state is (j, n): j callers waiting to redial, and n calls in the centre, of which (n - v)⁺ wait for one of
v operators. With the symbols of `Centre`, and p = q = 1 when all w places are in use, the moves are:

    (j, n + 1)      λ (1 - p)                          a first attempt gets in
    (j + 1, n)      λ p H1                             or is refused, and will be repeated
    (j - 1, n + 1)  j μ (1 - q)                        a redial gets in
    (j - 1, n)      j σ + j μ q (1 - H2)               a caller gives up, or is refused and stops
    (j, n - 1)      min(n, v) + (n - v)⁺ θ (1 - H_a)   a call ends, or hangs up for good
    (j + 1, n - 1)  (n - v)⁺ θ H_a                     a caller hangs up, and will redial

At w = 0 this is the chain of `model.loss`, whose paper's equations are cited by number here too.

`poisson` is exact where congestion makes nobody redial. Otherwise `redials` solves a region of states that
`borders` forecasts: by `elimination` (with `staircase`, `diagonals` and `band`), or where j takes too many
values for that, by `projection` (with `slabs` and `refinement`). `benchmarks/queue_parts.py` shows what the
staircase, the projection and the slabs are each worth.
"""

import numpy as np

from planner.errors import LimitError, UnstableError
from planner.model import flows as f
from planner.model.centre import Centre, Distribution, Floats, Whole
from planner.model.compiled import kernel
from planner.model.queue.chain import chain
from planner.model.queue.poisson import poisson_flows
from planner.model.queue.redials import solve_redials
from planner.model.queue.region import MOST_NUMBERS
from planner.model.queue.stability import offered

_chain = kernel(chain)
_TOO_LARGE = (
    "So many callers wait or redial that the solver cannot hold their states. Add operators, shorten the "
    "queue or the patience, or loosen the tolerance."
)


def approximate_queue(centres: Floats, operators: Whole, thresholds: Floats) -> Floats:
    """The flows were redials a Poisson flow, in microseconds a row. ERROR is infinite where they are not."""
    flows = f.blank_flows(*thresholds.shape)
    poisson_flows(_plain(centres), np.array(operators, np.int64), _plain(thresholds), flows)
    return flows


def solve_queue(centres: Floats, operators: Whole, tolerance: Floats, thresholds: Floats) -> Floats:
    """The flows of each row of `centres`. `thresholds[row, k]` are waiting times, in handle times."""
    centres, thresholds = _plain(centres), _plain(thresholds)
    flows = approximate_queue(centres, operators, thresholds)
    for row in np.flatnonzero(np.isinf(flows[:, f.ERROR])):
        centre = Centre(*centres[row].tolist())
        found = solve_redials(centre, int(operators[row]), float(tolerance[row]), thresholds[row], flows[row])
        if found:
            flows[row] = found[1].flows
        else:
            flows[row], flows[row, f.VERDICT] = np.nan, f.PAST_LIMIT
        del found  # before the next row takes its memory
    flows[:, f.UNSERVED] = np.minimum(flows[:, f.UNSERVED], flows[:, f.FIRST])  # but for rounding, it is so
    return flows


def queue_distribution(centre: Centre, operators: int, tolerance: float) -> Distribution:
    """The chances of the states, with or without places to wait in. Raises UnstableError or LimitError."""
    centre, operators = Centre(*map(float, centre)), int(operators)
    guess = approximate_queue(np.array([centre]), np.array([operators]), np.empty((1, 0)))[0]
    if guess[f.VERDICT] == f.NO_STEADY_STATE:
        raise UnstableError(
            f"There is no steady state with {operators} operators: the callers who stay until they are "
            "answered come faster than they can be served. Add operators."
        )
    if guess[f.VERDICT] != f.SOLVED:
        raise LimitError(_TOO_LARGE)
    if np.isfinite(guess[f.ERROR]):
        return _independent(centre, operators, guess[f.REDIALLING], tolerance / 1000)
    found = solve_redials(centre, operators, tolerance, np.empty(0), guess, pointwise=True)
    if not found or np.prod(found[0].shape) > MOST_NUMBERS:
        raise LimitError(_TOO_LARGE)
    region, solution = found
    return Distribution(solution.chances(), region.fewest_redialling, region.fewest_calls)


def _independent(centre: Centre, operators: int, mean_redialling: float, small: float) -> Distribution:
    """Where j is Poisson, like the calls at a centre whose waiting callers leave as fast as served ones."""
    by_redialling, fewest_redialling = _chain(mean_redialling, 0, np.inf, 1.0, small, small)
    flow = offered(centre, mean_redialling)
    by_calls, fewest_calls = _chain(flow, operators, centre.places, centre.hang_up_rate, small, small)
    if np.isnan(by_redialling[0] + by_calls[0]) or len(by_redialling) * len(by_calls) > MOST_NUMBERS:
        raise LimitError(_TOO_LARGE)
    return Distribution(np.outer(by_redialling, by_calls), fewest_redialling, fewest_calls)


def _plain(values: Floats) -> Floats:
    """The one kind of array that the kernels are compiled for."""
    return np.array(values, np.float64, order="C")
