"""What each speed-up of the queue's solver is worth: the processor time without it, over that with it."""

import itertools
import math
import time
from collections.abc import Callable, Mapping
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
    for places in (math.inf, 20):
        work = partial(planner.staff, week, jobs=1, queue_size=places, **settings)
        _compare(f"the service centre's week, {places} places", work)
    for is_limited, operators, delay in itertools.product((False, True), (20, 200, 2000), (10, 120, 3600)):
        _one_interval(operators, operators // 10 if is_limited else math.inf, operators, 0.8, delay)
    _one_interval(2000, 1000, 1900, 0.8, 120, patience=math.inf)
    _one_interval(200, math.inf, 194, 1, 60)
    _one_interval(200, math.inf, 199, 1, 60)


def _one_interval(
    operators: int, places: float, erlangs: float, chance: float, delay: float, patience: float = 60
) -> None:
    model = planner.Model(
        handle_time=180, patience=patience, queue_size=places, redial_first=chance, redial_delay=delay
    )
    label = f"{operators} operators, {places} places, {erlangs} erlangs, {chance:.0%} in {delay} s"
    _compare(label, partial(planner.performance, model, 20 * erlangs, operators))


def _compare(label: str, work: Callable[[], object]) -> None:
    """The best of some rounds, each of which runs every variant: a slow spell then hits all."""
    rounds = [[_processor_time(work, patches) for patches in ({}, *WITHOUT.values())] for _ in range(3)]
    whole, *others = np.min(rounds, axis=0)
    figures = [
        f"{name} {f'{other / whole:.1f}' if other < math.inf else 'needed'}"
        for name, other in zip(WITHOUT, others, strict=True)
    ]
    report(label, ", ".join([duration(whole), *figures]))


def _processor_time(work: Callable[[], object], patches: Mapping[str, object]) -> float:
    """The best of as many runs as fill a fifth of a second; infinite past the solver's limit."""
    times: list[float] = []
    with mock.patch.dict(vars(redials), patches):
        while sum(times) < 0.2:
            start = time.process_time()
            try:
                work()
            except planner.LimitError:
                return math.inf
            times.append(time.process_time() - start)
    return min(times)
