"""The fewest operators for each interval in turn, with the backlog that it inherits."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from planner.model import flows as f
from planner.model.centre import Floats, Whole
from planner.model.steady import floor_flows
from planner.search.cases import ANSWER_SHARE, Cases
from planner.search.fewest import Staffing, fewest_operators
from planner.search.forward import Interval, IntervalResult, IntervalRun
from planner.search.staffing import is_hopeless
from planner.search.targets import strains

_CLEAR_OF_FLOOR = 1e-7  # a target nearer its floor than this, relatively, cannot be told from it


@dataclass(frozen=True)
class Staffed:
    """One interval's answer. The numbers of operators are NaN where the solver's limit hid it."""

    outcome: IntervalResult
    operators: float
    fractional: float
    deciding: int  # as in `Staffing`
    floor: Floats  # the flows with operators to spare
    is_reached: bool  # if not, the operators bring each measure within its target's distance of the floor


def staffed(run: IntervalRun) -> Iterator[Staffed]:
    """A row under its floor is staffed all the same, as the rows after it depend on what it leaves."""
    correction = 0.0  # by how much the last guess was off; the next is likely to be off alike
    for interval, guess in zip(run.intervals(), _steady_guesses(run.cases).tolist(), strict=True):
        floor = floor_of(interval)
        reachable = is_reachable(interval, floor)
        case = interval.case if reachable else _eased(interval, floor)
        found = fewest_for(interval, max(round(guess + correction), 0), case)
        operators, fractional = float(found.operators[0]), float(found.fractional[0])
        is_found = found.flows[0, f.VERDICT] == f.SOLVED
        outcome = interval.decide(operators, interval.centre.load) if is_found else interval.undecided()
        if outcome.flows[f.VERDICT] == f.SOLVED:
            correction = fractional - guess
        else:
            operators, fractional, correction = math.nan, math.nan, 0.0
        yield Staffed(outcome, operators, fractional, int(found.deciding[0]), floor, reachable)


def fewest_for(interval: Interval, guess: int, case: Cases) -> Staffing:
    """The search of the steady state, on the interval's own flows and for the targets of `case`."""
    load = interval.centre.load

    def solver(_: Cases, probes: Whole) -> Floats:
        return interval.flows(float(probes[0]), load)[None]

    # With no new calls, 0 operators may meet a limit on occupancy that 1 misses: start from the bottom.
    return fewest_operators(case, np.array([guess if load else 0]), _slopes(case), solver)


def _steady_guesses(cases: Cases) -> Floats:
    """The fractional operators of each interval taken alone, by a quick solver."""
    cases = cases.judged()
    guesses: Floats = (cases.load + np.sqrt(cases.load)) / cases.concurrency
    rows = np.flatnonzero(~is_hopeless(cases))
    solver = Cases.approximate if (cases.has_queue & cases.has_redials).any() else Cases.steady
    found = fewest_operators(cases[rows], guesses[rows].astype(np.int64), _slopes(cases[rows]), solver)
    guesses[rows] = np.where(found.flows[:, f.VERDICT] == f.SOLVED, found.fractional, guesses[rows])
    return guesses


def _slopes(cases: Cases) -> Floats:
    """Of the log strain, by operator, as the square-root staffing rule has it."""
    return np.asarray(-2 * cases.concurrency / (1 + np.sqrt(cases.load)))


def floor_of(interval: Interval) -> Floats:
    """The flows if an operator is always free. J then relaxes exponentially to its steady value."""
    mu, sigma, h1, h2, p, q = interval.centre[1:7]
    load = float(interval.case.judged().load[0])
    decay = sigma + mu * (1 - h2 * q)
    redialling = load * p * h1 / decay
    if not interval.opens_steady:
        fading = -math.expm1(-decay * interval.length) / (decay * interval.length)
        redialling += (interval.inherited_backlog() - redialling) * fading
    flows = floor_flows(interval.case.centres, interval.case.thresholds.shape[1], load, redialling)
    return interval.unless_idle(flows[0])


def is_reachable(interval: Interval, floor: Floats) -> bool:
    return not _easing(interval, floor).any()


def _easing(interval: Interval, floor: Floats) -> Floats:
    """The floor's strain on each target that it puts out of reach, and 0 for the others."""
    strain = strains(interval.case, floor[None], np.ones(1, np.int64))
    return np.where(strain < 1 - max(_CLEAR_OF_FLOOR, 10 * interval.accuracy), 0.0, strain)


def _eased(interval: Interval, floor: Floats) -> Cases:
    """The case with the floor added to what each target that is under it allows."""
    factor = 1 + _easing(interval, floor)
    targets = interval.case.targets * factor
    targets[:, ANSWER_SHARE:] = 1 - ((1 - interval.case.targets) * factor)[:, ANSWER_SHARE:]
    return replace(interval.case, targets=targets)
