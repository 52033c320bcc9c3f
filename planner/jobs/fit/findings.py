"""What a fit found beside the settings. It travels with the result as `Run.details`."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from planner.errors import InputError
from planner.jobs.fit.estimates import Estimate
from planner.settings.run import Run

INTERVALS = "Intervals"
"""The further table with the log counted by interval."""


@dataclass(frozen=True)
class Findings:
    """Every field is plain JSON."""

    redial_window: float  # seconds
    attempts: int
    unknown: int  # attempts whose caller is unknown
    bad_rows: int  # of the log, with a bad cell
    answered_again: dict[str, dict[str, Any]]  # an Estimate's fields by group; "" is the whole log
    remarks: dict[str, dict[str, str]]  # by group and setting: what was counted, or why nothing could be
    delay_edges: list[float]  # seconds; the last bin has no end
    delays_seen: list[float]  # the share of redials in each bin
    delays_assumed: list[float]  # the same for exponential delays with the fitted means

    @classmethod
    def of(cls, attrs: Mapping[Any, Any]) -> "Findings":
        run = Run.of(attrs)
        if run is None or run.command != "fit":
            raise InputError("This table is no result of planner.fit.")
        return cls(**run.details)

    def rings_again(self, group: str = "") -> Estimate:
        return Estimate(**self.answered_again[group])
