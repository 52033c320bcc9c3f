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
    from planner.files.reading import read
    from planner.files.shifts import shifts
    from planner.files.writing import write
    from planner.planning.estimation import estimate
    from planner.planning.evaluation import evaluate
    from planner.planning.fit import fit, fitted_intervals
    from planner.planning.redirection import redirect
    from planner.planning.shifts.outcome import coverage
    from planner.planning.staffing import staff
    from planner.single import Performance, performance, primary_calls, redirect_share, required_operators

__version__ = "0.1.0"

_HOMES = {
    "Performance": "single",
    "coverage": "planning.shifts.outcome",
    "estimate": "planning.estimation",
    "evaluate": "planning.evaluation",
    "fit": "planning.fit",
    "fitted_intervals": "planning.fit",
    "performance": "single",
    "primary_calls": "single",
    "read": "files.reading",
    "redirect": "planning.redirection",
    "redirect_share": "single",
    "required_operators": "single",
    "shifts": "files.shifts",
    "staff": "planning.staffing",
    "write": "files.writing",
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
