"""The cells of a call log, column by column, with a word on whatever could not be used."""

from collections.abc import Hashable, Mapping
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
import pandas as pd

from planner.errors import InputError
from planner.model.centre import Flags
from planner.reading.exports.export import KnownTable, texts_of
from planner.reading.logs.attempts import UNKNOWN, Codes
from planner.reading.logs.columns import Headers
from planner.reading.logs.identities import Identities, identify, identify_callers
from planner.reading.logs.outcomes import IGNORED, outcomes_of
from planner.reading.logs.privacy import without_ids
from planner.reading.tables.headers import Unit, listed, stated_units, wording
from planner.reading.tables.origin import Places
from planner.reading.tables.starts import Starts
from planner.wording import NO_GROUP, column_option, counted, pairs_option

CELLS_SHOWN = 3
_MOST_GROUPS, _FEW_GROUPS, _ROWS_A_GROUP = 1000, 20, 5  # a column with more may hold ids
_MOST_WORDS = 20  # a column with more unknown words than this is hardly one of outcomes


@dataclass
class LogCells:
    """Row numbers are positions in the table."""

    table: pd.DataFrame
    headers: Headers
    asked: Mapping[str, str]  # the user's choices of columns
    choices: Mapping[str, str]  # those, and a known export's where the user made none
    known: KnownTable | None = None
    worked_out: tuple[Hashable, ...] = ()  # the headers of the columns that the export's rules added
    readings: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    bad_rows: set[int] = field(default_factory=set)

    @cached_property
    def places(self) -> Places:
        return Places(self.table)

    def stated_unit(self, name: str, header: Hashable) -> str:
        headers: list[Hashable] = list(self.table.columns)
        return stated_units(headers, self.choices.get(name, "")).get(header, Unit()).name

    def unit(self, name: str, header: Hashable) -> str:
        return self.stated_unit(name, header) or wording(header).unit

    def identities(self, name: str) -> Identities:
        if name not in self.headers:
            return Identities(np.full(len(self.table), UNKNOWN), 0)
        found = (identify_callers if name == "caller" else identify)(self.table[self.headers[name][0]])
        if found.spoilt:
            self.warnings.append(
                f"The {name} is taken as unknown in {counted(found.spoilt, 'row')}, where a spreadsheet has "
                "rounded the id; export that column as text."
            )
        return found

    def has_too_many_groups(self) -> bool:
        """Whether most groups have a row or two. A choice of the user's may have a few such."""
        count = self._group_names.nunique()
        few = _FEW_GROUPS if "group" in self.choices else _ROWS_A_GROUP
        return count > min(_MOST_GROUPS, max(few, len(self.table) // _ROWS_A_GROUP))

    def groups(self, usable: Flags) -> tuple[Codes, tuple[str, ...]]:
        """Each row's group, among those that have a usable row."""
        codes = np.zeros(len(self.table), np.intp)
        if "group" not in self.headers:
            return codes, ("",)
        if self.has_too_many_groups():  # it may hold ids, which groups' names would show
            raise InputError(
                f"{listed(self.headers['group'])} has {self._group_names.nunique():,} groups, too many for "
                f"this log; name another with {column_option('group')}, or none with "
                f"{column_option('group', '')}.",
                about="columns",
            )
        codes[usable], names = pd.factorize(self._group_names[usable])
        return codes, tuple(names)

    @cached_property
    def _group_names(self) -> "pd.Series[str]":
        first, *others = (
            texts_of(self.table[each], lambda name: name or NO_GROUP) for each in self.headers["group"]
        )
        return first.str.cat(pd.concat(others, axis=1), sep=" / ") if others else first

    def outcomes(self, mapped: Mapping[str, str], wanted: Flags) -> Codes:
        column = self.table[self.headers["outcome"][0]]
        codes = outcomes_of(column, mapped)
        unknown, ignored = wanted & (codes == UNKNOWN), wanted & (codes == IGNORED)
        map_them = f"{pairs_option('outcomes', {'WORD': 'answered'})} (or abandoned, blocked, ignore)"
        if not (wanted & (codes >= 0)).any():
            raise InputError(
                f'column "{column.name}" has no outcome to count{_words(column[unknown | ignored])}; name '
                f"the right column with {column_option('outcome')}, or map its words with {map_them}."
            )
        if ignored.any():
            rows = counted(int(ignored.sum()), "row")
            self.readings.append(f"left out for their outcome: {rows}{without_ids(_words(column[ignored]))}")
        if unknown.any():
            self.warnings.append(
                f"Left out for an outcome that is not recognised: {counted(int(unknown.sum()), 'row')}"
                f"{_words(column[unknown])}. Map such words with {map_them}."
            )
        return codes

    def with_start(self, starts: Starts, wanted: Flags) -> Flags:
        """Those of the wanted rows that have a start, and their cells under the right headers."""
        overlong = wanted & self.places.overlong()
        untimed = wanted & np.isnan(starts.wall) & ~overlong
        messages = [starts.bad[row] for row in np.flatnonzero(untimed)[:CELLS_SHOWN].tolist()]
        usable = wanted & ~(untimed | overlong)
        if not usable.any():
            raise InputError(f"no row can be used. {next(iter(messages), 'Each has too many fields.')}")
        self.report_bad(untimed, "Left out for want of a start", messages)
        if overlong.any():
            first = self.places.cell(int(overlong.argmax()), self.table.columns[0])
            self.report_bad(overlong, "Left out for having more fields than the header", [f"See {first}."])
        return usable

    def report_bad(self, rows: Flags, what: str, messages: list[str]) -> None:
        """`what` says what became of the rows; `messages` are on the first of them."""
        if rows.any():
            self.bad_rows.update(np.flatnonzero(rows).tolist())
            self.warnings.append(f"{what}: {counted(int(rows.sum()), 'row')}. {' '.join(messages)}")


def _words(cells: "pd.Series") -> str:
    """The words and how often each occurs, in brackets."""
    counts = texts_of(cells, lambda word: f'"{word[:40]}"' if word else "blank").value_counts()
    if len(counts) > _MOST_WORDS:
        return f" ({len(counts):,} different values)"
    return f" ({', '.join(f'{word} {count:,}' for word, count in counts.items())})" if len(counts) else ""
