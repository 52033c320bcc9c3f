"""Timing and printing, shared by the benchmarks."""

import time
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


def report(label: str, figure: str) -> None:
    print(f"  {label:<58}{figure}", flush=True)


def duration(seconds: float) -> str:
    if seconds >= 1:
        return f"{seconds:.3g} s"
    return f"{seconds * 1e3:.3g} ms" if seconds >= 1e-3 else f"{seconds * 1e6:.3g} µs"
