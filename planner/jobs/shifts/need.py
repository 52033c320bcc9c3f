"""How many people each row of a plan needs on shift, and what share of them are on the phones."""

from collections.abc import Hashable
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from planner.errors import InputError
from planner.jobs.staff.compute import scheduled
from planner.model.centre import Floats, Whole
from planner.reading.tables.headers import listed
from planner.reading.tables.origin import Places
from planner.reading.tables.reading import Column, Reading
from planner.reading.tables.sources import Sources
from planner.reading.tables.values import sum_of
from planner.settings.definitions import SETTINGS, Kind
from planner.settings.results import result_named
from planner.settings.run import Source, SourceLine
from planner.wording import column_option, command, option


@dataclass(frozen=True)
class Need:
    """By row of the plan."""

    people: Floats  # NaN where it is unknown
    required: Floats  # on the phones
    on_phones: Floats  # the share that shrinkage leaves
    unknown: dict[int, str]  # and why
    readings: list[str]
    warnings: list[str]


def operators_among(people: Floats | Whole, on_phones: Floats) -> Floats:
    """Rounded down, so that `scheduled` people give `required_operators` and one fewer does not."""
    return np.floor(people * on_phones * (1 + 2e-12))


def need_of(table: pd.DataFrame, reading: Reading, shrinkage: Floats | None, *, is_new: bool) -> Need:
    """`shrinkage` is None where nothing gives it; `is_new` says that it was given for this run."""
    places = Places(table)
    with places.naming_the_file():
        columns = _columns(table, reading, places)
    if is_new and "required_operators" in columns:
        columns.pop("scheduled", None)
    name, column = next(iter(columns.items()))
    counts = {each: np.ceil(columns[each].values.astype(float).round(9)) for each in columns}
    required = counts.get("required_operators", np.full(len(table), np.nan))
    words, warnings = column.words, list(column.warnings)
    if (column.values.astype(float).round(9) < counts[name]).any():
        words += ", rounded up"
    lost = np.zeros(len(table)) if shrinkage is None else np.nan_to_num(shrinkage)
    if name == "scheduled":
        people = counts[name]
        if shrinkage is None and (people > required).any():
            lost = _implied_shrinkage(required, people)
            warnings.append(
                "The plan schedules more people than it requires, but does not say its shrinkage; "
                "the operators in Coverage are scaled by the same ratio. "
                f"Give {option('shrinkage')} to be exact."
            )
        elif too_few := int((people < scheduled(required, lost)).sum()):
            warnings.append(
                f"In {too_few:,} of the rows, {column.words} is too few for required_operators after "
                f"shrinkage, and was covered as it stands; {option('shrinkage')} works it out anew."
            )
    else:
        required, people = counts[name], scheduled(counts[name], lost)
        words += ", raised for shrinkage" if lost.any() else ""
    if name == "operators" and name not in reading.choices:
        warnings.append(f"There is no scheduled or required_operators, so {column.words} is the need.")
    line = SourceLine.of({name: Source(column.headers, words)})
    return Need(people, required, 1 - lost, _unknown(table, column, places), [line], warnings)


def _columns(table: pd.DataFrame, reading: Reading, places: Places) -> dict[str, Column]:
    """The first is the one to cover."""
    sources = Sources(table, reading.choices, {})
    names = ["scheduled", "required_operators"]
    if reading.choices.get("required_operators") and "scheduled" not in reading.choices:
        names.remove("scheduled")
    found = {name: headers for name in names if (headers := sources.find(name))}
    if not (found := found or {"operators": sources.find("operators")}) or not all(found.values()):
        raise InputError(
            f"no column gives scheduled or required_operators; run {command('staff')} first, or name one "
            f"with {column_option('required_operators')}. The columns are {listed(sources.headers)}."
        )
    columns = {
        name: sum_of(replace(SETTINGS["operators"], name=name, kind=Kind.NUMBER), table, headers, places)
        for name, headers in found.items()
    }
    filled = {name: each for name, each in columns.items() if not pd.isna(each.values).all()}
    return filled or columns


def _implied_shrinkage(required: Floats, people: Floats) -> Floats:
    """Never less than the true one, since `scheduled` was rounded up."""
    telling = (required > 0) & (people >= required)
    overall = required[telling].sum() / people[telling].sum() if telling.any() else 1.0
    return 1 - np.where(telling, required / np.maximum(people, 1), overall)


def _unknown(table: pd.DataFrame, need: Column, places: Places) -> dict[int, str]:
    """A blank that an earlier run left has its reason in that run's note."""
    notes: list[Hashable] = [each for each in table if (found := result_named(each)) and found.name == "note"]
    reasons = {**need.bad, **need.blank}
    for row in need.blank if notes else ():
        if isinstance(note := table[notes[-1]].iloc[row], str) and note:
            reasons[row] = f"{places.cell(row, need.headers[0])} is blank: {note}"
    return reasons
