"""The steady state of any centre, by whichever solver fits it."""

from planner.model.centre import PLACES, Centre, Distribution, Floats, Whole
from planner.model.flows import blank_flows


def solve(centres: Floats, operators: Whole, tolerance: Floats, thresholds: Floats) -> Floats:
    """The flows of each row of `centres`. `thresholds[row, k]` are waiting times, in handle times."""
    queued = centres[:, PLACES] > 0
    flows = blank_flows(*thresholds.shape)
    if not queued.all():
        from planner.model.loss import solve_loss

        flows[~queued] = solve_loss(centres[~queued], operators[~queued], tolerance[~queued], thresholds[~queued])
    if queued.any():
        from planner.model.queue import solve_queue

        flows[queued] = solve_queue(centres[queued], operators[queued], tolerance[queued], thresholds[queued])
    return flows


def distribution(centre: Centre, operators: int, tolerance: float) -> Distribution:
    """The chances of the unreduced chain's states. Raises UnstableError or LimitError."""
    from planner.model.queue import queue_distribution

    return queue_distribution(centre, operators, tolerance)
