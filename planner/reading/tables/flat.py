"""A DataFrame of any shape as plain columns."""

from collections import Counter
from collections.abc import Iterable
from typing import Any

import pandas as pd

from planner.reading.tables.time_parts import parts_of

_SAMPLE = 200


def flattened(table: pd.DataFrame) -> pd.DataFrame:
    """With one distinct header a column, and an index of times or names among the columns."""
    if isinstance(table.columns, pd.MultiIndex) or not table.columns.is_unique:
        headers = [
            " ".join(map(str, each)).strip() if isinstance(each, tuple) else str(each) for each in table
        ]
        table = table.set_axis(distinct(headers), axis="columns")
    for level in reversed(range(table.index.nlevels)):
        labels = table.index.get_level_values(level)
        header = _header_for(labels, level, table) if labels.name is None else labels.name
        if header is not None and header not in table.columns:
            table = table.copy(deep=False)
            table.insert(0, header, labels)
    return table


def _header_for(labels: "pd.Index[Any]", level: int, table: pd.DataFrame) -> str | None:
    """For a level of the index that has no name; None if it only labels the rows."""
    if labels.dtype.kind in "iufb" or ("start" in table.columns and table.index.nlevels == 1):
        return None
    parts, _ = parts_of(pd.Series(labels[:_SAMPLE]), "date")
    has_date, has_clock = parts.gives("day", "first"), parts.gives("clock")
    if table.index.nlevels == 1:
        return "start" if has_date else "time" if has_clock else None
    return "start" if has_date and (parts.clock > 0).any() else f"level_{level}"


def distinct(headers: Iterable[str]) -> list[str]:
    """The second `Calls` becomes `Calls (2)`."""
    counts: Counter[str] = Counter()
    names: dict[str, None] = {}
    for header in headers:
        name = header
        while name in names:
            counts[header] += 1
            name = f"{header} ({counts[header] + 1})"
        names[name] = None
    return list(names)
