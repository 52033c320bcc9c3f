"""One solve without a queue, beside SciPy's sparse LU of the same chain."""

import math

import numpy as np

import planner
from benchmarks.sparse_lu import sparse_lu
from benchmarks.timing import duration, in_turns, report
from planner.model.loss import solve_loss
from planner.model.loss.borders import likeliest_level, top_level
from planner.model.loss.reduction import reduced
from tests import brute_force

MODEL = planner.Model(handle_time=120, redial_first=0.9, redial_delay=24, give_up_time=600)


def main() -> None:
    for operators in (50, 200, 1000):
        _compare(operators)


def _compare(operators: int) -> None:
    """As many erlangs as operators. The LU gets only the levels that we keep, and assembly is not timed."""
    centre = brute_force.centre(operators, mu=5, sigma=0.2, h1=0.9)
    basic = reduced(np.array(centre))
    levels = int(top_level(basic, operators, likeliest_level(basic, operators), math.log(1e-10))) + 1
    inputs = np.array([centre]), np.array([operators]), np.array([1e-8]), np.empty((1, 0))
    peer, solver, call = in_turns(
        5,
        (sparse_lu(centre, operators, levels), 1),
        (lambda: solve_loss(*inputs), 200),
        (lambda: planner.performance(MODEL, 30 * operators, operators), 200),
    )
    report(f"{operators:,} operators: sparse LU, {levels} by {operators + 1} states", duration(peer))
    report("  our solver", f"{duration(solver)}, {peer / solver:,.0f} times faster")
    report("  a whole planner.performance call", f"{duration(call)}, {peer / call:,.0f} times faster")
