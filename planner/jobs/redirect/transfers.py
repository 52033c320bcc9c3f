"""Which group can take the calls that another must send away."""

import itertools
from collections.abc import Iterator

import numpy as np
import pandas as pd

from planner.report.rows import ResultRows


def transfers(rows: ResultRows) -> pd.DataFrame:
    """Calls from the row `sender` to the row `taker` of the same interval, in order of time.

    The largest need is served first, from the group with most room. No room is counted twice.
    """
    clock = rows.clock
    # One number for each row: positive calls to send away, or negative room to take some in.
    excess = np.where(rows["redirected_calls"] > 0, rows["redirected_calls"], -rows["spare_calls"])
    moment = clock.moment_of if clock.has_times else np.zeros(len(rows), np.intp)
    useful = np.isin(moment, moment[excess > 0]) & (np.abs(excess) > 0) & np.isfinite(clock.elapsed)
    order = np.lexsort((-excess, clock.minutes, moment))
    found = []
    if clock.has_groups and (clock.has_times or len(clock.group_names) == len(rows)):
        for _, same in itertools.groupby(
            order[useful[order]].tolist(), lambda row: (moment[row], clock.minutes[row])
        ):
            found += list(_matched({row: float(excess[row]) for row in same}))
    return pd.DataFrame(found, columns=["sender", "taker", "calls"]).astype({"sender": int, "taker": int})


def _matched(excess: dict[int, float]) -> Iterator[tuple[int, int, float]]:
    """`excess` is in falling order."""
    takers = [row for row, calls in excess.items() if calls < 0]
    for sender in excess:
        while excess[sender] > 0 and takers:
            calls = min(excess[sender], -excess[takers[-1]])
            yield sender, takers[-1], calls
            excess[sender] -= calls
            excess[takers[-1]] += calls
            if excess[takers[-1]] == 0:
                takers.pop()
