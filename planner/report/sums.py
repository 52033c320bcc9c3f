"""Totals, means and extremes over the rows that have a value. Each says which rows it had to leave out."""

import math
from dataclasses import replace

import numpy as np

from planner.report.content import Figure, number_text
from planner.report.rows import Numbers, ResultRows
from planner.settings.results import OK, Shown
from planner.wording import counted


def total(values: Numbers) -> float:
    return math.nan if np.isnan(values).all() else float(np.nansum(values))


def weighted_mean(values: Numbers, weights: Numbers) -> float:
    known = np.isfinite(values) & (weights > 0)
    return float(np.average(values[known], weights=weights[known])) if known.any() else math.nan


def remarks(*parts: str) -> str:
    return "; ".join(filter(None, parts))


def total_figure(rows: ResultRows, label: str, values: Numbers, remark: str = "") -> Figure:
    summed = total(values)
    return Figure(label, summed, shown_as_total(summed), remarks(remark, left_out(rows, values)))


def shown_as_total(number: float) -> Shown:
    """Rounding would turn half an operator-hour into a whole one, or a third into none."""
    return Shown.NUMBER if number < 10 and round(number, 2) % 1 else Shown.WHOLE


def mean_figure(
    rows: ResultRows,
    label: str,
    name: str,
    weights: Numbers,
    shown: Shown = Shown.SHARE,
    *,
    low: bool = False,
) -> Figure:
    """The mean over all the traffic, with the worst row: the highest, or the lowest if `low`."""
    values, row = rows[name], worst_figure(rows, label, name, shown, low=low)
    mean = weighted_mean(values, weights)
    stands_out = row.remark and row.value_text != number_text(mean, shown)
    worst = f"{'lowest' if low else 'highest'} {row.value_text}: {row.remark}" if stands_out else ""
    return Figure(label, mean, shown, remarks(worst, left_out(rows, values)))


def worst_figure(rows: ResultRows, label: str, name: str, shown: Shown, *, low: bool = False) -> Figure:
    if not rows.has(name):
        return Figure(label, math.nan)
    row = int(np.nanargmin(rows[name]) if low else np.nanargmax(rows[name]))
    return Figure(label, float(rows[name][row]), shown, rows.clock.row_name(row) if len(rows) > 1 else "")


def peak_figure(rows: ResultRows, label: str, name: str) -> Figure:
    """The most operators at one time, in all groups together."""
    clock = rows.clock
    together = clock.together(rows[name])
    if not (clock.has_times and clock.has_groups and np.isfinite(together).any()):
        peak = worst_figure(rows, label, name, Shown.WHOLE)
        return replace(peak, remark=remarks(peak.remark, left_out(rows, rows[name])))
    moment = int(np.nanargmax(together))
    remark = f"{clock.when(int(clock.moments[moment]))}, all groups together"
    return Figure(label, float(together[moment]), Shown.WHOLE, remarks(remark, left_out(rows, rows[name])))


def left_out(rows: ResultRows, values: Numbers) -> str:
    missing = int((np.isnan(values) & (rows.status != OK)).sum())
    return f"leaves out {counted(missing, 'row')} in trouble" if 0 < missing < len(rows) else ""
