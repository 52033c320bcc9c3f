"""Call-centre staffing with an exact model of callers who ring again.

The names in `__all__` are the public interface. Each is imported on first use, so that the command's help
does not wait for numba or pandas.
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
from planner.settings.objects import Model, Target

if TYPE_CHECKING:
    from planner.jobs.estimation import estimate
    from planner.jobs.evaluation import evaluate
    from planner.jobs.fit import fit, fitted_intervals
    from planner.jobs.redirection import redirect
    from planner.jobs.shifts.function import shifts
    from planner.jobs.shifts.outcome import coverage
    from planner.jobs.staffing import staff
    from planner.reading.files import read
    from planner.single import Performance, performance, primary_calls, redirect_share, required_operators
    from planner.writing import write

__version__ = "0.1.0"

_HOMES = {
    "Performance": "single",
    "coverage": "jobs.shifts.outcome",
    "estimate": "jobs.estimation",
    "evaluate": "jobs.evaluation",
    "fit": "jobs.fit",
    "fitted_intervals": "jobs.fit",
    "performance": "single",
    "primary_calls": "single",
    "read": "reading.files",
    "redirect": "jobs.redirection",
    "redirect_share": "single",
    "required_operators": "single",
    "shifts": "jobs.shifts.function",
    "staff": "jobs.staffing",
    "write": "writing",
}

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
    "coverage",
    "estimate",
    "evaluate",
    "fit",
    "fitted_intervals",
    "performance",
    "primary_calls",
    "read",
    "redirect",
    "redirect_share",
    "required_operators",
    "shifts",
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
