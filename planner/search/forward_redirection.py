"""The smallest share to send elsewhere from each interval in turn, with the backlog that it inherits."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

from scipy.optimize import minimize_scalar

from planner.model import flows as f
from planner.model.centre import Floats, Whole
from planner.search.capacity import MOST_LOAD
from planner.search.forward import Interval, IntervalResult, IntervalRun, undecided
from planner.search.forward_staffing import fewest_for, floor_of, is_reachable
from planner.search.roots import Crossing, crossing, gap
from planner.search.targets import ROUNDING, is_under_floor

_AIM = (1 - 1e-7, 1 - 2e-8)  # strains that end a search: inside the target, so that a replay meets it too


@dataclass(frozen=True)
class Redirected:
    """One interval's answer. The numbers are NaN where there is none, or the solver's limit hid it."""

    outcome: IntervalResult
    share: float  # the smallest that meets the targets, else the allowed one that comes nearest
    is_reached: bool
    spare_load: float
    extra_operators: float


def redirected(run: IntervalRun, operators: Whole, capacities: Floats) -> Iterator[Redirected]:
    """`capacities` are guesses of the largest load that each row's operators can take."""
    state = None
    for row, (count, guess) in enumerate(zip(operators.tolist(), capacities.tolist(), strict=True)):
        interval = run.interval(row, state)
        load = interval.centre.load
        kept = _kept_load(interval, count, guess)
        lacking = not math.isnan(kept) and interval.lacks_steady_state(count, kept)
        if lacking:  # at every share allowed
            interval = interval.opened_empty()
            kept = _kept_load(interval, count, guess)
        if math.isnan(kept):
            outcome, state = undecided(interval)
            yield Redirected(outcome, math.nan, False, math.nan, math.nan)
            continue
        outcome, state = interval.run(count, kept)
        is_fine = _meets(interval, count, load)
        yield Redirected(
            replace(outcome, lacked_steady_state=lacking),
            min(1 - kept / load, float(interval.case.max_redirect[0])) if load else 0.0,
            _meets(interval, count, kept) and (is_fine or not is_under_floor(interval.case)[0]),
            _spare_load(interval, count, guess) if is_fine else 0.0,
            0.0 if is_fine else _extra_operators(interval, count),
        )


def _kept_load(interval: Interval, operators: int, guess: float) -> float:
    load = interval.centre.load
    least = load * (1 - float(interval.case.max_redirect[0]))
    if least == load or _meets(interval, operators, load):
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


def _least_strained(interval: Interval, operators: int, least: float) -> float:
    """Fewer new calls need not mean a smaller share lost: they also dilute the losses of the backlog."""
    load = interval.centre.load
    nearby = least + (load - least) / 200
    if interval.start is None or interval.strain(operators, nearby) >= interval.strain(operators, least):
        return least
    found = minimize_scalar(
        lambda kept: gap(interval.strain(operators, kept)),
        bounds=(least, load),
        options={"xatol": load / 200},
    )
    return min((least, load, float(found.x)), key=lambda kept: round(interval.strain(operators, kept), 7))


def _largest_load(interval: Interval, operators: int, met: float, missed: float) -> float:
    guess, step = (met, missed / met - 1) if met else (missed, 1.0)
    found = crossing(lambda load: _excess(interval, operators, load), guess, interval.centre.load, step)
    return _proven(interval, operators, found)


def _spare_load(interval: Interval, operators: int, guess: float) -> float:
    load = interval.centre.load
    if operators == 0 or is_under_floor(interval.case)[0]:
        return 0.0

    def excess(tried: float) -> float:
        return _excess(interval, operators, tried) if tried > load else -1.0

    found = crossing(excess, max(guess, 1.02 * load) or operators / 2, MOST_LOAD * operators, 0.02)
    return max(_proven(interval, operators, found) - load, 0.0) if found.above < math.inf else math.nan


def _extra_operators(interval: Interval, operators: int) -> float:
    if not is_reachable(interval, floor_of(interval)):
        return math.nan
    load = interval.centre.load
    found = fewest_for(interval, max(operators + 1, math.ceil(load + math.sqrt(load))), interval.case)
    return (
        max(float(found.operators[0] - operators), 0.0) if found.flows[0, f.VERDICT] == f.SOLVED else math.nan
    )


def _proven(interval: Interval, operators: int, found: Crossing) -> float:
    is_hidden = (
        found.above < math.inf and interval.passage(operators, found.above).flows[f.VERDICT] == f.PAST_LIMIT
    )
    return math.nan if is_hidden else found.below


def _excess(interval: Interval, operators: int, load: float) -> float:
    strain = interval.strain(operators, load)
    return 0.0 if _AIM[0] <= strain <= _AIM[1] else gap(strain / (sum(_AIM) / 2))


def _meets(interval: Interval, operators: int, load: float) -> bool:
    return interval.strain(operators, load) <= 1 + ROUNDING
