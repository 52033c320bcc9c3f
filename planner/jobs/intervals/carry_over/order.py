"""Which interval follows which."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from planner.jobs.intervals.batch import Batch
from planner.jobs.intervals.checked import Intervals
from planner.model.centre import Flags
from planner.reading.tables.reading import START_FORMATS

_SLACK = 1.0  # seconds by which an interval's end may miss the next start


@dataclass(frozen=True)
class RowOrder:
    """A batch's rows by group and time. The flags compare each of `rows` with the one before it."""

    rows: NDArray[np.intp]
    same_group: Flags
    follows: Flags  # in the same group, with no gap
    overlaps: Flags

    @property
    def runs(self) -> list[NDArray[np.intp]]:
        return np.split(self.rows, np.flatnonzero(~self.follows)[1:])


def order_of(intervals: Intervals, batch: Batch) -> RowOrder | None:
    """None for a table without times. A skipped row is not in the batch, and so leaves a gap."""
    timeline, usable = intervals.reading.timeline, intervals.rows
    if timeline.elapsed is None:
        return None
    rows = np.lexsort((timeline.elapsed[usable], timeline.group[usable]))
    start, group = timeline.elapsed[usable[rows]], timeline.group[usable[rows]]
    same_group = np.diff(group, prepend=-1) == 0
    pause = start - np.roll(start + batch.units.interval[rows], 1)
    return RowOrder(rows, same_group, same_group & (pause <= _SLACK), same_group & (pause < -_SLACK))


def start_of(intervals: Intervals, row: int) -> str:
    """When a row of the batch starts, and in which group, in words."""
    timeline, position = intervals.reading.timeline, intervals.rows[row]
    assert timeline.start is not None
    when = pd.Timestamp(timeline.start[position]).strftime(START_FORMATS[timeline.calendar])
    group = timeline.group_names[timeline.group[position]]
    return f"{when} in {group}" if group else when
