"""A replay at 100 erlangs beside SciPy's expm_multiply, some hard intervals, and whole plans."""

import math
import warnings
from pathlib import Path

import numpy as np
from scipy.sparse.linalg import expm_multiply

import planner
from benchmarks.timing import best_time, duration, report
from planner.model.carry import EMPTY, propagate
from tests.brute_force import centre, generator
from tests.transient import restaffed

QUARTERS = [(95, 108), (100, 112), (120, 112), (100, 106)]  # erlangs and operators
LENGTH = 5.0  # a quarter-hour, in handle times of 180 s
LEVELS, MOST_WAITING = 80, 60  # the rectangle that gives SciPy about the same accuracy
HARD = {
    "500 erlangs on 540 operators, one hour": (centre(500, 3, 0, 0.8), 540, 20.0),
    "a backlog of 2,200 on 500 operators, one hour": (centre(1000, 2, 0, 0.9), 500, 30.0),
    "1,400 callers who redial every second, one hour": (centre(150, 120, 0, 1), 100, 30.0),
    "refusing an hour on 10,000 operators": (centre(10_000, 3, 0, 0.8), 10_000, 20.0),
}
WEEK = Path(__file__).parents[1] / "data" / "service_centre_week.csv"
SERVICE = {"answer_target": "80/20", "patience": 90, "redial_first": 0.5, "jobs": 1}


def main() -> None:
    for label, places in (("no queue", 0), ("unlimited queue", math.inf)):
        rows = [
            (centre(load, 3, 0.15, 0.8, places=places, theta=3, ha=0.6), count) for load, count in QUARTERS
        ]
        difference = abs(_replay(rows) / _scipy_replay(rows) - 1)
        ours, theirs = (
            best_time(lambda rows=rows: _replay(rows)),
            best_time(lambda rows=rows: _scipy_replay(rows), 2),
        )
        report(f"four quarter-hours at 100 erlangs, {label}", duration(ours))
        report("  expm_multiply takes", f"{theirs / ours:.0f} times as long")
        report("  the backlogs at the end differ by", f"{difference:.0e}")
    for label, (model, operators, length) in HARD.items():
        seconds = best_time(lambda rows=[(model, operators)], length=length: _replay(rows, length), 1)
        report(label, duration(seconds))
    _plans()


def _plans() -> None:
    week = planner.read(WEEK)
    day = week[: len(week) // 7]

    def seconds(table, **more) -> float:
        with warnings.catch_warnings(action="ignore", category=planner.PlannerWarning):
            return best_time(lambda: planner.staff(table, **SERVICE, **more), 1)

    seconds(day[:2], carry_over=True, forecast_uncertainty=0.1)  # loads the kernels
    carried = seconds(week, carry_over=True)
    report("staffing the service centre's week, on one thread", duration(carried))
    report("  against each interval alone", f"{carried / seconds(week):.0f} times as long")
    ratio = seconds(day, carry_over=True, forecast_uncertainty=0.1) / seconds(day, carry_over=True)
    report("  its first day with 10% uncertainty, against none", f"{ratio:.0f} times as long")


def _replay(rows: list, length: float = LENGTH) -> float:
    state = EMPTY
    for model, operators in rows:
        state = propagate(state, model, operators, length, 1e-8, np.array([1 / 9])).end
    return state.redialling if state else math.nan


def _scipy_replay(rows: list) -> float:
    """Only the state at each interval's end, where the planner also finds the means over time."""
    waiting, before = int(min(rows[0][0].places, MOST_WAITING)), 0
    chances = np.zeros((LEVELS, 1 + waiting))
    chances[0, 0] = 1
    for model, operators in rows:
        chances, before = restaffed(chances, before, operators), operators
        rates = generator(model, operators, LEVELS, waiting).T.tocsr() * LENGTH
        chances = expm_multiply(rates, chances.ravel()).reshape(chances.shape)
    return np.arange(LEVELS) @ chances.sum(axis=1)
