"""A DataFrame of any shape as plain columns."""

from collections import Counter
from collections.abc import Iterable

import pandas as pd


def flattened(table: pd.DataFrame) -> pd.DataFrame:
    """With one distinct header a column, and an index of times or names among the columns."""
    if isinstance(table.columns, pd.MultiIndex) or not table.columns.is_unique:
        headers = [
            " ".join(map(str, each)).strip() if isinstance(each, tuple) else str(each) for each in table
        ]
        table = table.set_axis(distinct(headers), axis="columns")
    for level in reversed(range(table.index.nlevels)):
        labels = table.index.get_level_values(level)
        is_time = isinstance(labels, pd.DatetimeIndex | pd.PeriodIndex)
        header = "start" if is_time and labels.name is None else labels.name
        if header is not None and header not in table.columns:
            table = table.copy(deep=False)
            table.insert(0, header, labels)
    return table


def distinct(headers: Iterable[str]) -> list[str]:
    """The second `Calls` becomes `Calls (2)`."""
    counts: Counter[str] = Counter()
    taken: dict[str, None] = {}
    for header in headers:
        name = header
        while name in taken:
            counts[header] += 1
            name = f"{header} ({counts[header] + 1})"
        taken[name] = None
    return list(taken)
