"""A summary's figures for each group."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from planner.report.intervals import Intervals, Numbers
from planner.settings.results import OK, Shown


@dataclass(frozen=True)
class GroupColumn:
    """One figure, in the order of `Clock.group_names`."""

    label: str
    values: Numbers
    shown: Shown = Shown.WHOLE


def by_group(rows: Intervals) -> list[GroupColumn]:
    """At most six columns. The first two are in the same unit, and the first ranks the groups."""

    def column(label: str, values: Numbers, how: str = "sum", shown: Shown = Shown.WHOLE) -> GroupColumn:
        grouped = pd.Series(values).groupby(rows.clock.timeline.group)
        figures = grouped.sum(min_count=1) if how == "sum" else grouped.max()
        in_order = figures.reindex(range(len(rows.clock.group_names)))
        return GroupColumn(label, np.asarray(in_order, np.float64), shown)

    calls = column("First attempts", rows["calls"])
    worst_loss = column("Worst loss", rows["loss_ratio"], "max", Shown.SHARE)
    if rows.run.command == "staff":
        own = [
            column("Operator-hours", rows.hours("required_operators")),
            column("If redials are ignored", rows.hours("operators_without_redials")),
            column("Peak operators", rows["required_operators"], "max"),
            calls,
            worst_loss,
        ]
    elif rows.run.command == "evaluate":
        own = [
            calls,
            column("Callers never served", rows["calls"] * rows["unserved_share"]),
            column("Operator-hours", rows.hours("operators")),
            worst_loss,
            column("Intervals off target", rows.off_target.astype(np.float64)),
        ]
    elif rows.run.command == "redirect":
        before = np.where(rows.collapses("loss_ratio_before"), np.inf, rows["loss_ratio_before"])
        own = [
            column("Calls to redirect", rows["redirected_calls"]),
            column("Room for more calls", rows["spare_calls"]),
            calls,
            column("Extra operator-hours instead", rows.hours("extra_operators")),
            column("Worst loss without redirecting", before, "max", Shown.SHARE),
        ]
    else:
        own = [
            column("Attempts measured", rows["primary_calls"] + rows["repeat_calls"]),
            column("First attempts", rows["primary_calls"]),
            column("Low", rows["primary_low"]),
            column("High", rows["primary_high"]),
            column("Redials", rows["repeat_calls"]),
        ]
    return [*own, column("Rows in trouble", (rows.status != OK).astype(np.float64))]
