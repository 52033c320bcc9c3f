"""The flows of a segment of time, from the mean chances of the states over it."""

import numpy as np

from planner.model import flows as f
from planner.model.centre import Centre, Distribution, Floats
from planner.model.waiting import waiting_flows


def tally(mean: Distribution, centre: Centre, operators: int, thresholds: Floats) -> Floats:
    """A row of flows, with VERDICT, ERROR and IS_ESTIMATE left at 0.

    A hang-up counts when it happens. An answer and its wait count when the call arrives, as if the staffing
    of that moment were to last.
    """
    chances, first_level, first_calls = mean
    levels, calls = first_level + np.arange(chances.shape[0]), first_calls + np.arange(chances.shape[1])
    by_calls = chances.sum(axis=0)
    total = by_calls.sum()
    by_calls, redialling = by_calls / total, levels @ chances / total
    first, repeats = centre.load * by_calls, centre.redial_rate * redialling
    full = calls >= operators + centre.places
    first_lost = first * np.where(full, 1.0, centre.loss_first)
    repeats_lost = repeats * np.where(full, 1.0, centre.loss_repeat)

    flows = np.zeros(f.IN_TIME + 2 * len(thresholds))
    flows[f.FIRST], flows[f.REPEATS], flows[f.REDIALLING] = centre.load, repeats.sum(), redialling.sum()
    flows[f.BLOCKED] = first_lost.sum() + repeats_lost.sum()
    flows[f.ABANDONED] = centre.hang_up_rate * (by_calls @ np.maximum(calls - operators, 0))
    flows[f.GIVEN_UP] = centre.give_up_rate * flows[f.REDIALLING]
    flows[f.UNSERVED] = (
        first_lost.sum() * (1 - centre.redial_first)
        + repeats_lost.sum() * (1 - centre.redial_again)
        + flows[f.ABANDONED] * (1 - centre.redial_abandoned)
        + flows[f.GIVEN_UP]
    )
    flows[f.BUSY] = by_calls @ np.minimum(calls, operators)
    flows[f.ALL_BUSY] = by_calls[calls >= operators].sum()
    admitted = (first - first_lost) + (repeats - repeats_lost)
    waits = waiting_flows(admitted, first_calls, operators, centre.hang_up_rate, thresholds)
    flows[f.ANSWERED], flows[f.WAITED], flows[f.IN_TIME :] = waits[0], waits[1], waits[2:]
    return flows
