"""A small list that a user keeps beside a plan, such as the shifts or the people, read cell by cell."""

import math
from collections.abc import Hashable, Mapping

import numpy as np
import pandas as pd

from planner.errors import InputError
from planner.jobs.result import JobRequest
from planner.model.centre import Floats
from planner.reading.files.lists import list_beside, read_list
from planner.reading.tables.cells import Cells
from planner.reading.tables.headers import SECONDS_IN, listed, wording
from planner.reading.tables.numbers import bare_numbers, written_durations
from planner.reading.tables.origin import Places
from planner.reading.tables.values import NO_SAVED_VALUE


class CheckedList:
    """A bad cell refuses the whole list, since any row may change the answer."""

    def __init__(
        self, table: pd.DataFrame, headers: Mapping[str, Hashable], remedies: Mapping[str, str]
    ) -> None:
        """`remedies` has each column that the list may have, with how to write it."""
        self.table, self.headers, self.remedies, self.places = table, headers, remedies, Places(table)
        absent = pd.Series(np.nan, table.index)
        self.columns = {name: table[headers[name]] if name in headers else absent for name in remedies}
        self.cells = {name: Cells.of(column) for name, column in self.columns.items()}
        self.numbers: dict[str, Floats] = {}  # NaN where a cell is blank or unreadable

    @property
    def source(self) -> str:
        """Such as `, from people.csv`, to end a reading with."""
        return self.places.address and f", from {self.places.address}"

    def durations(self, name: str, unit: float) -> Floats:
        """In seconds. A bare number is in the header's unit, or else in `unit`."""
        return seconds_in(self.cells[name], SECONDS_IN.get(wording(self.headers.get(name, name)).unit, unit))

    def limits(self, name: str) -> Floats:
        """Numbers, and infinity for `unlimited`."""
        cells = self.cells[name]
        return np.where(written_durations(cells) == math.inf, math.inf, bare_numbers(cells))

    def text(self, row: int, name: str) -> str:
        cells = self.cells[name]
        if cells.codes[row] >= 0:
            return cells.texts[int(cells.codes[row])]
        return "" if cells.blank[row] else str(cells.shown(row))

    def number(self, row: int, name: str, low: float, high: float, blank: float | None = None) -> float:
        if blank is not None and not self.text(row, name):
            return blank
        if not low <= self.numbers[name][row] <= high:
            raise self.refusal(row, name)
        return float(self.numbers[name][row])

    def place(self, row: int, name: str) -> str:
        return self.places.cell(row, self.headers.get(name, next(iter(self.headers.values()))))

    def refusal(self, row: int, name: str, remedy: str = "") -> InputError:
        blank = "blank" if name in self.headers else "blank, as there is no such column"
        shown = f'"{self.cells[name].shown(row)}"' if self.text(row, name) else blank
        return InputError(f"{self.place(row, name)}: {name} is {shown}; {remedy or self.remedies[name]}.")

    def check_whole(self, row: int) -> None:
        for name, header in self.headers.items():
            if self.places.unsaved(header)[row]:
                raise InputError(f"{self.place(row, name)}: {name} {NO_SAVED_VALUE}")
        if self.places.overlong()[row]:
            raise InputError(
                f"{self.place(row, '')}: the row has more fields than the header; "
                'put quotes around a value that holds the separator, as in "Sat,Sun".'
            )

    def unused(self) -> str:
        """The headers that were passed over, for a warning."""
        return listed([header for header in self.table.columns if header not in self.headers.values()])


def list_given(request: JobRequest, name: str, sheet: str, hint: str = "") -> pd.DataFrame | None:
    """From the option of this name, or else from this sheet of the plan's workbook; None if from neither."""
    given = request.further_table(name, lambda path: read_list(path, sheet), hint)
    return list_beside(request.table, sheet) if given is None else given


def seconds_in(cells: Cells, unit: float) -> Floats:
    """A bare number counts `unit` seconds, and 7:30 is hours and minutes."""
    scale = cells.spread(np.array([60.0 if text.count(":") == 1 else 1.0 for text in cells.texts]))
    bare = bare_numbers(cells)
    return np.where(np.isnan(bare), written_durations(cells) * scale, bare * unit).round()
