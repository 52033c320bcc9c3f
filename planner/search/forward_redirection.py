"""The smallest share to send elsewhere from each interval in turn, with the backlog that it inherits."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

from scipy.optimize import minimize_scalar

from planner.model import flows as f
from planner.model.centre import Floats
from planner.search.capacity import MOST_LOAD
from planner.search.forward import Interval, IntervalResult, IntervalRun
from planner.search.forward_staffing import fewest_for, floor_of, is_reachable
from planner.search.roots import Crossing, crossing, gap
from planner.search.targets import is_under_floor

# A strain this far under 1 ends a search: inside the target, so that a replay meets it too.
_AIM = (2e-8, 1e-7)


@dataclass(frozen=True)
class Redirected:
    """One interval's answer. The numbers are NaN where there is none, or the solver's limit hid it."""

    outcome: IntervalResult
    share: float  # the smallest that meets the targets, else the allowed one that comes nearest
    is_reached: bool
    spare_load: float
    extra_operators: float


def redirected(run: IntervalRun, operators: Floats, capacities: Floats) -> Iterator[Redirected]:
    """`capacities` are guesses of the largest load that each row's operators can take."""
    for interval, count, guess in zip(run.intervals(), operators.tolist(), capacities.tolist(), strict=True):
        load = interval.centre.load
        kept = _kept_load(interval, count, guess)
        if not math.isnan(kept) and interval.open_empty_if_unstable(count, kept):  # at every share allowed
            kept = _kept_load(interval, count, guess)
        if math.isnan(kept):
            yield Redirected(interval.undecided(), math.nan, False, math.nan, math.nan)
            continue
        is_fine = interval.meets(count, load)
        share = min(1 - kept / load, float(interval.case.max_redirect[0])) if load else 0.0
        is_reached = interval.meets(count, kept) and (is_fine or not is_under_floor(interval.case)[0])
        spare_load = _spare_load(interval, count, guess) if is_fine else 0.0
        extra_operators = 0.0 if is_fine else _extra_operators(interval, count)
        yield Redirected(interval.decide(count, kept), share, is_reached, spare_load, extra_operators)


def _kept_load(interval: Interval, operators: float, guess: float) -> float:
    load = interval.centre.load
    least = load * (1 - float(interval.case.max_redirect[0]))
    if least == load or interval.meets(operators, load):
        return load
    if operators == 0 or is_under_floor(interval.case)[0]:
        return least
    missed = load
    for tried in (*(max(min(guess, load) * part, least) for part in (1, 0.9, 0.6)), least):
        if _excess(interval, operators, tried) <= 0:
            return _largest_load(interval, operators, tried, missed)
        missed = tried
    best = _least_strained(interval, operators, least)
    return _largest_load(interval, operators, best, load) if _excess(interval, operators, best) <= 0 else best


def _least_strained(interval: Interval, operators: float, least: float) -> float:
    """Fewer new calls need not mean a smaller share lost: they also dilute the losses of the backlog."""
    load = interval.centre.load
    nearby = least + (load - least) / 200
    if interval.opens_steady or interval.strain(operators, nearby) >= interval.strain(operators, least):
        return least
    found = minimize_scalar(
        lambda kept: gap(interval.strain(operators, kept)),
        bounds=(least, load),
        options={"xatol": load / 200},
    )
    return min((least, load, float(found.x)), key=lambda kept: round(interval.strain(operators, kept), 7))


def _largest_load(interval: Interval, operators: float, met: float, missed: float) -> float:
    guess, step = (met, missed / met - 1) if met else (missed, 1.0)
    found = crossing(lambda load: _excess(interval, operators, load), guess, interval.centre.load, step)
    return _proven(interval, operators, found)


def _spare_load(interval: Interval, operators: float, guess: float) -> float:
    load = interval.centre.load
    if operators == 0 or is_under_floor(interval.case)[0]:
        return 0.0

    def excess(tried: float) -> float:
        return _excess(interval, operators, tried) if tried > load else -1.0

    servers = operators * float(interval.case.concurrency[0])
    found = crossing(excess, max(guess, 1.02 * load) or servers / 2, MOST_LOAD * servers, 0.02)
    return max(_proven(interval, operators, found) - load, 0.0) if found.above < math.inf else math.nan


def _extra_operators(interval: Interval, operators: float) -> float:
    if not is_reachable(interval, floor_of(interval)):
        return math.nan
    load = interval.centre.load
    guess = max(operators + 1, (load + math.sqrt(load)) / interval.case.concurrency[0])
    found = fewest_for(interval, math.ceil(guess), interval.case)
    is_found = found.flows[0, f.VERDICT] == f.SOLVED
    return max(round(float(found.operators[0]) - operators, 9), 0.0) if is_found else math.nan


def _proven(interval: Interval, operators: float, found: Crossing) -> float:
    is_hidden = found.above < math.inf and interval.flows(operators, found.above)[f.VERDICT] == f.PAST_LIMIT
    return math.nan if is_hidden else found.below


def _excess(interval: Interval, operators: float, load: float) -> float:
    strain = interval.strain(operators, load)
    least, most = _AIM[0], max(_AIM[1], interval.accuracy / 5)  # an average jumps when a node is added
    return 0.0 if least <= 1 - strain <= most else gap(strain / (1 - (least + most) / 2))
