"""The birth-death chain of the calls in a centre under Poisson attempts: Erlang A, B, C and M/M/v/K."""

import numpy as np

from planner.model.centre import Floats
from planner.model.compiled import kernel, subroutine

MOST_STATES = 10_000_000  # 80 MB an array, and a tenth of a second
_MOST_WAITING = 2e9  # a longer queue is taken for past the limit, before its length can overflow
UNDERFLOW = 1e-300  # about the least that a double holds


@subroutine
def departures(calls: int, operators: int, hang_up_rate: float) -> float:
    """The rate at which calls end or hang up."""
    return min(calls, operators) + max(calls - operators, 0) * hang_up_rate


@subroutine
def likeliest_calls(flow: float, operators: int, places: float, hang_up_rate: float) -> int:
    if flow == 0 or flow < operators:
        return int(flow)
    waiting = min((flow - operators) / hang_up_rate, places) if hang_up_rate > 0 else places
    return operators + int(min(waiting, _MOST_WAITING))


@kernel
def span(
    flow: float, operators: int, places: float, hang_up_rate: float, small: float, floor: float
) -> tuple[int, int]:
    """The fewest and the most calls worth keeping; more than MOST_STATES apart when past the limit.

    Downwards, chances are kept to `small` times the largest. Upwards they are kept until their flow is
    `small` beside the hang-ups, so that rare losses keep their digits, but not under `floor`.
    """
    fewest = most = likeliest_calls(flow, operators, places, hang_up_rate)
    if most >= _MOST_WAITING:
        return 0, most
    limit = most + MOST_STATES
    chance, cut = 1.0, floor
    while flow > 0 and most < operators + places and chance > cut and most < limit:
        most += 1
        chance *= flow / departures(most, operators, hang_up_rate)
        if most > operators:
            cut = max(cut, small * chance * min((most - operators) * hang_up_rate / flow, 1.0))
    chance = 1.0
    while fewest > 0 and most - fewest < MOST_STATES:
        chance *= departures(fewest, operators, hang_up_rate) / flow
        if chance < small:
            break
        fewest -= 1
    return fewest, most


@subroutine
def chain(
    flow: float, operators: int, places: float, hang_up_rate: float, small: float, floor: float
) -> tuple[Floats, int]:
    """The chances of the calls in `span`, and the fewest calls. Past the limit: a single NaN."""
    fewest, most = span(flow, operators, places, hang_up_rate, small, floor)
    fits = most - fewest < MOST_STATES
    chances = np.empty(most - fewest + 1 if fits else 1)
    if not fits:
        chances[0] = np.nan
        return chances, 0
    peak = likeliest_calls(flow, operators, places, hang_up_rate) - fewest
    chances[peak] = total = chance = 1.0
    for i in range(peak + 1, len(chances)):
        chance *= flow / departures(fewest + i, operators, hang_up_rate)
        chances[i] = chance
        total += chance
    chance = 1.0
    for i in range(peak - 1, -1, -1):
        chance *= departures(fewest + i + 1, operators, hang_up_rate) / flow
        chances[i] = chance
        total += chance
    for i in range(len(chances)):
        chances[i] /= total
    return chances, fewest
