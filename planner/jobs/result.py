"""What a job is given, and what it gives back."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import pandas as pd

from planner.jobs import JOBS
from planner.jobs.definition import Job
from planner.jobs.parallel import Workers
from planner.report.content import Report
from planner.settings.definitions import Value
from planner.settings.run import Run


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
