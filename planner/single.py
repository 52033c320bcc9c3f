"""One interval at a time. These functions raise where the table functions would set a row's `status`."""

import functools
import math
import warnings
from dataclasses import dataclass, field, replace

import numpy as np

from planner.errors import InputError, LimitError, PlannerWarning, UnreachableError, UnstableError
from planner.model import flows as f
from planner.model.centre import Centre, Floats
from planner.model.measures import MEASURES, SERVICE_LEVEL
from planner.model.servers import whole_servers
from planner.model.steady import profile
from planner.model.uncertain.nodes import even_nodes
from planner.model.uncertain.rate import never_hangs_up, redials_for_ever
from planner.search import reasons
from planner.search.cases import Cases
from planner.search.staffing import required_counts
from planner.search.targets import is_under_floor
from planner.search.units import Units, in_model_units
from planner.settings.defaults import with_defaults
from planner.settings.definitions import SETTINGS
from planner.settings.objects import Duration, Model, Number, Target, given_in
from planner.settings.values import parse
from planner.wording import counted

_TOLERANCE = SETTINGS["tolerance"].default
assert isinstance(_TOLERANCE, float)


@dataclass(frozen=True)
class Performance:
    """What a number of operators delivers. The attributes are the result columns of the same names."""

    loss_ratio: float
    blocked_share: float
    abandon_share: float
    unserved_share: float
    occupancy: float
    busy_operators: float
    all_busy: float
    attempts: float
    redialling: float
    repeat_share: float
    redials_per_call: float
    mean_answer_wait: float
    error_bound: float
    service_level_20s: float
    error_is_estimate: bool
    """Whether `error_bound` is an estimate and no proven bound."""
    _model: Model = field(repr=False, compare=False)
    _case: Cases = field(repr=False, compare=False)
    _units: Units = field(repr=False, compare=False)
    _operators: Floats = field(repr=False, compare=False)

    def service_level(self, within: Duration = 20) -> float:
        """The share answered within this many seconds, by `service_level_basis`."""
        threshold = replace(SETTINGS["max_wait"], name="within", range=SETTINGS["calls"].range)
        seconds = np.array([[parse(threshold, within)]])
        case = replace(self._case, thresholds=seconds / self._units.handle_time)
        return float(case.measures(case.steady(self._operators), self._operators)[0, SERVICE_LEVEL])

    def chance_on_target(self, target: Target | None = None) -> float:
        """The chance that the true rate is one at which every target is met (by default, a loss of 1%)."""
        from planner.search.capacity import chance_on_target

        goals = _case(self._model, target, calls=0)[0]
        case = replace(self._case, thresholds=goals.thresholds, targets=goals.targets)
        chance = chance_on_target(replace(case, basis=goals.basis) if target else case, self._operators)[0]
        if math.isnan(chance):
            raise LimitError(reasons.past_limit(case))
        return float(chance)

    @property
    def state_probabilities(self) -> Floats:
        """P(i): the chance of i calls in the centre, from 0 to the operators, and on into a queue."""
        return self._profile[0]

    @property
    def state_redialling(self) -> Floats:
        """J(i): the mean number redialling while there are i calls in the centre, times P(i)."""
        return self._profile[1]

    @functools.cached_property
    def _profile(self) -> tuple[Floats, Floats]:
        return _mean_profile(self._case, self._operators)


def performance(
    model: Model,
    calls: Number,
    operators: Number,
    *,
    tolerance: float = _TOLERANCE,
    service_level_basis: str = "attempts",
) -> Performance:
    """The steady state of `operators` facing `calls` first attempts in an interval.

    With a `forecast_uncertainty` each count is averaged over the true rate. Raises UnstableError if there is
    no steady state or no average, and LimitError if it is too large to solve.
    """
    case, units = _case(
        model, None, calls=calls, tolerance=tolerance, service_level_basis=service_level_basis
    )
    staff = _operators(operators)
    flows = _checked(case.steady(staff), case, staff[0])
    if math.isnan(flows[0, f.WAITED]):
        warnings.warn(reasons.no_mean_wait(), PlannerWarning, stacklevel=2)
    named = units.named(case.measures(flows, staff))
    return Performance(
        **{name: named[name].item() for name in (*MEASURES, "service_level_20s")},
        error_is_estimate=bool(flows[0, f.IS_ESTIMATE]),
        _model=model,
        _case=case,
        _units=units,
        _operators=staff,
    )


