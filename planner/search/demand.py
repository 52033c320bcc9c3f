"""The first attempts behind measured attempts. Counts are no forecast, so the cases must be `certain`."""

import math
from dataclasses import dataclass, replace
from enum import IntEnum

import numpy as np

from planner.model import centre as c
from planner.model import flows as f
from planner.model.centre import Flags, Floats, Whole
from planner.model.servers import whole_servers
from planner.model.steady import floor_flows
from planner.search.cases import Cases
from planner.search.roots import crossing, gap
from planner.settings.definitions import MOST_OPERATORS

REDIAL_RANGE = 0.1  # by which the redial chances are moved for the range of an estimate
_ACCURACY = 1e-10  # of the solves, whatever the tolerance
_NEARLY_CRITICAL = 1e12  # a load within this part of the critical one is not told from it
_MOST_OFFERED = 1e3  # times the answered calls; a count that needs more demand says nothing of it


class Method(IntEnum):
    NO_REDIALS = 0
    CONSERVATION = 1
    MATCHED = 2
    MODEL = 3


@dataclass(frozen=True)
class Counts:
    """What was measured, as flows; NaN where it was not. The attempts are the cases' load."""

    failed: Floats  # attempts less answered
    abandoned: Floats  # the part of those that hung up
    operators: Floats


def methods(cases: Cases, counts: Counts) -> Whole:
    """Counts are preferred to operators, since they need no assumption about the centre."""
    has_counts = ~np.isnan(counts.failed)
    chosen = np.where(np.isnan(_redialling_failures(cases, counts)), Method.MATCHED, Method.CONSERVATION)
    chosen[~has_counts] = Method.MODEL
    # Counted failures may be hang-ups though no patience is set.
    may_hang_up = has_counts & cases.has_queue & (cases.centres[:, c.REDIAL_ABANDONED] > 0)
    chosen[~(cases.has_redials | may_hang_up)] = Method.NO_REDIALS
    return chosen.astype(np.int64)


def primary_flows(cases: Cases, counts: Counts) -> Floats:
    """Flows whose FIRST is the answer. What the counts alone cannot show is NaN."""
    method = methods(cases, counts)
    redialling = np.where(method == Method.NO_REDIALS, 0.0, _redialling_failures(cases, counts))
    flows = _from_counts(cases, counts.failed, redialling)
    needs_model = (method == Method.MATCHED) | ((method == Method.MODEL) & ~np.isnan(counts.operators))
    for row in np.flatnonzero(needs_model):
        case = cases[row : row + 1].with_tolerance(_ACCURACY)
        if method[row] == Method.MODEL:
            flows[row] = flows_at_attempts(case, counts.operators[row])
        else:
            flows[row] = _matched(replace(case, concurrency=np.ones(1)), counts.failed[row])
    return flows


def flows_at_attempts(case: Cases, operators: float, guess: float = math.nan) -> Floats:
    """Solve λ + μ J(λ) = attempts for one case, whose load is the attempts."""
    attempts, staff = float(case.load[0]), np.array([operators])
    if attempts == 0 or not case.has_redials[0]:
        return np.asarray(case.steady(staff)[0])
    case = case.with_load(0.0).with_tolerance(_ACCURACY)  # a copy, to be written to
    servers = int(whole_servers(staff, case.concurrency).servers.min())
    critical = _critical_load(case.centres[0], servers)
    if critical == 0:
        return np.asarray(case.with_load(attempts).steady(staff)[0])
    solved: dict[float, Floats] = {}

    # Attempts soar as the load nears the critical one, and solves get long. The search is therefore for
    # λ / (1 - λ / critical), in which they grow about evenly, and which is λ itself in most centres.
    def excess(stretched: float) -> float:
        case.centres[0, c.LOAD] = load = stretched / (1 + stretched / critical)
        solved[stretched] = flows = case.steady(staff)[0]
        if flows[f.VERDICT] == f.NO_STEADY_STATE:
            return 1.0
        return gap((load + flows[f.REPEATS]) / attempts, _ACCURACY)

    if not guess < critical:
        centre = c.Centre(*case.centres[0])
        chance = centre.redial_abandoned if centre.places == math.inf else centre.redial_first
        guess = min(attempts - chance * max(attempts - servers, 0), 0.9 * critical) or attempts / 2
    most = attempts / (1 - attempts / critical) if attempts < critical else _NEARLY_CRITICAL * critical
    found = crossing(excess, guess / (1 - guess / critical), most, 0.02 if critical == math.inf else 0.5)
    if found.above == math.inf and attempts >= critical:  # no steady state makes so many attempts
        return np.asarray(case.with_load(attempts).steady(staff)[0])
    return solved[min(found.above, most)]


def flows_at_answered(case: Cases, operators: float) -> Floats:
    """The flows of one case at the demand for which the operators answer as much as its load.

    Its verdict is NO_STEADY_STATE where no demand makes them answer so much.
    """
    answered, staff = float(case.load[0]), np.array([operators])
    case = case.with_tolerance(_ACCURACY)
    solved = {answered: case.steady(staff)[0]}
    endless = f.blank_flows(*case.thresholds.shape)[0]
    endless[f.VERDICT] = f.NO_STEADY_STATE
    if answered == 0:
        return np.asarray(solved[0])
    if answered >= operators * case.concurrency[0]:
        return np.asarray(endless)

    def excess(load: float) -> float:
        solved[load] = flows = case.with_load(load).steady(staff)[0]
        return gap(flows[f.ANSWERED] / answered, _ACCURACY) if flows[f.VERDICT] == f.SOLVED else 1.0

    found = crossing(excess, answered, _MOST_OFFERED * answered, 0.02)
    return np.asarray(solved.get(found.above, endless))


