"""Intervals as the searches take them: arrays with a row each, in the model's units."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from statistics import NormalDist
from typing import Any

import numpy as np
from numpy.typing import NDArray

from planner.model import centre as c
from planner.model import flows as f
from planner.model.centre import Flags, Floats, Whole
from planner.model.measures import MEASURES, measures_of
from planner.model.servers import mixed, whole_servers
from planner.model.steady import solve
from planner.model.uncertain.rate import never_hangs_up, rate_factor, redials_for_ever
from planner.settings.definitions import MOST_OPERATORS

MAX_LOSS, MAX_OCCUPANCY, MAX_WAIT, ANSWER_SHARE = range(4)
"""Columns of `Cases.targets`. There is an ANSWER_SHARE + k for each threshold k."""

_BUSY_OPERATORS = MEASURES.index("busy_operators")


@dataclass(frozen=True)
class Cases:
    """Each interval's centre and targets.

    A search needs `steady` for what operators deliver, and `judged` for where the targets must hold. Those
    two see to an uncertain rate, fractional operators and concurrency.
    """

    centres: Floats
    tolerance: Floats
    thresholds: Floats  # [row, k]: waiting times for which a service level is wanted
    basis: Floats  # of the service level
    targets: Floats  # NaN where there is none
    min_operators: Whole
    max_redirect: Floats
    path_losses: Floats  # loss_before and loss_after, kept apart to name the cause of a floor
    uncertainty: Floats  # of the load, as a share of it
    min_chance: Floats  # NaN where the targets are to hold on average
    concurrency: Floats  # servers for each operator

    def __len__(self) -> int:
        return len(self.centres)

    def __getitem__(self, rows: slice | NDArray[Any]) -> "Cases":
        return Cases(*[array[rows] for array in vars(self).values()])

    @property
    def load(self) -> Floats:
        return self.centres[:, c.LOAD]

    @property
    def has_queue(self) -> NDArray[np.bool_]:
        return self.centres[:, c.PLACES] > 0

    @property
    def has_redials(self) -> NDArray[np.bool_]:
        """Whether any caller can come to redial."""
        centres = self.centres
        can_be_refused = (centres[:, c.PLACES] < np.inf) | (centres[:, c.LOSS_FIRST] > 0)
        can_hang_up = self.has_queue & (centres[:, c.HANG_UP_RATE] > 0)
        redials: NDArray[np.bool_] = can_be_refused & (centres[:, c.REDIAL_FIRST] > 0)
        return redials | (can_hang_up & (centres[:, c.REDIAL_ABANDONED] > 0))

    @property
    def is_uncertain(self) -> Flags:
        return (self.uncertainty > 0) & (self.load > 0)

    @property
    def accuracy(self) -> Floats:
        """Of the flows, relatively. An average over the rate is taken to half the digits of a solve."""
        return np.where(self.is_uncertain, np.sqrt(self.tolerance), self.tolerance)

    @property
    def judged_score(self) -> Floats:
        """The normal score of the rate at which the targets are judged; NaN where that is on average."""
        chances, kind = np.unique(self.min_chance, return_inverse=True)
        return np.array([NormalDist().inv_cdf(each) if each > 0 else np.nan for each in chances])[kind]

    @property
    def lacks_judged_average(self) -> Flags:
        """Whether a target is to hold on average, and its measure has none."""
        on_average = self.is_uncertain & np.isnan(self.min_chance)
        limits_wait = ~np.isnan(self.targets[:, MAX_WAIT])
        return on_average & (redials_for_ever(self.centres) | (limits_wait & never_hangs_up(self.centres)))

    def with_load(self, load: float | Floats) -> "Cases":
        centres = self.centres.copy()
        centres[:, c.LOAD] = load
        return replace(self, centres=centres)

    def with_tolerance(self, tolerance: float | Floats) -> "Cases":
        """The same, at least this accurate."""
        return replace(self, tolerance=np.minimum(self.tolerance, tolerance))

    def certain(self) -> "Cases":
        """The same, were the forecast known to be right."""
        return replace(self, uncertainty=np.zeros(len(self)))

    def at_score(self, score: float | Floats) -> "Cases":
        """The same, were the true rate known to lie at this normal score."""
        return self.with_load(self.load * rate_factor(self.uncertainty, score)).certain()

    def judged(self) -> "Cases":
        """The cases whose flows must meet the targets: with a `min_chance`, at the one rate that it names."""
        if not np.count_nonzero(self.uncertainty):
            return self
        score = self.judged_score
        on_average = np.isnan(score)
        moved = self.with_load(np.where(on_average, self.load, self.at_score(score).load))
        return replace(moved, uncertainty=self.uncertainty * on_average)

    def with_redials_moved(self, change: float) -> "Cases":
        """Every redial chance changed by this much, as far as 0 or 1."""
        centres = self.centres.copy()
        chances = [c.REDIAL_FIRST, c.REDIAL_AGAIN, c.REDIAL_ABANDONED]
        centres[:, chances] = np.clip((centres[:, chances] + change).round(14), 0, 1)
        return replace(self, centres=centres)

    def steady(self, operators: Floats | Whole) -> Floats:
        """The flows of each interval taken alone, averaged over its rate. They count servers."""
        return self._mixed(_exact, operators)

    def approximate(self, operators: Floats | Whole) -> Floats:
        """A quick guess at `steady`, which takes redials for a Poisson flow."""
        return self._mixed(_approximate, operators)

    def measures(self, flows: Floats, operators: Floats | Whole) -> Floats:
        measures = measures_of(flows, operators * self.concurrency, self.basis)
        measures[:, _BUSY_OPERATORS] /= self.concurrency
        return measures

    def _mixed(self, solver: Callable[["Cases", Whole], Floats], operators: Floats | Whole) -> Floats:
        whole = operators.astype(np.int64, copy=False)
        if not np.count_nonzero(whole != operators * self.concurrency):
            return solver(self, whole)
        rows, servers, weights = whole_servers(operators, self.concurrency)
        flows, fits = f.blank_flows(len(rows), self.thresholds.shape[1]), servers <= MOST_OPERATORS
        flows[:, f.VERDICT] = f.PAST_LIMIT
        flows[fits] = solver(self[rows[fits]], servers[fits])
        return mixed(flows, rows, weights)


def _exact(cases: Cases, servers: Whole) -> Floats:
    if not np.count_nonzero(cases.uncertainty):
        return solve(cases.centres, servers, cases.tolerance, cases.thresholds)
    from planner.model.uncertain.known_rates import solve_nodes

    return _averaged(cases, servers, _exact, solve_nodes)


def _approximate(cases: Cases, servers: Whole) -> Floats:
    from planner.model.queue import approximate_queue

    if not np.count_nonzero(cases.uncertainty):
        return approximate_queue(cases.centres, servers, cases.thresholds)
    from planner.model.uncertain.known_rates import approximate_nodes

    return _averaged(cases, servers, _approximate, approximate_nodes)


def _averaged(
    cases: Cases,
    servers: Whole,
    at_known_rate: Callable[[Cases, Whole], Floats],
    at_nodes: Callable[..., Floats],
) -> Floats:
    from planner.model.uncertain.average import averaged

    flows, rows = f.blank_flows(*cases.thresholds.shape), cases.is_uncertain
    flows[~rows] = at_known_rate(cases[~rows].certain(), servers[~rows])
    own = cases[rows]
    flows[rows] = averaged(
        own.centres, servers[rows], own.accuracy, own.thresholds, own.uncertainty, at_nodes
    )
    return flows
