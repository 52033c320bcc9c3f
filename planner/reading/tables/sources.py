"""Which columns give an input, in a table that may be an earlier run's result."""

import difflib
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import replace
from functools import lru_cache

import pandas as pd

from planner.errors import InputError
from planner.reading.tables.affixes import bare_headers
from planner.reading.tables.cells import Floats
from planner.reading.tables.headers import (
    EXACT,
    PER_HOUR,
    Term,
    Unit,
    chosen,
    open_choice,
    ranked,
    stated_units,
    unit_of,
    wording,
)
from planner.reading.tables.origin import Places
from planner.reading.tables.reading import Column
from planner.reading.tables.values import sum_of
from planner.reading.tables.vocabulary import (
    CALL_COUNTS,
    HANDLE_TIME_PARTS,
    INBOUND,
    INPUTS,
    counts_outbound,
    is_input,
    mentions,
    says_mean,
)
from planner.settings.definitions import LABELS, SETTINGS, Setting
from planner.settings.results import RESULTS, STATUSES, result_named
from planner.settings.values import setting_named

_TERMS = {**INPUTS, **HANDLE_TIME_PARTS}
_OWN_NAME_ONLY = Term(units=())


class OpenChoiceError(InputError):
    """Two columns fit one input equally well."""


class Sources:
    """The headers of one table, with the user's choices and those that an earlier run handed on."""

    def __init__(self, table: pd.DataFrame, asked: Mapping[str, str], inherited: Mapping[str, str]):
        for name in asked.keys() - {*_TERMS, *LABELS, *RESULTS, "direction", "past_forecast"}:
            setting_named(name)  # which raises, with a suggestion
        headers: list[Hashable] = list(table.columns)
        self.table, self.headers, self.bare = table, headers, bare_headers(headers)
        self.places = Places(table)
        self.minutes: float | Floats = 60.0  # of each row, once the times have been read
        self._asked = {name: chosen(headers, name, choice) for name, choice in asked.items()}
        self._inherited: dict[str, tuple[Hashable, ...]] = {}
        self.choices = dict(asked)
        for name, choice in inherited.items():
            if name not in asked and (found := self._still_there(name, choice)) is not None:
                has_unit = any(unit != Unit() for unit in stated_units(headers, choice).values())
                self._inherited[name] = found
                self.choices[name] = choice if has_unit else "+".join(map(str, found))
        self.units = {
            header: unit
            for choice in self.choices.values()
            for header, unit in stated_units(headers, choice).items()
        }
        self._results = {name: headers[position] for name, position in result_columns(table).items()}
        in_use = {header for each in (*self._asked.values(), *self._inherited.values()) for header in each}
        self._free = [header for header in headers if header not in in_use]

    def find(self, name: str, sources: Sequence[str] = ()) -> tuple[Hashable, ...]:
        """The header of the first of `sources` that the table has; several only for a choice `A+B`."""
        sources = sources or (name,)
        for source in (name, *sources):
            if source in self._asked:
                return self._asked[source]
        for source in sources:
            if source in self._inherited:
                return self._inherited[source]
            fits = self._fits(source)
            if len(fits) > 1:
                raise OpenChoiceError(open_choice(name, fits))
            if fits:
                return (fits[0],)
        return self._inherited.get(name, ())

    def column(self, setting: Setting, headers: Sequence[Hashable]) -> Column:
        """The setting's values in these columns. A rate per hour becomes the row's count."""
        column = sum_of(setting, self.table, headers, self.places, self.units)
        is_rate = setting.name in CALL_COUNTS and self.unit(headers[0]) == PER_HOUR
        return replace(column, values=column.values * self.minutes / 60) if is_rate else column

    def unit(self, header: Hashable) -> str:
        return unit_of(header, self.units)

    @property
    def unclaimed(self) -> list[Hashable]:
        """The headers that are neither chosen nor an earlier run's results."""
        return [header for header in self._free if header not in self._results.values()]

    def is_chosen(self, name: str) -> bool:
        return name in self.choices

    def is_asked(self, name: str) -> bool:
        """Whether the user names a column for it in this run."""
        return bool(self._asked.get(name))

    def rivals(self, name: str) -> list[Hashable]:
        """The columns that fit well, but gave way to one that is headed with the name in another case."""
        fits = ranked(self.unclaimed, name, _TERMS[name])
        if self.is_chosen(name) or name in self.headers or not fits or fits[0][0] != EXACT:
            return []
        return [header for rank, header in fits if rank == EXACT + 1]

    def misspelt(self, names: Sequence[str]) -> list[str]:
        """A warning for each header that is nearly the name of a setting that has no column."""
        near = [(header, _nearest_setting(header)) for header in self._free if not result_named(header)]
        return [
            f'Column "{header}" was not used; did you mean {name}?' for header, name in near if name in names
        ]

    def _fits(self, source: str) -> list[Hashable]:
        """An input that is also a result, such as `attempts`, is the user's own column before the result."""
        if source in SETTINGS and (own := [each for each in self._free if _is_kept_input(each, source)]):
            return own[:1]
        is_estimate = source == "attempts" and "primary_calls" in self._results  # its attempts are a model's
        if source in self._results and not is_estimate:
            return [self._results[source]]
        others = self.unclaimed
        fits = ranked(others, source, _TERMS.get(source, _OWN_NAME_ONLY), self.bare)
        if fits and fits[0][0] == EXACT and source in others and f"{source} (2)" not in others:
            return [source]
        if source == "calls" and counts_outbound(others):  # then `Total Calls` has those in it
            fits = [fit for fit in fits if mentions(INBOUND, fit[1])] or fits
        tied = [header for rank, header in fits if rank == fits[0][0]]
        if source.endswith("_time"):  # beside `Avg Hold`, a report's `Hold` is a count or a sum
            return [header for header in tied if says_mean(header)] or tied
        return tied

    def _still_there(self, name: str, choice: str) -> tuple[Hashable, ...] | None:
        if kept := [header for header in self.headers if choice and _is_kept_input(header, choice)]:
            return (kept[0],)
        try:
            return chosen(self.headers, name, choice)
        except InputError:
            return None


def result_columns(table: pd.DataFrame) -> dict[str, int]:
    """In a table that a run wrote, the position of each result. They follow the user's columns."""
    positions: dict[str, int] = {}
    for position, header in reversed(list(enumerate(table.columns))):
        if result := result_named(header):
            positions.setdefault(result.name, position)
            if result.name == "status":
                statuses = table.iloc[:, position].dropna()
                is_ours = statuses.isin(STATUSES).any() and statuses.isin((*STATUSES, "")).all()
                return positions if is_ours and len(positions) > 2 else {}
    return {}


def _is_kept_input(header: Hashable, name: str) -> bool:
    return wording(header).words == (*wording(name).words, "input")


@lru_cache(maxsize=8192)
def _nearest_setting(header: Hashable) -> str:
    if is_input(header) or "_".join(wording(header).words) in SETTINGS:
        return ""
    return "".join(difflib.get_close_matches("_".join(wording(header).words), SETTINGS, n=1, cutoff=0.88))
