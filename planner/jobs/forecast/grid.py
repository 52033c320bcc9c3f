"""One group's rows, laid out by day and time of day."""

from typing import NamedTuple

import numpy as np

from planner.jobs.forecast.method.counts import PastCalls, ratio, weekday_means
from planner.jobs.forecast.method.opening import SURELY_SOME
from planner.jobs.shifts.shift import DAY, weekday_of
from planner.model.centre import Flags, Floats, Whole

_FEW_CALLS = 4  # with a mean above this, an interval has no calls under one time in fifty
_EVEN_ROWS = 8  # so many evenly spaced rows in a day, on seven days, are no accident


class GroupRows(NamedTuple):
    seconds: Whole  # since 1970, on the wall clock
    calls: Floats
    handle_time: Floats
    past_forecast: Floats


def own_seconds(starts: Whole) -> int:
    """The longest step that whole days of these starts keep to; 1 if there is none."""
    starts = np.unique(starts)
    firsts = np.flatnonzero(np.diff(starts // DAY, prepend=-np.inf))
    steps, sizes = np.diff(starts, append=0), np.diff(firsts, append=len(starts))
    spans = starts[firsts + sizes - 1] - starts[firsts]
    steps[firsts + sizes - 1] = 0
    common = np.gcd.reduceat(steps, firsts)
    found, days = np.unique(
        common[(sizes >= _EVEN_ROWS) & (common * (sizes - 1) == spans)], return_counts=True
    )
    return int(found[days >= 7].max(initial=1))


def counts_of(rows: GroupRows, step: int, seconds: int, end: int) -> PastCalls:
    """Rows that are `step` seconds long, added up to `seconds`. `end` is the last start of any group."""
    offset = int(np.bincount(rows.seconds % step).argmax())
    is_known = ~np.isnan(rows.calls)
    days = rows.seconds[is_known] // DAY
    first = _first_day(days, rows.calls[is_known])
    length = int(days.max()) - first + 1
    if np.nansum(rows.calls) / length < _FEW_CALLS:  # its last days may just have had no calls
        length = end // DAY - first + 1
    cells = (rows.seconds - offset - first * DAY) // step
    is_inside = (cells >= 0) & (cells < length * DAY // step)
    # The hour that comes twice when the clocks go back is averaged; shorter rows within a step are added.
    _, moment, repeats = np.unique(rows.seconds, return_inverse=True, return_counts=True)

    def added(values: Floats) -> Floats:
        known = is_inside & ~np.isnan(values)
        sums, seen = (
            np.bincount(cells[known], each, length * DAY // step)
            for each in ((values / repeats[moment])[known], None)
        )
        return np.where(seen > 0, sums, np.nan).reshape(length, -1)

    calls, weekdays = added(rows.calls), weekday_of(first + np.arange(length))
    unlisted = np.isnan(added(np.zeros(len(cells))))
    starts = first * DAY + offset + step * np.arange(calls.size).reshape(calls.shape)
    is_empty = np.isnan(calls) & _is_quiet(calls, weekdays) & (starts <= end)
    is_open = (weekday_means(calls, weekdays) > 0)[weekdays]
    if (calls == 0).sum() <= (is_empty & is_open).sum():  # the report leaves out intervals with no calls
        calls[is_empty], unlisted[:] = 0, False
    has_calls = np.where(np.isnan(calls).all(axis=1, keepdims=True), np.nan, calls > 0)
    is_usual = (weekday_means(has_calls, weekdays) > 0.5)[weekdays]

    def merged(values: Floats | Flags) -> Floats:
        parts = values.reshape(length, DAY // seconds, -1)
        return np.where(np.isnan(parts).all(axis=2), np.nan, np.nansum(parts, axis=2))

    def whole(values: Floats) -> Floats:
        return np.where(merged(np.isnan(values) & is_usual) > 0, np.nan, merged(values))

    timed = np.where(np.isnan(rows.handle_time), np.nan, rows.calls)
    handle_time = ratio(merged(added(timed * rows.handle_time)), merged(added(timed)), np.nan)
    is_unlisted = merged(~unlisted) == 0
    return PastCalls(first, whole(calls), is_unlisted, handle_time, whole(added(rows.past_forecast)), offset)


def _first_day(days: Whole, calls: Floats) -> int:
    """A report may list zeros for the weeks before a line opened. They are no part of its history."""
    opened = days[calls > 0].min(initial=days.max())
    idle = opened - days.min()
    missed = idle * calls.sum() / (np.ptp(days) + 1)
    return int(opened if idle >= 7 and missed >= SURELY_SOME else days.min())


def _is_quiet(calls: Floats, weekdays: Whole) -> Flags:
    """Where a missing row means no calls, in a report that leaves such rows out; elsewhere it is a gap."""
    totals = np.nansum(calls, axis=1)
    usual = weekday_means(np.where(totals > 0, totals, np.nan), weekdays)[weekdays]
    is_gap = (totals == 0) & (usual > 2 * _FEW_CALLS)
    means = weekday_means(np.where(is_gap[:, None], np.nan, np.nan_to_num(calls)), weekdays)
    return np.asarray((means[weekdays] < _FEW_CALLS) & ~is_gap[:, None])
