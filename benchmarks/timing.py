"""Timing and printing, shared by the benchmarks."""

import time
import tracemalloc
from collections.abc import Callable


def best_time(work: Callable[[], object], repeats: int = 5) -> float:
    """The shortest of some runs, in seconds by the wall clock."""
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return min(times)


def in_turns(rounds: int, *works: tuple[Callable[[], object], int]) -> list[float]:
    """The best time of each work, run so many times a round. A slow spell of the machine then hits all."""
    times = [[best_time(work, repeats) for work, repeats in works] for _ in range(rounds)]
    return [min(own) for own in zip(*times, strict=True)]


def peak_memory(work: Callable[[], object]) -> int:
    """The most bytes that Python and NumPy hold at once, in a run of its own."""
    tracemalloc.start()
    try:
        work()
        return tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


def report(label: str, figure: str) -> None:
    print(f"  {label:<58}{figure}", flush=True)


def duration(seconds: float) -> str:
    if seconds >= 1:
        return f"{seconds:.3g} s"
    return f"{seconds * 1e3:.3g} ms" if seconds >= 1e-3 else f"{seconds * 1e6:.3g} µs"
