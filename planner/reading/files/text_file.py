"""CSV and TSV: from text to a grid."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from itertools import chain, islice

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from planner.errors import InputError
from planner.reading.files import limits
from planner.reading.files.encoding import decode
from planner.reading.files.grid import Grid, Objects
from planner.reading.tables.numbers import COMMA, POINT

_SEPARATORS = ("\t", ";", ",", "|")
_DECLARED = re.compile(r'"?sep=(.)"?[,;\t]*(?:\r\n?|\n)', re.IGNORECASE)
_GUARDED = re.compile(r"'+[-=+@\t\r]")  # the apostrophe that keeps a spreadsheet from running a text
_CELLS_AT_ONCE = 100_000
_LAST = "\0"  # a line of our own after the file's; an open quote swallows it


def text_grid(content: bytes) -> Grid:
    text, warnings = decode(content)
    if text.lstrip()[:1] in ("<", "{") or re.match(r"\s*(\[\s*\{|%PDF)", text):
        raise InputError("this is a web page, XML, JSON or PDF, and no table; save it as xlsx or CSV.")
    lines = max(text.count("\n"), text.count("\r"))
    limits.check_extent(lines, max(map(text.count, _SEPARATORS)) // (lines + 1) or 1, "the file")
    declared = _DECLARED.match(text)
    text = "\n" + text[declared.end() :] if declared else text
    separator = declared[1] if declared else _separator(text[:100_000])
    cells, fields = _cells(_lines(text, separator))
    usual_mark = {",": POINT, ";": COMMA}.get(separator, "")
    return split_up(Grid("", cells, fields=fields, usual_mark=usual_mark, warnings=warnings))


def split_up(grid: Grid) -> Grid:
    """A spreadsheet that expects another separator puts whole lines in column A, and saves them so."""
    if grid.cells.shape[1] != 1 or len(grid.used_rows) < 2:
        return grid
    lines = [str(cell) for cell in grid.cells[:, 0]]
    for separator in _SEPARATORS:
        counts = {line.count(separator) for line in lines if line}
        if len(counts) == 1 and 0 not in counts and not any('"' in line or "\n" in line for line in lines):
            return replace(text_grid("\n".join(lines).encode()), sheet=grid.sheet, warnings=grid.warnings)
    return grid


def _lines(text: str, separator: str) -> Iterator[list[str]]:
    # Read as bytes, since a StringIO holds four of them for each letter.
    lines = io.TextIOWrapper(io.BytesIO(text.encode()), "utf-8", newline="")
    return csv.reader(chain(lines, [_LAST]), delimiter=separator, skipinitialspace=True)


def _separator(sample: str) -> str:
    """The one that splits the most lines alike; among equals, the one least likely to be part of a value."""

    def merit(separator: str) -> int:
        try:
            lines = [line for line in islice(_lines(sample, separator), 200) if len(line) > 1]
        except csv.Error:
            return 0
        has_header = any(all(not cell[:1].isdigit() for cell in line[:2]) for line in lines)
        counts = Counter(map(len, lines))
        return (len(lines) + max(counts.values())) * (2 if has_header else 1) if lines else 0

    merits = {separator: merit(separator) for separator in _SEPARATORS}
    if not any(merits.values()):
        return ","
    return next(separator for separator in _SEPARATORS if merits[separator] >= 0.7 * max(merits.values()))


def _cells(lines: Iterator[list[str]]) -> tuple[Objects, NDArray[np.intp]]:
    blocks, counts, line = [], [], [""]
    block: list[str] = []
    try:
        for line in lines:
            block += line
            counts.append(len(line))
            if len(block) >= _CELLS_AT_ONCE:
                blocks.append(_tidied(block))
                block = []
    except csv.Error:
        line = []  # a cell of over 128 kB
    if line != [_LAST]:
        row = len(counts) + (not line)
        raise InputError(f'a quotation mark (") in row {row} is never closed; mend the file.')
    fields = np.array(counts)
    limits.check_extent(len(fields), fields.max(), "the file")
    cells = np.full((len(fields), fields.max()), "", object)
    cells[np.arange(fields.max()) < fields[:, None]] = np.concatenate([*blocks, _tidied(block)])
    return cells[:-1], fields[:-1]


def _tidied(cells: list[str]) -> Objects:
    """Equal texts become one object, which saves most of the memory."""
    codes, distinct = pd.factorize(np.array(cells, object))
    texts = [text.strip() for text in distinct.tolist()]
    texts = [text[1:] if text[:1] == "'" and _GUARDED.match(text) else text for text in texts]
    tidied: Objects = np.array(texts, object)[codes]
    return tidied
