"""CSV: every digit of every number, and no text that a spreadsheet would run as a formula."""

import io
import re
from typing import BinaryIO, TextIO

import pandas as pd

from planner.writing.cells import FORMULA_STARTS, Cell, as_text, blocks, columns_of, header_text, with_index

_NUMBER = re.compile(r"[-+](?:[0-9]+[.,]?[0-9]*|[.,][0-9]+)(?:[eE][-+]?[0-9]+)?")
_NEEDS_QUOTES = re.compile(r'[,;"\t\r\n]')


def write_csv(table: pd.DataFrame, stream: TextIO) -> None:
    """Write a table to an open text stream, such as standard output."""
    table = with_index(table)
    stream.write(_line([_field(header_text(header)) for header in table.columns]))
    for block in blocks(table):
        fields = [[repr(cell) if type(cell) is float else _field(cell) for cell in cells] for cells in block]
        stream.write("".join(map(_line, zip(*fields, strict=True))))


def save_csv(table: pd.DataFrame, file: BinaryIO) -> None:
    """UTF-8. Excel needs a byte order mark to see that, but programs dislike one: so none for ASCII."""
    encoding = "utf-8" if _is_ascii(with_index(table)) else "utf-8-sig"
    stream = io.TextIOWrapper(file, encoding, "replace", newline="")
    write_csv(table, stream)
    stream.detach()  # which flushes, and leaves the file open


def _is_ascii(table: pd.DataFrame) -> bool:
    texts = [table.columns, *(column for column in columns_of(table) if column.dtype.kind not in "biufmM")]
    return all(str(cell).isascii() for cells in texts for cell in cells.tolist())


def _line(fields: list[str] | tuple[str, ...]) -> str:
    return (",".join(fields) or '""') + "\n"  # an empty line would be no row


def _field(cell: Cell) -> str:
    if not isinstance(cell, str):
        return as_text(cell)
    # Text that already looks guarded is guarded again, so that taking one apostrophe off always restores it.
    if cell.lstrip("'").startswith(FORMULA_STARTS) and not _NUMBER.fullmatch(cell):
        cell = "'" + cell
    return '"' + cell.replace('"', '""') + '"' if _NEEDS_QUOTES.search(cell) else cell
