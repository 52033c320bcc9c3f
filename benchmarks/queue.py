"""Staffing with a queue, beside SciPy's sparse LU of one chain; rows without redials; the largest centres."""

import math
from functools import partial

import numpy as np
from scipy.sparse.linalg import spsolve

import planner
from benchmarks.timing import best_time, duration, report
from planner.model.queue import solve_queue
from tests import brute_force

LEVELS, WIDTH = 26, 166
ROWS = 10_000


def main() -> None:
    sparse_lu = _sparse_lu()
    report(f"100 erlangs: one sparse LU, {LEVELS} by {WIDTH} states", duration(sparse_lu))
    model = planner.Model(handle_time=180, patience=60, redial_first=0.5)
    target = planner.Target(answer_target="80/20")
    for label, work in (
        ("a whole staffing search for 80/20", partial(planner.required_operators, model, 2000, target)),
        ("a planner.performance call at 100 operators", partial(planner.performance, model, 2000, 100)),
    ):
        time = best_time(work, 100)
        report(f"  {label}", f"{duration(time)}, {time / sparse_lu:.2f} of the LU")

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


def _sparse_lu() -> float:
    """Assembly is not timed, and fixing one state's chance keeps the matrix sparse."""
    centre = brute_force.centre(100, mu=3, h1=0.5, places=math.inf, theta=3, ha=0.5)
    balance = brute_force.generator(centre, 100, LEVELS, WIDTH - 101).T.tocsc()
    others = np.delete(np.arange(LEVELS * WIDTH), 100)
    system, known = balance[others][:, others], -balance[others][:, [100]].toarray()
    return best_time(lambda: spsolve(system, known), 20)
