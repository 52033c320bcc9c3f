"""What a result of shifts adds up to."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd

from planner.jobs.shifts.coverage import COVERAGE
from planner.jobs.shifts.outcome import Outcome
from planner.report.clock import Clock
from planner.report.figure import Figure
from planner.report.rows import INPUTS, Numbers, ResultRows
from planner.report.service import service_figures
from planner.settings.results import OK, Shown
from planner.settings.run import Run
from planner.wording import counted


@dataclass(frozen=True)
class Cover:
    """A result's figures, and its Coverage table."""

    outcome: Outcome
    table: pd.DataFrame
    clock: Clock
    service: ResultRows  # with no measures where the plan had no calls

    @classmethod
    def of(cls, run: Run, tables: Mapping[str, pd.DataFrame]) -> "Cover":
        rows = ResultRows(tables[COVERAGE], run, tables[INPUTS])
        return cls(Outcome.of(run), rows.table, rows.clock, rows)

    def __getitem__(self, name: str) -> Numbers:
        return self.table[name].to_numpy(np.float64, na_value=np.nan)

    def hours(self, name: str) -> Numbers:
        return np.nan_to_num(self[name] * self.clock.minutes / 60)

    def troubles(self) -> list[tuple[str, str, str]]:
        """When, status and note of the rows that are not ok, short ones first. Like neighbours are one."""
        status, notes = (self.table[name].to_numpy(object) for name in ("status", "note"))
        rows, clock = np.flatnonzero(status != OK), self.clock
        kinds = np.where(self["uncovered"] > 0, self["uncovered"], -1 - np.arange(len(status)))
        follows_on = abs(np.diff(clock.elapsed[rows]) - 60 * clock.minutes[rows[:-1]]) <= 1
        alike = follows_on & (np.diff(kinds[rows]) == 0) & (np.diff(clock.timeline.group[rows]) == 0)
        runs = np.split(rows, np.flatnonzero(~alike) + 1) if len(rows) else []
        runs.sort(key=lambda run: kinds[run[0]] < 0)
        return [(self._span(run[0], len(run)), status[run[0]], notes[run[0]]) for run in runs]

    def figures(self) -> Iterator[Figure]:
        outcome, needed = self.outcome, float(self.hours("scheduled").sum())
        yield Figure(
            "Cost", outcome.cost, _shown(outcome.cost), _proof(outcome), alarming=outcome.out_of_time
        )
        more = outcome.paid_hours / needed - 1 if needed else 0
        against = f"{abs(more):.1%} {'more' if more > 0 else 'less'} than needed" if more else ""
        yield Figure("Paid hours", outcome.paid_hours, _shown(outcome.paid_hours), against)
        yield Figure("Needed hours", needed, _shown(needed))
        if breaks := float(self.hours("on_break").sum()):
            yield Figure("Hours on a break", breaks, _shown(breaks))
        uncovered, short = float(self.hours("uncovered").sum()), int((self["uncovered"] > 0).sum())
        where = f"in {counted(short, 'interval')}" if short else ""
        yield Figure("Uncovered hours", uncovered, _shown(uncovered), where, alarming=bool(short))
        if unknown := int(np.isnan(self["scheduled"]).sum()):
            yield Figure("Rows with an unknown need", unknown, remark="not planned for", alarming=True)
        yield Figure(
            "Shifts worked", outcome.person_shifts, remark=counted(outcome.distinct_shifts, "distinct shift")
        )
        yield from (each for each in service_figures(self.service) if not np.isnan(float(each.value)))

    def _span(self, first: int, intervals: int) -> str:
        return self.clock.row_name(first) + (f", for {intervals:,} intervals" if intervals > 1 else "")


def _shown(number: float) -> Shown:
    return Shown.WHOLE if round(number, 2).is_integer() else Shown.NUMBER


def _proof(outcome: Outcome) -> str:
    if not outcome.gap:
        return "proven optimal"
    within = f"within {100 * outcome.gap:.2g}% of the optimum"
    return f"stopped by the time limit, {within}" if outcome.out_of_time else f"proven {within}"
