"""A file's raw cells as a DataFrame: numbers as numbers, dates as dates, and the rest as it was typed."""

import datetime as dt
import re
from collections.abc import Collection, Mapping
from typing import Any

import numpy as np
import pandas as pd

from planner.reading.tables.cells import Cells, Floats, Objects, past_midnight
from planner.reading.tables.numbers import POINT, decimal_mark, numbers_in, proven_mark

_IDENTIFIER = re.compile(r"^(?:0\d+|\+\d{6,}|\d{16,}|\d{10}\.\d+)$", re.MULTILINE)
_NOT_WHOLE = re.compile(r"^(?!\d{5}[.,]\d+$)(?!0[.,]\d{3,}$).*[^\d\n]", re.MULTILINE)  # nor a serial
_SAMPLE = 500


def typed_frame(
    columns: Mapping[str, Objects],
    inputs: Collection[str],
    names: Collection[str],
    times: Collection[str],
    usual_mark: str,
) -> tuple[pd.DataFrame, dict[str, str]]:
    """The frame, and by header any warning about a decimal mark. A blank is the empty text.

    Outside the `inputs`, identifiers such as 007 stay text; so do the `names`, and `times` such as 08.30.
    """
    cells = {header: Cells.of(_texts_only(raw)) for header, raw in columns.items()}
    figures = {}
    for header, each in cells.items():
        texts = each.texts if _is_mostly_numbers(each, columns[header]) else []
        if header not in inputs:
            lines = "\n".join(texts)
            if header in names or _IDENTIFIER.search(lines) or (header in times and _NOT_WHOLE.search(lines)):
                texts = []
        figures[header] = texts
    marks = {proven_mark(texts) for header, texts in figures.items() if header not in times} - {""}
    elsewhere = marks.pop() if len(marks) == 1 else ""
    typed, warnings = {}, {}
    for header, raw in columns.items():
        mark, warnings[header] = decimal_mark(figures[header], raw, elsewhere, usual_mark)
        numbers = cells[header].spread(numbers_in(figures[header], mark)) if figures[header] else np.nan
        typed[header] = _typed(raw, np.broadcast_to(numbers, len(raw)))
    return pd.DataFrame(typed), {header: warning for header, warning in warnings.items() if warning}


def _texts_only(raw: Objects) -> Objects:
    if pd.api.types.infer_dtype(raw) == "string":
        return raw
    return np.where(np.fromiter((type(cell) is str for cell in raw), bool, len(raw)), raw, "")


def _is_mostly_numbers(cells: Cells, raw: Objects) -> bool:
    is_word = np.isnan(numbers_in(cells.texts[:_SAMPLE], POINT))
    counts = np.bincount(cells.codes + 1, minlength=len(is_word) + 1)[1 : len(is_word) + 1]
    return bool(counts[is_word].sum() <= counts[~is_word].sum() + (raw[cells.codes < 0] != "").sum())


def _typed(raw: Objects, numbers: Floats) -> "pd.Series[Any]":
    """`numbers` are those that were written as text."""
    is_number, is_blank = np.isfinite(numbers), raw == ""
    if (is_number | is_blank).all():
        return _narrowed(np.where(is_number, numbers, np.nan))
    cells = raw.copy()
    cells[is_blank] = None
    cells[is_number] = [int(each) if each.is_integer() else each for each in numbers[is_number].tolist()]
    kinds = set(map(type, cells)) - {type(None)}
    if kinds <= {int, float}:
        return _narrowed(cells.astype(np.float64))
    if kinds <= {dt.date, dt.datetime} and all(cell is None or 1900 < cell.year < 2200 for cell in cells):
        return pd.Series(pd.DatetimeIndex(cells).round("s"))
    if dt.time in kinds and kinds & {dt.date, dt.datetime}:
        cells = np.array([past_midnight(cell) for cell in cells], object)
    return pd.Series(cells) if kinds in ({str}, {bool}) else pd.Series(cells, dtype=object)


def _narrowed(numbers: Floats) -> "pd.Series[Any]":
    is_whole = (np.abs(numbers) < 2**53).all() and (numbers % 1 == 0).all()
    return pd.Series(numbers.astype(np.int64) if is_whole else numbers)
