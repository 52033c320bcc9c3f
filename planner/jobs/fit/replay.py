"""How far a day's figures stray by chance alone, found by simulating the model's own centre."""

import heapq
import itertools
import math
import random

import numpy as np

from planner.jobs.fit.availability import LoggedIntervals
from planner.model.centre import Centre, Floats

_MOST_REPLAYS = 30  # a day has many intervals, so its spread is then known to a few per cent
_FEWEST_REPLAYS = 2


def chance_variances(logged: LoggedIntervals, operators: Floats, replays: float) -> Floats:
    """By interval, the variances of the calls answered in time and of those lost, about their mean shares.

    A prediction is given the first attempts and the mean handle time, so every replay has those too.
    """
    chance, variances = random.Random(0), np.zeros((len(logged), 2))
    count = int(np.clip(replays, _FEWEST_REPLAYS, _MOST_REPLAYS))
    for row in np.flatnonzero(logged.attempts):
        centre, length = Centre(*logged.cases.centres[row].tolist()), float(logged.units.length[row])
        servers = round(operators[row] * logged.cases.concurrency[row])
        threshold = float(logged.cases.thresholds[row, 0])
        counts = np.array([_replay(centre, servers, length, threshold, chance) for _ in range(count)])
        tried, outcomes = counts[:, :1], counts[:, 1:]
        expected = tried * outcomes.sum(axis=0) / max(tried.sum(), 1)
        variances[row] = np.square(outcomes - expected).sum(axis=0) / (count - 1)
    return variances


def _replay(
    centre: Centre, servers: int, length: float, threshold: float, chance: random.Random
) -> tuple[int, int, int]:
    """The attempts, those answered in time and those lost. Times are in handle times."""
    due = sorted((chance.uniform(0, length), False) for _ in range(round(centre.load * length)))
    work = [chance.expovariate(1) for _ in due]
    mean = sum(work) / max(len(work), 1)
    handle_times = itertools.cycle([each / mean for each in work])
    free_at = sorted(
        chance.expovariate(1) * (chance.random() * servers < centre.load) for _ in range(servers)
    )
    waiting_until: list[float] = []
    tried = in_time = lost = 0
    while due and due[0][0] < length:
        now, is_repeat = heapq.heappop(due)
        while waiting_until and waiting_until[0] <= now:
            heapq.heappop(waiting_until)
        wait = max(free_at[0] - now, 0) if servers else math.inf
        patience = chance.expovariate(centre.hang_up_rate) if centre.hang_up_rate else math.inf
        is_refused = wait > 0 and len(waiting_until) >= centre.places
        end = now if is_refused else now + min(wait, patience)
        heapq.heappush(waiting_until, end)
        tried += 1
        if not is_refused and wait < patience:
            in_time += wait <= threshold
            heapq.heapreplace(free_at, end + next(handle_times))
            continue
        lost += 1
        after_refusal = centre.redial_again if is_repeat else centre.redial_first
        if chance.random() < (after_refusal if is_refused else centre.redial_abandoned):
            heapq.heappush(due, (end + chance.expovariate(centre.redial_rate), True))
    return tried, in_time, lost
