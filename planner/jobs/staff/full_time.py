"""A plan's hours as full-time people (FTE)."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from planner.reading.tables.periods import MINUTES_A_DAY
from planner.reading.tables.reading import Calendar
from planner.report.content import Block, Figure, Heading, SmallTable
from planner.report.rows import ResultRows
from planner.report.sums import left_out, remarks
from planner.settings.results import Shown

_SHORTEST_WEEK = 5  # days; a shorter plan does not show on which weekdays the centre is closed
_MOST_WEEKS = 13  # in a table by week; a longer plan is told by month


def fte_figures(rows: ResultRows) -> Iterator[Figure]:
    if (days := _by_day(rows)) is None:
        return
    people, unrounded = days[["people", "unrounded"]].sum() / days["weeks"].sum()
    week = rows.run.used("hours_per_week")
    remark = remarks(
        f"at {week:g} hours a week" if week else "",
        "if all seven days of the week are like this" if len(days) < _SHORTEST_WEEK else "",
        f"{unrounded:,.2f} if no interval is rounded up" if unrounded else "",
        left_out(rows, rows["scheduled"]),
    )
    yield Figure("Full-time people (FTE)", people, Shown.NUMBER, remark)


def fte_by_week_or_month(rows: ResultRows) -> Iterator[Block]:
    if not rows.clock.has_times or rows.clock.timeline.calendar is not Calendar.DATE:
        return
    dates = rows.clock.start[rows.clock.moments].astype("M8[D]")
    if np.ptp(dates) < np.timedelta64(7, "D") or (days := _by_day(rows)) is None:
        return
    span, frequency = ("Week", "W") if len(days) <= 7 * _MOST_WEEKS else ("Month", "M")
    sums = days.groupby(pd.DatetimeIndex(days.index).to_period(frequency)).sum()
    sums = sums[sums["weeks"] > 0]
    names = pd.PeriodIndex(sums.index).start_time.strftime("from %Y-%m-%d" if span == "Week" else "%Y-%m")
    yield Heading(f"Full-time people by {span.lower()}")
    fte = [("FTE", Shown.NUMBER), ("FTE, unrounded", Shown.NUMBER)]
    people, unrounded = sums["people"] / sums["weeks"], sums["unrounded"] / sums["weeks"]
    cells = zip(names, sums["hours"], people, unrounded, strict=True)
    yield SmallTable([(span, Shown.TEXT), ("Hours to schedule", Shown.WHOLE), *fte], list(cells))


def _by_day(rows: ResultRows) -> pd.DataFrame | None:
    """By day, from the first to the last: its hours, those in weeks of one person, and its share of a week.

    A weekday on which the plan never has a row is closed, and the other days share the week between them.
    None for a plan without times, or in rows of a day or more.
    """
    if (
        not rows.clock.has_times
        or not np.isfinite(rows["scheduled"] / rows["hours_per_week"]).any()
        or (rows["interval_minutes"] >= MINUTES_A_DAY).any()
    ):
        return None
    hours, week = rows.hours("scheduled"), rows["hours_per_week"]
    by_row = {"hours": hours, "people": hours / week, "unrounded": rows.hours("fractional_scheduled") / week}
    start = rows.clock.start
    if rows.clock.timeline.calendar is Calendar.TIME:  # one day, though it may run past midnight
        start = np.zeros_like(start)
    dates = start.astype("M8[D]")
    known = ~np.isnat(dates)
    days = np.arange(dates[known].min(), dates[known].max() + 1)
    day = np.searchsorted(days, dates[known])
    sums = {name: np.bincount(day, np.nan_to_num(values[known])) for name, values in by_row.items()}
    has_rows, weekday = np.bincount(day) > 0, days.astype(np.int64) % 7
    if len(days) < _SHORTEST_WEEK:
        return pd.DataFrame(sums | {"weeks": np.full(len(days), 1 / 7)}, days)[has_rows]
    # A gap of a week or more is no part of the plan, as between one typical week of each season.
    gap, open_on = has_rows.cumsum(), np.unique(weekday[has_rows])
    is_planned = has_rows | (np.bincount(gap)[gap] <= 7)
    return pd.DataFrame(sums | {"weeks": (np.isin(weekday, open_on) & is_planned) / len(open_on)}, days)
