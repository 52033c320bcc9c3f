"""A result with a row for each interval, as plain numbers under fixed names."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any, TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from planner.reading.tables.reading import Calendar, Timeline
from planner.report.clock import Clock
from planner.report.content import results_in
from planner.settings.results import SKIPPED, UNSTABLE, Shown, service_level_name
from planner.settings.run import Run

Numbers: TypeAlias = NDArray[np.float64]
INPUTS = "inputs"
"""The name of the further table that `inputs_table` makes."""
BARE = "bare_"
"""Before a result's name: that result of the plan on the bare forecast. These travel with the inputs."""
HAIR = 1e-7
"""A figure this near its limit, relatively, is on it. The search for a limit stops some 1e-8 inside it."""


def inputs_table(timeline: Timeline, values: Mapping[str, Any], run: Run) -> pd.DataFrame:
    """What a run read in each row: its labels, the numbers that vary by row, and the service levels asked."""
    columns: dict[str, Any] = {
        "group": pd.Categorical.from_codes(timeline.group, pd.Index(timeline.group_names))
    }
    if timeline.start is not None:
        columns |= {"start": timeline.start.astype("M8[s]"), "elapsed": timeline.elapsed}
    varying = [each.name for each in run.settings if each.varies]
    columns |= {name: values[name] for name in varying if values[name].dtype != object}
    return pd.DataFrame(columns | _service_targets(values.get("answer_target", ()), len(timeline.group)))


@dataclass(frozen=True)
class ResultRows:
    """In the table's order. `rows[name]` is a result, else an input; one that there is not is all NaN."""

    table: pd.DataFrame
    run: Run
    inputs: pd.DataFrame

    def __len__(self) -> int:
        return len(self.table)

    def __getitem__(self, name: str) -> Numbers:
        if name in self.results:
            return self.results[name]
        used = self.run.used(name)
        values = np.full(len(self), used if isinstance(used, int | float) else np.nan, np.float64)
        values = self.inputs[name].to_numpy(np.float64) if name in self.inputs else values
        return np.where(self.status == SKIPPED, np.nan, values) if name in ("calls", "operators") else values

    @cached_property
    def status(self) -> NDArray[np.str_]:
        return self.table["status"].to_numpy(str)

    @cached_property
    def notes(self) -> "pd.Series[Any]":
        return self.table["note"].fillna("") if "note" in self.table else pd.Series("", self.table.index)

    @cached_property
    def clock(self) -> Clock:
        group, names = pd.factorize(self.inputs["group"].astype(object).fillna(""))
        times = Timeline(group, tuple(names))
        if "start" in self.inputs:
            start, elapsed = (
                self.inputs["start"].to_numpy("M8[s]"),
                self.inputs["elapsed"].to_numpy(np.float64),
            )
            times = Timeline(group, tuple(names), start, Calendar(self.run.calendar), elapsed)
        return Clock(times, self["interval_minutes"])

    @cached_property
    def results(self) -> dict[str, Numbers]:
        return {
            result.name: pd.to_numeric(column, errors="coerce").to_numpy(np.float64, na_value=np.nan)
            for result, (_, column) in zip(results_in(self.table), self.table.items(), strict=True)
            if result and result.shown is not Shown.TEXT
        }

    def has(self, name: str) -> bool:
        return bool(np.isfinite(self[name]).any())

    def hours(self, name: str) -> Numbers:
        """A number of operators as operator-hours."""
        return self[name] * self["interval_minutes"] / 60

    def collapses(self, loss: str, compared: str) -> NDArray[np.bool_]:
        """Rows in which the `compared` case was solved, but has no steady state and so no `loss`."""
        return np.asarray((loss in self.results) & np.isfinite(self[compared]) & np.isnan(self[loss]))

    @property
    def service_levels(self) -> list[str]:
        """Each has its target under its own name with `target_` before it."""
        return [name for name in self.results if name.startswith("service_level_") and self.has(name)]

    @property
    def is_judged_by_period(self) -> bool:
        spans = (each for each in self.run.settings if each.name == "target_period")
        return len(self) > 1 and any(each.used != "interval" for each in spans)

    @cached_property
    def off_target(self) -> NDArray[np.bool_]:
        """Rows that miss a target, beyond their leeway where it is to hold over a period, or are unstable."""
        leeway = (1 + HAIR) * (np.fmax(self["interval_leeway"], 1) if self.is_judged_by_period else 1.0)
        missed = (self.status == UNSTABLE) | (self["occupancy"] > (1 + HAIR) * self["max_occupancy"])
        for measure, limit in {"loss_ratio": "max_loss", "mean_answer_wait": "max_wait"}.items():
            missed |= self[measure] > leeway * self[limit]
        for name in self.service_levels:
            missed |= 1 - self[name] > leeway * (1 - self[f"target_{name}"])
        return np.asarray(missed)


def _service_targets(goals: Any, length: int) -> dict[str, Numbers]:
    """`goals` are the whole table's, or an array with those of each row."""
    codes, distinct = pd.factorize(goals) if isinstance(goals, np.ndarray) else ([0] * length, [goals])
    shares: dict[str, Numbers] = {}
    for code, each in enumerate(distinct):
        for goal in each:
            name = f"target_{service_level_name(goal.seconds)}"
            shares.setdefault(name, np.full(len(distinct) + 1, np.nan))[code] = goal.share
    return {name: by_code[codes] for name, by_code in shares.items()}
