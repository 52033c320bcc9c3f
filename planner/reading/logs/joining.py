"""Joining the rows that share a call id: transfers, overflows and ringing one operator after another."""

import numpy as np
import pandas as pd

from planner.model.centre import Flags, Floats
from planner.reading.logs.attempts import ANSWERED, UNKNOWN, Attempts, Codes

_LONGEST_PAUSE = 6 * 3600  # after so long, a switch has used the id again for another call


def join_rows(rows: Attempts, call: Codes, operator: Codes) -> Attempts:
    """One attempt for each call id.

    It starts with its first row and has the outcome and group of the first row that got furthest. Its wait
    runs to the first answer, or to the last hang-up; its handle time is that of all answered rows.
    """
    order = np.lexsort((rows.start, call))
    order = order[~_repeated(rows, call, operator)[order]]
    rows, call = rows[order], call[order]
    follows = (np.diff(call) == 0) & (call[1:] != UNKNOWN) & (rows.start[1:] - rows.end[:-1] < _LONGEST_PAUSE)
    opens = np.append(True, ~follows)
    first, attempt = np.flatnonzero(opens), np.cumsum(opens) - 1
    deciding = np.lexsort((-rows.outcome, attempt))[first]
    identified = np.lexsort((~rows.known, attempt))[first]
    waited = rows.start - rows.start[first][attempt] + rows.wait
    answered = rows.outcome[deciding] == ANSWERED
    handle_time = np.add.reduceat(np.nan_to_num(rows.handle_time), first)
    return Attempts(
        start=rows.start[first],
        end=np.maximum.reduceat(rows.end, first),
        wall_clock=rows.wall_clock[first],
        caller=rows.caller[identified],
        group=rows.group[deciding],
        outcome=rows.outcome[deciding],
        wait=np.where(answered, waited[deciding], np.fmax.reduceat(waited, first)),
        handle_time=np.where(np.isnan(np.fmax.reduceat(rows.handle_time, first)), np.nan, handle_time),
    )


def as_first_row(flags: Flags, call: Codes, start: Floats) -> Flags:
    """Each row's flag becomes that of its call's first row; of rows that start together, an unset one."""
    order = np.lexsort((flags, start, call))
    call, start = call[order], start[order]
    opens = np.append(True, (np.diff(call) != 0) | (call[1:] == UNKNOWN) | ~(np.diff(start) < _LONGEST_PAUSE))
    spread = np.empty_like(flags)
    spread[order] = flags[order][opens][np.cumsum(opens) - 1]
    return spread


def _repeated(rows: Attempts, call: Codes, operator: Codes) -> Flags:
    """Rows that only repeat another of their call, as where two exports overlap."""
    cells = (call, operator, rows.start, rows.outcome, rows.wait, rows.handle_time)
    repeated: Flags = pd.DataFrame(dict(enumerate(cells))).duplicated().to_numpy() & (call != UNKNOWN)
    return repeated
