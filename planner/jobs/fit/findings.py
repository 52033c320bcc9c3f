"""What a fit found beside the settings. It travels with the result as `Run.details`."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from planner.jobs.fit.behaviour import Behaviour
from planner.jobs.fit.estimates import Estimate

INTERVALS = "Intervals"
"""The further table with the log counted by interval."""

_WIDTHS = (1, 2, 5, 10, 15, 30, 60, 120, 180, 300, 600, 900, 1800, 3600, 7200, 21_600, 86_400)  # round ones
_MOST_BINS = 20  # that a chart can label
_MEANS_SHOWN = 4  # 98% of exponential delays are shorter


@dataclass(frozen=True)
class Findings:
    """Every field is plain JSON."""

    redial_window: float  # seconds
    attempts: int
    unknown: int  # attempts whose caller is unknown
    bad_rows: int  # of the log, with a bad cell
    answered_again: dict[str, dict[str, Any]]  # an Estimate's fields by group; "" is the whole log
    remarks: dict[str, dict[str, str]]  # by group and setting: what was counted, or why nothing could be
    delay_edges: list[float]  # seconds; the last bin has no end
    delays_seen: list[float]  # the share of redials in each bin
    delays_assumed: list[float]  # the same for exponential delays with the fitted means

    def rings_again(self, group: str = "") -> Estimate:
        return Estimate(**self.answered_again[group])


def delay_histogram(
    groups: Sequence[Behaviour], window: float
) -> tuple[list[float], list[float], list[float]]:
    """The edges, and the shares seen and assumed. Each group has an exponential of its own mean."""
    groups = [group for group in groups if group.settings["redial_delay"].exists]
    if not groups:
        return [], [], []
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
    return (edges.tolist(), seen.tolist(), (-np.diff(still_to_come, append=0)).tolist())
