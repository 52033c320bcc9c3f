"""`planner forecast` on three years of half-hours, from CSV to workbook, for more and more groups."""

import tempfile
import time
from pathlib import Path

import numpy as np
import pandas as pd

import planner
from benchmarks.timing import duration, report


def main() -> None:
    seconds = {}
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "history.csv")
        for groups in (1, 10, 50):
            history(groups).to_csv(path, index=False)
            start, processor = time.perf_counter(), time.process_time()
            planner.write(planner.forecast(planner.read(path), holidays="US"), path.with_suffix(".xlsx"))
            wall, seconds[groups] = time.perf_counter() - start, time.process_time() - processor
            report(f"{groups} groups", f"{duration(wall)}; {duration(seconds[groups])} of processor time")
    report("time for five times the groups", f"{seconds[50] / seconds[10]:.1f} times")


def history(groups: int) -> pd.DataFrame:
    """Centres that never close, with 1 to 300 calls in a mean half-hour."""
    random, starts = np.random.default_rng(0), pd.date_range("2023-01-02", periods=1096 * 48, freq="30min")
    day, slot = np.divmod(np.arange(len(starts)), 48)
    rates = (1 - 0.8 * np.cos(2 * np.pi * slot / 48)) * np.where(day % 7 < 5, 1.2, 0.5)
    rates *= 1 + 0.2 * np.sin(2 * np.pi * day / 365)
    return pd.concat(
        pd.DataFrame(
            {
                "start": starts,
                "group": f"Queue {group + 1}",
                "calls": random.poisson(size * rates * random.lognormal(0, 0.08, 1096)[day]),
                "handle_time": random.integers(150, 250, len(starts)),
            }
        )
        for group, size in enumerate(np.geomspace(300, 1, groups))
    )
