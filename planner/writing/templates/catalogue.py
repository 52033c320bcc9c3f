"""What each template holds."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

import pandas as pd

from planner.settings.definitions import SETTINGS, Role, Value, settings_of
from planner.writing.templates import samples
from planner.writing.templates.sample_log import call_log


@dataclass(frozen=True)
class Table:
    """A sheet to fill in."""

    sheet: str
    sample: Callable[[], pd.DataFrame]
    columns: Mapping[str, str]  # what each means, also the optional ones that the sample lacks


@dataclass(frozen=True)
class Template:
    """The first table is the one that the command reads."""

    title: str
    command: str
    tables: Sequence[Table]
    settings: Sequence[str]  # the rows of the Settings sheet
    sample_settings: Mapping[str, Value]


def _meanings(*names: str) -> dict[str, str]:
    return {name: SETTINGS[name].help for name in names}


def _settings_of(command: str) -> list[str]:
    return [each.name for each in settings_of(command) if each.role is not Role.TRAFFIC]


_LABELS = {
    "start": "When the interval starts: a date and time, or a time alone. Leave closed hours out.",
    "group": "Optional. A queue, skill or site; each is planned apart.",
}
_OTHER = {"any setting": "Optional. A column with a setting's name gives it interval by interval."}
_CALLERS: dict[str, Value] = {"redial_first": 0.8, "redial_delay": 30}

_MEASURED = {
    **_meanings("attempts"),
    "answered": "Attempts that were answered. A column abandoned or blocked will do instead.",
    "operators": "Optional. Operators taking calls; needed only without a count of answered calls.",
}
_REQUIRED = {"required_operators": "Operators needed on the phones. A result of planner staff has them."}
_SHIFTS = {
    "shift": "Its name.",
    "start": "The time of day at which it starts. A night shift runs on into the next day.",
    "hours": "Its length, the break included.",
    "cost": "Optional. The cost of one person on it; blank for its hours.",
    "days": "Optional. The weekdays on which it may start, such as Mon-Fri or Sat,Sun; blank for all.",
    "max_count": "Optional. The most people who may start it on one day.",
    "break_after_hours": "Optional. Hours from the start to the break. To stagger it, list a shift twice.",
    "break_minutes": "Optional. The length of the break, during which the person takes no calls.",
    "group": "Optional. The one group that may use it; blank for all.",
}
_LOG = {
    "start": "The date and time at which the attempt came in, to the second.",
    "caller": "The caller's number or any id; blank if withheld. No result shows it.",
    "outcome": "answered, abandoned (hung up while waiting) or blocked (refused, as by a busy tone).",
    "wait": "Seconds from the start until the call was answered or the caller hung up.",
    "handle_time": "Seconds that an answered call held the operator, wrap-up included.",
    "operator": "Optional. Who answered.",
    "group": "Optional. A queue, skill or site; each is measured apart.",
    "call_id": "Optional. Rows with the same id are one attempt.",
}

TEMPLATES = {
    "forecast": Template(
        "Forecast: how many operators does each interval need?",
        "staff",
        [Table("Forecast", samples.forecast, _LABELS | _meanings("calls", "handle_time") | _OTHER)],
        _settings_of("staff"),
        _CALLERS | {"shrinkage": 0.3},
    ),
    "overload": Template(
        "Overload: how many calls must go elsewhere?",
        "redirect",
        [Table("Overload", samples.overload, _LABELS | _meanings("calls", "operators") | _OTHER)],
        _settings_of("redirect"),
        _CALLERS | {"handle_time": 150, "max_loss": 0.05},
    ),
    "measured": Template(
        "Measured traffic: how many callers are behind the attempts?",
        "estimate",
        [Table("Measured", samples.measured, _LABELS | _MEASURED | _OTHER)],
        _settings_of("estimate"),
        _CALLERS | {"handle_time": 150},
    ),
    "shifts": Template(
        "Shifts: which ones cover the need at the least cost?",
        "shifts",
        [Table("Required", samples.required, _LABELS | _REQUIRED), Table("Shifts", samples.shifts, _SHIFTS)],
        ["interval_minutes", "shrinkage"],
        {},
    ),
    "log": Template(
        "Call log: how do callers behave?",
        "fit",
        [Table("Log", call_log, _LOG)],
        ["interval_minutes", "queue_size"],
        {},
    ),
}
