"""The charts over time. Counts are added up over the groups; shares are those of the group worst off."""

import math
from collections.abc import Iterator

import numpy as np

from planner.files.digest.intervals import Intervals, Numbers
from planner.files.digest.service import threshold
from planner.files.digest.sums import total
from planner.files.writing.reports.intervals.views import highest_of_each, views
from planner.files.writing.xlsx.charts import Chart, Mark, Series
from planner.files.writing.xlsx.styles import BLUE, GREEN, GREY, LIGHT_BLUE, ORANGE, RED

_LEVEL_COLOURS = (BLUE, GREEN, ORANGE, GREY)


def charts_of(rows: Intervals) -> Iterator[Chart]:
    """The command's main chart comes first, with its close-up if the table is long."""
    command = rows.run.command
    if command == "estimate":
        yield from _demand(rows)
        return
    if command == "staff":
        yield from _operators(rows)
    yield from _loss(rows)[: 1 if command == "staff" else 2]
    if command != "staff":
        yield from (_redirected(rows) if command == "redirect" else _operators(rows))[:1]
    yield from _service_level(rows)[:1]
    yield from _backlog(rows)[:1]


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
    worst = np.fmax.reduce([np.asarray(each.values) for each in series[:-1]])
    share_format = "0%" if (worst > 0.1).any() else "0.0%" if (worst > 0.01).any() else "0.00%"
    chart = Chart("Loss ratio", (), series, "Share of attempts", share_format)
    return _worst(rows, chart, worst - np.nan_to_num(target))


def _service_level(rows: Intervals) -> list[Chart]:
    series, misses = [], []
    for name, colour in zip(rows.service_levels, _LEVEL_COLOURS, strict=False):
        target = rows[f"target_{name}"]
        series += [
            Series(f"Answered within {threshold(name)}", rows[name], colour),
            Series(f"Target for {threshold(name)}", target, colour, Mark.DASHED),
        ]
        misses.append(np.nan_to_num(target) - rows[name])
    if not series:
        return []
    lowest = float(np.nanmin([np.asarray(each.values) for each in series]))
    limits = (max(math.ceil(10 * lowest - 1.2) / 10, 0), 1)
    return _worst(rows, Chart("Service level", (), series, "", "0%", limits=limits), np.fmax.reduce(misses))


def _per_interval(rows: Intervals) -> tuple[Numbers | float, str]:
    """The factor that makes counts comparable, and their unit then."""
    minutes = rows["interval_minutes"]
    if minutes.min() == minutes.max() != 60:
        return 1.0, f"Calls in {minutes[0]:g} minutes"
    return 60 / minutes, "Calls an hour"


def _summed(rows: Intervals, chart: Chart, key: Numbers) -> list[Chart]:
    if not np.isfinite(key).any():
        return []
    clock = rows.clock
    chart = chart.with_values(clock.together, ", all groups" if clock.has_groups and clock.has_times else "")
    return [view.of(chart) for view in views(clock, clock.together(key), "busiest")]


def _worst(rows: Intervals, chart: Chart, key: Numbers) -> list[Chart]:
    if not np.isfinite(key).any():
        return []
    clock = rows.clock
    chosen = highest_of_each(clock.moment_of, key)[: len(clock.moments)]
    whose = " of the group worst off" if clock.has_groups and clock.has_times else ""
    chart = chart.with_values(lambda values: values[chosen], whose)
    return [view.of(chart) for view in views(clock, key[chosen], "worst")]
