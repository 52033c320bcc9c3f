"""The totals to share out."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from planner.errors import InputError
from planner.jobs.forecast.dated import HANDED_ON, Dated, read_dated, rows_remark
from planner.jobs.forecast.special_days import first_day_of
from planner.jobs.result import JobRequest
from planner.jobs.spread.spans import spans_of
from planner.model.centre import Floats, Whole
from planner.reading.tables.reading import Request
from planner.settings.definitions import SETTINGS, Role
from planner.wording import option


@dataclass(frozen=True)
class Totals:
    """The usable rows."""

    dated: Dated
    rows: Whole  # of the table
    calls: Floats
    first_days: Whole
    lengths: Whole  # in days
    readings: list[str]
    warnings: list[str]
    left_out: list[str]


def read_totals(request: JobRequest) -> Totals:
    table, given = request.table, dict(request.settings)
    for name in given.keys() - {"calls"}:
        if SETTINGS[name].role is Role.TRAFFIC:
            raise InputError(f"spread does not take {option(name)}; it works from calls.", about=name)
    has_table, first = len(table.columns) > 0, first_day_of(request)
    if has_table == ("calls" in given):
        raise InputError(
            f"Give either a table of totals, or one total as {option('calls')} with {option('first_day')} "
            f"and {option('days')}.",
            about="calls",
        )
    table = table if has_table else pd.DataFrame({"calls": [given.pop("calls")]})
    wanted = [name for name in ("calls", *HANDED_ON) if name not in given]
    asked = Request(wanted, ["calls"], columns=request.columns, day_first=request.day_first, given=given)
    dated = read_dated(table, asked, first, is_before=False)
    reading = dated.reading
    calls = np.asarray(reading.columns["calls"].values, np.float64)
    faults = {row: text for column in reading.columns.values() for row, text in column.bad.items()}
    bad = {row: text for row, text in faults.items() if calls[row] != 0}
    bad |= {**reading.columns["calls"].blank, **dated.bad_rows}
    if not (rows := np.delete(np.arange(len(table)), list(bad))).size:
        raise InputError(f"No total can be used. The first: {bad[min(bad)]}")
    spans = spans_of(dated, table, first, request.options["days"])
    left_out = rows_remark("Left out:", bad)
    readings = [*reading.readings, *spans.readings] if has_table else []
    warnings = [*reading.warnings, *spans.warnings]
    firsts, lengths = spans.first_days[rows], spans.lengths[rows]
    return Totals(dated, rows, calls[rows], firsts, lengths, readings, warnings, left_out)
