"""How long the intervals are, by the steps between their starts, also across a change of the clocks."""

import contextlib
import datetime as dt
from functools import cache
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError

import numpy as np

from planner.reading.tables.cells import Floats, Mask
from planner.reading.tables.time_parts import HOUR

_LONG_RUN = 5  # so many equal steps in a row are unlikely to be gaps
_OTHER_YEARS = [24 * round(365.25 * years) for years in range(20, 32)]  # hours on, from a stand-in year
_ZONES = (  # one for each set of rules; a table does not say where it is from
    "Europe/London Europe/Berlin Europe/Athens Atlantic/Azores America/New_York America/Mexico_City "
    "America/Havana America/Santiago America/Sao_Paulo America/Asuncion Australia/Sydney Pacific/Auckland "
    "Asia/Jerusalem Asia/Beirut Africa/Cairo Africa/Casablanca"
)


def usual_step(steps: Floats) -> float:
    """The commonest step, or a shorter one that all are multiples of: then the longer ones are gaps."""
    distinct, counts = np.unique(steps[steps > 0], return_counts=True)
    if not len(distinct):
        return np.nan
    is_stray = counts[0] == 1 and 4 * distinct[0] < distinct[counts.argmax()] <= HOUR
    if 10 * counts[0] >= counts.sum() and not (distinct % distinct[0]).any() and not is_stray:
        return float(distinct[0])
    common = float(np.gcd.reduce(distinct.astype(np.int64)))
    if len(distinct) > 2 and 2 * counts.max() < counts.sum() and common % 300 == 0 and common <= HOUR:
        return common  # a quiet queue, whose report leaves out the intervals with no calls
    return float(distinct[counts.argmax()])


def _is_own(steps: Floats, usual: float, table_step: float) -> bool:
    """Whether a group's step is regular enough to be believed, where the other groups have a shorter one."""
    if not usual > table_step or (steps % table_step).any():
        return True
    count = int((steps == usual).sum())
    return (2 * count > len(steps) and count > 1) and (usual <= HOUR or count >= _LONG_RUN)


def lengths(times: Floats, table_step: float) -> tuple[Floats, int | None]:
    """Seconds in each interval of one group's sorted, distinct times; and a row whose step is odd.

    An interval is never longer than the step to the next one.
    """
    steps = np.diff(times)
    usual = usual_step(steps)
    if np.isnan(usual) or not _is_own(steps, usual, table_step):
        usual = table_step  # too few rows of its own to go by
    seconds = np.append(np.minimum(steps, usual), usual)
    if (is_short := steps < usual).any():
        if is_short[-2:].all():
            seconds[-1] = seconds[-2]
        return seconds, int(is_short.argmax())
    is_longer = (steps[1:] == steps[:-1]) & (steps[1:] > usual) & (steps[1:] <= 2 * HOUR)
    if is_longer.sum() >= _LONG_RUN - 1:
        runs = np.convolve(is_longer, np.ones(_LONG_RUN - 1), "valid") == _LONG_RUN - 1
        return seconds, int(runs.argmax()) if runs.any() else None
    return seconds, None


def overrunning(stated: Floats, times: Floats) -> tuple[Mask, Mask]:
    """Which of one group's ranges run past the next start, and which of those no clock change explains."""
    excess = stated - np.diff(times, append=np.inf)
    return excess > 60, (excess > 60) & ~np.isin(excess, (HOUR, 23 * HOUR))


def on_minutes(times: Floats) -> Floats:
    """Adding half-hours in a spreadsheet leaves 09:29:59 for 09:30."""
    rounded = np.round(times / 60) * 60
    return times if (np.abs(rounded - times) > 1).any() or not (rounded == times).any() else rounded


def range_lengths(seconds: Floats) -> Floats:
    """`08:00-08:14` and `08:00:00-08:14:59` are quarter-hours too."""
    short_by = -seconds % 300
    return np.where(seconds > 0, seconds + np.where((short_by == 1) | (short_by == 60), short_by, 0), np.nan)


def steady_clock(wall: Floats, has_year: bool) -> Floats:
    """Seconds that go on evenly across clock changes, for one group's sorted wall-clock times."""
    steps, hours = np.diff(wall), wall[1:] // HOUR
    at_night = (hours + 1) % 24 <= 5
    elapsed = wall.copy()
    for row in np.flatnonzero(at_night & (steps > HOUR) & (steps <= 2 * HOUR) & (wall[1:] % HOUR == 0)):
        if has_year and -1 in _changes(int(hours[row]) - 1):
            elapsed[row + 1 :] -= HOUR
    for hour in np.unique(hours[at_night & (steps == 0)]).tolist():
        if any(1 in _changes(int(hour) + later) for later in ((0,) if has_year else _OTHER_YEARS)):
            elapsed[1:][(hours == hour) & (steps == 0)] += HOUR
            elapsed[1:][hours > hour] += HOUR
    return elapsed


@cache
def _changes(hour: int) -> set[int]:
    """1 if somewhere this hour since 1970 came twice, and -1 if somewhere it was left out."""
    moment, changes = dt.datetime(1970, 1, 1) + dt.timedelta(hours=hour, minutes=30), set()
    for name in _ZONES.split():
        with contextlib.suppress(ZoneInfoNotFoundError):
            before, after = (moment.replace(tzinfo=ZoneInfo(name), fold=fold).timestamp() for fold in (0, 1))
            changes.add(int(np.sign(after - before)))
    return changes
