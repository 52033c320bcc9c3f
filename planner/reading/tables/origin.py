"""What a table remembers of its file, and the address of a cell for messages."""

import base64
import json
import zlib
from collections.abc import Hashable, Iterator, Mapping, MutableMapping, Sequence
from contextlib import AbstractContextManager, contextmanager
from dataclasses import asdict, dataclass, field, fields
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray

from planner.errors import InputError

_KEY = "planner.origin"
PATH = "planner.path"
"""The key in `attrs` of the file that a table was read from, which is never overwritten."""

Anchor = Sequence[int | None]
"""The row and column of a header's cells; None where it is each table row's own.

Two more numbers, if there are any, say how many rows and columns further on the cells stand.
"""


@dataclass(frozen=True)
class Origin:
    """Kept in a DataFrame's `attrs` as JSON text, which pandas copies cheaply and Parquet can store."""

    file: str = ""
    sheets: Sequence[str] = ()  # "" for a text file
    anchors: Sequence[Mapping[str, Anchor]] = ()  # for each sheet, by header
    headers: Sequence[str] = ()
    rows: str = ""  # packed: the sheet, row, column and fingerprint of each row as it was read
    unsaved: Mapping[str, str] = field(default_factory=dict)  # by header, packed: formulas with no value
    overlong: str = ""  # packed: the rows of a text file that have more fields than its header
    settings: Mapping[str, object] = field(default_factory=dict)  # the `Settings` sheet, for `parse`
    columns: Mapping[str, str] = field(default_factory=dict)  # the choices given to `read`
    inherited: Mapping[str, str] = field(default_factory=dict)  # an earlier run's choices
    day_first: bool | None = None
    readings: Sequence[str] = ()
    warnings: Sequence[str] = ()
    mark_warnings: Mapping[str, str] = field(default_factory=dict)  # by header: of a guessed decimal mark

    def store(self, attrs: MutableMapping[Hashable, Any]) -> None:
        attrs[_KEY] = json.dumps(asdict(self))

    @classmethod
    def of(cls, attrs: Mapping[Hashable, Any]) -> "Origin":
        """An empty origin for a DataFrame of the user's own."""
        stored = json.loads(attrs.get(_KEY, "{}"))  # perhaps by another version
        return cls(**{each.name: stored[each.name] for each in fields(cls) if each.name in stored})


def path_of(table: pd.DataFrame) -> dict[Hashable, Any]:
    """The part of `attrs` for a table with other rows to inherit, so that `write` spares the input."""
    return {PATH: table.attrs[PATH]} if PATH in table.attrs else {}


def pack(numbers: ArrayLike) -> str:
    steps = np.diff(np.ravel(numbers), prepend=0).astype("<i4")
    return base64.b64encode(zlib.compress(steps.tobytes(), 1)).decode()


def _unpack(text: str) -> NDArray[np.int64]:
    steps = np.frombuffer(zlib.decompress(base64.b64decode(text)) if text else b"", "<i4")
    return steps.cumsum(dtype=np.int64)


def fingerprints(table: pd.DataFrame) -> NDArray[np.int64]:
    """A small hash of each row, by which it is known again after the table is sorted or filtered."""
    mixed = {header: str for header, dtype in table.dtypes.items() if dtype == np.dtype(object)}
    hashes = pd.util.hash_pandas_object(table.astype(mixed), index=False, categorize=False).to_numpy()
    return (hashes >> np.uint64(44)).astype(np.int64)


def cell_name(row: int, column: int) -> str:
    """`C14`, from a row and column that count from 0."""
    letters = ""
    while column >= 0:
        letters = chr(ord("A") + column % 26) + letters
        column = column // 26 - 1
    return f"{letters}{row + 1}"


def made_up_header(column: int) -> str:
    """`Column C`, for a column that has none."""
    return f"Column {cell_name(0, column)[:-1]}"


def sheet_address(file: str, sheet: str) -> str:
    return f"{file}, sheet {sheet}" if sheet else file


@contextmanager
def naming(file: str, address: str = "") -> Iterator[None]:
    """Put the file's name, or a fuller address, before any InputError that lacks it."""
    try:
        yield
    except InputError as error:
        if not file or str(error).startswith((f"{file}, ", f"{file}: ")):
            raise
        raise InputError(f"{address or file}: {error}", about=error.about) from None


class Places:
    """Where a table's cells came from. Rows are positions in the table as it is now.

    A row keeps its address in the file while it has its index label and its values; any other row, and
    every row of a user's own DataFrame, is named by its label.
    """

    def __init__(self, table: pd.DataFrame) -> None:
        self._table = table
        self.origin = Origin.of(table.attrs)
        self._unsaved: dict[Hashable, NDArray[np.bool_]] = {}

    def cell(self, row: int, header: Hashable) -> str:
        """Such as `forecast.xlsx, sheet Week 3, cell C14`."""
        if (read_as := self._read_as[row]) >= 0:
            sheet, own_row, own_column, _ = self._rows[:, read_as].tolist()
            if anchor := self.origin.anchors[sheet].get(str(header)):
                down, across = (each or 0 for each in anchor[2:] or (0, 0))
                line = own_row if anchor[0] is None else anchor[0]
                name = cell_name(line + down, (own_column if anchor[1] is None else anchor[1]) + across)
                return f"{sheet_address(self.origin.file, self.origin.sheets[sheet])}, cell {name}"
        return f'row {self._table.index[row]}, column "{header}"'

    def unsaved(self, header: Hashable) -> NDArray[np.bool_]:
        """Which cells of a column were formulas with no saved value."""
        if header not in self._unsaved:
            self._unsaved[header] = self._among(self.origin.unsaved.get(str(header), ""))
        return self._unsaved[header]

    def overlong(self) -> NDArray[np.bool_]:
        """Which rows had more fields than the header, so that their cells may be in the wrong columns."""
        return self._among(self.origin.overlong)

    @property
    def address(self) -> str:
        """The file and sheet, for a message about the whole table; empty if there is no file."""
        return sheet_address(self.origin.file, self.origin.sheets[0] if len(self.origin.sheets) == 1 else "")

    @property
    def prefix(self) -> str:
        return self.address and f"{self.address}: "

    def naming_the_file(self) -> AbstractContextManager[None]:
        return naming(self.origin.file, self.address)

    def _among(self, packed: str) -> NDArray[np.bool_]:
        return np.isin(self._read_as, _unpack(packed)) if packed else np.zeros(len(self._table), bool)

    @cached_property
    def _rows(self) -> NDArray[np.int64]:
        return _unpack(self.origin.rows).reshape(4, -1)

    @cached_property
    def _read_as(self) -> NDArray[np.int64]:
        """Each row's position when it was read, or -1."""
        table, count = self._table, self._rows.shape[1]
        if not count or not table.columns.is_unique or not set(self.origin.headers) <= set(table.columns):
            return np.full(len(table), -1)
        has_labels = table.index.dtype.kind in "iu" and not table.index.hasnans
        labels = table.index.to_numpy(np.int64) if has_labels else np.arange(len(table))
        labels = labels.clip(0, count - 1)
        return np.where(fingerprints(table[list(self.origin.headers)]) == self._rows[3, labels], labels, -1)
