"""What a table of shifts remembers beside its rows: its figures."""

from dataclasses import dataclass

import pandas as pd

from planner.reading.tables.origin import fingerprints
from planner.settings.run import Run

_IDENTITY = ("start", "end", "count")


@dataclass(frozen=True)
class Outcome:
    """Of all the groups together."""

    fingerprint: int  # of the table as it was made
    cost: float
    bound: float  # no schedule that leaves as little uncovered costs less
    out_of_time: bool
    paid_hours: float
    person_shifts: int
    distinct_shifts: int  # by group, name and time of day

    @property
    def gap(self) -> float:
        """The most that a better schedule could save, as a share of the cost; 0 if the optimum is proven."""
        return 1 - self.bound / self.cost if self.cost else 0.0

    def describes(self, table: pd.DataFrame) -> bool:
        """Whether the table still has the shifts that these figures are of, in any order."""
        return set(_IDENTITY) <= set(table.columns) and fingerprint(table) == self.fingerprint

    @classmethod
    def of(cls, run: Run) -> "Outcome":
        return cls(**run.details["outcome"])


def fingerprint(table: pd.DataFrame) -> int:
    return int(fingerprints(table[list(_IDENTITY)]).sum())
