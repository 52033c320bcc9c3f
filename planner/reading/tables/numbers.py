"""Numbers and durations as people and their spreadsheets write them."""

import math
import re
from collections.abc import Iterable, Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from planner.errors import InputError
from planner.reading.tables.cells import Cells, Floats, Raw
from planner.settings.definitions import SETTINGS, Range
from planner.settings.values import parse, share_of

POINT, COMMA = ".", ","
_OTHER = {POINT: COMMA, COMMA: POINT}


def _number_pattern(mark: str) -> str:
    decimal, thousands = re.escape(mark), re.escape(_OTHER[mark])
    grouped = rf"[1-9]\d{{0,2}}(?:[{thousands} ']\d{{3}})+|[1-9]\d?(?:{thousands}\d\d)+{thousands}\d{{3}}"
    return rf"[-+]?(?:(?:\d+|{grouped})(?:{decimal}\d*)?|{decimal}\d+)(?:[eE][-+]?\d+)?"


_EITHER = r"[-+]?[1-9]\d{0,2}[.,]\d{3}"  # 1,234 and 1.234 are numbers under both marks
_WRITTEN = {mark: re.compile(_number_pattern(mark), re.ASCII) for mark in _OTHER}
_PROOF = {
    mark: re.compile(rf"^(?=.*[.,])(?!{_EITHER} ?%?$){_number_pattern(mark)} ?%?$", re.ASCII | re.MULTILINE)
    for mark in _OTHER
}
_OPEN = re.compile(rf"^{_EITHER}$", re.ASCII | re.MULTILINE)
_TO_PYTHON = {mark: str.maketrans(mark, POINT, f"{_OTHER[mark]} '") for mark in _OTHER}
_NOT_PLAIN = re.compile(r"[^-+.\deE]", re.ASCII)
_ANY_DURATION = replace(SETTINGS["patience"], range=Range(high=math.inf))
_MORNING = re.compile(r"(\d\d?)(:\d\d:\d\d) ?am")
_MILLISECONDS = re.compile(r"(\d+\.?\d*) ?ms(?:ec)?")
_DAYS = re.compile(r"(\d+)(?: days?,? |[.:](?=\d\d:\d\d:\d\d))(.+)")
_RESPELT = (
    (re.compile(r"^(?:1899-12-3[01]|1900-01-01)[ t]|(?<=:\d\d) ?mins?$"), ""),
    (re.compile(r"(?:''|\"|′′|se[gk]\w*\.?|secondes?)$"), "s"),
    (re.compile(r"(?<=\d) ?(?:['′]|mn|minutos?|minuten)"), "m"),
    (re.compile(r"(\dm(?:in)? ?\d\d)$"), r"\1s"),
)


def proven_mark(texts: Sequence[str]) -> str:
    """The decimal mark that some of the texts leave no doubt of; empty if none do, or if they disagree."""
    lines = "\n".join(texts)
    if POINT not in lines and COMMA not in lines:
        return ""
    marks = [mark for mark, proof in _PROOF.items() if proof.search(lines)]
    return marks[0] if len(marks) == 1 else ""


def decimal_mark(
    texts: Sequence[str], numbers: Iterable[object], elsewhere: str = "", usual: str = ""
) -> tuple[str, str]:
    """A column's decimal mark and, if that is a guess that matters, a warning.

    `numbers` has its cells that are numbers already, `elsewhere` is the mark that the other columns prove,
    and `usual` the one that goes with the separator.
    """
    lines = "\n".join(texts)
    if not (POINT in lines or COMMA in lines) or not (example := _OPEN.search(lines)):
        return POINT, ""
    seen = example[0][-4]
    if mark := proven_mark(texts) or (seen if re.search(r"^\d{4,}$", lines, re.MULTILINE) else elsewhere):
        return mark, ""
    has_hundreds = re.search(r"^[1-9]\d\d$", lines, re.MULTILINE) or any(
        isinstance(each, int | float) and 100 <= each < 1000 for each in numbers
    )
    if has_hundreds and not re.search(r"^\d{3}[.,]", lines, re.MULTILINE):
        mark = _OTHER[seen]  # 950 beside 1.020
    elif seen == usual == POINT:
        return POINT, ""
    else:
        mark = usual or POINT
    if seen == COMMA and usual == POINT:
        return mark, ""
    read_as, other = (f"{_number(example[0], each):g}" for each in (mark, _OTHER[mark]))
    return mark, (
        f'"{example[0]}" was read as {read_as}, but could be {other}; if it is, save the file without '
        "thousands separators and with other than three decimals."
    )


