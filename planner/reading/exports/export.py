"""How an export is described, and a table that is known to be one."""

import re
from collections.abc import Callable, Collection, Hashable, Mapping
from dataclasses import dataclass, field
from functools import lru_cache

import numpy as np
import pandas as pd

from planner.reading.tables.cells import Floats, Mask
from planner.reading.tables.numbers import parse_durations
from planner.reading.tables.origin import made_up_header

MENU, VOICEMAIL = "MENU", "VOICEMAIL"
NO_OPERATOR = {MENU: "ignore", VOICEMAIL: "abandoned"}
"""Outcomes for calls that a switch counts as answered, though no operator took them."""

EXTENSION = r"[1-9]\d{1,4}"  # an outside number is longer
_FEWEST_MILLISECONDS = 5000  # a usual figure under this is seconds: no call is that short in milliseconds


@dataclass(frozen=True)
class Export:
    """One vendor's table. Headers match in any case and punctuation, and `A|B` is the first that is there.

    It says only what the usual words for columns would miss or get wrong.
    """

    name: str
    marks: tuple[str, ...]  # headers that together are found in no other table
    columns: Mapping[str, str]  # by input: its header, `A+B` for a sum, or nothing for none
    is_log: bool = False  # it has a row for each call, and not for each interval
    note: str = ""  # how it is read, to be said beside its name
    units: Mapping[str, str] = field(default_factory=dict)  # by input: of its bare numbers
    blank_is_zero: bool = False  # in its counts of calls
    outcomes: Mapping[str, str] = field(default_factory=dict)  # the meaning of its words
    # Inputs that no single column holds, by name. The index has the positions of the rows that are calls.
    rules: Callable[["KnownTable"], pd.DataFrame] | None = None
    # For a file with no header: the column of each field, from the first rows; nothing for any other table.
    shape: Callable[[pd.DataFrame], dict[str, Hashable]] | None = None


@dataclass(frozen=True)
class KnownTable:
    """A table whose cells are reached by the vendor's names. A field that it lacks is blank."""

    export: Export
    table: pd.DataFrame
    fields: Mapping[str, Hashable]  # headers, by `key_of` the vendor's name
    by_shape: bool = False
    warnings: list[str] = field(default_factory=list)  # the rules add to them

    @property
    def reading(self) -> str:
        return f"recognised as {self.export.name}{'; ' * bool(self.export.note)}{self.export.note}"

    def choices(self) -> dict[str, str]:
        """The export's columns, as a user would have named them."""
        choices = {}
        for name, wanted in self.export.columns.items():
            if (headers := self.headers(wanted)) or not wanted:
                choices[name] = "+".join(map(str, headers))
                if (unit := self.export.units.get(name)) and (unit != "ms" or self._is_in_milliseconds()):
                    choices[name] += f" ({unit})"
        return choices

    def with_zeros(self) -> pd.DataFrame:
        """The table with 0 for each blank count, where the vendor means that."""
        counts = ("calls", "answered", "abandoned") if self.export.blank_is_zero else ()
        headers = [header for name in counts for header in self.headers(self.export.columns[name])]
        zeros = {each: 0 for each in headers if self.table[each].dtype.kind == "f"}
        return self.table.fillna(zeros) if zeros else self.table

    def headers(self, wanted: str) -> list[Hashable]:
        return [self.fields[key] for key in first_among(wanted, self.fields)]

    def has(self, *wanted: str) -> bool:
        return all(map(self.headers, wanted))

    def text(self, wanted: str, change: Callable[[str], object] = str) -> "pd.Series[str]":
        """A field's cells as text, after a change that is made once for each different one."""
        return texts_of(self._cells(wanted), change)

    def matches(self, wanted: str, pattern: str) -> Mask:
        """The cells that are this pattern from end to end, in any case."""
        compiled = re.compile(pattern, re.IGNORECASE)
        return self.text(wanted, lambda text: bool(compiled.fullmatch(text))).to_numpy(bool)

    def seconds(self, wanted: str) -> Floats:
        return parse_durations(self._cells(wanted))

    def _cells(self, wanted: str) -> "pd.Series":
        headers = self.headers(wanted)
        return self.table[headers[0]] if headers else pd.Series(np.full(len(self.table), np.nan))

    def _is_in_milliseconds(self) -> bool:
        """Not if somebody has turned them into seconds since."""
        talk = self.seconds(self.export.columns["handle_time"])
        return not (talk > 0).any() or bool(np.median(talk[talk > 0]) >= _FEWEST_MILLISECONDS)


def first_among(wanted: str, keys: Collection[str]) -> list[str]:
    """The keys of the first alternative that is there in full."""
    sums = ([key_of(part) for part in each.split("+")] for each in wanted.split("|") if each)
    return next((parts for parts in sums if all(part in keys for part in parts)), [])


@lru_cache(maxsize=8192)
def key_of(header: Hashable) -> str:
    return re.sub(r"[^\w%]|_", "", str(header).casefold())


def texts_of(cells: "pd.Series", change: Callable[[str], object] = str) -> "pd.Series[str]":
    codes, distinct = pd.factorize(cells)
    texts = [*(str(cell).strip().removesuffix(".0" * isinstance(cell, float)) for cell in distinct), ""]
    return pd.Series(np.array(list(map(change, texts)), object)[codes], dtype=object)


def mostly(cells: "pd.Series", pattern: str) -> bool:
    """Whether over half of the cells are this pattern."""
    return bool(texts_of(cells).str.fullmatch(pattern).mean() > 0.5)


def by_position(table: pd.DataFrame) -> dict[int, Hashable]:
    """The headers by their place in the file. Empty columns are dropped, but the rest keep their letters."""
    places = {made_up_header(place): place for place in range(len(table.columns) + 26)}
    if all(header in places for header in table.columns):
        return {places[header]: header for header in table.columns}
    return dict(enumerate(table.columns))
