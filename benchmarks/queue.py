"""Staffing with a queue, beside SciPy's sparse LU of one chain; rows without redials; the largest centres."""

import math
from functools import partial

import numpy as np

import planner
from benchmarks.sparse_lu import sparse_lu
from benchmarks.timing import best_time, duration, in_turns, report
from planner.model.queue import solve_queue
from tests import brute_force

LEVELS = {0.5: 26, 0.8: 52}  # by redial chance: more redials need more levels of j
WIDTH = 166
ROWS = 10_000


def main() -> None:
    for chance, levels in LEVELS.items():
        _search_beside_lu(chance, levels)

    for name, theta in (("Erlang C", 0), ("Erlang A", 3)):
        centres = np.tile(brute_force.centre(100, places=math.inf, theta=theta), (ROWS, 1))
        inputs = centres, np.full(ROWS, 105), np.full(ROWS, 1e-8), np.full((ROWS, 1), 20 / 180)
        report(
            f"no redials, {name}, 100 erlangs: a row",
            duration(best_time(partial(solve_queue, *inputs)) / ROWS),
        )

    for erlangs, delay in ((2000, 10), (2000, 3600), (6000, 10), (6000, 3600)):
        model = planner.Model(handle_time=180, patience=60, redial_first=0.8, redial_delay=delay)
        time = best_time(partial(planner.performance, model, 20 * erlangs, 2000), 2)
        report(f"2,000 operators, {erlangs:,} erlangs, redials after {delay} s", duration(time))


def _search_beside_lu(chance: float, levels: int) -> None:
    model = planner.Model(handle_time=180, patience=60, redial_first=chance)
    search = partial(planner.required_operators, model, 2000, planner.Target(answer_target="80/20"))
    centre = brute_force.centre(100, mu=3, h1=chance, places=math.inf, theta=3, ha=chance)
    peer, time = in_turns(10, (sparse_lu(centre, 100, levels, WIDTH - 101), 3), (search, 10))
    report(f"100 erlangs, {chance:.0%} redial: one LU, {levels} by {WIDTH} states", duration(peer))
    report("  a whole search for 80/20 (aim: 0.25)", f"{duration(time)}, {time / peer:.2f} of its time")
