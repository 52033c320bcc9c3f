"""Cutting an interval into legs: how long each is, on which box, and by which method."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from planner.errors import LimitError
from planner.model.carry.implicit import implicit_cost, implicit_leg
from planner.model.carry.leg import Course, Leg, Setback
from planner.model.carry.uniformization import fastest_rate, step_cost, uniformized_leg
from planner.model.carry.window import FEWER_CALLS, MORE_CALLS, MORE_REDIALLING, Box, edges, extents, trimmed
from planner.model.centre import Distribution, Whole

MOST_WORK = 2e10  # for one interval, in steps of one state by uniformization
MOST_STATES = 4_000_000
_LEAST_WORK = 1e5  # what any try at a leg costs
_OUTWARDS = np.array([-1, 1, -1, 1])


def legs(course: Course, start: Distribution) -> Iterator[Leg]:
    """The legs that make up an interval. Raises LimitError as soon as they are clearly too much work."""
    walk = _Walk(course, start)
    while walk.left > 0:
        if leg := walk.try_leg():
            yield leg


@dataclass
class _Stride:
    """What a method has learnt of how far it can go in one leg, and of the room that this takes."""

    room: Whole
    duration: float

    def learn(self, outcome: Leg | Setback, tried: float) -> None:
        if isinstance(outcome, Leg):
            self.room, self.duration = self.room - self.room // 4, 1.5 * tried
        elif outcome.side is None:
            self.duration = tried / 2
        else:
            self.room[outcome.side] *= 2


class _Walk:
    """The way through one interval.

    The implicit method is paid for with work that uniformization has done or been spared, so that failed
    tries never add more than half to the total, and ordinary intervals never meet it.
    """

    def __init__(self, course: Course, start: Distribution) -> None:
        self.course, self.now, self.left = course, start, course.duration
        self.explicit = _Stride(_first_room(course, start), math.inf)
        self.implicit = _Stride(np.full(4, 4), 0.0)
        self.speed = np.zeros(4)  # of the window's sides, outwards, in the last leg
        self.work = self.credit = 0.0
        self.milestones = [(self.work, self.left)]

    def try_leg(self) -> Leg | None:
        box = self._box(self.explicit.room)
        outcome = self._try_implicit(box) or self._try_explicit(box)
        self.work += outcome.work + _LEAST_WORK
        leg = self._taken(outcome) if isinstance(outcome, Leg) else None
        if self.left > 0 and self._hopeless():
            raise LimitError("Following the backlog through the interval is too much work.")
        return leg

    def _try_explicit(self, box: Box) -> Leg | Setback:
        if box.cells > MOST_STATES:
            raise LimitError("Following the backlog takes too many states.")
        duration = min(self.explicit.duration, self.left)
        outcome = uniformized_leg(self.course, self.now, box, duration, self.left)
        self.explicit.learn(outcome, duration)
        if isinstance(outcome, Leg):
            growth = _OUTWARDS * (edges(trimmed(outcome.end, 0.0)[0]) - edges(self.now))
            self.explicit.room = np.maximum(self.explicit.room, growth + growth // 4)
        self.credit += outcome.work
        return outcome

    def _try_implicit(self, explicit_box: Box) -> Leg | Setback | None:
        if len(self.milestones) == 1:
            return None
        pace = fastest_rate(self.course, explicit_box) * step_cost(self.now)
        room = self.implicit.room + extents(self.now) // 8
        room[FEWER_CALLS] = max(room[FEWER_CALLS], self.course.operators)
        break_even = implicit_cost(self.course, self._box(room)) / pace
        duration = min(max(self.implicit.duration, 3 * break_even), self.left)
        box = self._box(room + (1.1 * self.speed * duration).astype(np.int64))
        if box.cells > MOST_STATES or 2 * implicit_cost(self.course, box) > min(self.credit, pace * duration):
            self.implicit.duration /= 2
            return None
        outcome = implicit_leg(self.course, self.now, box, duration)
        self.implicit.learn(outcome, duration)
        self.credit += (pace * duration if isinstance(outcome, Leg) else 0) - 2 * outcome.work
        return outcome

    def _box(self, room: Whole) -> Box:
        return Box.around(self.now, room, self.course.centre, self.course.operators)

    def _taken(self, leg: Leg) -> Leg:
        end, cut = trimmed(leg.end, self.course.allowance_for(leg.duration) / 16)
        self.speed = np.maximum(_OUTWARDS * (edges(end) - edges(self.now)) - 1, 0) / leg.duration
        self.now, self.left = end, self.left - leg.duration
        self.milestones.append((self.work, self.left))
        return replace(leg, end=end, doubt=leg.doubt + cut)

    def _hopeless(self) -> bool:
        """Past the limit, or past a tenth of it and, at the pace of the last legs, bound for twice it."""
        work, left = self.milestones[-4:][0]
        too_slow = (self.work - work) * self.left > 2 * MOST_WORK * (left - self.left)
        return self.work > MOST_WORK or (self.work > MOST_WORK / 10 and too_slow)


def _first_room(course: Course, start: Distribution) -> Whole:
    """Ample, but for the sides where the fastest rate, and with it the number of steps, would grow."""
    centre, (_, level, _, calls) = course.centre, edges(start)
    each = centre.redial_rate + centre.give_up_rate
    spare_rate = (centre.load + min(calls, course.operators) + level * each) / 4
    room = extents(start) + 32
    room[MORE_REDIALLING] = min(room[MORE_REDIALLING], 2 + spare_rate / each)
    room[MORE_CALLS] = min(room[MORE_CALLS], 8 + spare_rate / max(centre.hang_up_rate, 1e-9))
    return room
