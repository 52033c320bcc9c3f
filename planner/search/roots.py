"""Where a rising function of the load crosses zero."""

import functools
import math
from collections.abc import Callable
from typing import NamedTuple

PRECISION = 1e-11  # of a root, relatively
_MOST_HIDDEN = 4  # the loads next to those past the limit take seconds each


class Crossing(NamedTuple):
    """Two loads that were tried, as a rule within PRECISION of each other, with the function <= 0 and > 0."""

    below: float  # 0 if the function is positive everywhere
    above: float  # infinite if it is positive nowhere


def gap(ratio: float, near_enough: float = 0.0) -> float:
    """Like half the logarithm near 1, but between -1 and 1, so that 0 and infinity can end a bracket."""
    if abs(ratio - 1) <= near_enough:
        return 0.0
    return 1.0 if ratio == math.inf else (ratio - 1) / (ratio + 1)


def crossing(rising: Callable[[float], float], guess: float, most: float, step: float = 0.1) -> Crossing:
    """Grow a bracket from `guess` by a share `step`, and ever more, up to `most`; then close it by brentq.

    `rising` gives 0 to say "near enough", and NaN where the solver's limit hides its value. That counts as
    positive, but after a few such loads the search ends with one of them as `above`.
    """
    from scipy.optimize import brentq

    below, above, hidden = 0.0, math.inf, 0

    @functools.cache
    def tried(load: float) -> float:
        nonlocal below, above, hidden
        value = rising(load)
        if value <= 0:
            below = max(below, load)
        else:
            above = min(above, load)
        if not math.isnan(value):
            return value
        hidden += 1
        return 1.0 if hidden < _MOST_HIDDEN else 0.0

    load, factor = min(guess, most), 1 + step
    while tried(load) and (below == 0 or above == math.inf):
        if below == most or above < 1e-100 * guess:
            return Crossing(below, above)
        load = min(load * factor, most) if below else load / factor
        factor = min(factor * factor, 4.0 if below else 1e10)
    root = brentq(tried, below, above, xtol=1e-300, rtol=PRECISION, maxiter=500) if tried(load) else load
    return Crossing(root, root) if tried(root) == 0 and hidden < _MOST_HIDDEN else Crossing(below, above)
