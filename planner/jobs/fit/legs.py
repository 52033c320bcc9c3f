"""Joining the rows that share a call id: transfers, overflows and ringing one operator after another."""

import numpy as np
import pandas as pd

from planner.jobs.fit.attempts import ANSWERED, UNKNOWN, Attempts, Codes
from planner.model.centre import Flags

_LONGEST_PAUSE = 6 * 3600  # after so long, a switch has used the id again for another call


def join_legs(legs: Attempts, call: Codes, operator: Codes) -> Attempts:
    """One attempt for each call id.

    It starts with its first leg and has the outcome and group of the first leg that got furthest. Its wait
    runs to the first answer, or to the last hang-up; its handle time is that of all answered legs.
    """
    order = np.lexsort((legs.start, call))
    order = order[~_repeated(legs, call, operator)[order]]
    legs, call = legs[order], call[order]
    follows = (np.diff(call) == 0) & (call[1:] != UNKNOWN) & (legs.start[1:] - legs.end[:-1] < _LONGEST_PAUSE)
    opens = np.append(True, ~follows)
    first, attempt = np.flatnonzero(opens), np.cumsum(opens) - 1
    deciding = np.lexsort((-legs.outcome, attempt))[first]
    identified = np.lexsort((~legs.known, attempt))[first]
    waited = legs.start - legs.start[first][attempt] + legs.wait
    answered = legs.outcome[deciding] == ANSWERED
    handle_time = np.add.reduceat(np.nan_to_num(legs.handle_time), first)
    return Attempts(
        start=legs.start[first],
        end=np.maximum.reduceat(legs.end, first),
        wall_clock=legs.wall_clock[first],
        caller=legs.caller[identified],
        group=legs.group[deciding],
        outcome=legs.outcome[deciding],
        wait=np.where(answered, waited[deciding], np.fmax.reduceat(waited, first)),
        handle_time=np.where(np.isnan(np.fmax.reduceat(legs.handle_time, first)), np.nan, handle_time),
    )


def _repeated(legs: Attempts, call: Codes, operator: Codes) -> Flags:
    """Rows that only repeat another of their call, as where two exports overlap."""
    cells = (call, operator, legs.start, legs.outcome, legs.wait, legs.handle_time)
    repeated: Flags = pd.DataFrame(dict(enumerate(cells))).duplicated().to_numpy() & (call != UNKNOWN)
    return repeated
