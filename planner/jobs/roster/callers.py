"""How many callers each further person saves in each interval, by the model."""

from dataclasses import dataclass

import numpy as np
from scipy.optimize import isotonic_regression

from planner.jobs.intervals.batch import Batch
from planner.jobs.shifts.deadline import Deadline
from planner.jobs.shifts.need import operators_among
from planner.model import flows as f
from planner.model.centre import Floats, Whole
from planner.settings.results import service_level_name

# The people missing at which the model is solved. The curve bends most near the need, and is straight
# where the operators are always busy; those points are also the slowest to solve.
_MISSING = (*range(9), 12, 18, 27, 40, 60, 90, 135, 200, 300)
_ALWAYS_SOLVED = 8  # people missing; more than this only down to half of the need
_DELAYED = 1e-3  # of a caller who is never served: it decides only where next to nobody is lost for good
_ROWS_AT_ONCE, _QUEUES_AT_ONCE = 2000, 16  # between looks at the deadline


@dataclass(frozen=True)
class Traffic:
    """The calls of a group's intervals."""

    batch: Batch
    interval: Whole  # of each row of the batch; the calls of any other interval are unknown
    on_phones: Floats  # by row of the batch: the share that shrinkage leaves


def callers_saved(traffic: Traffic, need: Whole, hours: Floats, deadline: Deadline) -> Floats:
    """[interval, k]: by person k + 1, up to the need. It never rises with k; where the true curve does, its
    steps are evened out. An interval with unknown calls counts as an average one."""
    batch, top = traffic.batch, need[traffic.interval]
    people = top[:, None] - np.array(_MISSING)
    wanted = (people > 0) & ((np.array(_MISSING) <= _ALWAYS_SOLVED) | (2 * people >= top[:, None]))
    failed, (point, row) = np.full(people.shape, np.nan), np.nonzero(wanted.T)
    step = _QUEUES_AT_ONCE if batch.cases.has_queue.any() else _ROWS_AT_ONCE
    for first in range(0, len(row), step):
        if deadline.left:
            rows, points = row[first : first + step], point[first : first + step]
            operators = operators_among(people[rows, points], traffic.on_phones[rows])
            failed[rows, points] = _failed(batch[rows], operators)
    with_nobody, saved = _failed(batch, np.zeros(len(batch))), np.zeros((len(need), need.max(initial=0)))
    for at, interval in enumerate(traffic.interval.tolist()):
        solved = np.flatnonzero(~np.isnan(failed[at]))[::-1]
        heads, callers = ([top[at]], [0.0]) if not len(solved) else (people[at, solved], failed[at, solved])
        if top[at]:
            curve = np.interp(np.arange(top[at] + 1), np.r_[0, heads], np.r_[with_nobody[at], callers])
            saved[interval, : top[at]] = isotonic_regression(-np.diff(curve), increasing=False).x
    is_needed = np.arange(saved.shape[1]) < need[:, None]
    hourly = saved.sum() / max(top @ hours[traffic.interval], 1e-9) or 1.0
    unknown = np.delete(np.arange(len(need)), traffic.interval)
    saved[unknown] = hourly * hours[unknown, None]
    # A seat that the plan asks for is always worth something, even with no calls.
    return np.where(is_needed, np.maximum(saved, 1e-9), 0)


def _failed(batch: Batch, operators: Floats) -> Floats:
    """Callers who are never served, and a little for each who is refused or kept waiting first.

    With no steady state, the first are the calls beyond what the operators can take, and the others all.
    """
    cases, units = batch.cases, batch.units
    calls = units.count(cases.load)
    unserved = np.maximum(calls - operators * cases.concurrency * units.length, 0)
    delayed = calls.copy()
    if len(staffed := np.flatnonzero(operators > 0)):
        flows = cases[staffed].steady(operators[staffed])
        named = units[staffed].named(cases[staffed].measures(flows, operators[staffed]))
        late = np.where(cases.has_queue[staffed], 1 - named[service_level_name(units.thresholds[0])], 0)
        solved = flows[:, f.VERDICT] == f.SOLVED
        unserved[staffed[solved]] = (calls[staffed] * named["unserved_share"])[solved]
        delayed[staffed[solved]] = (calls[staffed] * np.fmax(late, named["loss_ratio"]))[solved]
    failed: Floats = np.nan_to_num(unserved + _DELAYED * delayed)
    return failed
