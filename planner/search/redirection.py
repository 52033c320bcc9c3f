"""The smallest share of first attempts to send elsewhere."""

from dataclasses import dataclass

import numpy as np

from planner.model.centre import Flags, Floats, Whole
from planner.search.capacity import largest_loads
from planner.search.cases import Cases
from planner.search.targets import is_under_floor, meets, reported_flows, settled_flows, strains

_ACCURACY = 1e-9  # as in the search for the largest load, so that what is kept is found to be on target


@dataclass(frozen=True)
class Redirection:
    """By row. The share is NaN where the solver's limit was in the way."""

    share: Floats  # the smallest that meets the targets, else the largest allowed
    needed: Floats  # the smallest that meets the targets, allowed or not; NaN under the floor
    is_reached: Flags
    spare_load: Floats  # NaN if past the solver's limit
    flows: Floats  # of the calls kept
    flows_before: Floats


def redirections(cases: Cases, operators: Floats | Whole) -> Redirection:
    """Both the share and the room to spare follow from the largest load that the operators can take.

    The one share is taken of whatever calls come, so it scales an uncertain rate and leaves its uncertainty.
    """
    before, is_fine = _outcomes(cases, operators)
    capacity = largest_loads(cases, operators)
    with np.errstate(divide="ignore", invalid="ignore"):
        needed = np.where(is_fine, 0.0, np.maximum(1 - capacity / cases.load, 0.0))
    needed[cases.load * (1 - needed) > capacity] += np.spacing(1.0)  # 1 - r has few digits when r is near 1
    needed[is_fine] = 0.0
    hopeless = (is_under_floor(cases) | cases.lacks_judged_average) & ~is_fine
    share = np.where(hopeless, cases.max_redirect, np.minimum(needed, cases.max_redirect))
    share[cases.lacks_judged_average] = needed[hopeless] = np.nan

    flows, is_met, moved = before.copy(), is_fine.copy(), share > 0
    if moved.any():
        kept = cases[moved].with_load((cases.load * (1 - share))[moved])
        kept = kept.with_tolerance(np.where(kept.is_uncertain, 1, _ACCURACY))
        flows[moved], is_met[moved] = _outcomes(kept, operators[moved])
    spare = np.where(is_fine, np.maximum(capacity - cases.load, 0.0), 0.0)
    return Redirection(share, needed, is_met & ~hopeless, spare, flows, before)


def _outcomes(cases: Cases, operators: Floats | Whole) -> tuple[Floats, Flags]:
    """The flows, and whether the targets are met."""
    judged = cases.judged()
    flows = settled_flows(judged, operators)
    return reported_flows(cases, operators, flows), meets(strains(judged, flows, operators))
