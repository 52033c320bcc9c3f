"""The report of redirect."""

import itertools
import math
from collections.abc import Iterator
from functools import cached_property

import numpy as np
import pandas as pd

from planner.report import time_charts, uncertainty
from planner.report.answers import callers_get, deciding_defaults, operators_given, percent
from planner.report.chart import ORANGE, Chart, Series
from planner.report.content import Block, Figure, Heading, Notes, ReportSheet, SmallTable, TableSheet, Tone
from planner.report.intervals import GroupColumn, IntervalReport
from planner.report.rows import HAIR, ResultRows
from planner.report.service import service_figures, worst_loss
from planner.report.sums import mean_figure, peak_figure, total, total_figure
from planner.settings.results import Shown
from planner.wording import counted, shortened

_HELP_SHEET = "Who can help"
_MOST_PAIRS = 15


class RedirectReport(IntervalReport):
    title = "Calls to send elsewhere"
    data_sheet = "Plan"
    heat_map = ("redirect_share", "Share of calls to redirect", "0.0%")
    compared = ("loss_ratio_before", "redirect_share")

    def own_answer(self) -> Iterator[str]:
        rows = self.rows
        if share := rows["redirect_share"][0]:
            calls = rows["redirected_calls"][0] - HAIR * rows["kept_calls"][0]
            count = f" ({math.ceil(calls):,})" if rows.has("redirected_calls") else ""
            yield f"Send {percent(share)} of the calls{count} to another centre."
        else:
            yield f"{operators_given(rows)} can keep all the calls."
        yield callers_get(rows)
        yield from uncertainty.sentences(rows)
        yield deciding_defaults(rows)

    def own_figures(self) -> Iterator[Figure]:
        rows = self.rows
        needed = f"in {counted(int((rows['redirected_calls'] > 0).sum()), 'interval')}"
        yield total_figure(rows, "First attempts", rows["calls"])
        yield total_figure(rows, "Calls to redirect", rows["redirected_calls"], needed)
        yield mean_figure(
            rows, "Share to redirect", "redirect_share", rows["redirected_calls"] + rows["kept_calls"]
        )
        yield total_figure(rows, "Operator-hours", rows.hours("operators"))
        yield total_figure(
            rows, "Extra operator-hours instead", rows.hours("extra_operators"), "to redirect none"
        )
        yield peak_figure(rows, "Peak extra operators", "extra_operators")
        yield total_figure(rows, "Room for more calls", rows["spare_calls"])
        if rows.clock.has_groups and rows.clock.has_times and total(rows["redirected_calls"]) > 0:
            calls = float(self._transfers["Calls"].sum())
            yield Figure("Calls that other groups can take", calls, remark="in the same interval")
        yield worst_loss(rows, "Worst loss without redirecting", *self.compared)
        yield from service_figures(rows)
        yield from uncertainty.expected_on_target(rows)
        yield from uncertainty.certain_forecast(rows)

    def charts(self) -> list[list[Chart]]:
        rows = self.rows
        before = Series("Without redirecting", rows["loss_ratio_before"], ORANGE)
        calls = [
            uncertainty.calls_series(rows),
            Series("Kept", rows["kept_calls"]),
            Series("Redirected", rows["redirected_calls"], ORANGE),
        ]
        return [
            time_charts.loss(rows, [before], "After redirecting"),
            time_charts.counts(rows, "Calls kept and redirected", calls),
            time_charts.service_level(rows),
            time_charts.backlog(rows),
        ]

    def group_columns(self) -> list[GroupColumn]:
        rows = self.rows
        before = np.where(rows.collapses(*self.compared), np.inf, rows["loss_ratio_before"])
        return [
            GroupColumn("Calls to redirect", rows["redirected_calls"]),
            GroupColumn("Room for more calls", rows["spare_calls"]),
            GroupColumn("First attempts", rows["calls"]),
            GroupColumn("Extra operator-hours instead", rows.hours("extra_operators")),
            GroupColumn("Worst loss without redirecting", before, Shown.SHARE, is_peak=True),
        ]

    def own_details(self) -> Iterator[Block]:
        if self._transfers.empty:
            return
        pairs = self._transfers.groupby(["From", "To"])["Calls"].agg(["sum", "size"])
        yield Heading("Which group can help which")
        yield SmallTable(
            [("From → to", Shown.TEXT), ("Calls", Shown.WHOLE), ("Intervals", Shown.WHOLE)],
            [
                (f"{shortened(sender, 60)} → {shortened(taker, 60)}", calls, count)
                for sender, taker, calls, count in pairs.nlargest(_MOST_PAIRS, "sum").reset_index().to_numpy()
            ],
        )
        note = (
            f"The sheet {_HELP_SHEET} has every interval. The largest need is served first, from the group "
            "with most room; a call taken in is assumed to be like that group's own."
        )
        yield Notes([note], Tone.MUTED)

    def sheets(self) -> Iterator[ReportSheet]:
        yield from super().sheets()
        if self.has_rows and not self._transfers.empty:
            yield TableSheet(_HELP_SHEET, self._transfers)

    @cached_property
    def _transfers(self) -> pd.DataFrame:
        clock, found = self.rows.clock, transfers(self.rows)
        names = pd.Index(clock.group_names)[clock.timeline.group]
        when = {"When": [clock.when(row) for row in found["sender"]]} if clock.has_times else {}
        ends = {"From": names[found["sender"].to_numpy()], "To": names[found["taker"].to_numpy()]}
        return pd.DataFrame({**when, **ends, "Calls": found["calls"]})


def transfers(rows: ResultRows) -> pd.DataFrame:
    """Calls from the row `sender` to the row `taker` of the same interval, in order of time.

    The largest need is served first, from the group with most room. No room is counted twice.
    """
    clock = rows.clock
    # One number for each row: positive calls to send away, or negative room to take some in.
    excess = np.where(rows["redirected_calls"] > 0, rows["redirected_calls"], -rows["spare_calls"])
    moment = clock.moment_of if clock.has_times else np.zeros(len(rows), np.intp)
    useful = np.isin(moment, moment[excess > 0]) & (np.abs(excess) > 0) & np.isfinite(clock.elapsed)
    order = np.lexsort((-excess, clock.minutes, moment))
    found = []
    if clock.has_groups and (clock.has_times or len(clock.group_names) == len(rows)):
        for _, same in itertools.groupby(
            order[useful[order]].tolist(), lambda row: (moment[row], clock.minutes[row])
        ):
            found += list(_matched({row: float(excess[row]) for row in same}))
    return pd.DataFrame(found, columns=["sender", "taker", "calls"]).astype({"sender": int, "taker": int})


def _matched(excess: dict[int, float]) -> Iterator[tuple[int, int, float]]:
    """`excess` is in falling order."""
    takers = [row for row, calls in excess.items() if calls < 0]
    for sender in excess:
        while excess[sender] > 0 and takers:
            calls = min(excess[sender], -excess[takers[-1]])
            yield sender, takers[-1], calls
            excess[sender] -= calls
            excess[takers[-1]] += calls
            if excess[takers[-1]] == 0:
                takers.pop()
