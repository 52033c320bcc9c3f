"""How long the intervals are, by the steps between their starts."""

import numpy as np

from planner.tables.cells import Floats

_HOUR = 3600
_LONG_RUN = 5  # so many equal steps in a row are unlikely to be gaps


def usual_step(steps: Floats) -> float:
    """The commonest step, or a shorter one that all are multiples of: then the longer ones are gaps."""
    distinct, counts = np.unique(steps[steps > 0], return_counts=True)
    if not len(distinct):
        return np.nan
    if 10 * counts[0] >= counts.sum() and not (distinct % distinct[0]).any():
        return float(distinct[0])
    return float(distinct[counts.argmax()])


def lengths(times: Floats, table_step: float) -> tuple[Floats, int | None]:
    """Seconds in each interval of one group's sorted, distinct times; and a row that casts doubt on them.

    An interval is never longer than the step to the next one.
    """
    steps = np.diff(times)
    usual = usual_step(steps)
    if np.isnan(usual) or (usual > max(_HOUR, table_step) and len(steps) < _LONG_RUN):
        usual = table_step  # too few rows of its own to go by
    seconds = np.append(np.minimum(steps, usual), usual)
    if (is_short := steps < usual).any():
        if is_short[-2:].all():
            seconds[-1] = seconds[-2]
        return seconds, int(is_short.argmax())
    is_longer = (steps[1:] == steps[:-1]) & (steps[1:] > usual) & (steps[1:] <= 2 * _HOUR)
    if is_longer.sum() >= _LONG_RUN - 1:
        runs = np.convolve(is_longer, np.ones(_LONG_RUN - 1), "valid") == _LONG_RUN - 1
        return seconds, int(runs.argmax()) if runs.any() else None
    return seconds, None


def range_lengths(seconds: Floats) -> Floats:
    """`08:00-08:14` and `08:00:00-08:14:59` are quarter-hours too."""
    short_by = -seconds % 300
    return np.where(seconds > 0, seconds + np.where((short_by == 1) | (short_by == 60), short_by, 0), np.nan)
