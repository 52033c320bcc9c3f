"""`3:05` typed into a spreadsheet becomes 3:05:00, three hours and five minutes."""

import re

import numpy as np

from planner.reading.tables.cells import Cells, Floats

WHOLE_MINUTES = re.compile(r"\d+:[0-5]\d:00(?: [AP]M)?")
MISTYPED_REMEDY = (
    "a spreadsheet takes 3:05 for three hours, so write seconds (185) or the units (3m05s, 3h05m)"
)
_TOO_LONG = {  # seconds that nobody means
    "handle_time": 3600,
    "talk_time": 3600,
    "patience": 3600,
    "wrap_time": 600,
    "hold_time": 600,
    "max_wait": 600,
}
_LONG = 600  # seconds; a time cell of whole minutes from here on may have been typed as m:ss


def mended_clocks(name: str, seconds: Floats, cells: Cells) -> tuple[Floats, list[str]]:
    """The durations as they were meant, and any warning.

    Where no time in the column has seconds and some are absurdly long, all are minutes and seconds. Beside
    times that do have seconds, an absurd one is left unread.
    """
    is_clock = cells.matching(lambda text: text.count(":") == 2)
    past_minute = np.where(is_clock, seconds, np.nan) % 60
    is_whole = past_minute == 0
    is_absurd = is_whole & (seconds >= _TOO_LONG.get(name, np.inf))
    has_seconds = (past_minute > 0).any()
    if is_absurd.any() and has_seconds:
        return np.where(is_absurd, np.nan, seconds), []
    if is_absurd.any():
        row = int(is_absurd.argmax())
        warning = f"{cells.shown(row)} was read as {seconds[row] / 60:g} s, and the other times likewise"
        return np.where(is_clock, seconds / 60, seconds), [f"{warning}; {MISTYPED_REMEDY}."]
    is_long = is_whole & cells.timed & (seconds >= _LONG)
    if is_long.any() and not has_seconds and not name.startswith("total_"):
        row = int(is_long.argmax())
        return seconds, [f"{cells.shown(row)} was read as {seconds[row] / 60:g} minutes; {MISTYPED_REMEDY}."]
    return seconds, []
