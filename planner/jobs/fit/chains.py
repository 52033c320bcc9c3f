"""Linking each caller's attempts."""

from dataclasses import dataclass, fields

import numpy as np

from planner.jobs.fit.closings import watched
from planner.model.centre import Flags, Floats
from planner.reading.logs.attempts import Attempts, Codes
from planner.reading.logs.callers import rounding, successive

_MOST_MOVING_ON = 0.2  # of answered callers: no real centre sends more on to another group
_ENOUGH_MOVING_ON = 20  # cases; so few may be chance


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
    return Links(delay, repeat, elsewhere, overlapped, watched(attempts, window))


def groups_share_callers(attempts: Attempts, window: float) -> bool:
    """Whether an id's call to another group can be taken for a redial.

    It cannot where answered ids often turn up there too, as when each site numbers its own customers.
    """
    previous, following = successive(attempts, across_groups=True)
    soon = attempts.start[following] - attempts.end[previous] <= window
    moving_on = soon & ~attempts.failed[previous] & (attempts.group[previous] != attempts.group[following])
    answered = (attempts.known & ~attempts.failed).sum()
    return bool(moving_on.sum() <= max(_ENOUGH_MOVING_ON, _MOST_MOVING_ON * answered))
