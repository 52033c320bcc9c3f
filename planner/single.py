"""One interval at a time. These functions raise where the table functions would set a row's `status`."""

import functools
import math
import warnings
from dataclasses import dataclass, field, replace

import numpy as np

from planner.errors import InputError, LimitError, PlannerWarning, UnreachableError, UnstableError
from planner.model import flows as f
from planner.model.centre import Centre, Floats, Whole
from planner.model.measures import MEASURES, SERVICE_LEVEL
from planner.model.steady import profile
from planner.search import reasons
from planner.search.cases import Cases
from planner.search.staffing import required_counts
from planner.search.targets import is_under_floor
from planner.search.units import Units, in_model_units
from planner.settings.defaults import with_defaults
from planner.settings.definitions import SETTINGS
from planner.settings.objects import Duration, Model, Number, Target, given_in
from planner.settings.values import parse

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
    _case: Cases = field(repr=False, compare=False)
    _units: Units = field(repr=False, compare=False)
    _operators: int = field(repr=False, compare=False)

    def service_level(self, within: Duration = 20) -> float:
        """The share answered within this many seconds, by `service_level_basis`."""
        threshold = replace(SETTINGS["max_wait"], name="within", range=SETTINGS["calls"].range)
        seconds = np.array([[parse(threshold, within)]])
        case = replace(self._case, thresholds=seconds / self._units.handle_time)
        operators = np.array([self._operators])
        return float(case.measures(case.steady(operators), operators)[0, SERVICE_LEVEL])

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
        return profile(
            Centre(*self._case.centres[0].tolist()), self._operators, float(self._case.tolerance[0])
        )


def performance(
    model: Model,
    calls: Number,
    operators: Number,
    *,
    tolerance: float = _TOLERANCE,
    service_level_basis: str = "attempts",
) -> Performance:
    """The steady state of `operators` facing `calls` first attempts in an interval.

    Raises UnstableError if there is none, and LimitError if it is too large to solve.
    """
    case, units = _case(
        model, None, calls=calls, tolerance=tolerance, service_level_basis=service_level_basis
    )
    staff = _operators(operators)
    flows = _checked(case.steady(staff), case, staff[0])
    named = units.named(case.measures(flows, staff))
    return Performance(
        **{name: named[name].item() for name in (*MEASURES, "service_level_20s")},
        error_is_estimate=bool(flows[0, f.IS_ESTIMATE]),
        _case=case,
        _units=units,
        _operators=int(staff[0]),
    )


def required_operators(
    model: Model, calls: Number, target: Target | None = None, *, tolerance: float = _TOLERANCE
) -> int:
    """The fewest operators that meet every target (by default, a loss ratio of 1%).

    Raises UnreachableError if the target is under the floor that `loss_before` and `loss_after` set.
    """
    case, units = _case(model, target, calls=calls, tolerance=tolerance)
    if case.load[0] > 0 and case.path_losses.any() and is_under_floor(case)[0]:
        raise UnreachableError(reasons.under_floor(case, units))
    count = required_counts(case)[0]
    if math.isnan(count):
        raise LimitError(reasons.past_limit(case))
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
    if not (model.redial_first or model.redial_abandoned):
        warnings.warn(reasons.NO_REDIAL_CHANCE, PlannerWarning, stacklevel=2)
    staff = np.full(1, np.nan) if operators is None else _operators(operators).astype(float)
    flows = primary_flows(case, Counts(units.flow(total - served), np.full(1, np.nan), staff))
    return float(total[0] * (_checked(flows, case, staff[0])[0, f.FIRST] / case.load[0])) if total[0] else 0.0


def _case(model: Model, target: Target | None, **typed: object) -> tuple[Cases, Units]:
    if not isinstance(model, Model) or not isinstance(target, Target | None):
        raise InputError("model must be a planner.Model, and target a planner.Target.")
    given = {name: parse(SETTINGS[name], value) for name, value in typed.items()}
    return in_model_units(with_defaults(given_in(model) | (given_in(target) if target else {}) | given))


def _operators(typed: object) -> Whole:
    return np.array([parse(SETTINGS["operators"], typed)], np.int64)


def _checked(flows: Floats, case: Cases, operators: float) -> Floats:
    if flows[0, f.VERDICT] == f.NO_STEADY_STATE:
        raise UnstableError(reasons.no_steady_state(case, operators))
    if flows[0, f.VERDICT] == f.PAST_LIMIT:
        raise LimitError(reasons.past_limit(case))
    return flows
