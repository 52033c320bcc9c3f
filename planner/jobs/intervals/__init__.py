"""What the jobs that take a table of intervals share. This file has the parts of their definitions."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

from planner.jobs.definition import Form, Job, Option, SampleSheet
from planner.settings.definitions import SETTINGS, STAND_INS, Kind, Role, Setting

CALLS = ("primary_calls", "calls")
OPERATORS = ("operators", "required_operators")
OPERATORS_OR_FITTED = (*OPERATORS, "operators_effective")
MEASURED_COUNTS = ("attempts", "answered", "abandoned", "blocked")
BY_PERIOD = ("target_period", "interval_leeway")
CALLERS_AND_TARGETS = ("handle_time", "redial_first", "max_loss", "answer_target", "patience")

CARRY_OVER = (
    Option("carry_over", Form.SWITCH, "Follow the backlog from each interval into the next."),
    Setting(
        "opening",
        Kind.CHOICE,
        Role.PLAN,
        "With carry-over: the state at the first row and after each gap in time.",
        default="steady",
        choices=("steady", "empty"),
    ),
)

LABEL_COLUMNS = {
    "start": "When the interval starts: a date and time, or a time alone. Leave closed hours out.",
    "group": "Optional. A queue, skill or site; each is planned apart.",
}


@dataclass(frozen=True, kw_only=True, eq=False)
class IntervalJob(Job):
    """It has a result for each row, and is a calculator too. By default the operators are given."""

    needs_table: bool = False
    is_calculator: bool = True
    required: tuple[str, ...] = ("calls", "handle_time", "operators")
    sources: Mapping[str, tuple[str, ...]] = field(
        default_factory=lambda: {"calls": CALLS, "operators": OPERATORS_OR_FITTED}
    )
    stand_ins: Mapping[str, str] = field(default_factory=lambda: STAND_INS)
    main_settings: tuple[str, ...] = ("operators", *CALLERS_AND_TARGETS)


def template_sheet(name: str, sample: Callable[[], Any], *columns: Setting) -> list[SampleSheet]:
    other = {"any setting": "Optional. A column with a setting's name gives it interval by interval."}
    return [SampleSheet(name, sample, {**LABEL_COLUMNS, **{each.name: each for each in columns}, **other})]


def template_settings(names: tuple[str, ...]) -> list[Setting]:
    return [SETTINGS[name] for name in names if SETTINGS[name].role is not Role.TRAFFIC]
