"""Times in a result, with as much of a date as the plan gave."""

from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from planner.jobs.shifts.shift import clock
from planner.reading.tables.reading import Calendar


def as_given(moments: NDArray[np.datetime64], calendar: Calendar) -> NDArray[Any]:
    """Timestamps, or else texts: `2 Mar 08:00`, `Mon 08:00` or `08:00`, which the reader takes back."""
    if calendar is Calendar.DATE:
        return moments
    codes, distinct = pd.factorize(pd.DatetimeIndex(moments))
    texts = [_text(moment, calendar) for moment in pd.DatetimeIndex(distinct)]
    return np.array([*texts, ""], object)[codes]


def _text(moment: pd.Timestamp, calendar: Calendar) -> str:
    days = {
        Calendar.NO_YEAR: f"{moment.day} {moment.month_name()[:3]} ",
        Calendar.WEEKDAY: f"{moment.day_name()[:3]} ",
    }
    return days.get(calendar, "") + clock(int(moment.timestamp()))
