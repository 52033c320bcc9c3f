"""Whose each row is: the queue, skill or site."""

import unicodedata
from collections import Counter
from collections.abc import Hashable
from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from planner.reading.tables.cells import Cells, Floats, Mask
from planner.reading.tables.headers import EXACT, chosen, ranked
from planner.reading.tables.vocabulary import GROUP, TIMES, is_input
from planner.settings.results import result_named


@dataclass(frozen=True)
class Groups:
    """A table without groups has the one group ""."""

    headers: tuple[Hashable, ...]
    codes: NDArray[np.intp]  # index into names
    names: tuple[str, ...]
    blank: Mask  # rows that name no group
    is_guess: bool = False  # by what the column holds, not by its header

    @classmethod
    def none(cls, size: int) -> "Groups":
        return cls((), np.zeros(size, np.intp), ("",), np.zeros(size, bool))

    def alike(self) -> list[str]:
        """The names that differ only in case, which a spreadsheet's filter shows as one."""
        counts = Counter(name.casefold() for name in self.names)
        return [name for name in self.names if counts[name.casefold()] > 1]

    def split_by(self, table: pd.DataFrame, header: Hashable, is_guess: bool = False) -> "Groups":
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
        return Groups((*self.headers, header), codes, names, blank, self.is_guess or is_guess)


def _name(label: object) -> str:
    if isinstance(label, float) and label.is_integer():
        return str(int(label))
    return unicodedata.normalize("NFC", str(label)).replace("\xa0", " ").strip()


def find_groups(table: pd.DataFrame, choice: str | None, moments: Floats | None = None) -> Groups:
    """By the user's choice, or else by header, and by whatever tells repeated `moments` apart."""
    groups = Groups.none(len(table))
    if choice is not None:
        for header in chosen(list(table.columns), "group", choice):
            groups = groups.split_by(table, header)
        return groups
    repeats = _repeats(groups, moments)
    for rank, header in ranked(table.columns, "group", GROUP):
        if groups.headers and not repeats:
            break
        finer = groups.split_by(table, header)
        left = _repeats(finer, moments) if repeats else 0
        is_label = rank <= EXACT + 1 or moments is None or len(finer.names) == 1
        if (is_label and not groups.headers) or left < repeats:
            groups, repeats = finer, left
    if 4 * repeats >= len(table):
        for header in filter(lambda each: _may_be_group(table, each), table.columns):
            finer = groups.split_by(table, header, is_guess=True)
            if 2 * len(finer.names) <= len(table) and 50 * _repeats(finer, moments) <= repeats:
                return finer
    return groups


def _repeats(groups: Groups, moments: Floats | None) -> int:
    if moments is None:
        return 0
    order = np.lexsort((moments, groups.codes))
    return int(((np.diff(moments[order]) == 0) & (np.diff(groups.codes[order]) == 0)).sum())


def _may_be_group(table: pd.DataFrame, header: Hashable) -> bool:
    is_known = is_input(header) or any(term.rank(name, header) is not None for name, term in TIMES.items())
    return table[header].dtype.kind not in "iufbmM" and not is_known and not result_named(header)
