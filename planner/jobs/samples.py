"""An invented day for the templates."""

from __future__ import annotations

import datetime as dt
from typing import TYPE_CHECKING, Any

from planner.settings.definitions import Value

if TYPE_CHECKING:
    import pandas as pd

DAY = dt.datetime(2026, 3, 2)
CALLERS: dict[str, Value] = {"redial_first": 0.8, "redial_delay": 30}
_HOURS = [DAY + dt.timedelta(hours=hour) for hour in range(24)]
# fmt: off
_CALLS = [
    62, 48, 39, 33, 31, 38, 64, 112, 168, 204, 216, 210,
    198, 196, 203, 214, 229, 238, 221, 189, 158, 131, 104, 79,
]
# fmt: on
_OPERATORS = [7] * 6 + [12] * 2 + [16] * 12 + [12] * 4
_STORM = [1] * 14 + [1.2, 1.9, 2.6, 2.2, 1.6, 1.2] + [1] * 4
_STORM_CALLS = [calls * factor for calls, factor in zip(_CALLS, _STORM, strict=True)]


def frame(rows: Any, headers: list[str] | None = None) -> pd.DataFrame:
    """`pd.DataFrame`, loaded only now: the jobs' definitions import their samples."""
    import pandas as pd

    return pd.DataFrame(rows, columns=headers)


def forecast() -> pd.DataFrame:
    return frame({"start": _HOURS, "calls": _CALLS, "handle_time": [135] * 6 + [150] * 16 + [140] * 2})


def overload() -> pd.DataFrame:
    """A storm over one of two centres."""
    centres = (("North", _STORM_CALLS, 1.0), ("South", [calls * 1.2 for calls in _CALLS], 1.6))
    rows = [
        (start, name, round(calls), round(operators * size))
        for name, by_hour, size in centres
        for start, calls, operators in zip(_HOURS, by_hour, _OPERATORS, strict=True)
    ]
    return frame(rows, ["start", "group", "calls", "operators"])


def measured() -> pd.DataFrame:
    """The storm as a switch would count it."""
    lost_shares = [0.01] * 14 + [0.04, 0.36, 0.63, 0.56, 0.25, 0.02] + [0.01] * 4
    rows = [
        (start, attempts := round(calls / (1 - 0.8 * lost)), round(attempts * (1 - lost)))
        for start, calls, lost in zip(_HOURS, _STORM_CALLS, lost_shares, strict=True)
    ]
    return frame(rows, ["start", "attempts", "answered"])


def required() -> pd.DataFrame:
    """A centre open from 06:00 to 22:00."""
    operators = [5, 8, 12, 15, 16, 16, 14, 14, 15, 15, 16, 15, 13, 10, 8, 6]
    return frame({"start": _HOURS[6:22], "required_operators": operators})


def shifts() -> pd.DataFrame:
    rows = [
        ("Early", dt.time(6), 8, 8, None, None, 4, 60),
        ("Morning", dt.time(7), 8, 8, None, None, 4, 60),
        ("Day", dt.time(9), 8, 8, None, None, 3, 60),
        ("Afternoon", dt.time(12), 8, 8.4, None, None, 4, 60),
        ("Late, first break", dt.time(14), 8, 8.8, None, None, 4, 60),
        ("Late, second break", dt.time(14), 8, 8.8, None, None, 5, 60),
        ("Morning part-time", dt.time(8), 4, 4.4, "Mon-Fri", 8, None, None),
        ("Evening part-time", dt.time(16), 4, 4.4, None, 8, None, None),
    ]
    headers = ["shift", "start", "hours", "cost", "days", "max_count", "break_after_hours", "break_minutes"]
    return frame(rows, headers)
