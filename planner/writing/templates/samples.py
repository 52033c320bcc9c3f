"""An invented day for each template."""

import datetime as dt

import numpy as np
import pandas as pd

DAY = dt.datetime(2026, 3, 2)

# fmt: off
_CALLS_BY_HOUR = np.array([
    62, 48, 39, 33, 31, 38, 64, 112, 168, 204, 216, 210,
    198, 196, 203, 214, 229, 238, 221, 189, 158, 131, 104, 79,
])
_OPERATORS_BY_HOUR = np.array([7] * 6 + [12] * 2 + [16] * 12 + [12] * 4)
_STORM = np.array([1] * 14 + [1.2, 1.9, 2.6, 2.2, 1.6, 1.2] + [1] * 4)
# fmt: on


def forecast() -> pd.DataFrame:
    handle_time = [135] * 6 + [150] * 16 + [140] * 2
    return pd.DataFrame({"start": _hours(), "calls": _CALLS_BY_HOUR, "handle_time": handle_time})


def overload() -> pd.DataFrame:
    """A storm over one of two centres."""
    centres = (("North", _CALLS_BY_HOUR * _STORM, 1.0), ("South", _CALLS_BY_HOUR * 1.2, 1.6))
    tables = [
        pd.DataFrame(
            {
                "start": _hours(),
                "group": name,
                "calls": calls.round().astype(int),
                "operators": (_OPERATORS_BY_HOUR * size).round().astype(int),
            }
        )
        for name, calls, size in centres
    ]
    return pd.concat(tables, ignore_index=True)


def measured() -> pd.DataFrame:
    """The storm as a switch would count it."""
    calls = _CALLS_BY_HOUR * _STORM
    lost_share = np.array([0.01] * 14 + [0.04, 0.36, 0.63, 0.56, 0.25, 0.02] + [0.01] * 4)
    attempts = (calls / (1 - 0.8 * lost_share)).round().astype(int)
    answered = (attempts * (1 - lost_share)).round().astype(int)
    return pd.DataFrame({"start": _hours(), "attempts": attempts, "answered": answered})


def required() -> pd.DataFrame:
    """A centre open from 06:00 to 22:00."""
    operators = [5, 8, 12, 15, 16, 16, 14, 14, 15, 15, 16, 15, 13, 10, 8, 6]
    return pd.DataFrame({"start": _hours()[6:22], "required_operators": operators})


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
    return pd.DataFrame(rows, columns=headers)


def _hours() -> pd.DatetimeIndex:
    return pd.date_range(DAY, periods=24, freq="h")
