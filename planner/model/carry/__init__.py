"""Carry-over: the chances of the unreduced chain's states, followed from one interval into the next."""

import math
from dataclasses import dataclass

import numpy as np

from planner.errors import LimitError
from planner.model import flows as f
from planner.model import steady
from planner.model.carry.handover import handed_over
from planner.model.carry.pacing import segments
from planner.model.carry.segment import Conditions
from planner.model.carry.window import edges, trimmed
from planner.model.centre import Centre, Distribution, Floats
from planner.model.queue.measures import measure

_LOST_SHARE = 0.01  # of the tolerance: the probability that one interval may lose
_LEAST_TOLERANCE = 1e-12  # thousands of steps round off more than a smaller one would save
_MOST_BUSY = 20_000  # past this, a steady state takes a minute to find and is too large to follow


@dataclass(frozen=True)
class State:
    """A centre between two intervals."""

    distribution: Distribution
    operators: int  # on duty until now
    error: float = 0.0  # probability lost or misplaced since the opening

    @property
    def redialling(self) -> float:
        chances, level, _ = self.distribution
        return float(chances.sum(axis=1) @ (level + np.arange(chances.shape[0])))

    @property
    def waiting(self) -> float:
        chances, _, calls = self.distribution
        return float(
            chances.sum(axis=0) @ np.maximum(calls + np.arange(chances.shape[1]) - self.operators, 0)
        )


EMPTY = State(Distribution(np.ones((1, 1)), 0, 0), 0)


@dataclass(frozen=True)
class Passage:
    """One interval: its mean flows, and the state at its end unless the verdict is other than SOLVED."""

    flows: Floats
    end: State | None


def steady_state(centre: Centre, operators: int, tolerance: float) -> State:
    """Raises UnstableError or LimitError."""
    if centre.load == 0:
        return EMPTY
    if min(centre.load, operators) > _MOST_BUSY:
        raise LimitError(f"A steady opening takes at most {_MOST_BUSY:,} busy operators.")
    allowance = _allowance(tolerance)
    distribution, cut = trimmed(steady.distribution(centre, operators, allowance), allowance / 16)
    return State(distribution, operators, allowance + cut)


def propagate(
    start: State,
    centre: Centre,
    operators: int,
    duration: float,
    tolerance: float,
    thresholds: Floats,
    most_work: float = math.inf,
) -> Passage:
    """Follow `start` through an interval. `duration` and the waits in `thresholds` are in handle times."""
    conditions = Conditions(centre, operators, duration, _allowance(tolerance), most_work)
    now, error = trimmed(
        handed_over(start.distribution, start.operators, operators), conditions.allowance / 16
    )
    error += start.error
    flows = np.zeros(f.IN_TIME + 2 * len(thresholds))
    most_redialling = edges(now)[1]
    try:
        for segment in segments(conditions, now):
            flows += _mean_flows(segment.mean, centre, operators, thresholds) * (segment.duration / duration)
            now, error = segment.end, error + segment.error
            most_redialling = max(most_redialling, edges(now)[1])
    except LimitError:
        flows[:], flows[f.VERDICT] = np.nan, f.PAST_LIMIT
        return Passage(flows, None)
    flows[f.VERDICT], flows[f.FIRST], flows[f.IS_ESTIMATE] = f.SOLVED, centre.load, 1
    flows[f.ERROR] = _error(flows, centre, error, most_redialling)
    return Passage(flows, State(now, operators, error))


def _mean_flows(mean: Distribution, centre: Centre, operators: int, thresholds: Floats) -> Floats:
    """The flows of a segment, from the mean chances of the states over it.

    A hang-up counts when it happens. An answer and its wait count when the call arrives, as if the staffing
    of that moment were to last.
    """
    chances, flows = mean.chances / mean.chances.sum(), np.zeros(f.IN_TIME + 2 * len(thresholds))
    redialling = (mean.fewest_redialling + np.arange(len(chances))) @ chances
    measure(centre, operators, chances.sum(axis=0), redialling, mean.fewest_calls, thresholds, flows)
    return flows


def _allowance(tolerance: float) -> float:
    return _LOST_SHARE * max(tolerance, _LEAST_TOLERANCE)


def _error(flows: Floats, centre: Centre, error: float, most_redialling: int) -> float:
    """The effect on the loss ratio, had the misplaced probability lain at the window's largest backlog."""
    if (attempts := f.attempts(flows)) == 0:
        return 0.0
    busiest = centre.load + most_redialling * (centre.redial_rate + centre.give_up_rate)
    return float(error * (1 + f.losses(flows) / attempts) * busiest / attempts)
