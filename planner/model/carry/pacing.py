"""Cutting an interval into segments: how long each is, with how much room, and by which method."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from planner.errors import LimitError
from planner.model.carry.chebyshev import series_segment
from planner.model.carry.implicit import implicit_cost, implicit_segment
from planner.model.carry.moves import STEPS
from planner.model.carry.segment import Conditions, Segment, Setback
from planner.model.carry.window import FEWER_CALLS, distance, edges, extents, trimmed
from planner.model.centre import Distribution, Floats, Whole

# Work is counted in updates of one state by the series, which take about 2 ns each.
MOST_WORK = 1e11  # for one interval; only a forecast that proved far too low lets it come to this
MOST_FORECAST = 2.5e10  # an interval that is bound for more work than this is refused
MOST_STATES = 4_000_000  # some 300 MB
_SAMPLE_WORK = 1e9  # on which the forecast rests, and the most for one segment
_SAMPLE_SEGMENTS = 6  # whose pace is forecast; over fewer, one failed try would double it
_LEAST_WORK = 4e5  # what any try at a segment costs
_LEAST_ROOM = 4  # states beyond each side of the window
_FIRST_ROOM = 30  # and this part of its size; in a week's plan, more room cost more than the retries it saved
_OUTWARDS = np.array([-1, 1, -1, 1])


def segments(conditions: Conditions, start: Distribution) -> Iterator[Segment]:
    """The segments that make up an interval. Raises LimitError as soon as they are clearly too much work."""
    pacer = _Pacer(conditions, start)
    while pacer.left > 0:
        if segment := pacer.try_segment():
            yield segment


@dataclass
class _Stride:
    """What a method has learnt of how far it can go in one segment, and of the spare room that this takes."""

    room: Whole
    duration: float
    rise: float = 2.0  # of the duration after a success; held back for a while after a failure

    def learn(self, outcome: Segment | Setback, duration: float, room: Whole) -> None:
        if isinstance(outcome, Segment):
            self.room = np.maximum(self.room - self.room // 8, _LEAST_ROOM)
            self.duration, self.rise = max(self.duration, self.rise * duration), min(self.rise + 0.05, 2.0)
        elif outcome.side is None:
            self.duration, self.rise = duration / (1.5 if self.rise > 1 else 3), 1.0
        else:
            self.room[outcome.side] += room[outcome.side]


class _Pacer:
    """The way through one interval.

    The implicit method is paid for with work that the series has done or been spared, so that failed
    tries never add more than half to the total, and ordinary intervals never meet it.
    """

    def __init__(self, conditions: Conditions, start: Distribution) -> None:
        self.conditions, self.now, self.left = conditions, start, conditions.duration
        self.series = _Stride(extents(start) // _FIRST_ROOM + _LEAST_ROOM, self.left)
        self.implicit = _Stride(np.full(4, _LEAST_ROOM), 0.0)
        self.speed = _drift(conditions, start)  # of the window's sides, outwards
        self.work = self.credit = 0.0
        self.pace = 0.0  # work for a unit of time, in the last segment by the series
        self.milestones = [(self.work, self.left)]

    def try_segment(self) -> Segment | None:
        outcome = self._try_implicit() or self._try_series()
        self.work += outcome.work + _LEAST_WORK
        segment = self._accepted(outcome) if isinstance(outcome, Segment) else None
        if self.left > 0 and self._hopeless():
            raise LimitError("Following the backlog through the interval is too much work.")
        return segment

    def _try_series(self) -> Segment | Setback:
        duration = self.left / math.ceil(self.left / self.series.duration)
        # The drift at the start of an interval dies away in about a handle time.
        room = self.series.room + self._travel(duration if self.pace else min(duration, 1.0))
        if self.conditions.box(self.now, room).cells > MOST_STATES:
            outcome: Segment | Setback = Setback(None, _SAMPLE_WORK / 10)
        else:
            outcome = series_segment(self.conditions, self.now, room, duration, _SAMPLE_WORK)
        self.series.learn(outcome, duration, room)
        if isinstance(outcome, Segment):
            self.pace = (outcome.work + _LEAST_WORK) / duration
        self.credit += outcome.work
        return outcome

    def _try_implicit(self) -> Segment | Setback | None:
        if not self.pace:
            return None
        conditions, room = self.conditions, self.implicit.room + extents(self.now) // 8
        room[FEWER_CALLS] = max(room[FEWER_CALLS], conditions.operators)
        break_even = implicit_cost(conditions, conditions.box(self.now, room)) / self.pace
        duration = min(max(self.implicit.duration, 3 * break_even), self.left)
        box = conditions.box(self.now, room + self._travel(duration))
        if box.cells > MOST_STATES or 2 * implicit_cost(conditions, box) > min(
            self.credit, self.pace * duration
        ):
            self.implicit.duration /= 2
            return None
        outcome = implicit_segment(conditions, self.now, box, duration)
        self.implicit.learn(outcome, duration, self.implicit.room)
        self.credit += (self.pace * duration if isinstance(outcome, Segment) else 0) - 2 * outcome.work
        return outcome

    def _travel(self, duration: float) -> Whole:
        return (1.1 * self.speed * duration).astype(np.int64)

    def _accepted(self, segment: Segment) -> Segment:
        end, cut = trimmed(segment.end, self.conditions.allowance_for(segment.duration) / 4)
        segment = replace(segment, end=end, error=segment.error + cut)
        if segment.duration < self.left:
            segment = self._extended_if_steady(segment)
        self.speed = np.maximum(_OUTWARDS * (edges(end) - edges(self.now)), 0) / segment.duration
        self.now, self.left = end, self.left - segment.duration
        self.milestones.append((self.work, self.left))
        return segment

    def _extended_if_steady(self, segment: Segment) -> Segment:
        """A segment that has moved next to no probability stands for all the time left.

        No later segment of its length can move more, however slowly the chain mixes.
        """
        moved, repeats = distance(self.now, segment.end), self.left / segment.duration
        if moved > max(self.conditions.allowance_for(segment.duration), 4 * segment.error):
            return segment
        return replace(segment, duration=self.left, error=(moved + segment.error) * repeats)

    def _hopeless(self) -> bool:
        """Past the limit, or bound for too much at the pace of the last segments.

        The more has been done, the more is put up with: a refusal should come early or not at all.
        """
        work, left = self.milestones[-_SAMPLE_SEGMENTS - 1 :][0]
        bearable = MOST_FORECAST * max(1, self.work / (2 * _SAMPLE_WORK))
        too_slow = (self.work - work) * self.left > bearable * (left - self.left)
        return self.work > min(MOST_WORK, self.conditions.most_work) or (
            self.work > _SAMPLE_WORK and too_slow
        )


def _drift(conditions: Conditions, start: Distribution) -> Floats:
    """How fast the means of j and n move towards each side."""
    box = conditions.box(start, np.zeros(4, np.int64))
    by_level, by_calls = box.factors(conditions.centre, conditions.operators)
    rates = ((by_level @ start.chances) * by_calls).sum(axis=1)[: len(STEPS)]
    drift: Floats = np.maximum(_OUTWARDS * np.repeat(rates @ STEPS, 2), 0)
    return drift
