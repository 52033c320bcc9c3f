"""Going forward in time: each interval starts in the state that the one before left."""

import functools
import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from planner.model import flows as f
from planner.model.carry.trajectory import REDIALLING_END, WAITING_END, Stage, Trajectory
from planner.model.centre import Centre, Floats
from planner.model.queue.stability import critical_load
from planner.search.cases import MAX_LOSS, Cases
from planner.search.targets import ROUNDING, strains

if TYPE_CHECKING:
    from planner.model.carry.average import RateAverage

_NEGLIGIBLE_ATTEMPTS = 0.01
_MOST_PAST_LIMIT = 2  # trials of an interval; each takes seconds to refuse, so the rest are refused unseen
_LIKE_STAFF = 0.05  # a search's first step, in a centre of 400 operators or more
_USUAL_LOSS = 0.01  # an average has its relative accuracy down to this loss ratio, or to max_loss if less


@dataclass(frozen=True)
class IntervalRun:
    """Intervals that follow one another without a gap."""

    cases: Cases
    lengths: Floats  # in handle times
    opens_steady: bool  # else empty
    gives_chances: bool = False  # of being on target

    def intervals(self) -> Iterator["Interval"]:
        """Decide each before taking the next. One that is left undecided makes the next reopen."""
        past = _Past()
        for row, length in enumerate(self.lengths.tolist()):
            decided = len(past.stages)
            yield Interval(self.cases[row : row + 1], length, self, past)
            if len(past.stages) == decided:
                past = _Past()


@dataclass(frozen=True)
class IntervalResult:
    """What happens in an interval, on average over its rate. Past the solver's limit the numbers are NaN."""

    flows: Floats
    backlog_end: float = math.nan
    waiting_end: float = math.nan
    chance_on_target: float = math.nan
    opening: str = ""  # "empty" with no steady state to open with; "capped" if just high rates have none


class _Past:
    """The intervals decided since the opening, and their trajectories at the rates that were asked for."""

    def __init__(self) -> None:
        self.stages: list[Stage] = []
        self.is_uncertain = False
        self.redialling = 0.0  # at the end, on average
        self.trajectory = functools.cache(functools.partial(Trajectory, self.stages))


