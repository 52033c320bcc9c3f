"""Which sheets hold the table, and how several become one."""

import difflib
from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from planner.errors import InputError
from planner.reading.files.blocks import first_layout_only, with_block_titles, without_side_lists
from planner.reading.files.body import clock_headers, data_rows, is_total, times_in
from planner.reading.files.crosstab import unrolled
from planner.reading.files.grid import Grid, Table
from planner.reading.files.header_row import ROWS_SEARCHED, header_row, table_under
from planner.reading.files.kinds import TableKind, fit, headed_as, meanings, names_in
from planner.reading.files.measures import by_day, joined, turned
from planner.reading.tables.headers import Wording, header_named, listed, stated_units, wording
from planner.reading.tables.time_parts import holds
from planner.reading.tables.vocabulary import INPUTS, TIMES
from planner.wording import can_give, option


def sheet_named(sheets: Sequence[str], typed: str) -> str:
    if (sheet := header_named(sheets, typed)) is not None:
        return sheet
    if sheets == [""]:
        raise InputError(f'a text file has no sheet "{typed}"; leave out {option("sheet")}.')
    near = difflib.get_close_matches(typed, sheets, n=1)
    advice = f' Did you mean "{near[0]}"?' if near else ""
    raise InputError(f'there is no sheet "{typed}"; the sheets are {listed(sheets)}.{advice}')


def table_in(grid: Grid, choices: Mapping[str, str]) -> Table | None:
    """The table of one sheet; None if the sheet is empty."""
    if not len(grid.used_rows):
        return None
    row, known = header_row(grid, choices)
    names = names_in(grid.cells[row], choices)
    is_list = known > 1 and (fit(names, None) > 1 or fit(names, TableKind.SHIFT_LIST) > 0)
    if not is_list and (table := unrolled(grid, row + ROWS_SEARCHED // 10) or turned(grid, choices)):
        return table
    if is_list and names.isdisjoint(TIMES) and (table := unrolled(grid, row + 1)):
        return table  # those words are the titles of grids side by side
    table = first_layout_only(without_side_lists(table_under(grid, row), row))
    return by_day(data_rows(with_block_titles(table, row, choices), choices), row)


def best_tables(tables: list[Table], kind: TableKind | None, choices: Mapping[str, str]) -> list[Table]:
    """The tables that are most like what is wanted. Several must have one layout."""
    if len(tables) == 1:
        return tables
    merits = [_merit(table, kind, choices) for table in tables]
    best = [table for table, merit in zip(tables, merits, strict=True) if merit == max(merits)]
    best = [table for table in best if not is_total(table.grid.sheet)] or best
    if len({_layout(table, choices) for table in best}) > 1 or (len(best) > 1 and not max(merits)[2]):
        sheets = [table.grid.sheet for table in best]
        choice = f"choose, as in {option('sheet', sheets[0])}"
        remedy = choice if can_give("sheet") else "save the right sheet as a file of its own"
        raise InputError(f"the table could be on any of {listed(sheets)}; {remedy}.")
    if len(best) == 1 and best[0].is_unrolled:
        return [_with_other_grids(best[0], tables)]
    return best


def _merit(table: Table, kind: TableKind | None, choices: Mapping[str, str]) -> tuple[int, ...]:
    headers = list(table.columns)
    names = names_in(headers, choices)
    has_clock = bool(clock_headers(table, headed_as(table, set(TIMES), choices)))
    chosen = sum(bool(stated_units(headers, choice)) for choice in choices.values())
    return len(table.rows) > 0, chosen, fit(names, kind), has_clock, bool(names)


def _layout(table: Table, choices: Mapping[str, str]) -> frozenset[object]:
    return frozenset(map(wording, headed_as(table, {*INPUTS, *TIMES, *choices, "group"}, choices)))


def _with_other_grids(table: Table, tables: list[Table]) -> Table:
    """Grids of the same days and times on other sheets, such as one of handle times, become columns."""
    for other in tables:
        *labels, subject = other.columns
        if other.is_unrolled and other is not table and not meanings(subject) & names_in(table.columns, {}):
            table = joined(table, other, f"the grid on sheet {other.grid.sheet}", len(labels))
    return table


def with_sheet_names(tables: list[Table], choices: Mapping[str, str]) -> list[Table]:
    """Tables to be stacked: with equal headers spelt alike, and a first column that names the sheet."""
    if len(tables) == 1:
        return tables
    spelling = {wording(header): header for table in reversed(tables) for header in table.columns}
    tables = [_respelt(table, spelling) for table in tables]
    label = _sheet_label(tables, choices)
    while any(label in table.columns for table in tables):
        label = f"{label}_" if label.startswith("sheet") else "sheet"
    return [
        replace(table, columns={label: np.full(len(table.rows), table.grid.sheet, object), **table.columns})
        for table in tables
    ]


def _respelt(table: Table, spelling: Mapping[Wording, str]) -> Table:
    names = {header: spelling[wording(header)] for header in table.columns}
    return table.renamed(names) if len(set(names.values())) == len(names) else table


def _sheet_label(tables: list[Table], choices: Mapping[str, str]) -> str:
    """Sheets are days or groups where they share their times, and otherwise just parts of one list."""
    keys = headed_as(tables[0], {*TIMES, "group"}, choices)
    has_days = any(times_in(tables[0], key).gives("day", "first", "weekday") for key in keys)
    if not has_days and holds(np.array([table.grid.sheet for table in tables], object), "day").all():
        return "day"
    if headed_as(tables[0], {"group"}, choices):
        return "sheet"
    frames = [pd.DataFrame({key: table.columns.get(key, table.rows) for key in keys}) for table in tables]
    is_one_list = has_days and not pd.concat([frame.drop_duplicates() for frame in frames]).duplicated().any()
    return "sheet" if is_one_list else "group"
