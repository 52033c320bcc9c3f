"""Linking each caller's attempts."""

from dataclasses import dataclass, fields

import numpy as np

from planner.model.centre import Flags, Floats
from planner.planning.fit.attempts import DAY, Attempts, Codes
from planner.planning.fit.closings import watched

_MOST_ANSWERED_A_DAY = 20
_MOST_OVERLAPS, _MOST_OVERLAPPING_SHARE = 10, 0.25


@dataclass(frozen=True)
class Links:
    """How each attempt stands to the same caller's others in its group."""

    delay: Floats  # from its end to the next attempt, if that is within the window; else NaN
    repeat: Flags  # it is the redial of a failed attempt
    overlapped: Flags  # the next attempt began before it ended
    watched: Flags  # the log runs on for a whole window after it

    def __getitem__(self, rows: Codes) -> "Links":
        return Links(*(getattr(self, each.name)[rows] for each in fields(self)))

    @property
    def rang_again(self) -> Flags:
        return ~np.isnan(self.delay)


def link(attempts: Attempts, window: float) -> Links:
    """Find each known caller's next attempt. Groups are planned apart, so they are linked apart."""
    earlier, later = _successive(attempts)
    gap = attempts.start[later] - attempts.end[earlier]
    overlap = gap < -_rounding(attempts.start)
    within = ~overlap & (gap <= window)
    delay = np.full(len(attempts), np.nan)
    delay[earlier[within]] = gap[within]
    repeat, overlapped = np.zeros((2, len(attempts)), bool)
    repeat[later[within]] = attempts.failed[earlier[within]]
    overlapped[earlier[overlap]] = True
    return Links(delay, repeat, overlapped, watched(attempts, window))


def from_switchboards(attempts: Attempts) -> Flags:
    """The attempts whose id stands for many people, so that its next call is somebody else's.

    Such an id is answered all day long, or is often on two calls at once. Failed attempts alone never
    make one: a single caller may redial a busy line a hundred times.
    """
    caller = attempts.caller + 1  # the unknown callers are 0
    size = int(caller.max()) + 1
    day = (attempts.wall_clock // DAY - attempts.wall_clock.min() // DAY).astype(np.intp)
    days = np.bincount(np.unique(day * size + caller) % size, minlength=size)
    busy = np.bincount(caller, ~attempts.failed) > _MOST_ANSWERED_A_DAY * days
    earlier, later = _successive(attempts)
    start = attempts.start
    overlap = (start[later] > start[earlier]) & (start[later] < attempts.end[earlier] - _rounding(start))
    overlaps = np.bincount(caller[earlier], overlap, size)
    crowded = overlaps > np.maximum(_MOST_OVERLAPS, _MOST_OVERLAPPING_SHARE * np.bincount(caller))
    shared: Flags = (busy | crowded)[caller]
    return shared & attempts.known


def _successive(attempts: Attempts) -> tuple[Codes, Codes]:
    """Each attempt of a known caller beside the next. At one time stamp, failures come first."""
    order = np.lexsort((attempts.end, ~attempts.failed, attempts.start, attempts.caller, attempts.group))
    order = order[attempts.known[order]]
    same = (np.diff(attempts.caller[order]) == 0) & (np.diff(attempts.group[order]) == 0)
    return order[:-1][same], order[1:][same]


def _rounding(starts: Floats) -> float:
    """How far a quick redial can seem to precede the end of its call, the times being rounded."""
    return 2.0 if np.any(starts % 60) else 61.0
