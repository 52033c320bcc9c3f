"""The largest load that given operators can take on target, for many intervals in step."""

import math
from dataclasses import replace

import numpy as np

from planner.model import flows as f
from planner.model.centre import Flags, Floats, Whole
from planner.model.compiled import kernel, subroutine
from planner.model.uncertain.rate import log_spread, rate_factor, score_of
from planner.search.cases import Cases
from planner.search.targets import is_under_floor, judged_flows, meets, steady_strains, strains

MOST_LOAD = 1e4  # times the servers; only a target that ignores lost calls allows more
_LEAST_LOAD = 1e-100  # times the servers
_ACCURACY = 1e-9  # of the solves at a known rate, whatever the tolerance
_FARTHEST_SCORE = 6.0  # a score further from 0 than this has a chance under 1e-9
_MOST_HIDDEN = 4  # probes past the solver's limit; those next to them take seconds each
_LOW, _HIGH, _LAST, _LAST_EXCESS, _SLOPE, _HIDDEN, _IS_HIGH_HIDDEN = range(7)


def largest_loads(cases: Cases, operators: Floats | Whole) -> Floats:
    """The largest forecast load that meets the targets. The cases' own load plays no part.

    It is 0 under the floor, and NaN where the solver's limit comes first or the targets set no limit. It lies
    a hair inside the targets, so that a later solve finds them met too.
    """
    unit = cases.with_load(1.0).judged()
    keys = np.column_stack([*vars(unit).values(), operators])
    _, first, kind = np.unique(keys.view(np.int64), axis=0, return_index=True, return_inverse=True)
    unit, operators = unit[first], operators[first]

    is_average = unit.uncertainty > 0
    unit = unit.with_tolerance(np.where(is_average, 1e-8, _ACCURACY))
    near = np.where(is_average, 1e-6, _ACCURACY)  # an average jumps by about this when a node is added
    loads, servers = np.zeros(len(unit)), operators * unit.concurrency
    rows = np.flatnonzero((operators > 0) & ~is_under_floor(unit) & ~unit.lacks_judged_average)
    limits = np.outer(servers[rows], (_LEAST_LOAD, MOST_LOAD))
    below, above = _crossings(unit[rows], operators[rows], limits, near[rows], 10 * near[rows])
    loads[rows] = np.where(np.isfinite(above), below, np.nan)
    return np.asarray((loads / unit.load)[kind.ravel()])


def chance_on_target(cases: Cases, operators: Floats | Whole) -> Floats:
    """The chance that the true rate is one at which the operators meet every target.

    NaN where the solver's limit hides it.
    """
    from scipy.special import ndtr

    known, chance = cases.certain(), np.zeros(len(cases))
    rows = np.flatnonzero(~cases.is_uncertain)
    chance[rows] = meets(steady_strains(known[rows], operators[rows]))
    rows = np.flatnonzero(cases.is_uncertain & (operators > 0) & ~is_under_floor(known))
    load, uncertainty = cases.load[rows], cases.uncertainty[rows]
    limits = np.column_stack(
        [load * rate_factor(uncertainty, end) for end in (-_FARTHEST_SCORE, _FARTHEST_SCORE)]
    )
    near = np.minimum(log_spread(uncertainty), 0.1) * cases.accuracy[rows]
    rough = replace(known[rows], tolerance=np.maximum(near / 2, 1e-13))
    below, above = _crossings(rough, operators[rows], limits, near, np.zeros(len(rows)))
    found = ndtr(score_of(uncertainty, below / load))
    chance[rows] = np.where(
        above == np.inf, 1.0, np.where(np.isnan(above) & (found < 1 - 1e-4), np.nan, found)
    )
    return chance


def _crossings(
    cases: Cases, operators: Floats | Whole, limits: Floats, near: Floats, margin: Floats
) -> tuple[Floats, Floats]:
    """The largest load found to meet the targets (else 0), and the least found to miss them.

    `limits` are the least and the most load to try. The second result is infinite if the most meets the
    targets, and NaN if it is past the solver's limit. A search ends at a load whose strain is within `near`
    of 1 - `margin`, or when its bracket has closed.
    """
    root = np.sqrt(operators * cases.concurrency)
    state = np.zeros((len(cases), _IS_HIGH_HIDDEN + 1))
    state[:, _LOW], state[:, _HIGH], state[:, _LAST], state[:, _SLOPE] = -np.inf, np.inf, np.nan, 1 + 2 * root
    limits = np.log(limits)
    probes = np.log(root**2 / (1 + 2 / root) * rate_factor(cases.uncertainty, -1.0)).clip(*limits.T)
    rows, step = np.arange(len(cases)), 0
    while len(rows):
        tried = cases[rows].with_load(np.exp(probes))
        flows = judged_flows(tried, operators[rows])
        with np.errstate(divide="ignore"):
            excess = np.log(strains(tried, flows, operators[rows]).max(axis=1)) + margin[rows]
        still_open = np.empty(len(rows), bool)
        _advance(
            state, limits, near, rows, excess, flows[:, f.VERDICT] == f.PAST_LIMIT, step, probes, still_open
        )
        rows, probes, step = rows[still_open], probes[still_open], step + 1
    return np.exp(state[:, _LOW]), np.where(state[:, _IS_HIGH_HIDDEN], np.nan, np.exp(state[:, _HIGH]))


@kernel
def _advance(
    states: Floats,
    limits: Floats,
    near: Floats,
    rows: Whole,
    excesses: Floats,
    is_hidden: Flags,
    step: int,
    probes: Floats,
    still_open: Flags,
) -> None:
    """Take in the log strain at each probe, a log load, and put the next probe in its place."""
    for index, row in enumerate(rows):
        state, probe, excess = states[row], probes[index], excesses[index]
        if excess <= near[row]:
            state[_LOW] = probe
        if excess >= -near[row]:
            state[_HIGH], state[_IS_HIGH_HIDDEN] = probe, is_hidden[index]
        state[_HIDDEN] += is_hidden[index]
        secant = (excess - state[_LAST_EXCESS]) / (probe - state[_LAST])
        if 0 < secant < math.inf:
            state[_SLOPE] = secant
        is_slow = step > 2 and not abs(excess) < abs(state[_LAST_EXCESS]) / 2
        state[_LAST], state[_LAST_EXCESS] = probe, excess
        low, high = max(state[_LOW], limits[row, 0]), min(state[_HIGH], limits[row, 1])
        still_open[index] = high - low > near[row] / 100 and state[_HIDDEN] < _MOST_HIDDEN
        probes[index] = min(max(_next_probe(state, step, is_slow), low), high)


@subroutine
def _next_probe(state: Floats, step: int, is_slow: bool) -> float:
    """Follow the secant. Where that is slow, double the steps, and in a closed bracket bisect."""
    excess, is_closed = state[_LAST_EXCESS], state[_HIGH] - state[_LOW] < math.inf
    reach = 0.25 * 2.0**step
    if excess < 0:  # solves grow long in overload, so the load is at most quadrupled
        reach = min(reach, math.log(4))
    distance = reach if is_slow and not is_closed else min(abs(excess) / state[_SLOPE], reach)
    probe = state[_LAST] - math.copysign(distance, excess)
    if is_closed and (is_slow or not state[_LOW] < probe < state[_HIGH]):
        return float(state[_LOW] + state[_HIGH]) / 2
    return float(probe)