def required_operators(
    model: Model, calls: Number, target: Target | None = None, *, tolerance: float = _TOLERANCE
) -> int:
    """The fewest operators that meet every target (by default, a loss ratio of 1%).

    Raises UnreachableError if the target is under the floor that `loss_before` and `loss_after` set, and
    that or UnstableError if it is to hold on average and its measure has none.
    """
    case, units = _case(model, target, calls=calls, tolerance=tolerance)
    _check_average(case, units)
    if case.load[0] > 0 and case.path_losses.any() and is_under_floor(case)[0]:
        raise UnreachableError(reasons.under_floor(case, units))
    count = required_counts(case)[0]
    if math.isnan(count):
        raise LimitError(reasons.past_limit(case))
    if case.is_uncertain[0] and math.isnan(case.min_chance[0]):
        by_chance = required_counts(replace(case, min_chance=np.array([reasons.USUAL_CHANCE])))[0]
        if by_chance < count:
            advice = reasons.ruled_by_rare_days(counted(by_chance, "operator"))
            warnings.warn(advice, PlannerWarning, stacklevel=2)
    return int(count)


def redirect_share(
    model: Model,
    calls: Number,
    operators: Number,
    target: Target | None = None,
    *,
    tolerance: float = _TOLERANCE,
) -> float:
    """The smallest share of first attempts to send elsewhere so that the rest meet every target.

    Raises UnreachableError if that is more than `max_redirect`, or if no share will do.
    """
    from planner.search.redirection import redirections

    case, units = _case(model, target, calls=calls, tolerance=tolerance)
    _check_average(case, units)
    found = redirections(case, _operators(operators))
    if math.isnan(found.share[0]):
        raise LimitError(reasons.past_limit(case))
    if not found.is_reached[0]:
        raise UnreachableError(reasons.not_redirectable(case, units, found.needed[0]))
    return float(found.share[0])


def primary_calls(
    model: Model,
    attempts: Number,
    operators: Number | None = None,
    *,
    answered: Number | None = None,
    tolerance: float = _TOLERANCE,
) -> float:
    """The first attempts among `attempts`, from how many were `answered`, else from the `operators`."""
    from planner.search.demand import Counts, primary_flows

    if operators is None and answered is None:
        raise InputError("Give operators or answered: attempts alone do not show how many were redials.")
    total = np.array([parse(SETTINGS["attempts"], attempts)])
    served = math.nan if answered is None else parse(SETTINGS["answered"], answered)
    if total[0] < served:
        raise InputError(f"answered is {answered}, more than the {attempts} attempts; check both counts.")
    case, units = _case(model, None, calls=total[0], tolerance=tolerance)
    case = case.certain()  # measured counts are no forecast
    if not (model.redial_first or model.redial_abandoned):
        warnings.warn(reasons.no_redial_chance(), PlannerWarning, stacklevel=2)
    staff = np.full(1, np.nan) if operators is None else _operators(operators)
    flows = primary_flows(case, Counts(units.flow(total - served), np.full(1, np.nan), staff))
    return float(total[0] * (_checked(flows, case, staff[0])[0, f.FIRST] / case.load[0])) if total[0] else 0.0


def _case(model: Model, target: Target | None, **typed: object) -> tuple[Cases, Units]:
    if not isinstance(model, Model) or not isinstance(target, Target | None):
        raise InputError("model must be a planner.Model, and target a planner.Target.")
    given = {name: parse(SETTINGS[name], value) for name, value in typed.items()}
    return in_model_units(with_defaults(given_in(model) | (given_in(target) if target else {}) | given))


def _operators(typed: object) -> Floats:
    return np.array([parse(SETTINGS["operators"], typed)])


def _check_average(case: Cases, units: Units) -> None:
    if case.uncertainty[0] and case.lacks_judged_average[0]:
        error = UnstableError if redials_for_ever(case.centres)[0] else UnreachableError
        raise error(reasons.hopeless(case, units))


def _mean_profile(case: Cases, operators: Floats) -> tuple[Floats, Floats]:
    """P(i) and J(i), averaged over the whole numbers of servers and over the true rate."""
    if case.is_uncertain[0] and never_hangs_up(case.centres)[0]:
        raise UnstableError(reasons.no_mean_wait())
    _, servers, shares = whole_servers(operators, case.concurrency)
    scores, weights = np.zeros(1), np.ones(1)
    if case.is_uncertain[0]:
        scores, weights = even_nodes(case.uncertainty, int(servers.max()))
    total = np.zeros((2, 0))
    for score, weight in zip(scores, weights, strict=True):
        centre = Centre(*case.at_score(score).centres[0].tolist())
        for count, share in zip(servers.tolist(), shares, strict=True):
            part = np.array(profile(centre, count, float(case.tolerance[0])))
            total = np.pad(total, ((0, 0), (0, max(part.shape[1] - total.shape[1], 0))))
            total[:, : part.shape[1]] += weight * share * part
    return total[0], total[1]


def _checked(flows: Floats, case: Cases, operators: float) -> Floats:
    if flows[0, f.VERDICT] == f.NO_STEADY_STATE:
        raise UnstableError(reasons.no_steady_state(case, operators))
    if flows[0, f.VERDICT] == f.PAST_LIMIT:
        raise LimitError(reasons.past_limit(case))
    return flows
