"""The fewest operators for each interval in turn, with the backlog that it inherits."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from planner.model import flows as f
from planner.model.centre import Floats, Whole
from planner.search.cases import ANSWER_SHARE, Cases
from planner.search.fewest import Staffing, fewest_operators
from planner.search.forward import Interval, IntervalResult, IntervalRun, undecided
from planner.search.targets import strains

_CLEAR_OF_FLOOR = 1e-7  # a target nearer its floor than this, relatively, cannot be told from it


@dataclass(frozen=True)
class Staffed:
    """One interval's answer."""

    outcome: IntervalResult
    operators: int
    fractional: float
    deciding: int  # as in `Staffing`
    floor: Floats  # the flows with operators to spare
    is_reached: bool  # if not, the operators bring each measure within its target's distance of the floor


def staffed(run: IntervalRun, guesses: Whole) -> Iterator[Staffed]:
    """A row under its floor is staffed all the same, as the rows after it depend on what it leaves."""
    state = None
    for row in range(len(guesses)):
        interval = run.interval(row, state)
        floor = floor_of(interval)
        reachable = is_reachable(interval, floor)
        found = fewest_for(
            interval, int(guesses[row]), interval.case if reachable else _eased(interval, floor)
        )
        operators = int(found.operators[0])
        is_solved = found.flows[0, f.VERDICT] == f.SOLVED
        outcome, state = interval.run(operators, interval.centre.load) if is_solved else undecided(interval)
        yield Staffed(
            outcome, operators, float(found.fractional[0]), int(found.deciding[0]), floor, reachable
        )


def fewest_for(interval: Interval, guess: int, case: Cases) -> Staffing:
    """The search of the steady state, on the interval's own flows and for the targets of `case`."""
    load = interval.centre.load

    def solver(_: Cases, probes: Whole) -> Floats:
        return interval.passage(int(probes[0]), load).flows[None]

    # With no new calls, 0 operators may meet a limit on occupancy that 1 misses: start from the bottom.
    first = np.array([guess if load else 0])
    return fewest_operators(case, first, np.array([-2 / (1 + math.sqrt(load))]), solver)


def floor_of(interval: Interval) -> Floats:
    """The flows if an operator is always free. J then relaxes exponentially to its steady value."""
    load, mu, sigma, h1, h2, p, q = interval.centre[:7]
    decay = sigma + mu * (1 - h2 * q)
    redialling = load * p * h1 / decay
    if interval.start:
        fading = -math.expm1(-decay * interval.length) / (decay * interval.length)
        redialling += (interval.start.redialling - redialling) * fading
    flows = np.zeros(f.IN_TIME + 2 * interval.case.thresholds.shape[1])
    flows[f.FIRST], flows[f.REPEATS], flows[f.REDIALLING] = load, mu * redialling, redialling
    flows[f.BLOCKED], flows[f.GIVEN_UP] = load * p + mu * q * redialling, sigma * redialling
    flows[f.ANSWERED] = flows[f.IN_TIME :: 2] = load * (1 - p) + mu * (1 - q) * redialling
    return interval.judged(flows)


def is_reachable(interval: Interval, floor: Floats) -> bool:
    return bool(_floor_strains(interval, floor).max() < 1 - _CLEAR_OF_FLOOR)


def _floor_strains(interval: Interval, floor: Floats) -> Floats:
    return strains(interval.case, floor[None], np.ones(1, np.int64))


def _eased(interval: Interval, floor: Floats) -> Cases:
    """The case with the floor added to what each target that is under it allows."""
    strain = _floor_strains(interval, floor)
    factor = np.where(strain < 1 - _CLEAR_OF_FLOOR, 1.0, 1 + strain)
    targets = interval.case.targets * factor
    targets[:, ANSWER_SHARE:] = 1 - ((1 - interval.case.targets) * factor)[:, ANSWER_SHARE:]
    return replace(interval.case, targets=targets)
