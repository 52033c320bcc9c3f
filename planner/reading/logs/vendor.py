"""A known export as an ordinary call log, with the choices that a user would have had to make."""

import re
from collections.abc import Hashable, Mapping
from dataclasses import dataclass, field

import pandas as pd

from planner.errors import InputError
from planner.reading.exports import recognise
from planner.reading.tables.headers import stated_units
from planner.wording import command


@dataclass(frozen=True)
class Prepared:
    """The table, with a column for each input that the export's rules work out."""

    table: pd.DataFrame
    asked: Mapping[str, str]  # the user's choices of columns
    choices: Mapping[str, str]  # those, and the export's where the user made none
    outcomes: Mapping[str, str] = field(default_factory=dict)
    worked_out: tuple[Hashable, ...] = ()  # the headers of the added columns
    readings: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()


def prepared(table: pd.DataFrame, asked: Mapping[str, str]) -> Prepared:
    """Any other table stays as it is. A column that the user has added under an input's own name is kept."""
    if (known := recognise(table)) is None:
        return Prepared(table, asked, asked)
    export, headers = known.export, list(table.columns)
    if not export.is_log:
        raise InputError(
            f"this is {export.name}, with a row for each interval, and a call log has one for each call. "
            f"Plan it with {command('staff')}, or find its first attempts with {command('estimate')}."
        )
    settled = {*asked, *headers}
    claimed = {header for choice in asked.values() for header in stated_units(headers, choice)}
    choices = {
        name: choice
        for name, choice in known.choices().items()
        if name not in settled and claimed.isdisjoint(stated_units(headers, choice))
    }
    ruled = export.rules(known) if export.rules else pd.DataFrame(index=range(len(table)))
    if not len(ruled.index):
        raise InputError(f"this is {export.name}, but it has no call in it.")
    added = {name: f"{name} (worked out)" for name in ruled.columns if name not in settled}
    table = table.iloc[ruled.index].assign(**{added[name]: ruled[name].to_numpy() for name in added})
    if known.by_shape and any(re.search(r"\d{7}|\d:\d\d", str(header)) for header in headers):
        known.warnings.append(
            "The first line of the file has become the header, so its call is missing; read the file with "
            "planner.read, or with header=None."
        )
    return Prepared(
        table,
        asked,
        {**choices, **added, **asked},
        export.outcomes,
        tuple(added.values()),
        (known.reading,),
        tuple(known.warnings),
    )
