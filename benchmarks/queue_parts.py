"""What each speed-up of the queue's solver is worth: the processor time without it, over that with it."""

import time
from collections.abc import Callable
from functools import partial
from unittest import mock

import numpy as np

import planner
from benchmarks.timing import duration, report
from planner.model.queue import redials

WITHOUT = {
    "staircase": {"staircase": lambda _, region, __: np.full(region.shape[0], region.fewest_calls)},
    "projection": {"refine": lambda *_: None},
    "slabs": {"cut_slabs": lambda _, region, __: [region]},
}


def main() -> None:
    week = planner.read("data/service_centre_week.csv")
    settings = {"answer_target": "80/20", "patience": 90, "redial_first": 0.5, "redial_delay": 120}
    _compare("the service centre's week", partial(planner.staff, week, jobs=1, **settings))
    for operators in (20, 200, 2000):
        for delay in (10, 120, 3600):
            _one_interval(operators, operators, 0.8, delay)
    _one_interval(200, 194, 1, 60)
    _one_interval(200, 199, 1, 60)


def _one_interval(operators: int, erlangs: float, chance: float, delay: float) -> None:
    model = planner.Model(handle_time=180, patience=60, redial_first=chance, redial_delay=delay)
    label = f"{operators:,} operators, {erlangs:,} erlangs, {chance:.0%} redial in {delay} s"
    _compare(label, partial(planner.performance, model, 20 * erlangs, operators))


def _compare(label: str, work: Callable[[], object]) -> None:
    whole = _processor_time(work, at_least=2)  # the first run may load the kernels
    figures = [duration(whole)]
    for name, patches in WITHOUT.items():
        try:
            with mock.patch.multiple(redials, **patches):
                figures.append(f"{name} {_processor_time(work) / whole:.1f}")
        except planner.LimitError:
            figures.append(f"{name} needed")
    report(label, ", ".join(figures))


def _processor_time(work: Callable[[], object], at_least: int = 1) -> float:
    """The best of as many runs as fill a third of a second."""
    times: list[float] = []
    while len(times) < at_least or sum(times) < 0.3:
        start = time.process_time()
        work()
        times.append(time.process_time() - start)
    return min(times)
