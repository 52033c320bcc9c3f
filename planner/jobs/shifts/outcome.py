"""What a table of shifts or a roster remembers beside its rows: its figures."""

from dataclasses import dataclass
from typing import ClassVar, Self

import pandas as pd

from planner.reading.tables.origin import fingerprints
from planner.settings.run import Run


@dataclass(frozen=True)
class CoverOutcome:
    """Of all the groups together."""

    identity: ClassVar[list[str]]  # the columns that the fingerprint is taken of
    fingerprint: int  # of the table as it was made
    cost: float
    paid_hours: float
    out_of_time: bool

    @classmethod
    def of(cls, run: Run) -> Self:
        return cls(**run.details["outcome"])

    @classmethod
    def fingerprint_of(cls, table: pd.DataFrame) -> int:
        return int(fingerprints(table[cls.identity]).sum())

    def describes(self, table: pd.DataFrame) -> bool:
        """Whether the table still has the shifts that these figures are of, in any order."""
        return set(self.identity) <= set(table.columns) and self.fingerprint_of(table) == self.fingerprint


@dataclass(frozen=True)
class Outcome(CoverOutcome):
    identity: ClassVar[list[str]] = ["start", "end", "count"]
    bound: float  # no schedule that leaves as little uncovered costs less
    person_shifts: int
    distinct_shifts: int  # by group, name and time of day

    @property
    def gap(self) -> float:
        """The most that a better schedule could save, as a share of the cost; 0 if the optimum is proven."""
        return 1 - self.bound / self.cost if self.cost else 0.0
