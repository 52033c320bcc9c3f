"""One caller's attempts in their order, and the ids that stand for many callers."""

import numpy as np

from planner.model.centre import Flags, Floats
from planner.reading.logs.attempts import DAY, Attempts, Codes

_MOST_ANSWERED_A_DAY = 20  # more conversations than one person has with one centre
_MOST_OVERLAPS, _MOST_OVERLAPPING_SHARE = 10, 0.25  # a few are slips of the clock, or repeated rows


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
    previous, following = successive(attempts, across_groups=False)
    next_start, ended = attempts.start[following], attempts.end[previous] - rounding(attempts.start)
    overlap = (next_start > attempts.start[previous]) & (next_start < ended)
    overlaps = np.bincount(caller[previous], overlap, size)
    overlapping = overlaps > np.maximum(_MOST_OVERLAPS, _MOST_OVERLAPPING_SHARE * np.bincount(caller))
    shared: Flags = (busy | overlapping)[caller]
    return shared & attempts.known


def successive(attempts: Attempts, across_groups: bool) -> tuple[Codes, Codes]:
    """Each attempt of a known caller beside the next. At one time stamp, failures come first."""
    scope = np.zeros_like(attempts.group) if across_groups else attempts.group
    order = np.lexsort((attempts.end, ~attempts.failed, attempts.start, attempts.caller, scope))
    order = order[attempts.known[order]]
    same = (np.diff(attempts.caller[order]) == 0) & (np.diff(scope[order]) == 0)
    return order[:-1][same], order[1:][same]


def rounding(starts: Floats) -> float:
    """How far a quick redial can seem to precede the end of its call, the times being rounded."""
    return 2.0 if np.any(starts % 60) else 61.0
