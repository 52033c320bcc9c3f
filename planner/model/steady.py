"""The steady state of any centre, by whichever solver fits it."""

from typing import Any

import numpy as np

from planner.model import centre as c
from planner.model import flows as f
from planner.model.centre import Centre, Distribution, Floats, Whole
from planner.model.loss import loss_profile, solve_loss


def solve(centres: Floats, operators: Whole, tolerance: Floats, thresholds: Floats) -> Floats:
    """The flows of each row of `centres`. `thresholds[row, k]` are waiting times, in handle times."""
    inputs: list[Any] = [np.ascontiguousarray(each) for each in (centres, operators, tolerance, thresholds)]
    if not np.count_nonzero(centres[:, c.PLACES]):
        return solve_loss(*inputs)
    from planner.model.queue import solve_queue

    queued = centres[:, c.PLACES] > 0
    if queued.all():
        return solve_queue(*inputs)
    flows = f.blank_flows(*thresholds.shape)
    flows[queued] = solve_queue(*(each[queued] for each in inputs))
    flows[~queued] = solve_loss(*(each[~queued] for each in inputs))
    return flows


def floor_flows(
    centres: Floats, thresholds: int, load: float = 1.0, redialling: float | Floats | None = None
) -> Floats:
    """The flows when an operator is always free: what no staffing can better.

    `load` takes the place of the centres' own. The callers `redialling` are by default the steady number.
    """
    _, mu, sigma, h1, h2, p, q = centres.T[: c.PLACES]
    flows = np.zeros_like(f.blank_flows(len(centres), thresholds))
    if redialling is None:
        redialling = load * h1 * p / (sigma + mu * (1 - h2 * q))
    flows[:, f.FIRST] = load
    flows[:, f.REDIALLING] = redialling
    flows[:, f.REPEATS] = mu * redialling
    flows[:, f.BLOCKED] = load * p + mu * q * redialling
    flows[:, f.GIVEN_UP] = sigma * redialling
    flows[:, f.UNSERVED] = load * p * (1 - h1) + (mu * q * (1 - h2) + sigma) * redialling
    flows[:, f.ANSWERED] = load * (1 - p) + mu * (1 - q) * redialling
    flows[:, f.IN_TIME :: 2] = flows[:, [f.ANSWERED]]
    return flows


def distribution(centre: Centre, operators: int, tolerance: float) -> Distribution:
    """The chances of the unreduced chain's states. Raises UnstableError or LimitError."""
    from planner.model.queue import queue_distribution

    return queue_distribution(centre, operators, tolerance)


def profile(centre: Centre, operators: int, tolerance: float) -> tuple[Floats, Floats]:
    """P(n) and J(n), by the number of calls in the centre from 0 up."""
    if centre.places == 0:
        return loss_profile(np.array(centre), operators, tolerance)
    window = distribution(centre, operators, tolerance)
    levels = window.fewest_redialling + np.arange(len(window.chances))
    margins = (window.fewest_calls, max(operators + 1 - window.fewest_calls - window.chances.shape[1], 0))
    return np.pad(window.chances.sum(axis=0), margins), np.pad(levels @ window.chances, margins)
