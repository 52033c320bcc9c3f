"""Reading a forecast: time and memory at 35,000 and 350,000 rows, beside pandas' own readers."""

import tempfile
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd

import planner
from benchmarks.timing import best_time, duration, peak_memory, report
from planner.jobs.staff import STAFF
from planner.reading.tables.interpret import interpret
from planner.reading.tables.reading import Request

SIZES = (35_000, 350_000)
_REQUEST = Request(STAFF.settings, ("calls", "handle_time"))
_PEERS: dict[str, Callable[[Path], object]] = {
    ".csv": partial(pd.read_csv, parse_dates=["start"]),
    ".xlsx": partial(pd.read_excel, engine="calamine"),
}


def forecast(rows: int) -> pd.DataFrame:
    """A year of quarter-hours for each queue."""
    random, row = np.random.default_rng(1), np.arange(rows)
    return pd.DataFrame(
        {
            "start": pd.Timestamp("2026-01-01") + pd.to_timedelta(15 * (row % SIZES[0]), "min"),
            "group": [f"Queue {number}" for number in row // SIZES[0]],
            "calls": random.uniform(5, 900, rows).round(2),
            "handle_time": random.integers(120, 400, rows),
        }
    )


def read_and_interpret(path: Path) -> None:
    interpret(planner.read(path), _REQUEST)


def measure(path: Path, rows: int) -> tuple[float, float]:
    planner.write(forecast(rows), path)
    work = partial(read_and_interpret, path)
    ours, theirs = best_time(work, 2), best_time(partial(_PEERS[path.suffix], path), 2)
    memory = peak_memory(work) / 2**20  # without the workbook parser's own
    report(
        f"{path.suffix}, {rows:,} rows", f"{duration(ours)}, {memory:.0f} MB; {ours / theirs:.1f} x pandas"
    )
    return ours, memory


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        for ending in _PEERS:
            small, large = (measure(Path(folder, f"forecast{ending}"), rows) for rows in SIZES)
            growth = f"{large[0] / small[0]:.1f} x the time, {large[1] / small[1]:.1f} x the memory"
            report(f"{ending}, ten times the rows", growth)
    for rows in (8_760, 1_000_000):
        work = partial(interpret, forecast(rows), _REQUEST)
        report(f"interpreting a DataFrame of {rows:,} rows", duration(best_time(work, 3)))
