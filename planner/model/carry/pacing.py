"""Cutting an interval into segments: how long each is, on which box, and by which method."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from planner.errors import LimitError
from planner.model.carry.implicit import implicit_cost, implicit_segment
from planner.model.carry.segment import Conditions, Segment, Setback
from planner.model.carry.uniformization import fastest_rate, step_cost, uniformized_segment
from planner.model.carry.window import FEWER_CALLS, MORE_CALLS, MORE_REDIALLING, Box, edges, extents, trimmed
from planner.model.centre import Distribution, Whole

MOST_WORK = 2e10  # for one interval, in steps of one state by uniformization
MOST_STATES = 4_000_000
_LEAST_WORK = 1e5  # what any try at a segment costs
_OUTWARDS = np.array([-1, 1, -1, 1])


def segments(conditions: Conditions, start: Distribution) -> Iterator[Segment]:
    """The segments that make up an interval. Raises LimitError as soon as they are clearly too much work."""
    pacer = _Pacer(conditions, start)
    while pacer.left > 0:
        if segment := pacer.try_segment():
            yield segment


@dataclass
class _Stride:
    """What a method has learnt of how far it can go in one segment, and of the room that this takes."""

    room: Whole
    duration: float

    def learn(self, outcome: Segment | Setback, tried: float) -> None:
        if isinstance(outcome, Segment):
            self.room, self.duration = self.room - self.room // 4, 1.5 * tried
        elif outcome.side is None:
            self.duration = tried / 2
        else:
            self.room[outcome.side] *= 2


class _Pacer:
    """The way through one interval.

    The implicit method is paid for with work that uniformization has done or been spared, so that failed
    tries never add more than half to the total, and ordinary intervals never meet it.
    """

    def __init__(self, conditions: Conditions, start: Distribution) -> None:
        self.conditions, self.now, self.left = conditions, start, conditions.duration
        self.explicit = _Stride(_first_room(conditions, start), math.inf)
        self.implicit = _Stride(np.full(4, 4), 0.0)
        self.speed = np.zeros(4)  # of the window's sides, outwards, in the last segment
        self.work = self.credit = 0.0
        self.milestones = [(self.work, self.left)]

    def try_segment(self) -> Segment | None:
        box = self._box(self.explicit.room)
        outcome = self._try_implicit(box) or self._try_explicit(box)
        self.work += outcome.work + _LEAST_WORK
        segment = self._accepted(outcome) if isinstance(outcome, Segment) else None
        if self.left > 0 and self._hopeless():
            raise LimitError("Following the backlog through the interval is too much work.")
        return segment

    def _try_explicit(self, box: Box) -> Segment | Setback:
        if box.cells > MOST_STATES:
            raise LimitError("Following the backlog takes too many states.")
        duration = min(self.explicit.duration, self.left)
        outcome = uniformized_segment(self.conditions, self.now, box, duration, self.left)
        self.explicit.learn(outcome, duration)
        if isinstance(outcome, Segment):
            growth = _OUTWARDS * (edges(trimmed(outcome.end, 0.0)[0]) - edges(self.now))
            self.explicit.room = np.maximum(self.explicit.room, growth + growth // 4)
        self.credit += outcome.work
        return outcome

    def _try_implicit(self, explicit_box: Box) -> Segment | Setback | None:
        if len(self.milestones) == 1:
            return None
        pace = fastest_rate(self.conditions, explicit_box) * step_cost(self.now)
        room = self.implicit.room + extents(self.now) // 8
        room[FEWER_CALLS] = max(room[FEWER_CALLS], self.conditions.operators)
        break_even = implicit_cost(self.conditions, self._box(room)) / pace
        duration = min(max(self.implicit.duration, 3 * break_even), self.left)
        box = self._box(room + (1.1 * self.speed * duration).astype(np.int64))
        if box.cells > MOST_STATES or 2 * implicit_cost(self.conditions, box) > min(
            self.credit, pace * duration
        ):
            self.implicit.duration /= 2
            return None
        outcome = implicit_segment(self.conditions, self.now, box, duration)
        self.implicit.learn(outcome, duration)
        self.credit += (pace * duration if isinstance(outcome, Segment) else 0) - 2 * outcome.work
        return outcome

    def _box(self, room: Whole) -> Box:
        return Box.around(self.now, room, self.conditions.centre, self.conditions.operators)

    def _accepted(self, segment: Segment) -> Segment:
        end, cut = trimmed(segment.end, self.conditions.allowance_for(segment.duration) / 16)
        self.speed = np.maximum(_OUTWARDS * (edges(end) - edges(self.now)) - 1, 0) / segment.duration
        self.now, self.left = end, self.left - segment.duration
        self.milestones.append((self.work, self.left))
        return replace(segment, end=end, error=segment.error + cut)

    def _hopeless(self) -> bool:
        """Past the limit, or past a tenth of it and, at the pace of the last segments, bound for twice it."""
        work, left = self.milestones[-4:][0]
        too_slow = (self.work - work) * self.left > 2 * MOST_WORK * (left - self.left)
        return self.work > MOST_WORK or (self.work > MOST_WORK / 10 and too_slow)


def _first_room(conditions: Conditions, start: Distribution) -> Whole:
    """Ample, but for the sides where the fastest rate, and with it the number of steps, would grow."""
    centre, (_, level, _, calls) = conditions.centre, edges(start)
    each = centre.redial_rate + centre.give_up_rate
    spare_rate = (centre.load + min(calls, conditions.operators) + level * each) / 4
    room = extents(start) + 32
    room[MORE_REDIALLING] = min(room[MORE_REDIALLING], 2 + spare_rate / each)
    room[MORE_CALLS] = min(room[MORE_CALLS], 8 + spare_rate / max(centre.hang_up_rate, 1e-9))
    return room
