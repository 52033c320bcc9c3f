"""Which period each row belongs to, and what each period comes to as a whole."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from planner.errors import InputError
from planner.jobs.intervals.batch import Batch, Columns, base_name
from planner.jobs.intervals.checked import Intervals
from planner.model.centre import Flags, Floats, Whole
from planner.reading.tables.reading import Calendar
from planner.report.clock import Clock
from planner.search.cases import ANSWER_SHARE, MAX_LOSS, MAX_WAIT
from planner.settings.results import UNSTABLE, service_level_name
from planner.wording import column_option, option

_ROUNDING = 1e-9  # a period this near its target, relatively, is on it


@dataclass(frozen=True)
class Periods:
    """By row of the batch."""

    number: Whole  # from 0, by group and time; -1 for a row that is judged alone
    span: Any  # its target_period

    @property
    def is_pooled(self) -> Flags:
        return self.number >= 0


def periods_of(intervals: Intervals) -> Periods | None:
    """None where every interval is judged alone."""
    if not np.any(intervals.values["target_period"] != "interval") or len(intervals.table) < 2:
        return None
    span = np.broadcast_to(np.asarray(intervals.values["target_period"], object), len(intervals.table))
    times, rows = intervals.reading.timeline, intervals.rows
    if np.any(span == "interval"):
        intervals.values["interval_leeway"] = np.where(
            span == "interval", 1.0, intervals.numbers("interval_leeway")
        )
    span, when = span[rows], np.zeros(len(rows), np.int64)
    if np.isin(span, ("day", "week")).any():
        if times.start is None:
            raise InputError(
                f"{intervals.reading.source or 'The table'} has no start times to tell its days by. Name "
                f"them with {column_option('start')}, or give {option('target_period', 'all')}.",
                about="target_period",
            )
        day = times.start[rows].astype("M8[D]").astype(np.int64)
        # Day 0 was a Thursday. Without a year no weekday is known, so weeks count from the first day.
        week = (day + 3 if times.calendar is Calendar.DATE else day - day.min()) // 7
        when = np.select([span == "day", span == "week"], [day, week])
    keys = np.column_stack([times.group[rows], pd.factorize(span)[0], when])[span != "interval"]
    number = np.full(len(rows), -1)
    number[span != "interval"] = np.unique(keys, axis=0, return_inverse=True)[1].ravel()
    return Periods(number, span)


def is_judged_at_one_rate(batch: Batch) -> bool:
    """With `min_chance` a period is judged at that rate, while the results of its rows are averages."""
    return bool((batch.cases.is_uncertain & ~np.isnan(batch.cases.min_chance)).any())


def periods_table(
    intervals: Intervals, batch: Batch, periods: Periods, solved: Columns, operators: dict[str, Floats]
) -> pd.DataFrame:
    """A row for each period. Each of `operators` is added up to hours, in a column of its name."""
    pooled = periods.is_pooled
    number = periods.number[pooled]

    def summed(values: Floats | Flags) -> Floats:
        return np.asarray(np.bincount(number, np.nan_to_num(values[pooled])), np.float64)

    clock = Clock(intervals.reading.timeline, intervals.numbers("interval_minutes"))
    rows = intervals.rows[pooled]
    by_time = np.argsort(clock.elapsed[rows], kind="stable")
    first = by_time[np.unique(number[by_time], return_index=True)[1]]
    table: dict[str, Any] = {}
    if clock.has_groups:
        table["group"] = np.array(clock.group_names, object)[clock.timeline.group[rows[first]]]
    table["period"] = [
        _name(clock, row, span) for row, span in zip(rows[first], periods.span[pooled][first], strict=True)
    ]
    table["intervals"] = np.bincount(number)
    table |= {name: summed(count * batch.units.interval / 3600) for name, count in operators.items()}

    missed = summed(solved["status"] == UNSTABLE) > 0
    targets = batch.cases.targets
    limits = {"loss_ratio": targets[:, MAX_LOSS]}
    if batch.cases.has_queue.any():
        levels = map(service_level_name, batch.units.thresholds)
        limits |= dict(zip(levels, targets[:, ANSWER_SHARE:].T, strict=True))
        limits["mean_answer_wait"] = targets[:, MAX_WAIT] * batch.units.handle_time
    for name, limit in limits.items():
        base, measure = solved[base_name(name)], solved[name]
        with np.errstate(invalid="ignore"):
            table[name] = summed(base * measure) / summed(base * np.isfinite(measure))
        excess = summed(base * (measure - limit)) * (-1 if name.startswith("service_level") else 1)
        missed |= excess > _ROUNDING * summed(base * limit)
        missed |= summed(np.isnan(measure) & (base * limit > 0)) > 0  # as a mean wait with no average
    left_out = summed(np.isnan(solved["loss_ratio"])).astype(np.int64)
    table["on_target"] = np.select([missed, left_out > 0], ["no", "unknown"], "yes").astype(object)
    if left_out.any():
        table["intervals_without_result"] = left_out
    return pd.DataFrame(table)


def _name(clock: Clock, row: int, span: str) -> str:
    day = clock.day(row) if span != "all" else ""
    if not day:
        return f"the whole {'plan' if span == 'all' else span}"
    return day if span == "day" else f"week from {day}"
