"""An invented call log: a simulated day of a small, busy centre with a short queue."""

from __future__ import annotations

import datetime as dt
import heapq
import math
import random
from typing import TYPE_CHECKING

from planner.jobs.samples import DAY, frame

if TYPE_CHECKING:
    import pandas as pd

HANDLE_TIME, PATIENCE, REDIAL_DELAY = 150, 60, 90  # mean seconds
REDIAL_CHANCE = 0.7
_OPERATORS, _QUEUE_SIZE = 4, 2
_CALLS_AN_HOUR = 90
_OPENS, _CLOSES = 8 * 3600, 20 * 3600


def call_log() -> pd.DataFrame:
    chance = random.Random(112)
    due = _first_attempts(chance)
    free_at = [0.0] * _OPERATORS
    waiting_until: list[float] = []
    rows = []
    while due and due[0][0] < _CLOSES:
        now, caller = heapq.heappop(due)
        waiting_until = [end for end in waiting_until if end > now]
        operator = free_at.index(min(free_at))
        wait, patience = max(free_at[operator] - now, 0), _exponential(chance, PATIENCE)
        attempt = {"start": DAY + dt.timedelta(seconds=int(now)), "caller": f"C{caller:04}"}
        if len(waiting_until) < _QUEUE_SIZE and wait <= patience:
            talk = math.ceil(_exponential(chance, HANDLE_TIME))
            free_at[operator] = now + wait + talk
            end = {"outcome": "answered", "handle_time": talk, "operator": f"Desk {operator + 1}"}
        else:
            outcome, wait = ("abandoned", patience) if len(waiting_until) < _QUEUE_SIZE else ("blocked", 0)
            end = {"outcome": outcome}
            if chance.random() < REDIAL_CHANCE:
                heapq.heappush(due, (now + wait + _exponential(chance, REDIAL_DELAY), caller))
        waiting_until.append(now + wait)
        rows.append({**attempt, **end, "wait": round(wait)})
    return frame(rows, ["start", "caller", "outcome", "wait", "handle_time", "operator"])


def _first_attempts(chance: random.Random) -> list[tuple[float, int]]:
    due: list[tuple[float, int]] = []
    now = float(_OPENS)
    while (now := now + _exponential(chance, 3600 / _CALLS_AN_HOUR)) < _CLOSES:
        due.append((now, len(due) + 1))
    return due


def _exponential(chance: random.Random, mean: float) -> float:
    """From `random()` alone, the one method whose numbers Python promises to keep."""
    return -mean * math.log(1 - chance.random())
