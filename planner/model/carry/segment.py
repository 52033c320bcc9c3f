"""A part of an interval that is worked out in one piece, on one box of states."""

import math
from dataclasses import dataclass

from planner.model.carry.window import Box
from planner.model.centre import Centre, Distribution, Whole


@dataclass(frozen=True)
class Conditions:
    """What holds throughout an interval. Time is in mean handle times."""

    centre: Centre
    operators: int
    duration: float
    allowance: float  # the probability that may be lost or misplaced over the whole interval
    most_work: float = math.inf  # what the interval is worth, if that is less than the solver's limit

    def allowance_for(self, time: float) -> float:
        return self.allowance * time / self.duration

    def box(self, start: Distribution, room: Whole) -> Box:
        return Box.around(start, room, self.centre, self.operators)


@dataclass(frozen=True)
class Segment:
    """A segment that succeeded."""

    duration: float
    end: Distribution
    mean: Distribution  # over time
    error: float  # probability lost or misplaced
    work: float  # in updates of one state


@dataclass(frozen=True)
class Setback:
    """A segment that must be tried again: with more room on `side`, or shorter if that is None."""

    side: int | None
    work: float
