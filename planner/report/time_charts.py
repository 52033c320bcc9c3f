"""Charts over time, each as an overview and, for a long table, a close-up.

Counts are added up over the groups; shares are those of the group worst off.
"""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from planner.report.chart import BLUE, GREEN, GREY, ORANGE, RED, Chart, Mark, Series
from planner.report.clock import Clock
from planner.report.rows import Numbers, ResultRows
from planner.report.service import threshold
from planner.report.sums import total
from planner.report.uncertainty import calls_series
from planner.report.views import picked, views

_LEVEL_COLOURS = (BLUE, GREEN, ORANGE, GREY)


def operators(rows: ResultRows, lines: list[Series]) -> list[Chart]:
    """Operators over the calls. The last of `lines` is the one that the chart is about."""
    scale, unit = _per_interval(rows)
    series = [calls_series(rows).changed(lambda calls: calls * scale), *lines]
    chart = Chart("Operators and calls", (), series, unit, lines_unit="Operators")
    return summed(rows.clock, chart, np.asarray(lines[-1].values))


def counts(rows: ResultRows, title: str, series: list[Series]) -> list[Chart]:
    """Numbers of calls. The first series is the one that the chart is about."""
    scale, unit = _per_interval(rows)
    series = [each.changed(lambda values: values * scale) for each in series]
    return summed(rows.clock, Chart(title, (), series, unit), np.asarray(series[0].values))


def backlog(rows: ResultRows) -> list[Chart]:
    series = [
        Series("Callers still redialling when the interval ends", rows["backlog_end"], ORANGE, Mark.AREA),
        Series("Calls still waiting when the interval ends", rows["waiting_end"]),
    ]
    series = [each for each in series if total(np.asarray(each.values)) > 0]
    chart = Chart("Backlog", (), series, "Callers")
    return summed(rows.clock, chart, np.asarray(series[0].values)) if series else []


def loss(rows: ResultRows, compared: Sequence[Series] = (), own: str = "Loss ratio") -> list[Chart]:
    target = rows["max_loss"]
    series = [
        *compared,
        Series("Each interval taken alone", rows["sipp_loss_ratio"], GREEN),
        Series(f"{own}, backlog carried over" if rows.run.carry_over else own, rows["loss_ratio"]),
        Series("Target", target, RED, Mark.DASHED),
    ]
    losses = [np.asarray(each.values) for each in series[:-1]]
    misses = [each - np.nan_to_num(target) for each in losses]
    worst = np.fmax.reduce(losses)
    if not (np.fmax(worst, target) > 0).any():  # as in a queue that nobody leaves
        return []
    share_format = "0%" if (worst > 0.1).any() else "0.0%" if (worst > 0.01).any() else "0.00%"
    limits = (0, 1 if (worst > 0.9).any() else None)  # left alone, the axis would run to 120%
    chart = Chart("Loss ratio", (), series, "Share of attempts", share_format, limits=limits)
    return _worst(rows, chart, [*misses, misses[-1]])


def service_level(rows: ResultRows) -> list[Chart]:
    series, misses = [], []
    for name, colour in zip(rows.service_levels, _LEVEL_COLOURS, strict=False):
        target = rows[f"target_{name}"]
        series += [
            Series(f"Answered within {threshold(name)}", rows[name], colour),
            Series(f"Target for {threshold(name)}", target, colour, Mark.DASHED),
        ]
        misses += [np.nan_to_num(target) - rows[name]] * 2
    if not series:
        return []
    lowest = float(np.nanmin([np.asarray(each.values) for each in series]))
    limits = (max(math.ceil(10 * lowest - 1.2) / 10, 0), 1)
    return _worst(rows, Chart("Service level", (), series, "", "0%", limits=limits), misses)


def _per_interval(rows: ResultRows) -> tuple[Numbers | float, str]:
    """The factor that makes counts comparable, and their unit then."""
    minutes = rows["interval_minutes"]
    if minutes.min() == minutes.max() != 60:
        return 1.0, f"Calls in {minutes[0]:g} minutes"
    return 60 / minutes, "Calls an hour"


def summed(clock: Clock, chart: Chart, key: Numbers) -> list[Chart]:
    """Over a long time, every series is shown at the moments with the highest sum of `key`."""
    if not np.isfinite(key).any():
        return []
    key = clock.together(key)
    series = [each.changed(clock.together) for each in chart.series]
    whose = ", all groups" if clock.has_groups and clock.has_times else ""
    chart = replace(chart, title=chart.title + whose, series=series)
    return [view.of(chart, [key] * len(series)) for view in views(clock, key, "busiest")]


def _worst(rows: ResultRows, chart: Chart, misses: list[Numbers]) -> list[Chart]:
    """Each series is shown in the rows where its own miss is highest; a target shares its measure's."""
    if not np.isfinite(misses).any():
        return []
    clock = rows.clock
    chosen = [clock.highest(miss) for miss in misses]
    keys = [miss[at] for miss, at in zip(misses, chosen, strict=True)]
    whose = " of the group worst off" if clock.has_groups and clock.has_times else ""
    chart = replace(picked(chart, chosen), title=chart.title + whose)
    return [view.of(chart, keys) for view in views(clock, np.fmax.reduce(keys), "worst")]
