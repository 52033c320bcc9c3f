"""What the jobs that take a table of intervals share. This file has the parts of their definitions."""

from planner.jobs.definition import Form, Option
from planner.settings.definitions import SETTINGS, Kind, Role, Setting
from planner.settings.definitions import STAND_INS as STAND_INS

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


def template_columns(*columns: Setting) -> dict[str, str | Setting]:
    other = {"any setting": "Optional. A column with a setting's name gives it interval by interval."}
    return {**LABEL_COLUMNS, **{each.name: each for each in columns}, **other}


def template_settings(names: tuple[str, ...]) -> list[Setting]:
    return [SETTINGS[name] for name in names if SETTINGS[name].role is not Role.TRAFFIC]
