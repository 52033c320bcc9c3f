"""The handle time: a weekly pattern, at a level that drifts and may take a step."""

from typing import NamedTuple

import numpy as np
from scipy.ndimage import median_filter

from planner.jobs.forecast.method.model import SHAPE_HALF_LIFE, Fitted
from planner.jobs.forecast.method.pattern import MAD_TO_SD, weekly_pattern
from planner.model.centre import Floats

BELIEVED_DAYS = 5  # open days; a shorter change may be a passing fault
_HALF_LIFE = 14  # days, of the level
_SEARCHED_DAYS = 91  # open days; an earlier step has faded from the level
_FEWEST_DAYS = 3  # on each side of a step, for a median that one freak day cannot move
_LEAST_STEP = 0.08  # the drifting level follows a smaller one closely enough
_PLAIN = 5  # standard errors, which chance does not reach on any of the days searched
_MOST_STEPS = 3
_FAR = 2  # standard deviations, at which one day's handle time is cut off


class Step(NamedTuple):
    row: int  # of the history: the first day at the new level
    days: int  # open days from then on
    factor: float


class HandleTimes(NamedTuple):
    seconds: Floats  # by weekday and slot
    steps: list[Step]  # only the last may be too new to be believed


def handle_times(fitted: Fitted) -> HandleTimes | None:
    """Weighted by calls. The days before a step are brought to the new level, so that they still count."""
    counts = fitted.counts
    calls = np.where(np.isnan(counts.handle_time), 0, np.nan_to_num(fitted.calls))
    if not calls.any():
        return None
    seconds, steps = calls * np.nan_to_num(counts.handle_time), list[Step]()
    age = np.maximum(np.flatnonzero(calls.any(axis=1))[-1] - np.arange(len(calls)), 0)
    weights = np.maximum(fitted.weights, 0.01)  # in case only freak days have a handle time
    slow, quick = (weights * 0.5 ** (age / each) for each in (SHAPE_HALF_LIFE, _HALF_LIFE))
    while True:
        pattern = weekly_pattern(seconds, calls, slow, counts.weekdays, fitted.almanac.sunday)
        usual, by_day = (pattern[counts.weekdays] * calls).sum(axis=1), seconds.sum(axis=1)
        step = _step(by_day, usual, weights) if len(steps) < _MOST_STEPS else None
        steps += [step] if step else []
        if step is None or step.days < BELIEVED_DAYS:
            break
        seconds[: step.row] *= step.factor
    by_day = np.clip(by_day, usual / 2, usual * 2)  # a call that was never hung up
    return HandleTimes(pattern * (quick @ by_day) / (quick @ usual), steps)


def _step(seconds: Floats, usual: Floats, weights: Floats) -> Step | None:
    """The least-squares change point of the days' handle times, if it is large and plain."""
    rows = np.flatnonzero(seconds > 0)[-_SEARCHED_DAYS:]
    if len(rows) < 7 + _FEWEST_DAYS:
        return None
    levels, sizes = np.log(seconds[rows] / usual[rows]), (usual * weights)[rows]
    noise = MAD_TO_SD * np.median(np.abs(np.diff(levels)) / np.sqrt(1 / sizes[1:] + 1 / sizes[:-1]))
    places = np.arange(_FEWEST_DAYS, len(rows) - _FEWEST_DAYS + 1)
    before = sizes.cumsum()[places - 1]
    precision = before * (1 - before / sizes.sum())  # of the difference between the two sides' means
    calmed = median_filter(levels, 3, mode="mirror")
    excess = (sizes * (calmed - np.average(calmed, weights=sizes))).cumsum()[places - 1]
    best = int((excess**2 / precision).argmax())
    at = int(places[best])
    reach = _FAR * noise / np.sqrt(sizes)
    old, new = (_mean(levels[side], sizes[side], reach[side]) for side in (slice(at), slice(at, None)))
    change = np.log(new / old)
    if abs(change) < max(_LEAST_STEP, _PLAIN * noise / np.sqrt(precision[best])):
        return None
    return Step(int(rows[at]), len(rows) - at, new / old)


def _mean(logs: Floats, sizes: Floats, reach: Floats) -> float:
    """With each day cut off at its reach from the median."""
    middle = np.median(logs)
    return float(np.average(np.exp(np.clip(logs, middle - reach, middle + reach)), weights=sizes))
