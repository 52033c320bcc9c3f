"""Round-the-clock quarter-hours with 300 operators at the peak, covered by 4-, 8- and 12-hour shifts."""

import time
import warnings

import numpy as np
import pandas as pd

import planner
from benchmarks.timing import duration, report
from planner.jobs.shifts.outcome import Outcome
from planner.settings.run import Run

_LENGTHS = (4, 8, 12)
_PRICES = {4: 4.6, 8: 8.0, 12: 11.3}


def main() -> None:
    warnings.simplefilter("ignore", planner.PlannerWarning)
    planner.shifts(_plan(1), shift_hours=8)  # the imports
    _measure("a week, any start", _plan(7), shift_hours=_LENGTHS)
    _measure("a cyclic week, any start", _plan(7), shift_hours=_LENGTHS, cyclic=True)
    _measure("a cyclic week, 72 priced shifts with breaks", _plan(7), shifts=_named(1), cyclic=True)
    _measure("a cyclic year, 18 priced shifts with breaks", _plan(364), shifts=_named(4), cyclic=True)
    _measure("a year, any start", _plan(364), shift_hours=_LENGTHS)


def _measure(label: str, plan: pd.DataFrame, **options: object) -> None:
    began = time.perf_counter()
    result = planner.shifts(plan, **options)
    seconds = time.perf_counter() - began
    outcome = Outcome.of(Run.of(result.attrs))
    assert not planner.coverage(result)["uncovered"].any()
    report(label, f"{duration(seconds)}, proven within {outcome.gap:.3%} (to reach: a minute, 0.1%)")


def _plan(days: int) -> pd.DataFrame:
    start = pd.date_range("2026-01-05", periods=96 * days, freq="15min")
    daily = 170 - 130 * np.cos(2 * np.pi * (np.arange(len(start)) - 8) / 96)
    need = daily * np.random.default_rng(1).normal(1, 0.04, len(start))
    return pd.DataFrame({"start": start, "required_operators": np.ceil(300 * need / need.max())})


def _named(hours_apart: int) -> pd.DataFrame:
    rows = [
        (f"{hour:02}:00", length, _PRICES[length], 4 if length > 4 else None, 30 if length > 4 else None)
        for hour in range(0, 24, hours_apart)
        for length in _LENGTHS
    ]
    return pd.DataFrame(rows, columns=["start", "hours", "cost", "break_after_hours", "break_minutes"])
