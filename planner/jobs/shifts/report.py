"""The report of shifts."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from planner.jobs.shifts.cover_report import CoverReport, shown_as
from planner.jobs.shifts.outcome import Outcome
from planner.report.content import Block, Figure, HeatMap, Notes, ReportSheet, Tone
from planner.wording import counted, shortened

_MOST_DAYS_ACROSS = 31
_CHANGED = "The table was changed after the run; Summary and Coverage describe the shifts as they were made."


class ShiftsReport(CoverReport):
    title = "Shifts"

    def figures(self) -> Iterator[Figure]:
        outcome = Outcome.of(self.run)
        yield Figure(
            "Cost", outcome.cost, shown_as(outcome.cost), _proof(outcome), alarming=outcome.out_of_time
        )
        yield from self.cover.figures(outcome.paid_hours)
        yield Figure(
            "Shifts worked", outcome.person_shifts, remark=counted(outcome.distinct_shifts, "distinct shift")
        )
        yield from self.service_figures()

    def details(self) -> Iterator[Block]:
        if not Outcome.of(self.run).describes(self.table):
            yield Notes([_CHANGED], Tone.WARNING)
        yield from super().details()

    def sheets(self) -> Iterator[ReportSheet]:
        table = self.table
        yield self.table_sheet("Schedule", table, labels=2)
        if len(table) and {"group", "shift", "start", "end", "count"} <= set(table.columns):
            grid = _by_day(table, "group" in self.cover.table)
            yield HeatMap("By day", "People on each shift, by the day it starts", grid)
        yield from super().sheets()


def _proof(outcome: Outcome) -> str:
    if not outcome.gap:
        return "proven optimal"
    within = f"within {100 * outcome.gap:.2g}% of the optimum"
    return f"stopped by the time limit, {within}" if outcome.out_of_time else f"proven {within}"


def _by_day(table: pd.DataFrame, has_groups: bool) -> pd.DataFrame:
    """Shifts down and days across; for a long plan, the other way round."""
    table = table.reset_index(drop=True)  # the user's index may be named like a column
    (day, start), (_, end) = _day_and_time(table["start"]), _day_and_time(table["end"])
    shift = table["shift"].astype(str).map(lambda name: shortened(name, 60))
    times = pd.DataFrame({"start": start, "shift": shift, "end": end})
    # On the day that the clocks change, a shift may end at another time; the usual one names it.
    end = times.groupby(["start", "shift"])["end"].transform(lambda ends: ends.mode().iat[0])
    group = table["group"].astype(str) + ": " if has_groups else pd.Series("", table.index)
    lines = pd.DataFrame({"group": group, "day": day, "shift": start + "-" + end + " " + shift})
    has_dates = table["start"].dtype.kind == "M"
    days = list(dict.fromkeys(day.iloc[np.argsort(table["start"].to_numpy())] if has_dates else day))
    counts = pd.to_numeric(table["count"], errors="coerce")
    down, across = ("shift", "day") if len(days) <= _MOST_DAYS_ACROSS else ("day", "shift")
    lines = lines.assign(day=pd.Categorical(lines["day"], days), count=counts)
    grid = lines.pivot_table("count", ["group", down], across, "sum", observed=True)
    return grid.set_axis(["".join(labels) for labels in grid.index])


def _day_and_time(
    moments: "pd.Series[str] | pd.Series[pd.Timestamp]",
) -> tuple["pd.Series[str]", "pd.Series[str]"]:
    if moments.dtype.kind != "M":
        parts = moments.astype(str).str.rpartition(" ")
        return parts[0].replace("", "People"), parts[2]
    at = pd.to_datetime(moments).dt
    day = at.day_name().str[:3] + " " + at.day.astype(str) + " " + at.month_name().str[:3]
    return day + at.strftime(" %Y") if at.year.nunique() > 1 else day, at.strftime("%H:%M")
