"""From raw cells to a DataFrame: numbers as numbers, dates as dates, and the rest as it was typed."""

import datetime as dt
import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
import pandas as pd

from planner.reading.files.grid import UNSAVED, Objects, Table
from planner.reading.files.kinds import IDENTIFIERS, headed_as
from planner.reading.tables.cells import past_midnight
from planner.reading.tables.headers import PERCENT, wording
from planner.reading.tables.numbers import POINT, decimal_mark, numbers_in, proven_mark
from planner.reading.tables.origin import Origin, fingerprints, pack
from planner.reading.tables.vocabulary import INPUTS, TIMES
from planner.settings.definitions import SETTINGS, Kind

_IDENTIFIER = re.compile(r"^(?:0\d+|\+\d{6,}|\d{16,})$", re.MULTILINE)
_NOT_WHOLE = re.compile(r"^(?!\d{5}[.,]\d+$)(?!0[.,]\d{3,}$).*[^\d\n]", re.MULTILINE)  # nor a serial
_SHARES = {name for name, setting in SETTINGS.items() if setting.kind is Kind.SHARE}
_SAMPLE = 500


@dataclass
class _Column:
    """A column's cells, with each text once."""

    cells: Objects
    is_text: np.ndarray = field(init=False)
    codes: np.ndarray = field(init=False)  # of the texts
    texts: list[str] = field(init=False)

    def __post_init__(self) -> None:
        if pd.api.types.infer_dtype(self.cells) == "string":
            self.is_text = np.ones(len(self.cells), bool)
        else:
            self.is_text = np.fromiter((type(cell) is str for cell in self.cells), bool, len(self.cells))
        self.codes, distinct = pd.factorize(self.cells[self.is_text])
        self.texts = distinct.tolist()

    def figures(self) -> list[str]:
        """The texts, if this is a column of numbers; else nothing."""
        sample = [_spaced(text) for text in self.texts[:_SAMPLE]]
        is_number = ~np.isnan(numbers_in(sample, POINT))
        is_word = np.array([text not in ("", UNSAVED) for text in sample], bool) & ~is_number
        counts = np.bincount(self.codes, minlength=len(sample))[: len(sample)]
        if counts[is_word].sum() > counts[is_number].sum() + (~self.is_text).sum():
            return []
        return self.texts if "".join(self.texts).isascii() else [_spaced(text) for text in self.texts]


def _spaced(text: str) -> str:
    return text.replace("\xa0", " ").replace("\u202f", " ").replace("’", "'")


def frame_of(tables: list[Table], origin: Origin) -> pd.DataFrame:
    """Stack the tables, and add to `origin` where every cell was."""
    choices = {**origin.inherited, **origin.columns}
    headers = list(dict.fromkeys(header for table in tables for header in table.columns))
    columns = {
        header: _Column(np.concatenate([_cells(table, header, choices) for table in tables]))
        for header in headers
    }
    figures = _figures(columns, tables[0], choices)
    times = headed_as(tables[0], set(TIMES), choices)
    marks = {proven_mark(texts) for header, texts in figures.items() if header not in times} - {""}
    elsewhere = marks.pop() if len(marks) == 1 else ""
    typed, doubts, unsaved = {}, {}, {}
    for header, column in columns.items():
        mark, doubts[header] = decimal_mark(
            figures[header], column.cells, elsewhere, tables[0].grid.usual_mark
        )
        typed[header] = _typed(column, numbers_in(figures[header], mark))
        if UNSAVED in column.texts:
            unsaved[header] = pack(
                np.flatnonzero(column.is_text)[column.codes == column.texts.index(UNSAVED)]
            )
    frame = pd.DataFrame(typed)
    places = [
        np.repeat(np.arange(len(tables)), [len(table.rows) for table in tables]),
        np.concatenate([table.rows for table in tables]),
        np.concatenate([table.own_columns for table in tables]),
        fingerprints(frame),
    ]
    overlong = np.flatnonzero(np.concatenate([table.overlong for table in tables]))
    replace(
        origin,
        sheets=[table.grid.sheet for table in tables],
        anchors=[table.anchors for table in tables],
        headers=headers,
        rows=pack(places),
        unsaved=unsaved,
        overlong=pack(overlong) if len(overlong) else "",
        doubts={header: text for header, text in doubts.items() if text},
    ).store(frame.attrs)
    return frame


def _cells(table: Table, header: str, choices: Mapping[str, str]) -> Objects:
    """Under a header in percent, 0.3 would be 0.3%: a cell that shows it as 30% becomes that text."""
    cells = table.columns.get(header, np.full(len(table.rows), "", object))
    if wording(header).unit == PERCENT and header in headed_as(table, _SHARES, choices):
        rows = [row for row, cell in enumerate(cells) if type(cell) in (int, float)]
        column = table.anchors.get(header, (None, None))[1]
        if rows and column is not None and table.grid.shows_percent(int(table.rows[rows[0]]), column):
            cells = cells.copy()
            cells[rows] = [f"{100 * cell:.15g}%" for cell in cells[rows]]
    return cells


def _figures(
    columns: Mapping[str, _Column], table: Table, choices: Mapping[str, str]
) -> dict[str, list[str]]:
    """The texts that are to become numbers. Names, identifiers and times such as 08.30 stay text."""
    inputs, names, times = (
        set(headed_as(table, set(each), choices)) for each in (INPUTS, IDENTIFIERS, TIMES)
    )

    def figures(header: str) -> list[str]:
        if header in inputs:
            return columns[header].figures()
        if header in names or header == "sheet":
            return []
        lines = "\n".join(texts := columns[header].figures())
        return [] if (header in times and _NOT_WHOLE.search(lines)) or _IDENTIFIER.search(lines) else texts

    return {header: figures(header) for header in columns}


def _typed(column: _Column, numbers: np.ndarray) -> "pd.Series[Any]":
    is_blank = np.array([text in ("", UNSAVED) for text in column.texts], bool)
    is_number = np.isfinite(numbers) if len(numbers) else np.zeros(len(is_blank), bool)
    if column.is_text.all() and (is_blank | is_number).all():
        return _narrowed(np.where(is_blank, np.nan, numbers if len(numbers) else np.nan)[column.codes])
    by_text = np.array(column.texts, object)
    by_text[is_number] = [
        int(each) if each.is_integer() else each for each in numbers[is_number[: len(numbers)]].tolist()
    ]
    by_text[is_blank] = None
    cells = column.cells.copy()
    cells[column.is_text] = by_text[column.codes]
    kinds = set(map(type, cells)) - {type(None)}
    if kinds <= {int, float}:
        return _narrowed(cells.astype(np.float64))
    if kinds <= {dt.date, dt.datetime} and all(cell is None or 1900 < cell.year < 2200 for cell in cells):
        return pd.Series(pd.DatetimeIndex(cells).round("s"))
    if dt.time in kinds and kinds & {dt.date, dt.datetime}:
        cells = np.array([past_midnight(cell) for cell in cells], object)
    return pd.Series(cells) if kinds in ({str}, {bool}) else pd.Series(cells, dtype=object)


def _narrowed(numbers: np.ndarray) -> "pd.Series[Any]":
    is_whole = (np.abs(numbers) < 2**53).all() and (numbers % 1 == 0).all()
    return pd.Series(numbers.astype(np.int64) if is_whole else numbers)
