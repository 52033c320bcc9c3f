"""What a set of linked attempts shows of its callers."""

from dataclasses import dataclass, replace

import numpy as np

from planner.jobs.fit.chains import Links
from planner.jobs.fit.estimates import Estimate, chance, mean_time, time_per_event
from planner.model.centre import Flags, Floats
from planner.reading.logs.attempts import ABANDONED, ANSWERED, BLOCKED, Attempts

CHANCES = ("redial_first", "redial_again", "redial_abandoned")
FITTED = (*CHANCES, "redial_delay", "handle_time", "patience")
AVAILABILITY = "availability"  # is fitted too, but is no setting
_MOST_MISCOUNTED = 0.2  # of waiting calls; times rounded to seconds make a queue seem longer than it was
_STAND_INS = ("redial_first", "redial_abandoned", "redial_again")  # for an unseen chance; best first


@dataclass(frozen=True)
class Behaviour:
    """The fitted settings of one group, or of a whole log."""

    settings: dict[str, Estimate]  # by the names in FITTED
    stand_ins: dict[str, str]  # the chances with no observation of their own, and their stand-ins
    answered_again: Estimate  # the share of answered callers who ring again within the window
    delays: Floats  # of the redials behind redial_delay


def measure(attempts: Attempts, links: Links) -> Behaviour:
    """Estimate every setting that the attempts can show."""
    usable = attempts.known & links.watched & ~links.overlapped

    def ring_again(which: Flags) -> Estimate:
        return chance(links.rang_again[usable & which], attempts.caller[usable & which])

    blocked, answered = attempts.outcome == BLOCKED, attempts.outcome == ANSWERED
    redialled = usable & attempts.failed & links.rang_again
    settings = {
        "redial_first": ring_again(blocked & ~links.repeat),
        "redial_again": ring_again(blocked & links.repeat),
        "redial_abandoned": ring_again(attempts.outcome == ABANDONED),
        "redial_delay": mean_time(links.delay[redialled], attempts.caller[redialled]),
        "handle_time": mean_time(attempts.handle_time[~np.isnan(attempts.handle_time)]),
        "patience": _patience(attempts),
    }
    measured = [name for name in _STAND_INS if settings[name].exists]
    stand_ins = {name: measured[0] for name in CHANCES if measured and name not in measured}
    settings |= {name: replace(settings[other], observations=0) for name, other in stand_ins.items()}
    return Behaviour(settings, stand_ins, ring_again(answered), links.delay[redialled])


def waiting_places(attempts: Attempts) -> int | None:
    """How many were waiting when a call was blocked, if the queue was hardly ever longer; else None."""
    blocked, waited = attempts[attempts.outcome == BLOCKED], attempts[attempts.wait > 0]
    if not len(blocked) or not len(waited):
        return None
    came, left = np.sort(waited.start), np.sort(waited.start + waited.wait)

    def waiting_at(moments: Floats) -> Floats:
        return np.asarray(np.searchsorted(came, moments, "right") - np.searchsorted(left, moments, "right"))

    places = round(float(np.median(waiting_at(blocked.start))))
    return places if (waiting_at(waited.start) > places).mean() <= _MOST_MISCOUNTED else None


def _patience(attempts: Attempts) -> Estimate:
    """All waiting time over the hang-ups: an answered call shows that its caller would wait that long."""
    timed = (attempts.outcome != BLOCKED) & ~np.isnan(attempts.wait)
    if not attempts.failed.all() and attempts.failed[timed].all():
        return Estimate()  # the waits of hang-ups alone would give far too short a patience
    return time_per_event(float(attempts.wait[timed].sum()), int(attempts.failed[timed].sum()))
