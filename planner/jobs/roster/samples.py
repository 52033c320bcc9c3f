"""An invented week and team for the template."""

from __future__ import annotations

import datetime as dt
from typing import TYPE_CHECKING

from planner.jobs.samples import DAY, frame

if TYPE_CHECKING:
    import pandas as pd

_OPENS = 6
_WEEKDAY = [1, 1, 2, 3, 3, 2, 2, 2, 3, 3, 2, 2, 2, 1, 1, 1]
_WEEKEND = [1] * 16


def required() -> pd.DataFrame:
    """A desk open from 06:00 to 22:00."""
    rows = [
        (DAY + dt.timedelta(days=day, hours=hour), need)
        for day, needs in enumerate([_WEEKDAY] * 5 + [_WEEKEND] * 2)
        for hour, need in enumerate(needs, _OPENS)
    ]
    return frame(rows, ["start", "required_operators"])


def shifts() -> pd.DataFrame:
    rows = [
        ("Early", dt.time(6), 8, None, None, None, None),
        ("Day", dt.time(8), 8, "Mon-Fri", 3, 60, 2),
        ("Middle", dt.time(11), 8, "Mon-Fri", 3, 60, 2),
        ("Late", dt.time(14), 8, None, None, None, None),
        ("Short", dt.time(9), 4, "Mon-Fri", None, None, None),
    ]
    breaks = ["break_after_hours", "break_minutes", "break_window_hours"]
    return frame(rows, ["shift", "start", "hours", "days", *breaks])


def people() -> pd.DataFrame:
    rows = [
        ("Operator A", None, 32, 40, 11, 5, 1, 2, None),
        ("Operator B", None, 32, 40, 11, 5, 1, 2, None),
        ("Operator C", "Early, Day, Late:2", 32, 40, 11, 5, 1, 1, None),
        ("Operator D", None, 24, 40, 11, 5, 1, 1, None),
        ("Operator E", "Middle, Late", 24, 40, 11, 5, 1, 1, None),
        ("Operator F", None, 0, 32, 11, 5, 1, 1, None),
        ("Operator G", "Short, Day", 16, 24, 11, 5, 1, 1, 0),
    ]
    runs = ["max_days_on", "min_days_on", "min_days_off", "max_weekends"]
    return frame(rows, ["person", "shifts", "min_hours", "max_hours", "min_rest_hours", *runs])


def requests() -> pd.DataFrame:
    rows = [
        ("Operator D", _date(0), _date(1), "leave", None, None),
        ("Operator A", _date(4), None, "off", None, 3),
        ("Operator B", _date(2), None, "on", "Early", None),
        ("Operator E", _date(6), None, "off", "Late", None),
    ]
    return frame(rows, ["person", "date", "end_date", "request", "shift", "weight"])


def _date(day: int) -> dt.date:
    return (DAY + dt.timedelta(days=day)).date()
