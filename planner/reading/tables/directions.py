"""Outbound and internal calls, which are no demand."""

import re
from collections.abc import Hashable, Mapping

import pandas as pd

from planner.reading.tables.cells import Cells, Mask
from planner.reading.tables.headers import chosen, plain, ranked, stated_units, wording
from planner.reading.tables.vocabulary import GROUP, INBOUND, NOT_INBOUND
from planner.wording import column_option

_HEADED = re.compile(r"direc|richt|sentido|\bsens\b|in\W*out|(?:call|contact|traffic)\W*type|^t[iy]p[eo]?$")
_YES, _NO = r"true|yes|y|1(?:\.0)?", r"false|no|n|0(?:\.0)?"
_WORD = re.compile(r"[^\W\d_]{2}")
_SAMPLE = 500  # rows in which a column that is not headed as the direction must show that it is one


def not_inbound(table: pd.DataFrame, choice: str | None = None) -> tuple[Hashable, Mask] | None:
    """The column of directions, and its outbound and internal rows; None if there are no such rows.

    It is the one chosen, or one headed as a direction, or one that holds mostly directions. A queue
    that is called Internal has real callers, so a column of groups counts only if it is chosen.
    """
    if choice is not None:
        headers = list(chosen(list(table.columns), "direction", choice))
    else:
        groups = [header for _, header in ranked(table.columns, "group", GROUP)]
        headers = [each for each in table.columns if each not in groups and _has_directions(table, each)]
    found = ((header, _outbound_rows(table, header)) for header in headers)
    return next(((header, rows) for header, rows in found if rows.any()), None)


def left_out_as_outbound(table: pd.DataFrame, choices: Mapping[str, str]) -> tuple[Hashable, Mask] | None:
    """The same for a table of intervals, unless all its rows are outbound or its groups are by direction."""
    found = not_inbound(table, choices.get("direction"))
    if not found or found[1].all():
        return None
    is_group = found[0] in stated_units(list(table.columns), choices.get("group", ""))
    return None if is_group and "direction" not in choices else found


def no_demand() -> str:
    return f"outbound and internal calls are no demand; {column_option('direction', '')} keeps them."


def outbound_cells(cells: Cells) -> Mask:
    """Which cells say outbound or internal, as `Outbound`, `OUT` or `Manual outbound call` do."""
    return cells.matching(lambda text: _direction(text) == "out")


def _outbound_rows(table: pd.DataFrame, header: Hashable) -> Mask:
    if not (way := _flagged_direction(header)):
        return outbound_cells(Cells.of(table[header]))
    outbound = _YES if way == "out" else _NO
    return table[header].astype(str).str.fullmatch(outbound, case=False, na=False).to_numpy(bool)


def _flagged_direction(header: Hashable) -> str:
    """The direction that a column of yes and no asks about, as `Is Outbound` does; else nothing."""
    words = wording(header).words
    is_flag = words[:1] == ("is",) or words[-1:] == ("flag",) or str(header).endswith("?")
    return _direction(" ".join(words)) if is_flag else ""


def _direction(text: str) -> str:
    """`in`, `out` or nothing. `Timed out` and `In queue` are none: a short word must stand alone."""
    words = re.findall(r"[^\W\d_]+", plain(text))
    words = words if len(words) == 1 else [word for word in words if len(word) > 3]
    if words in (["i"], ["o"]):
        return "in" if words == ["i"] else "out"
    patterns = {"in": INBOUND, "out": NOT_INBOUND}
    return next((way for way, each in patterns.items() if any(re.fullmatch(each, w) for w in words)), "")


def _has_directions(table: pd.DataFrame, header: Hashable) -> bool:
    if _flagged_direction(header):
        return True
    if table[header].dtype.kind in "iufbmM":
        return False
    if _HEADED.search(plain(str(header)).replace("_", " ")):
        return True
    texts = Cells.of(table[header].iloc[:_SAMPLE]).texts
    ways = [_direction(text) if _WORD.search(text) else "" for text in texts]
    return "in" in ways and ways.count("") <= len(ways) // 2 and (all(ways) or "out" in ways)
