"""Linking each caller's attempts, as far as the log was recording: up to its end, and between closings."""

from dataclasses import dataclass, fields

import numpy as np

from planner.model.centre import Flags, Floats
from planner.reading.logs.attempts import Attempts, Codes, rows_by_group
from planner.reading.logs.callers import rounding, successive

_MOST_MOVING_ON = 0.2  # of answered callers: no real centre sends more on to another group
_ENOUGH_MOVING_ON = 20  # cases; so few may be chance
_NEIGHBOURS = 20
_SILENCE = 20  # times the spacing of the calls around it: by chance, under one gap in a million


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
    previous, following = successive(attempts, across_groups)
    gap = attempts.start[following] - attempts.end[previous]
    overlap = gap < -rounding(attempts.start)
    within = ~overlap & (gap <= window)
    delay = np.full(len(attempts), np.nan)
    delay[previous[within]] = gap[within]
    repeat, elsewhere, overlapped = np.zeros((3, len(attempts)), bool)
    repeat[following[within]] = attempts.failed[previous[within]]
    elsewhere[previous] = repeat[following] & (attempts.group[previous] != attempts.group[following])
    overlapped[previous[overlap]] = True
    return Links(delay, repeat, elsewhere, overlapped, _watched(attempts, window))


def groups_share_callers(attempts: Attempts, window: float) -> bool:
    """Whether an id's call to another group can be taken for a redial.

    It cannot where answered ids often turn up there too, as when each site numbers its own customers.
    """
    previous, following = successive(attempts, across_groups=True)
    soon = attempts.start[following] - attempts.end[previous] <= window
    moving_on = soon & ~attempts.failed[previous] & (attempts.group[previous] != attempts.group[following])
    answered = (attempts.known & ~attempts.failed).sum()
    return bool(moving_on.sum() <= max(_ENOUGH_MOVING_ON, _MOST_MOVING_ON * answered))


def closes_after(starts: Floats) -> Flags:
    """For each gap between sorted times, whether it is too long for the traffic on both sides of it."""
    closes = np.zeros(max(len(starts) - 1, 0), bool)
    last = np.arange(_NEIGHBOURS, len(starts) - 1 - _NEIGHBOURS)
    before = starts[last] - starts[last - _NEIGHBOURS]
    after = starts[last + 1 + _NEIGHBOURS] - starts[last + 1]
    closes[last] = starts[last + 1] - starts[last] > _SILENCE * np.maximum(before, after) / _NEIGHBOURS
    return closes


def _watched(attempts: Attempts, window: float) -> Flags:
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
