"""When the log was not recording: after its end, and while the centre was closed."""

import numpy as np

from planner.model.centre import Flags, Floats
from planner.reading.logs.attempts import Attempts, rows_by_group

_NEIGHBOURS = 20
_SILENCE = 20  # times the spacing of the calls around it: by chance, under one gap in a million


def closes_after(starts: Floats) -> Flags:
    """For each gap between sorted times, whether it is too long for the traffic on both sides of it."""
    closes = np.zeros(max(len(starts) - 1, 0), bool)
    last = np.arange(_NEIGHBOURS, len(starts) - 1 - _NEIGHBOURS)
    before = starts[last] - starts[last - _NEIGHBOURS]
    after = starts[last + 1 + _NEIGHBOURS] - starts[last + 1]
    closes[last] = starts[last + 1] - starts[last] > _SILENCE * np.maximum(before, after) / _NEIGHBOURS
    return closes


def watched(attempts: Attempts, window: float) -> Flags:
    """Whether the log runs on for a whole window after each attempt, so that any redial is in it.

    An attempt that is not watched is left out even if its redial did come: keeping those would favour
    the quick ones. Closings are passed over if the window is so long that they would leave too little.
    """
    closing = _next_closing(attempts.start, window)
    for rows in rows_by_group(attempts.group, int(attempts.group.max()) + 1):
        closing[rows] = np.minimum(closing[rows], _next_closing(attempts.start[rows], window))
    before_end: Flags = attempts.end + window <= attempts.start.max()
    before_closing: Flags = before_end & (attempts.end + window <= closing)
    return before_closing if 4 * before_closing.sum() >= before_end.sum() else before_end


def _next_closing(starts: Floats, window: float) -> Floats:
    ordered = np.sort(starts)
    closings = np.append(ordered[:-1][closes_after(ordered) & (np.diff(ordered) > window)], np.inf)
    return closings[np.searchsorted(closings, starts)]
