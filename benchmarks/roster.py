"""150 people for four weeks of half-hours, round the clock, within the default time limit."""

import time

import numpy as np
import pandas as pd

import planner
from benchmarks.timing import duration, report
from planner.jobs.frames import result_of

_DAYS, _PEOPLE = 28, 150
_FIRST = pd.Timestamp("2026-03-02")
_SHOWN = ("People", "Lower bound", "Uncovered hours", "Wishes granted", "Search", "Loss ratio")
SHIFTS = pd.DataFrame(
    [(f"From {hour}", f"{hour:02}:00", 8, 3, 30, 2) for hour in (6, 7, 8, 10, 12, 14, 16, 22, 23)]
    + [(f"Short {hour}", f"{hour:02}:00", 4, None, None, None) for hour in (2, 9, 18)],
    columns=["shift", "start", "hours", "break_after_hours", "break_minutes", "break_window_hours"],
)


def main() -> None:
    people, requests = team()
    _measure("a team with a tenth of its hours to spare", plan(), people=people, requests=requests)
    _measure("the same with 30% more calls", plan(1.3), people=people, requests=requests)
    _measure("the fewest people", plan())


def _measure(label: str, plan: pd.DataFrame, **options: object) -> None:
    began = time.perf_counter()
    result = result_of(planner.roster(plan, shifts=SHIFTS, cyclic=True, **options))
    report(label, duration(time.perf_counter() - began))
    for figure in result.report.figures():
        if figure.label in _SHOWN:
            report(f"  {figure.label}", figure.text)


def plan(scale: float = 1.0) -> pd.DataFrame:
    start = pd.date_range(_FIRST, periods=48 * _DAYS, freq="30min")
    daily = 200 - 130 * np.cos(2 * np.pi * (np.arange(len(start)) - 6) / 48)
    calls = scale * daily * np.random.default_rng(1).normal(1, 0.04, len(start))
    return planner.staff(pd.DataFrame({"start": start, "calls": calls}), handle_time=150, redial_first=0.8)


def team() -> tuple[pd.DataFrame, pd.DataFrame]:
    """One in five works part-time; everyone has two days of leave and three wishes."""
    chance, names = np.random.default_rng(2), [f"Operator {number}" for number in range(1, _PEOPLE + 1)]
    most = np.where(np.arange(_PEOPLE) % 5, 40, 24)
    rules = {"max_days_on": 5, "min_days_on": 2, "min_days_off": 2, "max_weekends": 3}
    people = pd.DataFrame({"person": names, "min_hours": most - 12, "max_hours": most, **rules})
    requests = [
        (name, _FIRST + pd.Timedelta(days=int(day)), kind)
        for name in names
        for day, kind in zip(
            chance.choice(_DAYS, 5, False), ("leave", "leave", "off", "off", "on"), strict=True
        )
    ]
    return people, pd.DataFrame(requests, columns=["person", "date", "request"])
