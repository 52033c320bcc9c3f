"""A result of staff, evaluate, redirect or estimate as plain numbers under fixed names."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any, TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from planner.report.clock import Clock
from planner.report.inputs import inputs_by_row
from planner.settings.results import SKIPPED, STATUSES, Shown, result_named
from planner.settings.run import Run

Numbers: TypeAlias = NDArray[np.float64]

COMMANDS = ("staff", "evaluate", "redirect", "estimate")


@dataclass(frozen=True)
class Intervals:
    """The rows of a result, in the table's order. A column that the user dropped reads as all NaN."""

    run: Run
    status: NDArray[np.str_]
    notes: "pd.Series[Any]"
    clock: Clock
    numbers: dict[str, Numbers]  # results, inputs, and `target_` + the name of each service level

    @classmethod
    def of(cls, table: pd.DataFrame) -> "Intervals | None":
        """None for a table that is no such result, or no longer has a row for each interval."""
        run = Run.of(table.attrs)
        table = table.loc[:, ~table.columns.duplicated()]
        if run is None or run.command not in COMMANDS or "status" not in list(table.columns):
            return None
        if table.empty or not table["status"].isin(STATUSES).all():
            return None
        status = table["status"].to_numpy(str)
        times, inputs = inputs_by_row(table, run)
        for name in ("calls", "operators"):
            inputs[name][status == SKIPPED] = np.nan
        notes = table["note"] if "note" in table else pd.Series("", table.index)
        clock = Clock(times, inputs["interval_minutes"])
        return cls(run, status, notes, clock, inputs | _results(table))

    def __len__(self) -> int:
        return len(self.status)

    def __getitem__(self, name: str) -> Numbers:
        return self.numbers[name] if name in self.numbers else np.full(len(self), np.nan)

    def has(self, name: str) -> bool:
        return bool(np.isfinite(self[name]).any())

    def hours(self, name: str) -> Numbers:
        """A number of operators as operator-hours."""
        return self[name] * self["interval_minutes"] / 60

    def collapses(self, name: str) -> NDArray[np.bool_]:
        """Solved rows in which the case that they are compared with has no steady state, and so no loss."""
        compared = "operators_without_redials" if name == "loss_if_redials_ignored" else "redirect_share"
        return np.asarray((name in self.numbers) & np.isfinite(self[compared]) & np.isnan(self[name]))

    @property
    def service_levels(self) -> list[str]:
        return [name for name in self.numbers if name.startswith("service_level_") and self.has(name)]

    @cached_property
    def off_target(self) -> NDArray[np.bool_]:
        """Rows that miss a target, or have no steady state."""
        missed = self.status == "unstable"
        limits = {"loss_ratio": "max_loss", "mean_answer_wait": "max_wait", "occupancy": "max_occupancy"}
        for measure, limit in limits.items():
            missed |= self[measure] > self[limit]
        for name in self.service_levels:
            missed |= self[name] < self[f"target_{name}"]
        return np.asarray(missed)


def _results(table: pd.DataFrame) -> dict[str, Numbers]:
    """The columns before `status` are the user's own, whatever their names."""
    found = {}
    for header, column in table.loc[:, "status":].items():
        result = result_named(header)
        if result and result.name == header and result.shown is not Shown.TEXT:
            found[result.name] = pd.to_numeric(column, errors="coerce").to_numpy(np.float64, na_value=np.nan)
    return found