class Interval:
    """One interval, to be tried with any operators and load.

    A steady opening is the steady state of whatever is tried, so that an answer opens as its replay will.
    """

    def __init__(self, case: Cases, length: float, run: IntervalRun, past: _Past) -> None:
        self.case, self.length, self._run, self._past = case, length, run, past
        self.centre = Centre(*case.centres[0].tolist())
        self.opens_steady = run.opens_steady and not past.stages
        self._opening = ""
        self._is_uncertain = past.is_uncertain or bool(case.is_uncertain[0])
        self.score = float(case.judged_score[0]) if self._is_uncertain else 0.0  # NaN: judged on average
        self.accuracy = math.sqrt(case.tolerance[0]) if math.isnan(self.score) else 0.0  # of the judged flows
        self._judged: dict[Stage, Floats] = {}
        self._averages: dict[Stage, RateAverage] = {}

    def flows(self, operators: float, load: float) -> Floats:
        """Those on which the targets are judged: on average, or at the rate of `min_chance`."""
        return self.unless_idle(self._judged_counts(self._stage(operators, load))[:REDIALLING_END])

    def strain(self, operators: float, load: float) -> float:
        """The largest of the targets' strains: at most 1 if all are met."""
        return self._strain(self.flows(operators, load), operators)

    def meets(self, operators: float, load: float) -> bool:
        return self.strain(operators, load) <= 1 + ROUNDING

    def inherited_backlog(self) -> float:
        """The callers who wait to redial as the interval begins, at the rate that is judged."""
        if math.isnan(self.score):
            return self._past.redialling
        return self._past.trajectory(self.score, False).redialling()

    def open_empty_if_unstable(self, operators: float, load: float) -> bool:
        """Give up a steady opening that this decision does not have, and say whether that was so."""
        if is_unstable := bool(self.flows(operators, load)[f.VERDICT] == f.NO_STEADY_STATE):
            self.opens_steady, self._opening = False, "empty"
        return is_unstable

    def decide(self, operators: float, load: float) -> IntervalResult:
        """The result of a decision, which the next interval inherits. Nothing can be tried after it."""
        if self.opens_steady:
            self.open_empty_if_unstable(operators, load)
        stage, past = self._stage(operators, load), self._past
        counts = self._average(stage).counts if self._is_uncertain else self._judged_counts(stage)
        if counts[f.VERDICT] != f.SOLVED:
            return self.undecided()
        chance = self._chance(stage) if self._run.gives_chances else math.nan
        past.stages.append(stage)
        past.is_uncertain, past.redialling = self._is_uncertain, counts[REDIALLING_END]
        opening = "capped" if self.opens_steady and stage.is_unstable_at_high_rates else self._opening
        flows = self.unless_idle(counts[:REDIALLING_END])
        return IntervalResult(flows, counts[REDIALLING_END], counts[WAITING_END], chance, opening)

    def undecided(self) -> IntervalResult:
        """The result of an interval for which no decision could be made."""
        return IntervalResult(self._stage(0, 0).failed(f.PAST_LIMIT)[:REDIALLING_END])

    def unless_idle(self, flows: Floats) -> Floats:
        """With no new calls and next to no redials an interval is idle: its shares are those of no loss."""
        if flows[f.FIRST] > 0 or not flows[f.REPEATS] * self.length < _NEGLIGIBLE_ATTEMPTS:
            return flows
        idle = flows.copy()
        idle[[f.BLOCKED, f.ABANDONED, f.GIVEN_UP, f.UNSERVED, f.WAITED, f.ERROR]] = 0.0
        idle[f.ANSWERED] = idle[f.IN_TIME :: 2] = flows[f.REPEATS]
        idle[f.HUNG_UP_IN_TIME :: 2] = 0.0
        return idle

    def _stage(self, operators: float, load: float) -> Stage:
        case, tolerance = self.case, float(self.case.tolerance[0])
        return Stage(
            self.centre._replace(load=load),
            operators,
            float(case.concurrency[0]),
            self.length,
            tuple(case.thresholds[0].tolist()),
            float(case.uncertainty[0]),
            tolerance,
            math.sqrt(tolerance) * float(np.fmin(case.targets[0, MAX_LOSS], _USUAL_LOSS)),
            self.opens_steady,
        )

    def _judged_counts(self, stage: Stage) -> Floats:
        if stage not in self._judged:
            if self._is_bound_to_be_refused(stage):
                self._judged[stage] = stage.failed(f.PAST_LIMIT)
            elif math.isnan(self.score):
                self._judged[stage] = self._average(stage).counts
            else:
                self._judged[stage] = self._past.trajectory(self.score, False).counts(stage)
        return self._judged[stage]

    def _is_bound_to_be_refused(self, stage: Stage) -> bool:
        """A few operators hardly change the work, unless a steady opening is close to having none."""
        refused = [each for each, counts in self._judged.items() if counts[f.VERDICT] == f.PAST_LIMIT]
        if len(refused) >= _MOST_PAST_LIMIT:
            return True
        if stage.opens_steady and critical_load(stage.centre, 1) < math.inf:
            return False
        return any(
            each.centre == stage.centre and math.isclose(each.operators, stage.operators, rel_tol=_LIKE_STAFF)
            for each in refused
        )

    def _average(self, stage: Stage) -> "RateAverage":
        from planner.model.carry.average import RateAverage

        if stage not in self._averages:
            trajectory = self._past.trajectory
            self._averages[stage] = RateAverage(
                stage, math.sqrt(stage.tolerance), lambda score: trajectory(score, True).counts(stage)
            )
        return self._averages[stage]

    def _strain(self, flows: Floats, operators: float) -> float:
        return float(strains(self.case, flows[None], np.array([operators])).max())

    def _chance(self, stage: Stage) -> float:
        if not self._is_uncertain:
            return float(self.meets(stage.operators, stage.centre.load))
        chance = self._average(stage).chance(
            lambda counts: self._strain(self.unless_idle(counts[:REDIALLING_END]), stage.operators)
        )
        if not math.isnan(self.score) and self.meets(stage.operators, stage.centre.load):
            return max(chance, float(self.case.min_chance[0]))  # which is exact, where the nodes are not
        return chance


def replayed(run: IntervalRun, operators: Iterable[float]) -> Iterator[IntervalResult]:
    """What a schedule delivers. A row whose operators are NaN is passed over, as if past the limit."""
    for interval, count in zip(run.intervals(), operators, strict=True):
        yield interval.undecided() if math.isnan(count) else interval.decide(count, interval.centre.load)
