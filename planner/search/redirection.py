"""The smallest share of first attempts to send elsewhere."""

import math
from dataclasses import dataclass

import numpy as np

from planner.model import centre as c
from planner.model import flows as f
from planner.model.centre import Flags, Floats, Whole
from planner.search.cases import Cases
from planner.search.roots import crossing, gap
from planner.search.targets import is_under_floor, meets, settled_flows, strains

_ACCURACY = 1e-9  # of the solves, whatever the tolerance
_MARGIN = 1e-8  # the root is sought this far inside the target, so that a later solve finds it met too
MOST_LOAD = 1e4  # times the operators; only a target that ignores lost calls allows more


@dataclass(frozen=True)
class Redirection:
    """By row. The share is NaN where the solver's limit was in the way."""

    share: Floats  # the smallest that meets the targets, else the largest allowed
    needed: Floats  # the smallest that meets the targets, allowed or not; NaN under the floor
    is_reached: Flags
    spare_load: Floats  # NaN if past the solver's limit
    flows: Floats  # of the calls kept
    flows_before: Floats


def redirections(cases: Cases, operators: Whole) -> Redirection:
    """Both the share and the room to spare follow from the largest load that the operators can take."""
    before = settled_flows(cases, operators)
    is_fine = meets(strains(cases, before, operators))
    under_floor = is_under_floor(cases)
    capacity = _capacities(cases, operators, under_floor)
    with np.errstate(divide="ignore", invalid="ignore"):
        needed = np.where(is_fine, 0.0, np.maximum(1 - capacity / cases.load, 0.0))
    needed[cases.load * (1 - needed) > capacity] += np.spacing(1.0)  # 1 - r has few digits when r is near 1
    needed[is_fine] = 0.0
    hopeless = under_floor & ~is_fine
    share = np.where(hopeless, cases.max_redirect, np.minimum(needed, cases.max_redirect))
    needed[hopeless] = np.nan

    flows, moved = before.copy(), share > 0
    if moved.any():
        kept = cases[moved].with_load((cases.load * (1 - share))[moved]).with_tolerance(_ACCURACY)
        flows[moved] = kept.steady(operators[moved])
    is_reached = ~hopeless & meets(strains(cases, flows, operators))
    spare = np.where(is_fine, np.maximum(capacity - cases.load, 0.0), 0.0)
    return Redirection(share, needed, is_reached, spare, flows, before)


def _capacities(cases: Cases, operators: Whole, under_floor: Flags) -> Floats:
    """A capacity does not depend on the calls offered, so rows that differ only in those share one."""
    idle = cases.with_load(0.0).with_tolerance(_ACCURACY)
    keys = np.column_stack([*vars(idle).values(), operators])
    known: dict[bytes, float] = {}
    capacity = np.zeros(len(cases))
    for row in np.flatnonzero(~under_floor & (operators > 0)):
        key = keys[row].tobytes()
        if key not in known:
            known[key] = _capacity(idle[row : row + 1], operators[row : row + 1])
        capacity[row] = known[key]
    return capacity


def _capacity(case: Cases, operators: Whole) -> float:
    """The largest load that meets the targets; NaN if the solver's limit comes first."""
    case = case.with_load(0.0)  # a copy, to be written to
    past_limit = set()

    def excess(load: float) -> float:
        case.centres[0, c.LOAD] = load
        flows = case.steady(operators)
        if flows[0, f.VERDICT] == f.PAST_LIMIT:
            past_limit.add(load)
            return math.nan
        return gap(strains(case, flows, operators).max() * (1 + _MARGIN), _ACCURACY)

    size = float(operators[0])
    found = crossing(excess, size / (1 + 2 / math.sqrt(size)), MOST_LOAD * size, 1 / math.sqrt(size))
    return math.nan if found.above in past_limit or found.above == math.inf else found.below
