"""Going forward in time: each interval starts in the state that the one before left."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from planner.errors import LimitError, UnstableError
from planner.model import flows as f
from planner.model.carry import EMPTY, Passage, State, propagate, steady_state
from planner.model.centre import Centre, Floats
from planner.search.cases import Cases
from planner.search.targets import strains

NEGLIGIBLE_ATTEMPTS = 0.01


@dataclass(frozen=True)
class IntervalRun:
    """Intervals that follow one another without a gap."""

    cases: Cases
    lengths: Floats  # in handle times
    opens_steady: bool  # else empty

    def interval(self, row: int, before: State | None) -> "Interval":
        """With no state `before` it, the interval starts from the opening."""
        start = EMPTY if before is None and not self.opens_steady else before
        return Interval(self.cases[row : row + 1], float(self.lengths[row]), start)


@dataclass(frozen=True)
class IntervalResult:
    """What happens in an interval. Past the solver's limit the numbers are NaN, and the next one reopens."""

    flows: Floats
    backlog_end: float
    stranded: float  # calls that are waiting in the queue as an interval with no operators begins
    lacked_steady_state: bool  # it was to open steady, and opened empty


class Interval:
    """One interval, to be tried with any operators and load.

    A `start` of None is the steady state of whatever is tried, so that an answer opens as its replay will.
    """

    def __init__(self, case: Cases, length: float, start: State | None) -> None:
        self.case, self.length, self.start = case, length, start
        self.centre = Centre(*case.centres[0].tolist())
        self._tried: dict[tuple[int, float], Passage] = {}

    def passage(self, operators: int, load: float) -> Passage:
        if (operators, load) not in self._tried:
            self._tried[operators, load] = self._propagate(operators, self.centre._replace(load=load))
        return self._tried[operators, load]

    def strain(self, operators: int, load: float) -> float:
        """The largest of the targets' strains: at most 1 if all are met."""
        return float(
            strains(self.case, self.passage(operators, load).flows[None], np.array([operators])).max()
        )

    def lacks_steady_state(self, operators: int, load: float) -> bool:
        return bool(self.passage(operators, load).flows[f.VERDICT] == f.NO_STEADY_STATE)

    def opened_empty(self) -> "Interval":
        return Interval(self.case, self.length, EMPTY)

    def run(self, operators: int, load: float) -> tuple[IntervalResult, State | None]:
        """The outcome of a decision, and the state that it leaves."""
        lacking = self.lacks_steady_state(operators, load)
        passage = (self.opened_empty() if lacking else self).passage(operators, load)
        backlog = passage.end.redialling if passage.end else np.nan
        stranded = self.start.waiting if self.start and not operators else 0.0
        return IntervalResult(passage.flows, backlog, stranded, lacking), passage.end

    def judged(self, flows: Floats) -> Floats:
        """With no new calls and next to no redials an interval is idle: its shares are those of no loss."""
        if flows[f.FIRST] > 0 or not flows[f.REPEATS] * self.length < NEGLIGIBLE_ATTEMPTS:
            return flows
        idle = flows.copy()
        idle[[f.BLOCKED, f.ABANDONED, f.GIVEN_UP, f.UNSERVED, f.WAITED, f.ERROR]] = 0.0
        idle[f.ANSWERED] = idle[f.IN_TIME :: 2] = flows[f.REPEATS]
        idle[f.HUNG_UP_IN_TIME :: 2] = 0.0
        return idle

    def _propagate(self, operators: int, centre: Centre) -> Passage:
        tolerance, thresholds = float(self.case.tolerance[0]), np.ascontiguousarray(self.case.thresholds[0])
        try:
            start = self.start or steady_state(centre, operators, tolerance)
        except UnstableError:
            return Passage.failed(f.NO_STEADY_STATE, thresholds)
        except LimitError:
            return Passage.failed(f.PAST_LIMIT, thresholds)
        passage = propagate(start, centre, operators, self.length, tolerance, thresholds)
        return Passage(self.judged(passage.flows), passage.end)


def replayed(run: IntervalRun, operators: Floats) -> Iterator[IntervalResult]:
    """What a schedule delivers. A row whose operators are NaN is passed over, as if past the limit."""
    state = None
    for row, count in enumerate(operators):
        interval = run.interval(row, state)
        outcome, state = (
            undecided(interval) if np.isnan(count) else interval.run(int(count), interval.centre.load)
        )
        yield outcome


def undecided(interval: Interval) -> tuple[IntervalResult, None]:
    """The outcome of an interval for which no decision could be made."""
    return IntervalResult(
        Passage.failed(f.PAST_LIMIT, interval.case.thresholds[0]).flows, np.nan, 0.0, False
    ), None
