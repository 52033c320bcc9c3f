"""The redial delays seen, beside the exponential ones that the model assumes."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from planner.jobs.fit.behaviour import Behaviour

_WIDTHS = (1, 2, 5, 10, 15, 30, 60, 120, 180, 300, 600, 900, 1800, 3600, 7200, 21_600, 86_400)
_MOST_BINS = 20
_MEANS_SHOWN = 4


class Histogram(NamedTuple):
    """Shares of all redials. A bin runs from its edge to the next; the last has no end."""

    edges: list[float]
    seen: list[float]
    assumed: list[float]


def delay_histogram(groups: Sequence[Behaviour], window: float) -> Histogram:
    """Each group has an exponential of its own mean, and counts by its number of redials."""
    groups = [group for group in groups if group.settings["redial_delay"].exists]
    if not groups:
        return Histogram([], [], [])
    delays = np.concatenate([group.delays for group in groups]).clip(0)
    reach = min(window, _MEANS_SHOWN * delays.mean())
    width = next((width for width in _WIDTHS if width * _MOST_BINS >= reach), _WIDTHS[-1])
    edges = np.arange(0, reach + width, width, dtype=np.float64)
    seen = np.histogram(delays, np.append(edges, np.inf))[0] / len(delays)
    still_to_come = np.average(
        [np.exp(-edges / group.settings["redial_delay"].value) for group in groups],
        axis=0,
        weights=[len(group.delays) for group in groups],
    )
    return Histogram(edges.tolist(), seen.tolist(), (-np.diff(still_to_come, append=0)).tolist())
