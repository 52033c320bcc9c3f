"""A call centre simulated caller by caller. It shares no code with the planner.

`python -m tests.jobs.fit.simulator` writes the logs in data/.
"""

import heapq
import itertools
import math
import random
from dataclasses import dataclass
from pathlib import Path

import pandas as pd

EXAMPLE = Path(__file__).parents[3] / "data" / "call_log.csv"
MONDAY = pd.Timestamp("2026-03-02")


@dataclass(frozen=True)
class Centre:
    calls_by_hour: tuple[float, ...] = (300,) * 24  # first attempts expected; no call is logged in a 0 hour
    operators: int = 14
    places: float = 3
    handle_time: float = 180
    patience: float = 90
    redial_first: float = 0.7
    redial_again: float = 0.85
    redial_abandoned: float = 0.5
    redial_delay: float = 120
    unknown: float = 0  # the share of callers who withhold their number
    wrap_up: float = 0  # mean seconds after each call, which the log does not show
    break_chance: float = 0  # that an operator then takes a break,
    break_length: float = 600  # of so many seconds


def simulate(centre, seed):
    """One row an attempt, its times rounded as a switch would. `first` marks the true first attempts."""
    chance = random.Random(seed)
    due = list(_first_attempts(centre, chance))
    free = [(0.0, f"Desk {number + 1}") for number in range(centre.operators)]
    leaving_queue, rows = [], []
    while due:
        now, caller, first = heapq.heappop(due)
        if now >= 3600 * len(centre.calls_by_hour) or not centre.calls_by_hour[int(now // 3600)]:
            continue
        outcome, wait, handle_time, operator = _offer(centre, chance, now, free, leaving_queue)
        rows.append((int(now), caller, outcome, round(wait), round(handle_time), operator, first))
        after_blocking = centre.redial_first if first else centre.redial_again
        stays = {"blocked": after_blocking, "abandoned": centre.redial_abandoned, "answered": 0}[outcome]
        if chance.random() < stays:
            heapq.heappush(due, (now + wait + _time(chance, centre.redial_delay), caller, False))
    log = pd.DataFrame(
        rows, columns=["start", "caller", "outcome", "wait", "handle_time", "operator", "first"]
    )
    return log.assign(start=MONDAY + pd.to_timedelta(log["start"], unit="s"))


def _first_attempts(centre, chance):
    numbers = itertools.count(100_001)
    for hour, calls in enumerate(centre.calls_by_hour):
        now = 0.0
        while calls and (now := now + _time(chance, 3600 / calls)) < 3600:
            yield (
                3600 * hour + now,
                "anonymous" if chance.random() < centre.unknown else f"C{next(numbers)}",
                True,
            )


def _offer(centre, chance, now, free, leaving_queue):
    """Calls are answered in order, so the wait for an operator is known on arrival."""
    while leaving_queue and leaving_queue[0] <= now:
        heapq.heappop(leaving_queue)
    free_at, operator = free[0]
    wait = max(free_at - now, 0)
    if wait and len(leaving_queue) >= centre.places:
        return "blocked", 0, 0, None
    patience = _time(chance, centre.patience)
    heapq.heappush(leaving_queue, now + min(wait, patience))
    if patience < wait:
        return "abandoned", patience, 0, None
    handle_time = _time(chance, centre.handle_time)
    away = _time(chance, centre.wrap_up) if centre.wrap_up else 0
    away += centre.break_length if centre.break_chance and chance.random() < centre.break_chance else 0
    heapq.heapreplace(free, (now + wait + handle_time + away, operator))
    return "answered", wait, handle_time, operator


def _time(chance, mean):
    return -mean * math.log(1 - chance.random())


def example():
    """Three days of a help line that opens from 08:00 to 18:00 and is short of staff in the morning."""
    day = (0,) * 8 + (60, 130, 150, 110, 80, 85, 100, 90, 70, 45) + (0,) * 6
    centre = Centre(day * 3, operators=5, places=2, unknown=0.2)
    return simulate(centre, seed=2).drop(columns="first")


def fortnight():
    """A smaller line, logged for long enough to be forecast."""
    day = (0,) * 8 + (14, 28, 32, 24, 18, 20, 22, 12) + (0,) * 8
    centre = Centre(day * 14, operators=2, places=20, unknown=0.1)
    return simulate(centre, seed=3).drop(columns="first")


if __name__ == "__main__":
    example().to_csv(EXAMPLE, index=False, lineterminator="\n")
    fortnight().to_csv(EXAMPLE.with_stem("call_log_fortnight"), index=False, lineterminator="\n")
