"""What defines a command. Flags, help, templates, the reference and the page derive from it.

A definition loads neither pandas nor numba: it names the functions that do, and they import them when called.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from enum import Enum
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from planner.errors import InputError
from planner.settings.definitions import RULES, SETTINGS, Setting, Value
from planner.wording import option

if TYPE_CHECKING:
    import pandas as pd

    from planner.jobs.result import JobRequest, JobResult
    from planner.report.content import Report


class Form(Enum):
    """What an option's value is."""

    SWITCH = "on or off"
    TEXT = "text"
    TEXTS = "one text or several"
    PAIRS = "names with values"
    FILE = "a further table: a path, or in Python a DataFrame"


@dataclass(frozen=True)
class Option:
    """An argument of a job that has no range to check. The job gets it as typed, or None."""

    name: str
    form: Form
    help: str
    example: str = ""  # stands for the value in help: FILE, 8,12
    label: str = ""  # for a form, where the name as words would not be plain

    def pairs(self, typed: Iterable[str]) -> dict[str, str]:
        """Its value, from texts of the form NAME=VALUE."""
        found: dict[str, str] = {}
        for text in typed:
            key, equals, value = text.partition("=")
            if not equals or not key.strip():
                raise InputError(f'{option(self.name)} has "{text}"; write {self.example}.', about=self.name)
            if found.setdefault(key.strip(), value) != value:
                raise InputError(f"{key.strip()} is given twice in {option(self.name)}.", about=self.name)
        return found


@dataclass(frozen=True)
class Demo:
    """An example that the page runs with one click."""

    title: str
    file: str  # in data/; empty for the job's template
    given: Mapping[str, str] = field(default_factory=dict)  # as typed; a further file by its name in data/


@dataclass(frozen=True)
class SampleSheet:
    """A sheet of a template. A column that is described by a Setting is checked as it is typed."""

    name: str
    sample: Callable[[], pd.DataFrame]
    columns: Mapping[str, str | Setting]  # also the optional ones that the sample lacks


@dataclass(frozen=True)
class Template:
    """A workbook to fill in. The job reads its first sheet."""

    name: str
    about: str
    title: str
    sheets: Sequence[SampleSheet]
    settings: Sequence[Setting]  # the rows of the sheet Settings
    sample_settings: Mapping[str, Value] = field(default_factory=dict)


class Work(NamedTuple):
    """The parts of a job that are imported only when it runs."""

    compute: Callable[[JobRequest], JobResult]
    report: type[Report]


def _read_any_table(path: Path, **choices: Any) -> pd.DataFrame:
    from planner.reading.files import read

    return read(path, **choices)


@dataclass(frozen=True, kw_only=True, eq=False)
class Job:
    """A command, which is also a Python function and a form of the page."""

    name: str
    purpose: str  # one line
    input_help: str
    examples: tuple[str, ...]  # the words after `planner NAME`
    work: Callable[[], Work]

    input_name: str = "FILE"
    needs_table: bool = True
    read: Callable[..., pd.DataFrame] = _read_any_table  # takes `sheet`, `columns` and `day_first`
    required: tuple[str, ...] = ()  # the inputs that each row needs; the first is the load
    helpful: tuple[str, ...] = ()  # inputs whose bad cell does not skip its row
    # The columns that may give an input, best first: one job's result is the next one's input.
    sources: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    stand_ins: Mapping[str, str] = field(default_factory=dict)  # what serves where a required input lacks
    is_calculator: bool = False  # without a table, the settings describe one interval
    writes_every_row: bool = True  # so that a table too long for a sheet is refused before the work

    settings: tuple[str, ...] = ()  # those that bear on the result
    reworded: tuple[Setting, ...] = ()  # those of them that help and forms describe otherwise for this job
    hands_on_settings: bool = True  # the others are accepted too, for the next job
    hands_on_lists: bool = False  # the sheets Shifts, People and Requests go from its input to its result
    options: tuple[Option | Setting, ...] = ()
    main_settings: tuple[str, ...] = ()  # the few settings and options that a form shows first
    label: str = ""  # on the page, where the name would not be plain
    main_figures: tuple[str, ...] = ()  # the labels that the page shows first, if not all; * is any text
    cost_figure: str = ""  # the label of the summary's figure that the page draws against the target
    demos: tuple[Demo, ...] = ()
    uses_workers: bool = True
    template: Template | None = None
    leads_to: tuple[str, ...] = ()  # the jobs that usually take its result

    @property
    def file_options(self) -> list[str]:
        return [each.name for each in self.options if isinstance(each, Option) and each.form is Form.FILE]

    def setting(self, name: str) -> Setting:
        return next((each for each in self.reworded if each.name == name), SETTINGS[name])


def settings_except(*names: str) -> tuple[str, ...]:
    """The rules for people are left out too: they bear on a roster alone."""
    return tuple(name for name in SETTINGS if name not in (*names, *RULES))


def call_job(
    job: Job, table: pd.DataFrame | None, settings: Mapping[str, object], **options: Any
) -> pd.DataFrame:
    """The body of a job's public function, which hands over its arguments as they are."""
    from planner.jobs.frames import public_call

    return public_call(job, table, {**settings, **options})
