"""An invented history, for the template and for data/history.csv."""

import numpy as np
import pandas as pd

_END = pd.Timestamp("2026-06-29")
_WEEKDAYS = np.array([1.25, 1.05, 1.0, 0.97, 0.95, 0.35, 0])
_HOLIDAYS = pd.DatetimeIndex(["2026-01-01", "2026-01-19", "2026-02-16", "2026-05-25", "2026-06-19"])
_SURGE = pd.Timestamp("2026-03-11")


def history(weeks: int, minutes: int) -> pd.DataFrame:
    """A growing centre that is open 08:00-20:00, on Saturdays until 14:00, and never on a public holiday."""
    random = np.random.RandomState(15)  # whose numbers never change with NumPy's version
    days = pd.date_range(end=_END, periods=7 * weeks + 1)[:-1]
    hours = np.arange(8, 20, minutes / 60)
    shape = 0.5 + np.exp(-(((hours - 10.5) / 1.8) ** 2)) + 0.7 * np.exp(-(((hours - 15) / 2.2) ** 2))
    totals = 1500 * _WEEKDAYS[days.day_of_week] * np.exp(0.0006 * (days - _END).days.to_numpy())
    totals *= np.where(days.day <= 3, 1.15, 1) * np.where(
        (days - pd.Timedelta(days=1)).isin(_HOLIDAYS), 1.25, 1
    )
    totals *= np.where(days == _SURGE, 2.4, 1) * ~days.isin(_HOLIDAYS) * random.lognormal(0, 0.04, len(days))
    is_open = (days.day_of_week.to_numpy()[:, None] < 5) | (hours < 14)
    rates = totals[:, None] * shape * is_open / (shape * is_open).sum(axis=1, keepdims=True)
    day, slot = np.nonzero(rates)
    calls = random.poisson(rates[day, slot])
    handle_time = (215 + 4 * (hours[slot] - 8)) * random.gamma(calls + 1, 1 / (calls + 1))
    start = days[day] + pd.to_timedelta(hours[slot], unit="h")
    return pd.DataFrame({"start": start, "calls": calls, "handle_time": handle_time.round().astype(int)})
