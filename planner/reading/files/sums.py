"""Rows that no word marks as totals, and that are known by adding up to the rows beside them."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from planner.reading.files.grid import Table
from planner.reading.files.kinds import headed_as
from planner.reading.tables.cells import Mask
from planner.reading.tables.numbers import parse_numbers

_NO_ACCIDENT = 10  # calls; smaller counts add up by chance


def sums_among(candidates: Mask, table: Table, choices: Mapping[str, str], *, heading: bool = False) -> Mask:
    """The candidates whose calls are the sum of the other rows: those before, those after, or all.

    With `heading`, only those after count.
    """
    found, counts = np.zeros(len(candidates), bool), headed_as(table, {"calls", "attempts"}, choices)
    if not counts or not candidates.any():
        return found
    calls = parse_numbers(pd.Series(table.columns[counts[0]], dtype=object))
    block = np.cumsum(candidates)
    sums = np.bincount(block, np.where(candidates, 0, np.nan_to_num(calls)))
    sizes = np.bincount(block, ~candidates)
    runs = [(sums[1:], sizes[1:]), (sums[:-1], sizes[:-1]), (sums.sum(), sizes.sum())]
    for total, size in runs[:1] if heading else runs:
        found[candidates] |= np.isclose(calls[candidates], total) & (size > 1) & (total >= _NO_ACCIDENT)
    return found
