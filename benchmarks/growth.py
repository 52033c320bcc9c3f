"""How time and memory grow with operators and rows, and what a second thread gives."""

from collections.abc import Callable
from functools import partial

import planner
from benchmarks.forecasts import SETTINGS, forecast
from benchmarks.solve import MODEL
from benchmarks.timing import best_time, duration, in_turns, peak_memory, report


def main() -> None:
    solves = {
        size: partial(planner.performance, MODEL, 30 * size, size) for size in (10, 100, 1000, 10**4, 10**5)
    }
    _series("operators at full load", solves, 20)
    plans = {rows: partial(planner.staff, forecast(rows), **SETTINGS) for rows in (10**4, 10**5, 10**6)}
    _series("rows staffed", plans, 1)
    one, two = in_turns(3, *((partial(plans[10**5], jobs=jobs), 1) for jobs in (1, 2)))
    report("100,000 rows on two threads", f"{one / two:.2f} times as fast as on one")


def _series(unit: str, works: dict[int, Callable[[], object]], repeats: int) -> None:
    next(iter(works.values()))()
    first: tuple[float, int] | None = None
    for size, work in works.items():
        seconds, memory = best_time(work, repeats), peak_memory(work)
        first = first or (seconds, memory)
        time = f"{duration(seconds)} (×{seconds / first[0]:.3g})"
        report(f"{size:,} {unit}", f"{time}, {memory / 1e6:,.3f} MB (×{memory / first[1]:.3g})")
