"""The share of the operators present who were really taking calls.

A log shows neither short breaks nor unlogged wrap-up. One factor stands for them all: that at which the model
answers as many calls in time as the log did.
"""

import math
from dataclasses import dataclass, fields
from functools import cache
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import optimize, special

from planner.jobs.fit.estimates import Estimate
from planner.model import flows as f
from planner.model.centre import Flags, Floats
from planner.search.cases import Cases
from planner.search.units import Units

IN_TIME = 20.0  # seconds, as in the usual target of 80/20
_RANGE = (0.1, 10.0)  # it passes 1 where operators sit idle for so long that they seem to have left
_MOST_FITTED = 2000  # intervals; more would move the factor by less than a centre varies
_MOST_SOLVED = 100  # of those, exactly, to measure the small error of the quick solver
_FEWEST_FOR_A_RANGE = 5  # intervals; the scatter of fewer says little
_UNNOTICED = 0.5  # late calls, expected of a log that shows none


@dataclass(frozen=True)
class LoggedIntervals:
    """One group's intervals: what the model is given, and what the log shows."""

    cases: Cases
    units: Units
    present: Floats
    answered: Floats
    attempts: Floats
    in_time: Floats

    def __len__(self) -> int:
        return len(self.cases)

    def __getitem__(self, rows: NDArray[Any]) -> "LoggedIntervals":
        return LoggedIntervals(*(getattr(self, each.name)[rows] for each in fields(self)))

    def effective(self, availability: float) -> Floats:
        """Whoever answers a quiet hour's one call was there for the hour, so there is at least one."""
        return np.maximum(availability * self.present, np.minimum(self.answered, 1)).round(2)

    def predicted(self, availability: float, *, exactly: bool) -> tuple[Floats, Floats]:
        """The shares of attempts that are answered in time, and lost. An endless queue has none of either."""
        operators = self.effective(availability)
        flows = self.cases.steady(operators) if exactly else f.blank_flows(*self.cases.thresholds.shape)
        rough: Flags = flows[:, f.VERDICT] != f.SOLVED
        flows[rough] = self.cases[rough].approximate(operators[rough])
        counts = flows[:, f.IN_TIME], flows[:, f.BLOCKED] + flows[:, f.ABANDONED]
        in_time, lost = (np.nan_to_num(each / np.maximum(f.attempts(flows), 1e-300)) for each in counts)
        return in_time, lost


def fitted_availability(logged: LoggedIntervals) -> Estimate:
    """With a 95% interval from the scatter of the intervals about the model. NaN if no factor will do."""
    logged = _sample(logged[logged.attempts > 0], _MOST_FITTED)
    total = logged.attempts.sum()

    @cache
    def in_time(availability: float) -> Floats:
        return logged.attempts * logged.predicted(availability, exactly=False)[0]

    def giving(count: float) -> float:
        if not in_time(_RANGE[0]).sum() < count < in_time(_RANGE[1]).sum():
            return math.nan
        return float(optimize.brentq(lambda factor: in_time(factor).sum() - count, *_RANGE, xtol=1e-3))

    wanted = float(logged.in_time.sum())
    if wanted == total and total - in_time(1.0).sum() <= _UNNOTICED:
        return Estimate(1.0)  # nobody waited, so nothing speaks against it
    wanted = min(wanted, total - _UNNOTICED)
    if math.isnan(value := giving(wanted)):
        return Estimate()
    few = _sample(logged, _MOST_SOLVED)
    error = few.predicted(value, exactly=False)[0] - few.predicted(value, exactly=True)[0]
    wanted += total * float(np.average(error, weights=few.attempts))
    value = value if math.isnan(corrected := giving(wanted)) else corrected
    if len(logged) < _FEWEST_FOR_A_RANGE:
        return Estimate(value, observations=int(total))
    scatter = (logged.in_time - in_time(value)).std(ddof=1)
    reach = special.stdtrit(len(logged) - 1, 0.975) * scatter * math.sqrt(len(logged))
    return Estimate(value, giving(wanted - reach), giving(wanted + reach), int(total))


def _sample(logged: LoggedIntervals, most: int) -> LoggedIntervals:
    """At random, since an even step could fall on the same hour of every day."""
    return logged[np.random.default_rng(0).permutation(len(logged))[:most]]
