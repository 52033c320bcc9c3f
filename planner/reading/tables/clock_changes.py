"""The hour that comes twice, or not at all, when the clocks change."""

import contextlib
import datetime as dt
from functools import cache
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError

import numpy as np

from planner.reading.tables.cells import Floats
from planner.reading.tables.time_parts import HOUR

_OTHER_YEARS = [24 * round(365.25 * years) for years in range(20, 32)]  # hours on, from a stand-in year
_ZONES = (  # one for each set of rules; a table does not say where it is from
    "Europe/London Europe/Berlin Europe/Athens Atlantic/Azores America/New_York America/Mexico_City "
    "America/Havana America/Santiago America/Sao_Paulo America/Asuncion Australia/Sydney Pacific/Auckland "
    "Asia/Jerusalem Asia/Beirut Africa/Cairo Africa/Casablanca"
)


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
