"""What a job is given, and what it gives back."""

import os
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import pandas as pd

from planner.errors import InputError
from planner.jobs import JOBS
from planner.jobs.definition import Job
from planner.jobs.parallel import Workers
from planner.reading.files import read
from planner.report.content import Report
from planner.settings.definitions import Value
from planner.settings.run import Run
from planner.wording import lacking, option


@dataclass(frozen=True)
class JobRequest:
    """A job's input, with every setting and option checked."""

    job: Job
    table: pd.DataFrame  # empty where a job that needs none was given none
    settings: dict[str, Value]  # those that were given
    options: Mapping[str, Any]  # each of the job's; its default or None where it was not given
    columns: Mapping[str, str]
    day_first: bool | None
    workers: Workers

    def further_table(
        self, name: str, read: Callable[[Any], pd.DataFrame] = read, hint: str = ""
    ) -> pd.DataFrame | None:
        """The table of an option that takes a file; None if that was not given."""
        given = self.options.get(name)
        if given is None or isinstance(given, pd.DataFrame):
            return given
        if not isinstance(given, str | os.PathLike):
            raise InputError(f"{option(name)} is a DataFrame or a file's path{hint}.", about=name)
        try:
            with lacking("sheet"):  # which is of the main table
                return read(given)
        except InputError as error:
            raise InputError(str(error), about=name) from None


@dataclass(frozen=True)
class JobResult:
    """`run` has the settings used, the readings and the warnings."""

    table: pd.DataFrame
    run: Run
    tables: Mapping[str, pd.DataFrame] = field(default_factory=dict)  # further ones, and the parsed inputs

    @cached_property
    def report(self) -> Report:
        """The summary, the charts and the sheets, as data."""
        kind = JOBS[self.run.command].work().report if self.run.command in JOBS else Report
        return kind(self.table, self.run, self.tables)
