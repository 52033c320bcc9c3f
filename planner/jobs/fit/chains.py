"""Linking each caller's attempts."""

from dataclasses import dataclass, fields

import numpy as np

from planner.jobs.fit.attempts import DAY, Attempts, Codes
from planner.jobs.fit.closings import watched
from planner.model.centre import Flags, Floats

_MOST_ANSWERED_A_DAY = 20
_MOST_MOVING_ON, _ENOUGH_MOVING_ON = 0.2, 20
_MOST_OVERLAPS, _MOST_OVERLAPPING_SHARE = 10, 0.25


@dataclass(frozen=True)
class Links:
    """How each attempt stands to the same caller's others."""

    delay: Floats  # from its end to the next attempt, if that is within the window; else NaN
    repeat: Flags  # it is the redial of a failed attempt
    elsewhere: Flags  # it failed, and its redial went to another group
    overlapped: Flags  # the next attempt began before it ended
    watched: Flags  # the log runs on for a whole window after it

    def __getitem__(self, rows: Codes) -> "Links":
        return Links(*(getattr(self, each.name)[rows] for each in fields(self)))

    @property
    def rang_again(self) -> Flags:
        return ~np.isnan(self.delay)


def link(attempts: Attempts, window: float, *, across_groups: bool) -> Links:
    """Find each known caller's next attempt, in any group or in the same one."""
    earlier, later = _successive(attempts, across_groups)
    gap = attempts.start[later] - attempts.end[earlier]
    overlap = gap < -_rounding(attempts.start)
    within = ~overlap & (gap <= window)
    delay = np.full(len(attempts), np.nan)
    delay[earlier[within]] = gap[within]
    repeat, elsewhere, overlapped = np.zeros((3, len(attempts)), bool)
    repeat[later[within]] = attempts.failed[earlier[within]]
    elsewhere[earlier] = repeat[later] & (attempts.group[earlier] != attempts.group[later])
    overlapped[earlier[overlap]] = True
    return Links(delay, repeat, elsewhere, overlapped, watched(attempts, window))


def groups_share_callers(attempts: Attempts, window: float) -> bool:
    """Whether an id's call to another group can be taken for a redial.

    It cannot where answered ids often turn up there too, as when each site numbers its own customers.
    """
    earlier, later = _successive(attempts, across_groups=True)
    soon = attempts.start[later] - attempts.end[earlier] <= window
    moving_on = soon & ~attempts.failed[earlier] & (attempts.group[earlier] != attempts.group[later])
    answered = (attempts.known & ~attempts.failed).sum()
    return bool(moving_on.sum() <= max(_ENOUGH_MOVING_ON, _MOST_MOVING_ON * answered))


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
    earlier, later = _successive(attempts, across_groups=False)
    start = attempts.start
    overlap = (start[later] > start[earlier]) & (start[later] < attempts.end[earlier] - _rounding(start))
    overlaps = np.bincount(caller[earlier], overlap, size)
    crowded = overlaps > np.maximum(_MOST_OVERLAPS, _MOST_OVERLAPPING_SHARE * np.bincount(caller))
    shared: Flags = (busy | crowded)[caller]
    return shared & attempts.known


def _successive(attempts: Attempts, across_groups: bool) -> tuple[Codes, Codes]:
    """Each attempt of a known caller beside the next. At one time stamp, failures come first."""
    scope = np.zeros_like(attempts.group) if across_groups else attempts.group
    order = np.lexsort((attempts.end, ~attempts.failed, attempts.start, attempts.caller, scope))
    order = order[attempts.known[order]]
    same = (np.diff(attempts.caller[order]) == 0) & (np.diff(scope[order]) == 0)
    return order[:-1][same], order[1:][same]


def _rounding(starts: Floats) -> float:
    """How far a quick redial can seem to precede the end of its call, the times being rounded."""
    return 2.0 if np.any(starts % 60) else 61.0
