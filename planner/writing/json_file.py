"""JSON: a list of row objects, one to a line."""

import datetime as dt
import json
from typing import BinaryIO

import pandas as pd

from planner.writing.cells import Cell, as_text, blocks, header_text, with_index


def save_json(table: pd.DataFrame, file: BinaryIO) -> None:
    table = with_index(table)
    keys = _distinct([header_text(header) for header in table.columns])
    encode = json.JSONEncoder(ensure_ascii=False, allow_nan=False, default=_time_as_text).encode
    separator = "\n"
    file.write(b"[")
    for block in blocks(table):
        rows = (encode(dict(zip(keys, row, strict=True))) for row in zip(*block, strict=True))
        file.write((separator + ",\n".join(rows)).encode(errors="replace"))
        separator = ",\n"
    file.write(b"\n]\n")


def _time_as_text(cell: Cell) -> str:
    return cell.isoformat() if isinstance(cell, dt.datetime) else as_text(cell)


def _distinct(headers: list[str]) -> list[str]:
    """Number the repeats of a header, since an object holds each key once."""
    names_in_use, keys = set(headers), {}
    for position, header in enumerate(headers):
        key, count = header, 1
        while key in keys or (count > 1 and key in names_in_use):
            count += 1
            key = f"{header}_{count}"
        keys[key] = position
    return list(keys)
