"""Call-centre staffing with an exact model of callers who ring again.

The names in `__all__` are the public interface. Numba and pandas are loaded on first use, so that the
command's help does not wait for them.
"""

import importlib
from typing import TYPE_CHECKING

from planner.errors import (
    InputError,
    LimitError,
    OutputError,
    PlannerError,
    PlannerWarning,
    UnreachableError,
    UnstableError,
)
from planner.jobs.capacity import capacity
from planner.jobs.estimate import estimate
from planner.jobs.evaluate import evaluate
from planner.jobs.fit import fit, fitted_intervals
from planner.jobs.forecast import discounted_days, forecast, forecast_accuracy
from planner.jobs.redirect import redirect
from planner.jobs.roster import roster
from planner.jobs.shifts import coverage, shifts
from planner.jobs.spread import spread
from planner.jobs.staff import staff
from planner.settings.objects import Model, Target

if TYPE_CHECKING:
    from planner.reading.files import read
    from planner.single import Performance, performance, primary_calls, redirect_share, required_operators
    from planner.writing import write

__version__ = "0.1.0"

_HOMES = {"read": "reading.files", "write": "writing"} | dict.fromkeys(
    ("Performance", "performance", "primary_calls", "redirect_share", "required_operators"), "single"
)

__all__ = [
    "InputError",
    "LimitError",
    "Model",
    "OutputError",
    "Performance",
    "PlannerError",
    "PlannerWarning",
    "Target",
    "UnreachableError",
    "UnstableError",
    "capacity",
    "coverage",
    "discounted_days",
    "estimate",
    "evaluate",
    "fit",
    "fitted_intervals",
    "forecast",
    "forecast_accuracy",
    "performance",
    "primary_calls",
    "read",
    "redirect",
    "redirect_share",
    "required_operators",
    "roster",
    "shifts",
    "spread",
    "staff",
    "write",
]

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module 'planner' has no attribute {name!r}")
        globals()[name] = getattr(importlib.import_module(f"planner.{_HOMES[name]}"), name)
        return globals()[name]


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