def _critical_load(centre: Floats, operators: int) -> float:
    if centre[c.PLACES] == 0 and centre[c.REDIAL_AGAIN] < 1:
        return math.inf  # the usual case, which need not load the queue's solver
    from planner.model.queue.stability import critical_load

    return critical_load(c.Centre(*centre.tolist()), operators)


def _redialling_failures(cases: Cases, counts: Counts) -> Floats:
    """Failed attempts whose caller stays to redial; NaN where that depends on which attempts failed."""
    centres = cases.centres
    first, again, hung_up = centres.T[[c.REDIAL_FIRST, c.REDIAL_AGAIN, c.REDIAL_ABANDONED]]
    never_refused = (centres[:, c.PLACES] == np.inf) & ~centres[:, [c.LOSS_FIRST, c.LOSS_REPEAT]].any(axis=1)
    abandoned = np.where(cases.has_queue, counts.abandoned, 0.0)
    abandoned = np.where(np.isnan(abandoned) & never_refused, counts.failed, abandoned)
    blocked = counts.failed - abandoned
    is_plain: Flags = (first == again) | (blocked <= 1e-12 * counts.failed)
    by_kind = np.where(is_plain, first * blocked + hung_up * abandoned, np.nan)
    all_equal = ((first == again) & (first == hung_up)) | (counts.failed == 0)
    return np.where(all_equal, first * counts.failed, by_kind)


def _from_counts(cases: Cases, failed: Floats, redialling: Floats) -> Floats:
    """The conservation law (10): (μ + σ) J is the flow of failed attempts whose caller stays."""
    mu, sigma = cases.centres[:, c.REDIAL_RATE], cases.centres[:, c.GIVE_UP_RATE]
    flows = f.blank_flows(*cases.thresholds.shape)
    flows[:, f.VERDICT] = f.SOLVED
    flows[:, f.REDIALLING] = redialling / (mu + sigma)
    flows[:, f.REPEATS] = redialling * (mu / (mu + sigma))
    flows[:, f.GIVEN_UP] = redialling * (sigma / (mu + sigma))
    flows[:, f.FIRST] = cases.load - flows[:, f.REPEATS]
    flows[:, f.BLOCKED], flows[:, f.ABANDONED] = failed, 0.0
    flows[:, f.UNSERVED] = failed - flows[:, f.REPEATS]
    flows[:, f.ANSWERED] = flows[:, f.BUSY] = cases.load - failed
    return flows


def _matched(case: Cases, failed: float) -> Floats:
    """The flows at the staffing, interpolated between whole numbers, that gives both counts."""
    attempts = float(case.load[0])
    floor = floor_flows(case.centres, case.thresholds.shape[1])[0]
    if failed <= (1 + 1e-9) * attempts * floor[f.BLOCKED] / (1 + floor[f.REPEATS]):
        # No staffing loses so few: take the failures to be of the kind that ample staffing leaves.
        staying = (floor[f.REPEATS] + floor[f.GIVEN_UP]) / floor[f.BLOCKED]
        return np.asarray(_from_counts(case, np.array([failed]), np.array([failed * staying]))[0])

    low, high, step = -1, MOST_OPERATORS + 1, 1
    operators, guess = _erlang_operators(attempts, failed), math.nan
    solved = {}
    while high - low > 1:
        solved[operators] = flows = flows_at_attempts(case, operators, guess)
        if flows[f.VERDICT] == f.PAST_LIMIT:
            return flows
        guess = flows[f.FIRST]
        low, high = (low, operators) if _failures(flows) <= failed * (1 + 1e-9) else (operators, high)
        if low in solved and high in solved:
            operators = (low + high) // 2
        else:
            operators = min(low + step, high - 1) if low in solved else max(high - step, 0)
            step *= 2
    if high == 0:
        return solved[0]
    understaffed, staffed = solved[low], solved.get(high, solved[low])
    if understaffed[f.VERDICT] != f.SOLVED and low == 0:
        # In the limit, a handful of callers make every attempt.
        understaffed = _from_counts(case, case.load, case.load)[0]
    if understaffed[f.VERDICT] != f.SOLVED or high > MOST_OPERATORS:
        return understaffed if high <= MOST_OPERATORS else np.full_like(understaffed, f.PAST_LIMIT)
    weight = (_failures(understaffed) - failed) / (_failures(understaffed) - _failures(staffed))
    return np.asarray(understaffed + min(weight, 1.0) * (staffed - understaffed))


def _failures(flows: Floats) -> float:
    return float(flows[f.BLOCKED] + flows[f.ABANDONED]) if flows[f.VERDICT] == f.SOLVED else math.inf


def _erlang_operators(attempts: float, failed: float) -> int:
    """A first guess: about the operators that would refuse this much of Poisson traffic."""
    free = min(attempts / failed - 1, math.sqrt(attempts) * math.log1p(math.sqrt(attempts) / failed))
    return min(round(attempts - failed + free), MOST_OPERATORS)
