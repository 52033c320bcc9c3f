"""A typical week of a service centre, cut to the opening hours. Its figures are our own."""

import re
from collections.abc import Iterator

import numpy as np

from planner.errors import InputError
from planner.jobs.shifts.allowed import weekdays_in
from planner.jobs.shifts.shift import EVERY_DAY, clock
from planner.model.centre import Flags, Floats
from planner.reading.tables.periods import MINUTES_A_DAY
from planner.wording import option

_DAWN = 300  # minutes; hardly a centre opens before 5 am and closes after noon
_NOON = 720
_USUAL_OPENINGS, _USUAL_CLOSINGS = range(_DAWN, 15 * 60), range(16 * 60, 23 * 60 + 1)
_WEEKDAYS = np.array([1.15, 1.04, 1.0, 0.97, 0.94, 0.6, 0.45])  # the calls in an open hour, from Monday
# In the middle of each hour: a peak before noon, a lower one after lunch, and a long evening.
# fmt: off
_HOURS = (
    0.08, 0.05, 0.04, 0.04, 0.04, 0.06, 0.13, 0.3, 0.6, 0.88, 1.0, 0.98,
    0.9, 0.9, 0.92, 0.9, 0.84, 0.7, 0.54, 0.42, 0.33, 0.25, 0.18, 0.12,
)
# fmt: on
_TIME = r"(\d{1,2})(?:[:.h]?([0-5]\d))?\s*(?:([ap])\.?m\.?)?"
_SPAN = re.compile(rf"\s*{_TIME}\s*(?:-|–|to)\s*{_TIME}\s*", re.IGNORECASE)
_Time = tuple[str, str | None, str | None]  # the hour, the minute, and a or p


def typical_week(hours: str | None, days: str | None) -> Floats:
    """Weights by weekday and minute. Hours past midnight follow the day on which they began."""
    weekdays = EVERY_DAY if days is None else weekdays_in(str(days))
    if weekdays is None:
        raise InputError(
            f'{option("open_days")} is "{days}"; write weekdays, as Mon-Fri or Sat,Sun.', about="open_days"
        )
    is_open: Flags = np.zeros(7 * MINUTES_A_DAY, bool)
    for first, end in [(0, MINUTES_A_DAY)] if hours is None else _spans(str(hours)):
        for weekday in weekdays:
            is_open[(weekday * MINUTES_A_DAY + np.arange(first, end)) % len(is_open)] = True
    day = np.interp(
        np.arange(MINUTES_A_DAY) + 0.5, np.arange(30, MINUTES_A_DAY, 60), _HOURS, period=MINUTES_A_DAY
    )
    return np.asarray(is_open.reshape(7, MINUTES_A_DAY) * _WEEKDAYS[:, None] * day)


def am_pm_warning(hours: str | None) -> list[str]:
    """A warning if a time may be am or pm, unless the hours came out as an ordinary working day."""
    times = _times(hours) if hours else []
    if _has_24_hours(times) or all(half for _, _, half in times):
        return []
    spans = list(_spans(str(hours)))
    if all(first in _USUAL_OPENINGS and (end == _NOON or end in _USUAL_CLOSINGS) for first, end in spans):
        return []
    meant = ", ".join(f"{clock(60 * first)}-{clock(60 * end)}" for first, end in spans)
    return [
        f'{option("open")} is "{hours}", which was read as {meant}. If that is wrong, write am or pm after '
        "each time."
    ]


def _times(hours: str) -> list[_Time]:
    """Each opening and each closing in turn."""
    found = [_SPAN.fullmatch(each) for each in re.split("[,;]", str(hours))]
    times = [(each[at], each[at + 1], each[at + 2]) for each in found if each for at in (1, 4)]
    if not all(found) or any(_minute(*time) > MINUTES_A_DAY for time in times):
        raise InputError(
            f'{option("open")} is "{hours}"; write hours as 06:00-23:00, or as 08:00-12:00,13:00-17:00.',
            about="open",
        )
    return times


def _has_24_hours(times: list[_Time]) -> bool:
    return any(not 1 <= int(hour) <= 12 for hour, _, _ in times)


def _spans(hours: str) -> Iterator[tuple[int, int]]:
    """Minutes from midnight to each opening, and to the closing that follows it.

    A time that may be am or pm is the first such after the time before it, as in 8:30-12,1-5.
    """
    times = _times(hours)

    def following(earliest: int, hour: str, minute: str | None, half: str | None) -> int:
        is_clear = _has_24_hours(times) or half or (minute and hour.startswith("0"))
        cycle = MINUTES_A_DAY if is_clear else MINUTES_A_DAY // 2
        return earliest + (_minute(hour, minute, half) - earliest) % cycle

    end = _DAWN if "p" in hours.lower() else 60  # so that 1-5pm is an afternoon, and 12-5 begins at noon
    for opening, closing in zip(times[::2], times[1::2], strict=True):
        first = following(end, *opening) % MINUTES_A_DAY
        end = following(first + 1, *closing)
        yield first, end


def _minute(hour: str, minute: str | None, half: str | None) -> int:
    return 60 * (int(hour) % 12 + 12 * (half in "pP") if half else int(hour)) + int(minute or 0)
