"""CSV and TSV: from bytes to a grid."""

import codecs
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
from planner.reading.files.grid import Grid
from planner.reading.tables.cells import Objects
from planner.reading.tables.numbers import COMMA, POINT

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_WINDOWS = {0xDC00 + byte: bytes([byte]).decode("cp1252", "replace") for byte in range(128, 256)}
_STRAY = re.compile("[\udc80-\udcff]")
_CONTROL = re.compile("[\x01-\x08\x0e-\x19\x1c-\x1f]")
_SEPARATORS = ("\t", ";", ",", "|")
_DECLARED = re.compile(r'"?sep=(.)"?[,;\t]*(?:\r\n?|\n)', re.IGNORECASE)
_GUARDED = re.compile(r"'+[-=+@\t\r]")  # the apostrophe that keeps a spreadsheet from running a text
_CELLS_AT_ONCE = 100_000
_LAST = "\0"  # a line of our own after the file's; an open quote swallows it


def text_grid(content: bytes) -> Grid:
    text, warnings = _decoded(content)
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


def _decoded(content: bytes) -> tuple[str, tuple[str, ...]]:
    """The text, and a warning if its encoding had to be guessed."""
    warnings: tuple[str, ...] = ()
    try:
        text = content.removeprefix(codecs.BOM_UTF8).decode(_wide_encoding(content) or "utf-8")
    except UnicodeDecodeError as error:
        if error.encoding != "utf-8":
            raise InputError("the text is damaged or cut short; save or export it again.") from None
        text = _as_windows(content.removeprefix(codecs.BOM_UTF8))
        warnings = (
            "The file is not in the UTF-8 encoding, and was read as Western European (Windows-1252); "
            "if names look wrong, save it as CSV UTF-8.",
        )
    if len(_CONTROL.findall(text[:4096])) > 2 + len(text[:4096]) // 50:
        raise InputError("this is neither a workbook nor a text file; save it as xlsx or CSV.")
    return text.replace("\0", "").rstrip("\x1a"), warnings


def _wide_encoding(content: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    even, odd = (content[first:2000:2].count(0) / max(1, len(content[first:2000:2])) for first in (0, 1))
    if abs(even - odd) > 0.5:
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _as_windows(content: bytes) -> str:
    """Where most letters are sound UTF-8, only the stray bytes are taken for Windows-1252."""
    text = content.decode("utf-8", "surrogateescape")
    stray = len(_STRAY.findall(text))
    if len(text) - len(text.encode("ascii", "ignore")) >= 2 * stray:
        return text.translate(_WINDOWS)
    return content.decode("cp1252", "replace")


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
