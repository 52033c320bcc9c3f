"""Which rows under a header are data: totals, repeated headers and footnotes are not."""

import re
from collections.abc import Mapping
from dataclasses import replace

import numpy as np
import pandas as pd

from planner.reading.files.grid import UNSAVED, Table, rows_in_words
from planner.reading.files.kinds import headed_as, meanings
from planner.reading.tables.cells import Mask, Objects
from planner.reading.tables.directions import left_out_as_outbound, no_demand
from planner.reading.tables.headers import plain
from planner.reading.tables.numbers import parse_durations, parse_numbers
from planner.reading.tables.time_parts import Parts, parts_of
from planner.reading.tables.vocabulary import INPUTS, TIMES

_ALL = r"all (?:queues|skills|sites|groups|teams)"
_TOTAL = (
    r"(?:grand |sub-? ?)?(?:totals?|totale?s|totaux|totais|sum|suma|soma|somme|\w*summe|gesamt\w*|insgesamt"
    rf"|{_ALL}|^(?:all|max|maximum|min|minimum|peak|ø|σ)$|average|avg|mean|promedio|^media$|moyenne|mittelwert|durchschnitt|overall|summary)"
)
_HAS_TOTAL = re.compile(rf"\b{_TOTAL}\b")
_IS_TOTAL = re.compile(rf"(?:grand |sub-? ?)?(?:totals?|totale?s|summe|gesamt|{_ALL})(?: general| geral)?:?")
_COUNTS, _OF_LOGS = {"calls", "attempts"}, {"caller", "outcome"}
_NO_ACCIDENT = 10  # calls; smaller counts add up by chance
_NO_DIGITS = str.maketrans("", "", "0123456789")


def is_total(cell: object) -> bool:
    return isinstance(cell, str) and bool(_HAS_TOTAL.search(plain(cell)))


def times_in(table: Table, header: str, rows: slice = slice(200)) -> Parts:
    """Some rows of a column as dates and times."""
    role = next((role for role in TIMES if role in meanings(header)), "start")
    return parts_of(table.columns[header][rows], role)[0]


def data_rows(table: Table, choices: Mapping[str, str]) -> Table:
    """The table without the rows that are not data, and with the labels that were left to be understood."""
    times, groups = headed_as(table, set(TIMES), choices), headed_as(table, {"group"}, choices)
    labels = list(dict.fromkeys([*times, *list(table.anchors)[:1], *groups]))
    repeats = np.logical_and.reduce([table.columns[header] == header for header in list(table.anchors)[:2]])
    table = _without(table, repeats, "the header again")
    table = _without(table, _totals(table, times, labels), "totals")
    table = _without(table, _footer(table, times, choices), "notes below the table")
    table = _filled_down(table, times, groups, choices)
    if clocks := clock_headers(table, times):
        untimed = table.columns[clocks[0]] == ""
        table = _without(table, sums_among(untimed, table, choices), "totals with no label")
    return _inbound_only(table, choices)


def _inbound_only(table: Table, choices: Mapping[str, str]) -> Table:
    """Of a table of intervals. A log keeps its outbound calls, since they are counted."""
    if not len(table.rows) or not headed_as(table, _COUNTS, choices) or headed_as(table, _OF_LOGS, choices):
        return table
    if not (found := left_out_as_outbound(pd.DataFrame(table.columns, dtype=object, copy=False), choices)):
        return table
    header, rows = found
    warning = f'Left out for their "{header}": {rows_in_words(table.rows[rows])}, since {no_demand()}'
    return table.only(~rows).warned(warning)


def _without(table: Table, rows: Mask, what: str) -> Table:
    if not rows.any():
        return table
    sheet = f"sheet {table.grid.sheet}, " if table.grid.sheet else ""
    return table.only(~rows).noted(f"left out as {what}: {sheet}{rows_in_words(table.rows[rows])}")


def _matching(cells: Objects, pattern: re.Pattern[str], whole: bool = False) -> Mask:
    texts = [cell for cell in cells.tolist() if type(cell) is str]
    words = set("\n".join(texts).translate(_NO_DIGITS).split("\n"))  # few, even among a million times
    if not any(_HAS_TOTAL.search(plain(each)) for each in words):
        return np.zeros(len(cells), bool)
    found = [text for text in set(texts) if (pattern.fullmatch if whole else pattern.search)(plain(text))]
    return pd.Series(cells, dtype=object).isin(found).to_numpy()


