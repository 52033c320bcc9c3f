"""The totals to share out, and the days that each covers."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from planner.errors import InputError
from planner.jobs.forecast.dated import HANDED_ON, Dated, read_dated, rows_remark
from planner.jobs.forecast.special_days import first_day_of
from planner.jobs.result import JobRequest
from planner.jobs.shifts.shift import DAY
from planner.model.centre import Floats, Whole
from planner.reading.tables.reading import Calendar, Request
from planner.reading.tables.vocabulary import mentions
from planner.settings.definitions import SETTINGS, Role
from planner.wording import command, counted, option

_PERIOD_WORDS = {"month": r"month\w*|mes|mois|monat", "week": r"week(?:ly)?|semana|semaine|woche"}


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
    firsts, lengths, period = _spans(dated, rows, first, request.options["days"])
    left_out = rows_remark("Left out:", bad)
    readings = [*reading.readings, f"each total covers {period}"] if has_table else []
    warnings = [*reading.warnings, *_gaps(firsts, lengths, period)]
    return Totals(dated, rows, calls[rows], firsts, lengths, readings, warnings, left_out)


def _spans(dated: Dated, rows: Whole, first: int | None, days: float | None) -> tuple[Whole, Whole, str]:
    """Each total's first day and length, and that length in words."""
    times, firsts = dated.reading.timeline, dated.seconds[rows] // DAY
    if times.start is None:
        if first is None or days is None:
            raise InputError(
                f"A total with no date needs {option('first_day')} and {option('days')}, to say which days "
                "it covers.",
                about="first_day" if first is None else "days",
            )
        if len(np.unique(times.group[rows])) < len(rows):
            raise InputError(
                f"{dated.source} has several totals, but no dates; add a column month, week or date."
            )
        return np.full(len(rows), first), np.full(len(rows), int(days)), counted(days, "day")
    is_single = len(np.unique(dated.seconds[dated.is_usable])) == 1
    if not times.period and not (is_single and dated.seconds[rows[0]] % DAY == 0):
        raise InputError(f"{dated.source} has times of day already, so {command('staff')} takes it as it is.")
    if dated.calendar is not Calendar.DATE:
        remedy = f"give {option('first_day')}" if dated.calendar is Calendar.NO_YEAR else "add a column date"
        raise InputError(
            f"The totals of {dated.source} have no year, so their weekdays are not known; {remedy}.",
            about="first_day",
        )
    if first is not None and times.calendar is Calendar.DATE:
        raise InputError(
            f"{dated.source} has dates of its own; leave out {option('first_day')}.", about="first_day"
        )
    period = times.period or "day"
    if is_single and period == "day":  # one date does not show the step to the next
        period = next(
            (name for name, words in _PERIOD_WORDS.items() if mentions(words, times.headers[0])), period
        )
    distinct = np.unique(dated.seconds[dated.is_usable] // DAY)
    if days is not None:
        if (np.diff(distinct) < days).any():
            raise InputError(
                f"{option('days')} is {days:g}, but the totals are closer together; leave it out.",
                about="days",
            )
        return firsts, np.full(len(rows), int(days)), counted(days, "day")
    if period != "month":
        return firsts, np.full(len(rows), 7 if period == "week" else 1), f"a {period}"
    if len(distinct) > 2 and (np.diff(distinct) == 28).all():
        return firsts, np.full(len(rows), 28), "four weeks"
    ends = (pd.to_datetime(firsts, unit="D") + pd.DateOffset(months=1)).to_numpy("M8[D]").astype(np.int64)
    following = np.append(distinct, ends.max())[np.searchsorted(distinct, firsts, "right")]
    return firsts, np.minimum(ends, following) - firsts, "a month"


def _gaps(firsts: Whole, lengths: Whole, period: str) -> list[str]:
    """Totals of fortnights or quarters would be taken for those of weeks or months."""
    warning = (
        f"Each total was taken to cover {period}, though none begins where another ends; if they cover more, "
        f"give {option('days')}."
    )
    return [warning] * (len(np.unique(firsts)) > 1 and not np.isin(firsts + lengths, firsts).any())
