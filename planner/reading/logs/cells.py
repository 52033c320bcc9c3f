"""The cells of a call log, column by column, with a word on whatever could not be used."""

from collections.abc import Hashable, Mapping
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
import pandas as pd

from planner.errors import InputError
from planner.model.centre import Flags, Floats
from planner.reading.logs.attempts import DAY, UNKNOWN, Codes
from planner.reading.logs.columns import Headers
from planner.reading.logs.identities import Identities, identify, identify_callers
from planner.reading.logs.outcomes import IGNORED, outcomes_of
from planner.reading.tables.cells import Cells
from planner.reading.tables.headers import SECONDS_IN, wording
from planner.reading.tables.numbers import parse_durations
from planner.reading.tables.origin import Places
from planner.settings.definitions import SETTINGS
from planner.settings.values import how_to_write
from planner.wording import NO_GROUP, counted

_MOST_GROUPS, _FEW_GROUPS, _ROWS_A_GROUP = 1000, 20, 5
_MOST_WORDS = 20  # a column with more unknown words than this is hardly one of outcomes
_CELLS_SHOWN = 3
_LONGEST_IN_DAYS = 0.25  # no column of seconds stays under this
_MAP_THEM = "--outcome WORD=answered (or abandoned, blocked, ignore)"


@dataclass
class LogCells:
    """Row numbers are positions in the table."""

    table: pd.DataFrame
    headers: Headers
    readings: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    bad_rows: set[int] = field(default_factory=set)

    @cached_property
    def places(self) -> Places:
        return Places(self.table)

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

    def groups(self) -> tuple[Codes, tuple[str, ...]]:
        if "group" not in self.headers:
            return np.zeros(len(self.table), np.intp), ("",)
        header = self.headers["group"][0]
        place, distinct = pd.factorize(self.table[header], use_na_sentinel=False)
        most = min(_MOST_GROUPS, max(_FEW_GROUPS, len(self.table) // _ROWS_A_GROUP))
        if len(distinct) > most:  # it may hold ids, which groups' names would show
            raise InputError(
                f'column "{header}" has {len(distinct):,} groups, and this log may have {most:,}; '
                "name another with --column group=HEADER, or none with --column group=."
            )
        codes, names = pd.factorize(np.array([_label(cell) or NO_GROUP for cell in distinct], object))
        return codes[place], tuple(names)

    def outcomes(self, mapped: Mapping[str, str], usable: Flags) -> Codes:
        column = self.table[self.headers["outcome"][0]]
        codes = outcomes_of(column, mapped)
        unknown = usable & (codes == UNKNOWN)
        if not (usable & (codes >= 0)).any():
            raise InputError(
                f'column "{column.name}" has no outcome to count{_words(column[unknown])}; name the right '
                f"column with --column outcome=HEADER, or map its words with {_MAP_THEM}."
            )
        if ignored := int((codes == IGNORED).sum()):
            self.readings.append(f"left out, as asked, for their outcome: {counted(ignored, 'row')}")
        if unknown.any():
            self.warnings.append(
                f"Left out for an outcome that is not recognised: {counted(int(unknown.sum()), 'row')}"
                f"{_words(column[unknown])}. Map such words with {_MAP_THEM}."
            )
        return codes

    def durations(self, name: str, needed: Flags) -> Floats:
        """Seconds; NaN where a cell is blank or bad. Only the rows in which they are `needed` are checked."""
        if name not in self.headers:
            return np.full(len(self.table), np.nan)
        parts = [self._seconds(name, header, needed) for header in self.headers[name]]
        blank = np.logical_and.reduce([is_blank for _, is_blank in parts])
        if count := int((blank & needed).sum()):
            first = self.places.cell(int((blank & needed).argmax()), self.headers[name][0])
            self.warnings.append(
                f"{name} is blank for {counted(count, 'call')} (the first: {first}), which "
                "are left out of its mean; if a blank means no time, write 0."
            )
        return np.where(blank, np.nan, sum(np.where(is_blank, 0, seconds) for seconds, is_blank in parts))

    def report_bad(self, rows: Flags, what: str, messages: list[str]) -> None:
        """`what` says what became of the rows; `messages` are on the first of them."""
        if rows.any():
            self.bad_rows.update(np.flatnonzero(rows).tolist())
            shown = " ".join(messages[:_CELLS_SHOWN])
            self.warnings.append(f"{what}: {counted(int(rows.sum()), 'row')}. {shown}")

    def _seconds(self, name: str, header: Hashable, needed: Flags) -> tuple[Floats, Flags]:
        cells = Cells.of(self.table[header])
        seconds = parse_durations(self.table[header], SECONDS_IN.get(wording(header).unit, 1.0))
        if not wording(header).unit and 0 < np.fmax.reduce(seconds) < _LONGEST_IN_DAYS:
            seconds = seconds * DAY
            self.readings.append(f'"{header}" holds parts of a day, as a spreadsheet keeps times')
        good = (seconds >= 0) & (seconds < DAY)
        unsaved = self.places.unsaved(header)
        bad = needed & ~good & (~cells.blank | unsaved)
        messages = [
            f"{self.places.cell(row, header)}: {name} is "
            + (
                "a formula with no saved value; open the file in Excel and save it."
                if unsaved[row]
                else f'"{cells.shown(row)}"; {how_to_write(SETTINGS["handle_time"])}, from 0 to under a day.'
            )
            for row in np.flatnonzero(bad)[:_CELLS_SHOWN].tolist()
        ]
        if bad.sum() > (needed & good).sum():
            raise InputError(f"{messages[0]} Or name another column with --column {name}=HEADER.")
        self.report_bad(bad, f"Counted as attempts, but without their {name}", messages)
        return np.where(good, seconds, np.nan), cells.blank & ~unsaved


def _label(cell: object) -> str:
    if isinstance(cell, float) and cell.is_integer():
        return str(int(cell))
    return "" if pd.isna([cell])[0] else str(cell).strip()


def _words(cells: "pd.Series") -> str:
    """The words and how often each occurs, in brackets."""
    counts = cells.value_counts(dropna=False)
    counts = counts[counts > 0]
    if len(counts) > _MOST_WORDS:
        return f" ({len(counts):,} different values)"
    words = [(f'"{_label(word)[:40]}"' if _label(word) else "blank", count) for word, count in counts.items()]
    return f" ({', '.join(f'{word} {count:,}' for word, count in words)})" if words else ""
