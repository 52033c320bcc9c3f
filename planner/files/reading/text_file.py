"""CSV and TSV: from text to a grid."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from itertools import chain, islice

import numpy as np
import pandas as pd

from planner.errors import InputError
from planner.files.reading import limits
from planner.files.reading.encoding import decode
from planner.files.reading.grid import Grid, Objects
from planner.tables.numbers import COMMA, POINT

_SEPARATORS = ("\t", ";", ",", "|")
_DECLARED = re.compile(r'"?sep=(.)"?[,;\t]*(?:\r\n?|\n)', re.IGNORECASE)
_GUARDED = re.compile(r"'+[-=+@\t\r]")  # the apostrophe that keeps a spreadsheet from running a text
_LINES_AT_ONCE = 20_000
_LAST = "\0"  # a line of our own after the file's; an open quote swallows it


def text_grid(content: bytes) -> Grid:
    text, warnings = decode(content)
    if text.lstrip()[:1] in ("<", "{") or re.match(r"\s*(\[\s*\{|%PDF)", text):
        raise InputError("this is a web page, XML, JSON or PDF, and no table; save it as xlsx or CSV.")
    limits.check_extent(max(text.count("\n"), text.count("\r")), 1, "the file")
    declared = _DECLARED.match(text)
    text = "\n" + text[declared.end() :] if declared else text
    separator = declared[1] if declared else _separator(text[:100_000])
    cells, fields = _cells(_lines(text, separator))
    usual_mark = {",": POINT, ";": COMMA}.get(separator, "")
    return Grid("", cells, fields=fields, usual_mark=usual_mark, warnings=warnings)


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


def _cells(lines: Iterator[list[str]]) -> tuple[Objects, np.ndarray]:
    flat, counts, last = [], [], [""]
    try:
        while block := list(islice(lines, _LINES_AT_ONCE)):
            counts.append(np.fromiter(map(len, block), np.intp))
            limits.check_extent(_LINES_AT_ONCE * (len(counts) - 1) + len(block), counts[-1].max(), "the file")
            flat.append(_tidied(np.fromiter(chain.from_iterable(block), object)))
            last = block[-1]
    except csv.Error:
        raise InputError(
            'a quotation mark (") is never closed, or a cell is too long; mend the file.'
        ) from None
    fields = np.concatenate(counts)
    if last != [_LAST]:
        raise InputError(f'a quotation mark (") in row {len(fields)} is never closed; mend the file.')
    limits.check_extent(len(fields), fields.max(), "the file")
    cells = np.full((len(fields), fields.max()), "", object)
    cells[np.arange(fields.max()) < fields[:, None]] = np.concatenate(flat)
    return cells[:-1], fields[:-1]


def _tidied(cells: Objects) -> Objects:
    """Equal texts become one object, which saves most of the memory."""
    codes, distinct = pd.factorize(cells)
    texts = [text.strip() for text in distinct.tolist()]
    texts = [text[1:] if text[:1] == "'" and _GUARDED.match(text) else text for text in texts]
    tidied: Objects = np.array(texts, object)[codes]
    return tidied