def numbers_in(texts: Sequence[str], mark: str) -> Floats:
    """NaN for a text that is no number. The mark settles only what could be read both ways."""
    if mark == POINT and not _NOT_PLAIN.search("".join(texts)):
        try:
            return np.array(texts, np.float64)
        except ValueError:
            pass
    return np.array([_number(text, mark) for text in texts], np.float64)


def _number(text: str, mark: str) -> float:
    for each in (mark, _OTHER[mark]):
        if _WRITTEN[each].fullmatch(text):
            return float(text.translate(_TO_PYTHON[each]))
    return math.nan


def bare_numbers(cells: Cells) -> Floats:
    """The cells that are numbers, or numbers as text."""
    if not cells.texts:
        return cells.numbers
    written = cells.spread(numbers_in(cells.texts, decimal_mark(cells.texts, cells.numbers)[0]))
    return np.where(cells.codes < 0, cells.numbers, written)


def percentages(cells: Cells) -> Floats:
    """The cells written with a percent sign, as shares."""
    texts = [text[:-1].rstrip() if text.endswith("%") else "" for text in cells.texts]
    return cells.spread(from_percent(numbers_in(texts, COMMA if COMMA in "".join(texts) else POINT)))


def from_percent(percent: Floats) -> Floats:
    distinct, codes = np.unique(percent, return_inverse=True)
    return np.array([share_of(each) for each in distinct.tolist()], np.float64)[codes]


def written_durations(cells: Cells) -> Floats:
    """Seconds, for the cells that say their own unit: `3:05`, `00:03:05`, `3m05s`, a time cell, `never`."""
    return cells.spread(np.array([_seconds(text) for text in cells.texts], np.float64))


def _seconds(text: str) -> float:
    text = text.lower().removeprefix("pt").replace(COMMA, POINT) if "day" not in text else text
    if not text.replace(":", "").isdigit():
        for pattern, usual in _RESPELT:
            text = pattern.sub(usual, text)
    if milliseconds := _MILLISECONDS.fullmatch(text):
        return float(milliseconds[1]) / 1000
    if morning := _MORNING.fullmatch(text):  # a time cell exported on a twelve-hour clock
        text = f"{int(morning[1]) % 12}{morning[2]}"
    if days := _DAYS.fullmatch(text):
        return 86400 * float(days[1]) + _seconds(days[2])
    if text[-1:].isdigit() and ":" not in text:
        return math.nan
    try:
        seconds = parse(_ANY_DURATION, text)
    except InputError:
        return math.nan
    return seconds if isinstance(seconds, float) else math.nan


def parse_numbers(column: Raw) -> Floats:
    """A column as numbers; NaN where a cell is blank or no number. `Cells.of(column).blank` tells which."""
    return bare_numbers(Cells.of(column))


def parse_durations(column: Raw, unit: float = 1.0) -> Floats:
    """A column as seconds; NaN where a cell is blank or no duration. A bare number is `unit` seconds."""
    if column.dtype.kind == "m":
        return pd.TimedeltaIndex(column).total_seconds().to_numpy(np.float64)
    cells = Cells.of(column)
    bare = bare_numbers(cells)
    return np.where(np.isnan(bare), written_durations(cells), bare * unit)
