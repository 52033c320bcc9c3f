"""The fewest operators that meet every target, for many intervals in step."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np

from planner.model import flows as f
from planner.model.centre import Flags, Floats, Whole
from planner.model.compiled import kernel, subroutine
from planner.search.cases import Cases
from planner.search.targets import ROUNDING, settled_flows, strains
from planner.settings.definitions import MOST_OPERATORS

Solver: TypeAlias = Callable[[Cases, Whole], Floats]
"""The flows of some of the cases, each at a number of operators."""

BY_MINIMUM = -1  # in `Staffing.deciding`: min_operators, and no column of the targets
_STEEPENING = 0.45  # the further redials push a centre off target, the more each added operator brings
_LOW, _HIGH, _LOW_LOG, _HIGH_LOG, _LAST, _LAST_LOG, _SLOPE, _MOST = range(8)


@dataclass(frozen=True)
class Staffing:
    """By row. Where the verdict in `flows` is PAST_LIMIT, there is no answer and the rest means nothing."""

    operators: Whole
    flows: Floats
    fractional: Floats  # where the last target to be met is crossed, by linear interpolation
    deciding: Whole  # the column of that target
    slope: Floats  # of log strain, by operator, near the answer
    first_flows: Floats  # at the first guess


def fewest_operators(cases: Cases, guess: Whole, slope: Floats, solver: Solver = settled_flows) -> Staffing:
    """Grow a bracket from `guess`, then narrow it until its ends are neighbours. No case is under its floor.

    The answer is proven by its two ends: it meets the targets, and one operator fewer does not. `slope`
    (negative) only steers the probes. The cases are `judged` ones.
    """
    bracket = np.full((len(cases), _MOST + 1), np.nan)
    bracket[:, _MOST] = most = (MOST_OPERATORS / cases.concurrency).astype(np.int64)
    bracket[:, _LOW], bracket[:, _HIGH], bracket[:, _SLOPE] = cases.min_operators - 1, math.inf, slope
    probes = np.maximum(np.minimum(guess, most), cases.min_operators)
    answer = f.blank_flows(*cases.thresholds.shape)
    first_flows = answer
    strain_high, strain_low = np.zeros(cases.targets.shape), np.full(cases.targets.shape, np.inf)
    is_unproven = np.zeros(len(cases), bool)
    rows, open_cases, step = np.arange(len(cases)), cases, 0
    while len(rows):
        flows = solver(open_cases, probes)
        first_flows = first_flows if step else flows
        strain = strains(open_cases, flows, probes)
        met, still_open = np.empty((2, len(rows)), bool)
        _advance(bracket, rows, strain.max(axis=1), step, probes, met, still_open)
        good, bad = rows[met], rows[~met]
        answer[good], strain_high[good], strain_low[bad] = flows[met], strain[met], strain[~met]
        is_unproven[bad] = flows[~met, f.VERDICT] == f.PAST_LIMIT
        if not still_open.all():
            rows, probes, open_cases = rows[still_open], probes[still_open], open_cases[still_open]
        step += 1

    is_unproven |= bracket[:, _HIGH] == math.inf
    answer[is_unproven] = np.nan
    answer[is_unproven, f.VERDICT] = f.PAST_LIMIT
    operators = bracket[:, _LOW].astype(np.int64) + 1
    spare, deciding = _crossing(strain_low, strain_high)
    deciding[operators == cases.min_operators] = BY_MINIMUM
    return Staffing(operators, answer, operators - spare, deciding, bracket[:, _SLOPE], first_flows)


def _crossing(low: Floats, high: Floats) -> tuple[Floats, Whole]:
    """The part of the last operator that is not needed, and the target that needs most of it."""
    missed = low > 1 + ROUNDING
    spare = np.divide(1 - high, low - high, out=np.full(low.shape, np.inf), where=missed)
    # Where one operator fewer has no steady state, all targets tie at 0: the nearest to its limit decides.
    return spare.min(axis=1).clip(0, 1), (spare - 1e-9 * high).argmin(axis=1)


@kernel
def _advance(
    bracket: Floats, rows: Whole, strain: Floats, step: int, probes: Whole, met: Flags, still_open: Flags
) -> None:
    """Take in the strain at each probe, and put the next probe in its place."""
    for index in range(len(rows)):
        state, probe = bracket[rows[index]], float(probes[index])
        log_strain = math.log(strain[index]) if strain[index] > 0 else -math.inf
        met[index] = strain[index] <= 1 + ROUNDING
        state[_HIGH if met[index] else _LOW] = probe
        state[_HIGH_LOG if met[index] else _LOW_LOG] = log_strain
        secant = (log_strain - state[_LAST_LOG]) / (probe - state[_LAST])
        if -math.inf < secant < 0:
            state[_SLOPE] = secant
        state[_LAST], state[_LAST_LOG] = probe, log_strain
        low, high = state[_LOW], min(state[_HIGH], state[_MOST] + 1)
        still_open[index] = high - low > 1
        probes[index] = int(max(low + 1, min(_next_probe(state, step), high - 1)))


@subroutine
def _next_probe(state: Floats, step: int) -> float:
    """Follow the secant. Once that has had its chance, double the steps, and in a closed bracket bisect."""
    last, log_strain = state[_LAST], state[_LAST_LOG]
    is_closed = not (math.isnan(state[_LOW_LOG]) or math.isnan(state[_HIGH_LOG]))
    if is_closed and ((step > 3 and step % 2 == 0) or math.isinf(log_strain)):
        return float(math.ceil((state[_LOW] + state[_HIGH]) / 2))
    reach = (1 + math.sqrt(last)) * (1 << min(step, 30))
    slope = state[_SLOPE] * (1 + _STEEPENING * log_strain if step == 0 and log_strain > 0 else 1)
    distance = reach / 2 if math.isinf(log_strain) else min(abs(log_strain / slope), reach)
    if not is_closed and step > 2:
        distance = max(distance, float(1 << min(step - 2, 30)))
    return float(math.ceil(last + distance if log_strain > 0 else last - distance))
