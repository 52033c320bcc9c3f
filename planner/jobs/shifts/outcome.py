"""What a table of shifts remembers beside its rows: its figures, and the Coverage table."""

import base64
import zlib
from dataclasses import asdict, dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from planner.errors import InputError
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


def with_details(run: Run, outcome: Outcome, cover: pd.DataFrame) -> Run:
    packed = {name: _packed(column) for name, column in cover.items()}
    return replace(run, details={"outcome": asdict(outcome), "coverage": packed})


def coverage(shifts: pd.DataFrame) -> pd.DataFrame:
    """The cover that a result of `shifts` gives: a row for each interval, as on the sheet Coverage.

    It carries its settings, so it can go to `evaluate` or `write`. It describes the result as it was made;
    changing the rows of `shifts` does not change it.
    """
    run = Run.of(shifts.attrs) if isinstance(shifts, pd.DataFrame) else None
    if run is None or "coverage" not in run.details:
        raise InputError("coverage takes a result of planner.shifts; a saved one has the sheet Coverage.")
    table = pd.DataFrame({name: _unpacked(**column) for name, column in run.details["coverage"].items()})
    replace(run, command="evaluate" if "loss_ratio" in table else "coverage", details={}).store(table.attrs)
    return table


def _packed(column: "pd.Series[Any]") -> dict[str, Any]:
    """As text with every digit, since `attrs` must be JSON; a list of numbers would be slow to copy."""
    texts = None
    if column.dtype.kind in "iuf":
        values = column.to_numpy(np.float64, na_value=np.nan)
    elif column.dtype.kind == "M":
        values = column.to_numpy()
    else:
        values, distinct = pd.factorize(column.fillna(""))
        texts = list(distinct)
    content = base64.b64encode(zlib.compress(values.tobytes(), 1)).decode()
    return {"content": content, "stored": values.dtype.str, "dtype": str(column.dtype), "texts": texts}


def _unpacked(content: str, stored: str, dtype: str, texts: list[str] | None) -> "pd.Series[Any]":
    values = np.frombuffer(zlib.decompress(base64.b64decode(content)), stored)
    column: pd.Series[Any] = pd.Series(values if texts is None else np.array(texts, object)[values])
    return column.astype(pd.api.types.pandas_dtype(dtype))
