"""A run of intervals followed at one true rate, with fractional operators and concurrency.

One normal score of the rate lasts through a run. Where the servers are not a whole number, the state is a
mixture with a part for each whole number, and an extra server stays on as far as the next fraction allows.
So 7.4 operators throughout are a run with 7 at a weight of 0.6 and a run with 8 at 0.4.
"""

import functools
import math
from typing import NamedTuple, TypeAlias

import numpy as np

from planner.errors import LimitError, UnstableError
from planner.model import flows as f
from planner.model.carry import EMPTY, State, propagate, steady_state
from planner.model.carry.handover import handed_over
from planner.model.carry.pacing import MOST_FORECAST
from planner.model.carry.window import added
from planner.model.centre import Centre, Floats
from planner.model.queue.stability import critical_load
from planner.model.servers import mixed, whole_servers
from planner.model.uncertain.rate import log_spread, never_hangs_up, rate_factor, redials_for_ever

REDIALLING_END, WAITING_END = -2, -1
"""The `counts` of an interval are its flows followed by these two."""

_KEPT_TRIALS = 4  # a search ends on one of its last few trials, whose end then need not be found again
_OPENING_MARGIN = 0.2  # in spare servers over their square root: three calls in four then wait, by Erlang C
_LOOSEST_TOLERANCE = 0.01  # of a node far out in the tail
_LEAST_NODE_WORK = 5e8  # about a second, which even such a node may take

_Parts: TypeAlias = list[tuple[float, State]]  # weights and states, by rising servers


class Stage(NamedTuple):
    """An interval with its operators and its forecast load decided. Time is in mean handle times."""

    centre: Centre
    operators: float
    concurrency: float
    duration: float
    thresholds: tuple[float, ...]
    uncertainty: float
    tolerance: float
    node_tolerance: float  # of the loss ratio, in an average over the rate
    opens_steady: bool  # else empty; it bears only on the first stage of a run

    @property
    def spread(self) -> float:
        return float(log_spread(np.array(self.uncertainty)))

    @property
    def is_uncertain(self) -> bool:
        return self.uncertainty > 0 and self.centre.load > 0

    @property
    def is_unstable_at_high_rates(self) -> bool:
        centres = np.array([self.centre])
        return self.is_uncertain and bool((never_hangs_up(centres) | redials_for_ever(centres))[0])

    def centre_at(self, score: float) -> Centre:
        return self.centre._replace(
            load=self.centre.load * float(rate_factor(np.array(self.uncertainty), score))
        )

    def failed(self, verdict: float) -> Floats:
        """The counts where there are none."""
        counts = np.append(f.blank_flows(1, len(self.thresholds)), [np.nan, np.nan])
        counts[f.VERDICT] = verdict
        return counts


class Trajectory:
    """Follows the list `decided`, which its owner adds to, no sooner than a result is asked for.

    A node of an average is solved only as finely, and at as much work, as its weight calls for.
    """

    def __init__(self, decided: list[Stage], score: float, is_node: bool) -> None:
        self.decided, self.score, self.is_node = decided, score, is_node
        self._done = 0
        self._parts: _Parts = []  # after that many stages; none if one of them was past the limit
        self._tried: dict[Stage, tuple[Floats, _Parts]] = {}

    def counts(self, stage: Stage) -> Floats:
        """What would happen in `stage`, were it to come next."""
        self._catch_up()
        return self._result(stage)[0]

    def redialling(self) -> float:
        """The callers who wait to redial after the stages decided."""
        self._catch_up()
        return sum(weight * state.redialling for weight, state in self._parts)

    def _catch_up(self) -> None:
        for stage in self.decided[self._done :]:
            self._parts, self._tried = self._result(stage)[1], {}
            self._done += 1

    def _result(self, stage: Stage) -> tuple[Floats, _Parts]:
        if stage not in self._tried:
            if len(self._tried) == _KEPT_TRIALS:
                del self._tried[next(iter(self._tried))]
            try:
                self._tried[stage] = self._solve(stage)
            except (UnstableError, LimitError) as error:
                verdict = f.NO_STEADY_STATE if isinstance(error, UnstableError) else f.PAST_LIMIT
                self._tried[stage] = stage.failed(verdict), []
        return self._tried[stage]

    def _solve(self, stage: Stage) -> tuple[Floats, _Parts]:
        if self._done and not self._parts:
            raise LimitError("An earlier interval was too much work at this rate.")
        centre, (tolerance, most_work) = stage.centre_at(self.score), self._effort(stage)
        servers, weights = _whole_servers(stage.operators, stage.concurrency)
        if self._done:
            starts = _restaffed(self._parts, servers, weights)
        elif stage.opens_steady:
            starts = [steady_state(self._opening(stage, count), count, tolerance) for count in servers]
        else:
            starts = [EMPTY] * len(servers)
        counts, parts = [], []
        for start, count, weight in zip(starts, servers, weights, strict=True):
            passage = propagate(
                start, centre, count, stage.duration, tolerance, np.array(stage.thresholds), most_work
            )
            if passage.end is None:
                raise LimitError("Following the backlog through the interval is too much work.")
            counts.append(np.append(passage.flows, [passage.end.redialling, passage.end.waiting]))
            parts.append((weight, passage.end))
        return mixed(np.array(counts), np.zeros(len(counts), np.int64), np.array(weights))[0], parts

    def _opening(self, stage: Stage, servers: int) -> Centre:
        """A node near or past the load at which the backlog grows without end opens at a lower one."""
        centre = stage.centre_at(self.score)
        if not (self.is_node and stage.is_unstable_at_high_rates):
            return centre
        highest = critical_load(centre, servers) * (1 - _OPENING_MARGIN / math.sqrt(servers + 1))
        return centre._replace(load=min(centre.load, max(highest, stage.centre.load)))

    def _effort(self, stage: Stage) -> tuple[float, float]:
        """The tolerance and the most work. Calls weigh most at the score s, and time at 0."""
        if not self.is_node:
            return stage.tolerance, math.inf
        density = math.exp(-(max(-self.score, self.score - stage.spread, 0) ** 2) / 2)
        tolerance = min(stage.node_tolerance / density, _LOOSEST_TOLERANCE)
        if self.score <= stage.spread:  # a low rate is no more work than the forecast
            return tolerance, math.inf
        return tolerance, max(math.sqrt(density) * MOST_FORECAST, _LEAST_NODE_WORK)


@functools.lru_cache(1024)
def _whole_servers(operators: float, concurrency: float) -> tuple[list[int], list[float]]:
    mixture = whole_servers(np.array([operators]), np.array([concurrency]))
    return mixture.servers.tolist(), mixture.weights.tolist()


def _restaffed(parts: _Parts, servers: list[int], weights: list[float]) -> list[State]:
    """The state that each new number of servers starts from. Old and new are paired in rising order."""
    old, new = np.cumsum([0, *(weight for weight, _ in parts)]), np.cumsum([0, *weights])
    overlaps = np.minimum.outer(new[1:], old[1:]) - np.maximum.outer(new[:-1], old[:-1])
    starts = []
    for count, overlap in zip(servers, np.maximum(overlaps, 0), strict=True):
        sources = [
            (share, state) for share, (_, state) in zip(overlap / overlap.sum(), parts, strict=True) if share
        ]
        chances = added(
            [(share, handed_over(each.distribution, each.operators, count)) for share, each in sources]
        )
        starts.append(State(chances, count, sum(share * each.error for share, each in sources)))
    return starts
