"""A column that was read, with what the user should be told about it."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from planner.errors import InputError
from planner.reading.tables.origin import Places
from planner.reading.tables.reading import Column
from planner.reading.tables.values import column_of
from planner.settings.definitions import Kind, Setting


@dataclass
class Taken:
    """`words` name the headers and units, as in `"AHT" in minutes`."""

    column: Column
    words: str
    warnings: list[str]


def take(setting: Setting, table: pd.DataFrame, header: Hashable, places: Places) -> Taken:
    column, found = column_of(setting, table, header, places)
    doubts = [*filter(None, [places.origin.doubts.get(str(header))]), *found.warnings]
    words = f'"{header}"' + (f" in {found.unit}" if found.unit else "")
    return Taken(column, words, [f'Column "{header}": {doubt}' for doubt in dict.fromkeys(doubts)])


def troubles_of(parts: Sequence[Taken]) -> tuple[dict[int, str], dict[int, str]]:
    """The bad and the blank rows of a value that is made of these columns."""
    bad = {row: text for part in parts for row, text in part.column.bad.items()}
    blank = {row: text for part in parts for row, text in part.column.blank.items() if row not in bad}
    return bad, blank


def take_sum(setting: Setting, table: pd.DataFrame, headers: Sequence[Hashable], places: Places) -> Taken:
    """One column, or the sum of those in a choice `A+B`."""
    parts = [take(setting, table, header, places) for header in headers]
    if len(parts) == 1:
        return parts[0]
    if setting.kind not in (Kind.NUMBER, Kind.WHOLE):
        raise InputError(f"{setting.name} cannot be a sum of columns; name just one.")
    bad, blank = troubles_of(parts)
    column = Column(tuple(map(str, headers)), np.sum([part.column.values for part in parts], 0), bad, blank)
    return Taken(
        column, " + ".join(part.words for part in parts), [each for part in parts for each in part.warnings]
    )
