"""The charts over time. Counts are added up over the groups; shares are those of the group worst off."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from planner.report.intervals import Intervals, Numbers
from planner.report.service import threshold
from planner.report.sums import total
from planner.writing.reports.intervals.views import highest_of_each, picked, views
from planner.writing.xlsx.charts import Chart, Mark, Series
from planner.writing.xlsx.styles import BLUE, GREEN, GREY, LIGHT_BLUE, ORANGE, RED

_LEVEL_COLOURS = (BLUE, GREEN, ORANGE, GREY)


def charts_of(rows: Intervals) -> Iterator[Chart]:
    """The command's main chart comes first, with its close-up if the table is long."""
    main, *others = {
        "staff": (_operators, _service_level, _loss, _backlog),
        "evaluate": (_loss, _backlog, _service_level, _operators),
        "redirect": (_loss, _redirected, _service_level, _backlog),
        "estimate": (_demand,),
    }[rows.run.command]
    yield from main(rows)
    for other in others:
        yield from other(rows)[:1]


def _operators(rows: Intervals) -> list[Chart]:
    if rows.run.command == "staff":
        lines = [
            Series("Operators if redials are ignored", rows["operators_without_redials"], ORANGE),
            Series("Operators given", rows["operators"], GREY, Mark.DASHED),
            Series("Operators required", rows["required_operators"]),
        ]
    else:
        lines = [Series("Operators", rows["operators"])]
    if not np.isfinite(np.asarray(lines[-1].values)).any():
        return []
    calls, unit = _per_interval(rows)
    series = [Series("First attempts", rows["calls"] * calls, LIGHT_BLUE, Mark.AREA), *lines]
    chart = Chart("Operators and calls", (), series, unit, lines_unit="Operators")
    return _summed(rows, chart, np.asarray(lines[-1].values))


def _redirected(rows: Intervals) -> list[Chart]:
    scale, unit = _per_interval(rows)
    series = [
        Series("First attempts", rows["calls"] * scale, LIGHT_BLUE, Mark.AREA),
        Series("Kept", rows["kept_calls"] * scale),
        Series("Redirected", rows["redirected_calls"] * scale, ORANGE),
    ]
    return _summed(rows, Chart("Calls kept and redirected", (), series, unit), rows["calls"] * scale)


def _demand(rows: Intervals) -> list[Chart]:
    scale, unit = _per_interval(rows)
    attempts = (rows["primary_calls"] + rows["repeat_calls"]) * scale
    series = [
        Series("Attempts measured", attempts, LIGHT_BLUE, Mark.AREA),
        Series("First attempts, low", rows["primary_low"] * scale, GREEN, Mark.DASHED),
        Series("First attempts, high", rows["primary_high"] * scale, ORANGE, Mark.DASHED),
        Series("First attempts", rows["primary_calls"] * scale),
    ]
    return _summed(rows, Chart("Attempts and first attempts", (), series, unit), attempts)


def _backlog(rows: Intervals) -> list[Chart]:
    series = [
        Series("Callers still redialling when the interval ends", rows["backlog_end"], ORANGE, Mark.AREA)
    ]
    return _summed(rows, Chart("Backlog", (), series, "Callers"), rows["backlog_end"])


def _loss(rows: Intervals) -> list[Chart]:
    target = rows["max_loss"]
    compared = []
    if rows.run.command == "redirect":
        compared = [Series("Without redirecting", rows["loss_ratio_before"], ORANGE)]
    elif total(rows["required_operators"] - rows["operators_without_redials"]) > 0:
        compared = [Series("If redials are ignored", rows["loss_if_redials_ignored"], ORANGE)]
    own = "After redirecting" if rows.run.command == "redirect" else "Loss ratio"
    series = [
        *compared,
        Series("Each interval taken alone", rows["sipp_loss_ratio"], GREEN),
        Series(f"{own}, backlog carried over" if rows.run.carry_over else own, rows["loss_ratio"]),
        Series("Target", target, RED, Mark.DASHED),
    ]
    losses = [np.asarray(each.values) for each in series[:-1]]
    misses = [loss - np.nan_to_num(target) for loss in losses]
    worst = np.fmax.reduce(losses)
    if not (np.fmax(worst, target) > 0).any():  # as in a queue that nobody leaves
        return []
    share_format = "0%" if (worst > 0.1).any() else "0.0%" if (worst > 0.01).any() else "0.00%"
    limits = (0, 1 if (worst > 0.9).any() else None)  # left alone, the axis would run to 120%
    chart = Chart("Loss ratio", (), series, "Share of attempts", share_format, limits=limits)
    return _worst(rows, chart, [*misses, misses[-1]])


def _service_level(rows: Intervals) -> list[Chart]:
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


def _per_interval(rows: Intervals) -> tuple[Numbers | float, str]:
    """The factor that makes counts comparable, and their unit then."""
    minutes = rows["interval_minutes"]
    if minutes.min() == minutes.max() != 60:
        return 1.0, f"Calls in {minutes[0]:g} minutes"
    return 60 / minutes, "Calls an hour"


def _summed(rows: Intervals, chart: Chart, key: Numbers) -> list[Chart]:
    """Over a long time, every series is shown at the moments with the highest sum of `key`."""
    if not np.isfinite(key).any():
        return []
    clock, key = rows.clock, rows.clock.together(key)
    series = [replace(each, values=clock.together(np.asarray(each.values))) for each in chart.series]
    whose = ", all groups" if clock.has_groups and clock.has_times else ""
    chart = replace(chart, title=chart.title + whose, series=series)
    return [view.of(chart, [key] * len(series)) for view in views(clock, key, "busiest")]


def _worst(rows: Intervals, chart: Chart, misses: list[Numbers]) -> list[Chart]:
    """Each series is shown in the rows where its own miss is highest; a target shares its measure's."""
    if not np.isfinite(misses).any():
        return []
    clock = rows.clock
    chosen = [highest_of_each(clock.moment_of, miss)[: len(clock.moments)] for miss in misses]
    keys = [miss[at] for miss, at in zip(misses, chosen, strict=True)]
    whose = " of the group worst off" if clock.has_groups and clock.has_times else ""
    chart = replace(picked(chart, chosen), title=chart.title + whose)
    return [view.of(chart, keys) for view in views(clock, np.fmax.reduce(keys), "worst")]
