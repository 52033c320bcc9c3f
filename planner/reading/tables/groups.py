"""Whose each row is: the queue, skill or site."""

import re
import unicodedata
from collections import Counter
from collections.abc import Collection, Hashable, Iterable, Mapping
from dataclasses import dataclass, replace
from itertools import combinations, islice
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from planner.reading.tables.affixes import bare_headers
from planner.reading.tables.cells import Cells, Floats, Mask
from planner.reading.tables.headers import AFFIXED, EXACT, chosen, listed, ranked
from planner.reading.tables.vocabulary import GROUP, is_input, mentions
from planner.settings.results import result_named

_MANY_REPEATS = 0.1  # of the rows; fewer are more likely duplicates than another group's
_STRAY_REPEATS = 0.02  # of the repeats, which may be left as duplicates
_MOST_GUESSED, _MOST_TRIES = 3, 30  # columns that are joined, and tries with each number of them
_SAMPLE = 200
_NUMBERED = (
    r"id|code|key|vdn|dnis|split|skill|site|region|priority|tier|type|class|category|zone|office|branch|"
    r"year|month|week"
)
_FIGURE = re.compile(r"[\d.,]*[.,:%][\d.,:% ]*|\d{4}-\d\d-\d\d.*")


@dataclass(frozen=True)
class Groups:
    """A table without groups has the one group ""."""

    headers: tuple[Hashable, ...]
    codes: NDArray[np.intp]  # index into names
    names: tuple[str, ...]
    blank: Mask  # rows that name no group
    guessed: tuple[Hashable, ...] = ()  # the headers that were picked for what their columns hold

    @classmethod
    def none(cls, size: int) -> "Groups":
        return cls((), np.zeros(size, np.intp), ("",), np.zeros(size, bool))

    def alike(self) -> list[str]:
        """The names that differ only in case, which a spreadsheet's filter shows as one."""
        counts = Counter(name.casefold() for name in self.names)
        return [name for name in self.names if counts[name.casefold()] > 1]

    def split_by(self, table: pd.DataFrame, header: Hashable) -> "Groups":
        cells = Cells.of(table[header])
        if cells.blank.all():
            return self
        tidy = np.append(pd.factorize(np.array(cells.texts, object))[0], -1)[cells.codes]
        own = np.where(tidy >= 0, tidy, len(cells.texts) + 1 + pd.factorize(cells.numbers)[0])
        codes = pd.factorize(self.codes * (own.max() + 1) + own)[0]
        firsts, is_blank = np.unique(codes, return_index=True)[1].tolist(), cells.blank
        labels = table[header].iloc[firsts].tolist()
        names = tuple(
            " / ".join(filter(None, [self.names[self.codes[row]], "" if is_blank[row] else _name(label)]))
            for row, label in zip(firsts, labels, strict=True)
        )
        blank = is_blank & (self.blank if self.headers else True)
        return Groups((*self.headers, header), codes, names, blank)


def by_group(remarks: Mapping[str, Iterable[str]], noun: str = "") -> list[str]:
    """Each remark once, after the names of the groups that it is about, unless it is about all."""
    about: dict[str, list[str]] = {}
    for name, own in remarks.items():
        for remark in own:
            about.setdefault(remark, []).append(name)

    def heading(names: list[str]) -> str:
        return (f"{noun}{'s' * (len(names) > 1)} " if noun else "") + listed(names, 5)

    return [
        remark if len(names) == len(remarks) else f"{heading(names)}: {remark}"
        for remark, names in about.items()
    ]


def _name(label: object) -> str:
    if isinstance(label, float) and label.is_integer():
        return str(int(label))
    return unicodedata.normalize("NFC", str(label)).replace("\xa0", " ").strip()


def find_groups(
    table: pd.DataFrame, choice: str | None, moments: Floats | None = None, times: Collection[Hashable] = ()
) -> Groups:
    """By the user's choice, or else by header, and by whatever tells repeated `moments` apart.

    `times` are the columns that the moments were read from.
    """
    groups = Groups.none(len(table))
    if choice is not None:
        for header in chosen(list(table.columns), "group", choice):
            groups = groups.split_by(table, header)
        return groups
    repeats = _repeats(groups, moments)
    for rank, header in _headed(table):
        if groups.headers and not repeats:
            break
        finer = groups.split_by(table, header)
        left = _repeats(finer, moments) if repeats else 0
        is_label = rank % AFFIXED <= EXACT + 1 or moments is None or len(finer.names) == 1
        if (is_label and not groups.headers and _is_label(table[header], rank)) or left < repeats:
            groups, repeats = finer, left
    if repeats >= _MANY_REPEATS * len(table):
        return _guessed(table, groups, moments, _candidates(table, (*times, *groups.headers))) or groups
    return groups


def further_groupings(
    table: pd.DataFrame, groups: Groups, moments: Floats, times: Collection[Hashable]
) -> list[Hashable]:
    """The other columns that would split the groups: those headed as groups, or that part repeated times."""
    repeats, headed = _repeats(groups, moments), [header for _, header in _headed(table)]
    found = []
    for header in _candidates(table, (*times, *groups.headers), any_number=True):
        if header in headed or repeats:
            finer = groups.split_by(table, header)
            if len(groups.names) < len(finer.names) <= len(table) / 2:
                found += [header] * (header in headed or 2 * _repeats(finer, moments) <= repeats)
    return found


def _headed(table: pd.DataFrame) -> list[tuple[int, Hashable]]:
    return ranked(table.columns, "group", GROUP, bare_headers(table.columns))


def _is_label(column: "pd.Series[Any]", rank: int) -> bool:
    """`Calls in queue`, with its prefix off, is still a count."""
    return rank < AFFIXED or column.dtype.kind not in "iuf"


def _guessed(
    table: pd.DataFrame, groups: Groups, moments: Floats | None, candidates: list[Hashable]
) -> Groups | None:
    """The fewest further columns that leave next to no time repeated."""
    repeats = _repeats(groups, moments)
    candidates = [each for each in candidates if 2 <= table[each].nunique(dropna=False) <= len(table) / 2]
    for count in range(1, _MOST_GUESSED + 1):
        for headers in islice(combinations(candidates, count), _MOST_TRIES):
            finer = groups
            for header in headers:
                finer = finer.split_by(table, header)
            if 2 * len(finer.names) <= len(table) and _repeats(finer, moments) <= _STRAY_REPEATS * repeats:
                return replace(finer, guessed=headers)
    return None


def _repeats(groups: Groups, moments: Floats | None) -> int:
    if moments is None:
        return 0
    order = np.lexsort((moments, groups.codes))
    return int(((np.diff(moments[order]) == 0) & (np.diff(groups.codes[order]) == 0)).sum())


def _candidates(table: pd.DataFrame, used: Collection[Hashable], any_number: bool = False) -> list[Hashable]:
    """The columns that may name groups: texts that are no figures, and numbers that are headed as names."""

    def may_name(header: Hashable) -> bool:
        if table[header].dtype.kind in "iuf":
            is_named = mentions(_NUMBERED, header) or GROUP.rank("group", header) is not None
            return is_named or (any_number and table[header].dtype.kind != "f")
        texts = Cells.of(table[header].iloc[:_SAMPLE]).texts
        return table[header].dtype.kind not in "mM" and not any(map(_FIGURE.fullmatch, texts))

    free = (header for header in table.columns if header not in used and not result_named(header))
    return [header for header in free if not is_input(header) and may_name(header)]
