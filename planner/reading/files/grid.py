"""A sheet or a text file as a rectangle of cells, and a table found in one."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from planner.reading.tables.cells import Mask, Objects
from planner.reading.tables.origin import Anchor

Corner: TypeAlias = Sequence[int]  # row and column
UNSAVED = "\uffff"  # stands in for a formula with no saved value


@dataclass(frozen=True)
class Grid:
    """Cells from A1 on. A blank is the empty text, and texts have no spaces around them."""

    sheet: str  # "" for a text file
    cells: Objects
    merged: Sequence[Sequence[Corner]] = ()  # the first and last cell of each merged range
    fields: NDArray[np.intp] | None = None  # of a text file: how many each line has
    usual_mark: str = ""  # the decimal mark that goes with a text file's separator
    warnings: tuple[str, ...] = ()
    shows_percent: Callable[[int, int], bool] = lambda row, column: False

    @cached_property
    def filled(self) -> Mask:
        filled: Mask = np.not_equal(self.cells, np.array("", object))
        return filled

    @cached_property
    def used_rows(self) -> NDArray[np.intp]:
        return np.flatnonzero(self.filled.any(axis=1))

    def overlong(self, header: int) -> Mask:
        """The lines of a text file that have a value past the header's last field."""
        last = self.cells.shape[1] if self.fields is None else self.fields[header]
        return np.asarray(self.filled[:, last:].any(axis=1))


@dataclass(frozen=True)
class Table:
    """Raw cells under headers, and where they stand in their grid."""

    grid: Grid
    columns: Mapping[str, Objects]
    anchors: Mapping[str, Anchor]
    rows: NDArray[np.intp]
    own_columns: NDArray[np.intp]  # the column of each row's value, where times by days were unrolled
    overlong: Mask  # more fields than the header has
    readings: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    is_unrolled: bool = False

    @property
    def headers_by_place(self) -> dict[int, str]:
        """The headers of a plain list, by their column in the grid."""
        return {place: name for name, (_, place) in self.anchors.items() if place is not None}

    def noted(self, *readings: str) -> "Table":
        return replace(self, readings=(*self.readings, *readings))

    def warned(self, warning: str) -> "Table":
        return replace(self, warnings=(*self.warnings, warning))

    def renamed(self, names: Mapping[str, str]) -> "Table":
        """Only these columns, each under its new header."""
        return replace(
            self,
            columns={new: self.columns[old] for old, new in names.items()},
            anchors={names[old]: anchor for old, anchor in self.anchors.items() if old in names},
        )

    def followed_by(self, other: "Table") -> "Table":
        """With the rows of a table of the same grid and headers."""
        return replace(
            self,
            columns={
                header: np.append(cells, other.columns[header]) for header, cells in self.columns.items()
            },
            rows=np.append(self.rows, other.rows),
            own_columns=np.append(self.own_columns, other.own_columns),
            overlong=np.append(self.overlong, other.overlong),
            readings=(*self.readings, *other.readings),
        )

    def only(self, kept: Mask) -> "Table":
        if kept.all():
            return self
        return replace(
            self,
            columns={header: cells[kept] for header, cells in self.columns.items()},
            rows=self.rows[kept],
            own_columns=self.own_columns[kept],
            overlong=self.overlong[kept],
        )


def rows_in_words(rows: NDArray[np.intp]) -> str:
    """`row 5`, or `rows 5, 9, 13 and 20 more`, from rows that count from 0."""
    more = f" and {len(rows) - 5} more" if len(rows) > 5 else ""
    return f"row{'s' * (len(rows) > 1)} {', '.join(str(row + 1) for row in rows[:5])}{more}"
