"""A year of half-hours with a target by the day, the week and the year, beside one for each interval."""

import numpy as np
import pandas as pd

import planner
from benchmarks.timing import best_time, duration, report

TARGETS = {
    "1% lost, 80% redials": {"max_loss": 0.01, "redial_first": 0.8},
    "80/20, patience 90 s": {"answer_target": "80/20", "patience": 90},
}


def main() -> None:
    start = pd.date_range("2026-01-01", periods=365 * 48, freq="30min")
    shape = 0.1 + np.sin(np.pi * (start.hour + start.minute / 60) / 24) ** 2
    calls = 100 * shape * np.random.default_rng(0).uniform(0.8, 1.2, len(start))  # 1 to 13 erlangs
    table = pd.DataFrame({"start": start, "calls": calls, "handle_time": 180})
    for label, target in TARGETS.items():
        hours = planner.staff(table, **target).required_operators.sum()
        plain = best_time(lambda target=target: planner.staff(table, **target), 2)
        report(f"{label}, by interval", duration(plain))
        for period in ("day", "week", "all"):
            chosen = {**target, "target_period": period}
            saved = 1 - planner.staff(table, **chosen).required_operators.sum() / hours
            seconds = best_time(lambda chosen=chosen: planner.staff(table, **chosen), 1)
            report(f"  by {period}", f"{duration(seconds)}, {seconds / plain:.1f} times; saves {saved:.1%}")
