"""Staffing in the steady state: first guesses for the search, and what ignoring redials would give."""

import math
from dataclasses import dataclass, replace

import numpy as np

from planner.model import centre as c
from planner.model import flows as f
from planner.model.centre import Flags, Floats, Whole
from planner.model.measures import LOSS_RATIO
from planner.search.cases import MAX_LOSS, MAX_OCCUPANCY, Cases
from planner.search.fewest import BY_MINIMUM, Staffing, fewest_operators
from planner.search.targets import is_under_floor
from planner.settings.definitions import MOST_OPERATORS

_ROUGH = 1e-4
_BUNCHING = 0.3  # by least squares on 500 centres of 5 to 400 erlangs, whose solves it cuts by a sixth
_USUAL_SAFETY = 1.2  # standard deviations of the load: about what common targets take


@dataclass(frozen=True)
class Comparison:
    """The answer, beside that of a calculator that knows no redials (NaN where that has none)."""

    staffing: Staffing  # its flows are those on which the targets were judged
    operators_without_redials: Floats
    loss_if_redials_ignored: Floats


def is_hopeless(cases: Cases) -> Flags:
    """Whether no number of operators meets the targets."""
    return (is_under_floor(cases) & (cases.load > 0)) | cases.lacks_judged_average


def required_counts(cases: Cases) -> Floats:
    """Just the operators, NaN past the solver's limit, for cases of which none is hopeless.

    No measure is wanted, so a solve is only as fine as its comparison with the target needs.
    """
    cases = replace(cases.judged(), tolerance=np.maximum(cases.tolerance, _ROUGH))
    staffing = _from_plain(cases, *_square_root_rule(cases))[0]
    return np.where(staffing.flows[:, f.VERDICT] == f.SOLVED, staffing.operators, np.nan)


def compared_staffing(cases: Cases) -> Comparison:
    """For cases of which none is hopeless."""
    judged = cases.judged()
    plain, slope, has_plain = _without_redials(judged)
    staffing, guess = _from_plain(judged, plain, slope)
    flows = staffing.first_flows.copy()
    elsewhere = has_plain & ((guess != plain) | (judged.uncertainty != cases.uncertainty))
    if elsewhere.any():
        flows[elsewhere] = cases[elsewhere].steady(plain[elsewhere])
    loss = cases.measures(flows, plain)[:, LOSS_RATIO]
    return Comparison(staffing, np.where(has_plain, plain, np.nan), np.where(has_plain, loss, np.nan))


def _without_redials(cases: Cases) -> tuple[Whole, Floats, Flags]:
    """Erlang's answer, which costs next to nothing and is the first guess for the real one."""
    plain = cases.with_redials_moved(-1)
    guess, slope = _square_root_rule(cases)
    has_answer = (cases.load == 0) | ~is_under_floor(plain)
    rows = np.flatnonzero(has_answer)
    found = fewest_operators(plain[rows], guess[rows], slope[rows])
    solved = found.flows[:, f.VERDICT] == f.SOLVED
    guess[rows[solved]], slope[rows[solved]] = found.operators[solved], found.slope[solved]
    has_answer[rows] = solved
    return guess, slope, has_answer


def _square_root_rule(cases: Cases) -> tuple[Whole, Floats]:
    """A first guess, the load plus so many of its standard deviations; and the slope of log strain there."""
    spread = np.sqrt(cases.load + (cases.load * np.minimum(cases.uncertainty, 1)) ** 2)
    max_loss = cases.targets[:, MAX_LOSS]
    served = cases.load * (1 - np.fmax(max_loss, 0))
    may_hang_up = np.isnan(max_loss) & (cases.centres[:, c.HANG_UP_RATE] > 0)  # which shortens the waits
    guess = served + np.where(may_hang_up, 0, _USUAL_SAFETY) * spread
    # With a safety factor over 1, Erlang's loss is about the normal density there, over the spread.
    density = max_loss * spread * math.sqrt(2 * math.pi)
    if (rows := (density > 0) & (density < math.exp(-1 / 2)) & ~cases.has_queue).any():
        guess[rows] = cases.load[rows] + np.sqrt(-2 * np.log(density[rows])) * spread[rows] + 1
    guess = np.fmax(guess, served / cases.targets[:, MAX_OCCUPANCY])
    operators = np.ceil(np.minimum(guess, MOST_OPERATORS) / cases.concurrency).astype(np.int64)
    return operators, -2 * cases.concurrency / (1 + spread)


def _work_of_redials(cases: Cases) -> Whole:
    """The operators that redials add at the target's loss, by conservation, where that dwarfs chance."""
    loss = np.fmax(cases.targets[:, MAX_LOSS], 0)
    _, mu, sigma, first, again = cases.centres.T[:5]
    staying = loss * mu / (mu + sigma)
    added = cases.load * (1 - loss) * first * staying / (1 - again * staying)
    added = np.where(added > np.sqrt(cases.load) / 4, np.minimum(added, MOST_OPERATORS), 0)
    return (added / cases.concurrency).astype(np.int64)


def _from_plain(cases: Cases, plain: Whole, slope: Floats) -> tuple[Staffing, Whole]:
    """The answer, and the first guess that led to it."""
    guess, slope = np.maximum(plain + _work_of_redials(cases), cases.min_operators), slope.copy()
    costly = cases.has_queue & cases.has_redials
    if costly.any():
        own = cases if costly.all() else cases[costly]
        near = fewest_operators(own, guess[costly], slope[costly], Cases.approximate)
        guess[costly], slope[costly] = _with_bunching(own, near), near.slope
    return fewest_operators(cases, guess, slope), guess


def _with_bunching(cases: Cases, near: Staffing) -> Floats:
    """Redials come in bunches, so a loss or a wait needs more operators than if they were a Poisson flow.

    The guess is half an operator under the expected crossing, since both of its neighbours must be solved.
    """
    mu, chance = cases.centres[:, c.REDIAL_RATE], cases.centres[:, c.REDIAL_ABANDONED]
    added = _BUNCHING * chance * mu / (1 + mu) * np.sqrt(cases.load) / cases.concurrency
    is_unmoved = (near.deciding == MAX_OCCUPANCY) | (near.deciding == BY_MINIMUM) | cases.is_uncertain
    return np.fmax(near.operators, np.ceil(near.fractional - 0.5 + np.where(is_unmoved, 0, added)))
