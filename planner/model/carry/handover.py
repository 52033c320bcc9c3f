"""What a change of staffing does to the state."""

import numpy as np

from planner.model.centre import Distribution

_NEGLIGIBLE = 1e-30  # far under any tolerance, even summed over every state


def handed_over(distribution: Distribution, before: int, after: int) -> Distribution:
    """The state once `before` operators have become `after`.

    Those who leave are a random pick, one after another, and take their calls with them, as answered.
    Newcomers take waiting calls, which leaves the number of calls in the centre as it is.
    """
    if after >= before:
        return distribution
    chances, level, fewest = distribution
    first = min(before - after, fewest)  # the rows that matter are those from first to stop
    by_calls = np.zeros((first + chances.shape[1], len(chances)))
    by_calls[first:], stop = chances.T, len(by_calls)
    calls = np.arange(fewest - first, fewest + chances.shape[1])[:, None]
    for operators in range(before, after, -1):
        first = max(first, 1)
        taken_away = by_calls[first:stop] * np.minimum(calls[first:stop] / operators, 1)
        by_calls[first:stop] -= taken_away
        by_calls[first - 1 : stop - 1] += taken_away
        first -= int(by_calls[first - 1].max() > _NEGLIGIBLE)
        stop -= int(stop > first + 1 and by_calls[stop - 1].max() < _NEGLIGIBLE)
    return Distribution(by_calls.T, level, int(calls[0, 0]))
