"""What is asked of a table, and what was read from it."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, replace
from enum import Enum

import numpy as np
from numpy.typing import NDArray

from planner.settings.definitions import Value
from planner.settings.run import Source


@dataclass(frozen=True)
class Request:
    """The columns that a command can use, and what the user said about them."""

    wanted: Collection[str]  # settings to look for; those that are `given` are left out
    required: Collection[str] = ()  # an error unless a column or the `Settings` sheet gives it
    # Where to look for a name, best first: {"calls": ("primary_calls", "calls")}. Default: the name itself.
    sources: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    columns: Mapping[str, str] = field(default_factory=dict)  # by name; an empty header means "none"
    day_first: bool | None = None
    given: Mapping[str, Value] = field(default_factory=dict)  # options, which beat their columns


class Calendar(Enum):
    """How much of a date the start times have; the rest of `Timeline.start` is a stand-in."""

    DATE = "date"
    NO_YEAR = "month and day"
    WEEKDAY = "weekday"
    TIME = "time of day"


START_FORMATS = {
    Calendar.DATE: "%Y-%m-%d %H:%M",
    Calendar.NO_YEAR: "%d %b %H:%M",
    Calendar.WEEKDAY: "%a %H:%M",
    Calendar.TIME: "%H:%M",
}


@dataclass(frozen=True)
class Timeline:
    """When each row is, and whose."""

    group: NDArray[np.intp]  # index into group_names
    group_names: tuple[str, ...]  # ("",) for a table without groups
    start: NDArray[np.datetime64] | None = None  # wall clock, in seconds; NaT where unreadable
    calendar: Calendar = Calendar.DATE
    # Seconds on a clock that never changes: orders the rows, and shows gaps, across a clock change.
    elapsed: NDArray[np.float64] | None = None
    minutes: NDArray[np.float64] | None = None  # interval length as the times show it; NaN where they do not
    period: str = ""  # "day", "week" or "month" if the rows are that long; `start` is then the first day
    headers: tuple[str, ...] = ()  # the table's columns that the starts and groups were read from


@dataclass(frozen=True)
class Column:
    """One setting's cells. Row numbers are positions in the table."""

    headers: tuple[str, ...]  # the table's columns that it was read from
    values: NDArray[np.float64] | NDArray[np.object_]  # NaN where blank or bad; objects (None) if not numbers
    bad: Mapping[int, str]  # file, sheet, cell, value and remedy
    blank: Mapping[int, str]  # the same for blank cells, for use if nothing else gives the value
    words: str = ""  # its headers and units, as in `"AHT" in minutes`
    warnings: tuple[str, ...] = ()
    divided_by: tuple[str, ...] = ()  # those of the headers that only count the calls of a total

    @property
    def source(self) -> Source:
        return Source([each for each in self.headers if each not in self.divided_by], self.words)

    def warned(self, warning: str) -> "Column":
        return replace(self, warnings=(*self.warnings, warning))


@dataclass(frozen=True)
class Reading:
    """A table as numbers in the settings' units."""

    timeline: Timeline
    columns: Mapping[str, Column]
    bad_rows: Mapping[int, str]  # rows with no usable start or group, or a repeated time
    sheet_settings: Mapping[str, Value]  # from the `Settings` sheet, or from the run that made the table
    source: str  # the file's name; empty for a DataFrame of the user's own
    choices: Mapping[str, str]  # the choices of columns in force, to be handed on with the result
    day_first: bool | None
    readings: tuple[str, ...]  # the sheet, columns, units, date order and interval taken, a line each
    warnings: tuple[str, ...]
