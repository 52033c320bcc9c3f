"""A column of any dtype as numbers and distinct texts, so that each text is parsed once."""

import datetime as dt
import decimal
import numbers
import unicodedata
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import NDArray

Floats: TypeAlias = NDArray[np.float64]
Mask: TypeAlias = NDArray[np.bool_]
Objects: TypeAlias = NDArray[np.object_]
Raw: TypeAlias = "pd.Series[Any] | Objects"  # a column of a DataFrame, or cells of a file

_TIMES_OF_DAY = (dt.time, dt.timedelta, np.timedelta64)
_EXCEL_DAY_ZERO = dt.datetime(1899, 12, 31)
_SIGNS = str.maketrans("−–—’\n\r\t", "---'   ", "\0\u200b\u200e\u200f\ufeff")


@dataclass(frozen=True)
class Cells:
    """Each cell is a number, a text or blank. Dates and times are texts, in ISO form."""

    numbers: Floats  # NaN where the cell is no number
    codes: NDArray[np.intp]  # index into texts; -1 where the cell is no text
    texts: list[str]  # tidied, and never empty
    timed: Mask  # the cell was a time or a timedelta rather than text

    @classmethod
    def of(cls, column: Raw) -> "Cells":
        size = len(column)
        if isinstance(column, pd.Series) and column.dtype.kind in "iuf":
            values = column.to_numpy(np.float64, na_value=np.nan)
            return cls(values, np.full(size, -1), [], np.zeros(size, bool))
        cells, values, timed = np.asarray(column, object), np.full(size, np.nan), np.zeros(size, bool)
        if pd.api.types.infer_dtype(cells) != "string":
            cells, values, timed = _sorted_out(cells)
        codes, distinct = pd.factorize(cells)
        texts = _tidy(distinct.tolist())
        if "" in texts:
            kept = np.array([bool(text) for text in texts])
            codes = np.append(np.where(kept, kept.cumsum() - 1, -1), -1)[codes]
            texts = [text for text in texts if text]
        return cls(values, codes, texts, timed)

    @property
    def blank(self) -> Mask:
        return (self.codes < 0) & np.isnan(self.numbers)

    def spread(self, by_text: Floats) -> Floats:
        """One value for each text, as one for each cell; NaN where the cell is no text."""
        return np.append(by_text, np.nan)[self.codes]

    def matching(self, test: Callable[[str], object]) -> Mask:
        """The cells whose text passes a test."""
        return np.array([*(bool(test(text)) for text in self.texts), False])[self.codes]

    def shown(self, row: int) -> str | float:
        """A cell as a message quotes it."""
        if self.codes[row] >= 0:
            return self.texts[int(self.codes[row])][:60]
        number = float(self.numbers[row])
        return int(number) if number.is_integer() and abs(number) < 1e15 else number


def _tidy(texts: list[str]) -> list[str]:
    joined = "".join(texts)
    if not (joined.isascii() and joined.isprintable()):
        texts = [unicodedata.normalize("NFKC", text).translate(_SIGNS) for text in texts]
    return [text.strip() for text in texts]


def _sorted_out(cells: Objects) -> tuple[Objects, Floats, Mask]:
    """Mixed cells as texts, as numbers, and which of them were times."""
    texts, values = np.full(len(cells), None), np.full(len(cells), np.nan)
    timed, present = np.zeros(len(cells), bool), ~pd.isna(cells)
    codes, kinds = pd.factorize(np.fromiter(map(type, cells), object, len(cells)))
    for code, kind in enumerate(kinds):
        rows = (codes == code) & present
        if issubclass(kind, numbers.Real | decimal.Decimal) and not issubclass(kind, bool | np.timedelta64):
            values[rows] = cells[rows].astype(np.float64)
        elif issubclass(kind, (dt.date, *_TIMES_OF_DAY)):
            texts[rows] = [_time_text(cell) for cell in cells[rows]]
            timed[rows] = True
        else:
            texts[rows] = [str(cell) for cell in cells[rows]]
    return texts, values, timed


def past_midnight(cell: Any) -> Any:
    """A workbook gives a time of 24:00 or more as a date in 1900. Any other cell stays as it is."""
    if not isinstance(cell, dt.date) or cell.year > 1900:
        return cell
    since = dt.datetime(*cell.timetuple()[:6]) - _EXCEL_DAY_ZERO
    return since if since.days >= 0 else since + dt.timedelta(days=1)


def _time_text(cell: Any) -> str:
    cell = past_midnight(cell)
    if isinstance(cell, dt.date | dt.time):
        return cell.isoformat()
    seconds = round(pd.Timedelta(cell).total_seconds(), 3)
    minutes, rest = divmod(abs(seconds), 60)
    clock = f"{minutes // 60:02.0f}:{minutes % 60:02.0f}:{rest:06.3f}".removesuffix(".000")
    return f"-{clock}" if seconds < 0 else clock
