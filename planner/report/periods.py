"""What a report says of targets that hold over a period."""

from collections.abc import Iterator, Mapping

import pandas as pd

from planner.report.content import Figure, TableSheet
from planner.report.sums import shown_as_total

PERIODS = "Periods"
"""The name of the further table, with a row for each period."""
HOURS, HOURS_BY_INTERVAL = "operator_hours", "hours_if_each_interval_is_on_target"


def period_figures(tables: Mapping[str, pd.DataFrame]) -> Iterator[Figure]:
    if (periods := tables.get(PERIODS)) is None:
        return
    missed = periods[periods["on_target"] != "yes"]
    first = [", ".join(each) for each in missed.filter(["group", "period"]).head(1).to_numpy()]
    remark = "".join(f"; the first is {each}" for each in first)
    yield Figure(
        "Periods off target", len(missed), remark=f"of {len(periods):,}{remark}", alarming=bool(first)
    )
    if HOURS_BY_INTERVAL in periods:
        alone = periods[HOURS_BY_INTERVAL].sum()
        saved = alone - periods[HOURS].sum()
        remark = f"{saved / alone:.1%} of a plan with each interval on target" if alone else ""
        yield Figure("Operator-hours saved", saved, shown_as_total(saved), remark)


def period_sheets(tables: Mapping[str, pd.DataFrame]) -> Iterator[TableSheet]:
    if (periods := tables.get(PERIODS)) is not None:
        formats = dict.fromkeys((HOURS, HOURS_BY_INTERVAL), "#,##0.0")
        yield TableSheet(PERIODS, periods, labels=1 + ("group" in periods), formats=formats)