def _totals(table: Table, times: list[str], labels: list[str]) -> Mask:
    """`Tech. Total` with a time of its own is a queue; `Total` among other queues is not."""
    totals = np.zeros(len(table.rows), bool)
    for header in labels:
        cells = table.columns[header]
        if not (worded := _matching(cells, _HAS_TOTAL)).any():
            continue
        if header in times:
            totals |= worded
            continue
        if times:
            totals |= worded & np.logical_or.reduce([table.columns[each] == "" for each in times])
        if not (bare := _matching(cells, _IS_TOTAL, whole=True)).all():
            totals |= bare
    return totals


def sums_among(candidates: Mask, table: Table, choices: Mapping[str, str], *, heading: bool = False) -> Mask:
    """The candidates whose calls are the sum of the other rows: those before, those after, or all.

    With `heading`, only those after count.
    """
    found, counts = np.zeros(len(candidates), bool), headed_as(table, _COUNTS, choices)
    if not counts or not candidates.any():
        return found
    calls = parse_numbers(table.columns[counts[0]])
    block = np.cumsum(candidates)
    sums = np.bincount(block, np.where(candidates, 0, np.nan_to_num(calls)))
    sizes = np.bincount(block, ~candidates)
    runs = [(sums[1:], sizes[1:]), (sums[:-1], sizes[:-1]), (sums.sum(), sizes.sum())]
    for total, size in runs[:1] if heading else runs:
        found[candidates] |= np.isclose(calls[candidates], total) & (size > 1) & (total >= _NO_ACCIDENT)
    return found


def clock_headers(table: Table, times: list[str]) -> list[str]:
    """Those of the columns of times that hold a time of day."""
    return [header for header in times if (times_in(table, header).clock > 0).any()]


def _footer(table: Table, times: list[str], choices: Mapping[str, str]) -> Mask:
    """The rows after the last with a time (or, without times, a figure), if set apart or a line of prose."""
    tail = slice(-200, None)
    rows, footer = table.rows[tail], np.zeros(len(table.rows), bool)
    has_figure = _has_figure(table, tail, choices)
    has_time = np.zeros(len(rows), bool)
    for header in times:
        cells = table.columns[header][tail]
        has_time |= times_in(table, header, tail).known
        has_time |= has_figure & np.array([str(cell)[:1].isdigit() for cell in cells], bool)  # a mistyped one
    if not (is_data := has_time if has_time.any() else has_figure).any():
        return footer
    end = np.flatnonzero(is_data)[-1] + 1
    is_apart = np.cumsum(np.diff(rows[end - 1 :]) > 1) > 0
    lines = [line[line != ""] for line in table.grid.cells[rows[end:]]]
    is_prose = np.array([len(line) == 1 and (has_time.any() or " " in str(line[0])) for line in lines], bool)
    footer[len(footer) - len(rows) + end :] = is_apart | (is_prose & ~has_figure[end:])
    return footer


def _has_figure(table: Table, rows: slice, choices: Mapping[str, str]) -> Mask:
    found = np.zeros(len(table.rows[rows]), bool)
    for header in headed_as(table, set(INPUTS), choices):
        cells = table.columns[header][rows]
        found |= ~np.isnan(parse_durations(cells)) | (cells == UNSAVED)
    return found


def _filled_down(table: Table, times: list[str], groups: list[str], choices: Mapping[str, str]) -> Table:
    """A date or a queue written only on the first row of its block, as in a pivot table."""
    blanks = {header: table.columns[header] == "" for header in (*times, *groups)}
    if not len(table.rows) or headed_as(table, _OF_LOGS, choices):
        return table
    if not any(blank.mean() < 0.1 for blank in blanks.values()):
        return table  # no label is in nearly every row, so the rows form no blocks
    has_groups = any(not blanks[header].any() for header in groups)
    for header, blank in blanks.items():
        is_clock = bool(meanings(header) & {"time", "interval", "hour", "start", "end"})
        if blank.mean() >= 0.5 and not blank[0] and (has_groups or not is_clock):
            above = np.maximum.accumulate(np.where(blank, 0, np.arange(len(blank))))
            table = replace(table, columns={**table.columns, header: table.columns[header][above]})
            table = table.noted(f'blank cells of "{header}" repeat the one above')
    return table
