"""How many operators were at work, judged by the calls that they took."""

import numpy as np
import pandas as pd

from planner.jobs.fit.demand import OpenIntervals
from planner.model.centre import Floats
from planner.reading.logs.attempts import Attempts, Codes

_LONGEST_IDLE = (15 * 60, 4 * 3600)  # seconds between two calls, in a busy centre and in the quietest
_USUAL_GAPS = 6  # of exponential gaps, one in 64 is longer than so many times their median


def operators_present(intervals: OpenIntervals, answers: Attempts, operators: Codes) -> Floats:
    """The mean number in each interval. An operator is present from call to call, across short gaps."""
    origin = intervals.slots[0] * intervals.seconds  # small numbers keep the sums below exact
    starts = answers.wall_clock - origin + np.nan_to_num(answers.wait)
    ends = answers.wall_clock - origin + (answers.end - answers.start)
    order = np.lexsort((starts, operators))
    starts, operators = starts[order], operators[order]
    ends = pd.Series(ends[order]).groupby(operators).cummax().to_numpy()
    gaps = np.where(np.diff(operators) == 0, starts[1:] - ends[:-1], np.inf)
    has_left = gaps >= _longest_idle(gaps)
    arrivals, departures = starts[np.append(True, has_left)], ends[np.append(has_left, True)]

    edges = (intervals.slots * intervals.seconds - origin) + np.array([[0.0], [intervals.seconds]])
    before, after = _time_since(arrivals, edges) - _time_since(departures, edges)
    return np.asarray(np.maximum(after - before, 0) / intervals.seconds)


def _longest_idle(gaps: Floats) -> float:
    """After a longer gap, an operator is taken to have left. In a quiet centre, long gaps are usual."""
    within_shifts = gaps[gaps < _LONGEST_IDLE[1]]
    return float(np.clip(_USUAL_GAPS * np.median(within_shifts) if len(within_shifts) else 0, *_LONGEST_IDLE))


def _time_since(events: Floats, moments: Floats) -> Floats:
    """At each moment, the time since each earlier event, summed."""
    events = np.sort(events)
    count_before = np.searchsorted(events, moments)
    return np.asarray(count_before * moments - np.append(0, events.cumsum())[count_before])
