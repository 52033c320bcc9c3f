"""The heat map: days down and times across, or the groups down if there is a single day."""

from collections.abc import Iterator

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from planner.report.content import HeatMap
from planner.report.rows import Numbers, ResultRows

_MOST_TIMES = 96


def heat_maps(rows: ResultRows, name: str, title: str, number_format: str) -> Iterator[HeatMap]:
    """That of the result `name`, if the table has times enough."""
    clock, values = rows.clock, rows[name]
    if not clock.has_times or len(clock.moments) < 2 or not rows.has(name):
        return
    is_one_day = len(np.unique(clock.start[clock.moments].astype("M8[D]"))) == 1
    if is_one_day and clock.has_groups:
        shown = np.flatnonzero(~np.isnat(clock.start))
        grid, remark = _grid(clock.timeline.group[shown], clock.start[shown], values[shown])
        grid = grid.rename(index=dict(enumerate(clock.group_names)))
    else:
        is_share = "%" in number_format
        by_moment = values[clock.highest(values)] if is_share else clock.together(values)
        whose = "The highest of any group." if is_share else "All groups together."
        start = clock.start[clock.moments]
        _, first, day = np.unique(start.astype("M8[D]"), return_index=True, return_inverse=True)
        grid, remark = _grid(day, start, by_moment)
        names = [clock.day(row) or f"Day {key + 1}" for key, row in enumerate(clock.moments[first])]
        grid = grid.rename(index=dict(enumerate(names)))
        remark = f"{whose if clock.has_groups else ''} {remark}".strip()
    if np.isnan(values).any():
        remark = f"{remark} Rows in trouble that have no figure are left out.".strip()
    yield HeatMap("Heat map", title, grid, number_format, remark)


def _grid(
    lines: NDArray[np.intp], start: NDArray[np.datetime64], values: Numbers
) -> tuple[pd.DataFrame, str]:
    minute = (start - start.astype("M8[D]")).astype("m8[m]").astype(np.int64)
    remark = ""
    if len(np.unique(minute)) > _MOST_TIMES:
        minute, remark = minute // 30 * 30, "Each cell shows the highest interval of its half-hour."
    grid = pd.Series(values).groupby([lines, minute]).max().unstack().sort_index(axis=1)
    return grid.rename(columns=lambda each: f"{each // 60:02}:{each % 60:02}"), remark
