"""The days that each total covers."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import pandas as pd

from planner.errors import InputError
from planner.jobs.forecast.dated import Dated, last_days
from planner.jobs.shifts.shift import DAY
from planner.model.centre import Floats, Whole
from planner.reading.logs.attempts import rows_by_group
from planner.reading.tables.dates import order_advice
from planner.reading.tables.groups import by_group
from planner.reading.tables.periods import period_starts
from planner.reading.tables.reading import Calendar
from planner.reading.tables.vocabulary import mentions
from planner.wording import command, counted, option

_PERIOD_WORDS = {"month": r"month\w*|mes|mois|monat", "week": r"week(?:ly)?|semana|semaine|woche"}
_PERIODS, _FEWEST_DAYS = ("day", "week", "month"), (1, 7, 28)
_NEVER = 10**6  # days from a group's last total to its next


@dataclass(frozen=True)
class Spans:
    """By row of the table."""

    first_days: Whole
    lengths: Whole  # in days
    readings: list[str]
    warnings: list[str]


def spans_of(dated: Dated, table: pd.DataFrame, first: int | None, days: float | None) -> Spans:
    """`first` and `days` are the options. Each group has its own period."""
    times = dated.reading.timeline
    if times.start is None:
        return _undated(dated, first, days)
    _check_dates(dated, first)
    firsts, header = dated.seconds // DAY, times.headers[0]
    if times.period == "week":  # undo the reader's step back from a week's end, which not every group needs
        firsts -= int(period_starts(np.zeros(1), "week", header)[0]) // DAY
    lasts = None if days else last_days(table, times.headers, firsts, dated.reading.day_first)
    usable = (rows[dated.is_usable[rows]] for rows in rows_by_group(times.group, len(times.group_names)))
    groups = {
        name: rows[np.argsort(firsts[rows])]
        for name, rows in zip(times.group_names, usable, strict=True)
        if len(rows)
    }
    periods = {} if days or lasts is not None else _periods(dated, {n: firsts[r] for n, r in groups.items()})
    lengths, readings, warnings = np.zeros(len(firsts), np.int64), {}, {}
    for name, rows in groups.items():
        if period := periods.get(name, times.period if days else ""):
            firsts[rows] = period_starts(firsts[rows].astype(np.float64) * DAY, period, header) // DAY
        if days:
            lengths[rows], words = _given(firsts[rows], int(days)), counted(days, "day")
        elif lasts is not None:
            lengths[rows], words = _up_to(dated, firsts[rows], lasts[rows]), "the days up to its last day"
        else:
            lengths[rows], words = _regular(firsts[rows], period)
        readings[name] = [f"each total covers {words}"]
        warnings[name] = [] if lasts is not None else list(_gap_warnings(firsts[rows], lengths[rows], words))
    return Spans(firsts, lengths, by_group(readings), by_group(warnings))


def _undated(dated: Dated, first: int | None, days: float | None) -> Spans:
    groups = dated.reading.timeline.group
    if len(np.unique(groups[dated.is_usable])) < dated.is_usable.sum():
        raise InputError(
            f"{dated.source} has several totals, but no dates; add a column month, week or date, with the "
            "first day of each, as 2026-03-01."
        )
    if first is None or days is None:
        raise InputError(
            f"A total with no date needs {option('first_day')} and {option('days')}, to say which days it "
            "covers.",
            about="first_day" if first is None else "days",
        )
    reading = f"each total covers {counted(days, 'day')}"
    return Spans(np.full(len(groups), first), np.full(len(groups), int(days)), [reading], [])


def _check_dates(dated: Dated, first: int | None) -> None:
    times, starts = dated.reading.timeline, np.unique(dated.seconds[dated.is_usable])
    if not times.period and (len(starts) > 1 or starts[0] % DAY):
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


def _periods(dated: Dated, dates: dict[str, Whole]) -> dict[str, str]:
    """By group. One with a single date follows the header, or else the others."""
    times = dated.reading.timeline
    named = next((name for name, words in _PERIOD_WORDS.items() if mentions(words, times.headers[0])), "")
    found = {name: _period(dated, own, named) for name, own in dates.items() if len(own) > 1}
    shown, seen = set(found.values()), {day for name in found for day in dates[name]}
    lone = {own[0] for own in dates.values() if len(own) == 1 and found and not named}
    usual = named or min(shown, default=times.period or "day")
    # A line that opens only on Saturdays has the same dates as one with weekly totals.
    if {"day", "week"} <= shown or (lone and len(shown) > 1) or lone - seen:
        raise InputError(
            f"The groups of {dated.source} have different dates, which leave the days of some totals in "
            f"doubt; {_remedy()}."
        )
    return dict.fromkeys(dates, usual) | found


def _period(dated: Dated, dates: Whole, named: str) -> str:
    """By the shortest step, but for a part of a week or a month, if the header names that period."""
    steps = np.diff(dates)
    kinds = np.searchsorted(_FEWEST_DAYS, steps, "right") - 1
    if named and (kinds < _PERIODS.index(named)).sum() <= min(2, len(steps) - 1) and steps.min() != 7:
        kinds = np.maximum(kinds, _PERIODS.index(named))
    period, is_longer = _PERIODS[kinds.min()], kinds > kinds.min()
    if named == "month" and period == "day" and dates[-1].astype("M8[D]").item().strftime("%m%d") <= "0112":
        raise InputError(
            f"{dated.source} names months, but its dates were read as days of January; {order_advice()}.",
            about="day_first",
        )
    if (is_longer[:-1] & is_longer[1:]).any():
        raise InputError(
            f"The totals of {dated.source} are unevenly spaced: the next comes {counted(steps.min(), 'day')} "
            f"after {dates[steps.argmin()].astype('M8[D]')}, but {steps.max()} days after "
            f"{dates[steps.argmax()].astype('M8[D]')}; {_remedy()}."
        )
    return period


def _remedy() -> str:
    return f'add a column "last day", or give {option("days")} if every total covers as many'


def _steps(firsts: Whole) -> Whole:
    return np.append(np.diff(firsts), _NEVER)


def _given(firsts: Whole, days: int) -> Whole:
    if (_steps(firsts) < days).any():
        raise InputError(
            f"{option('days')} is {days}, but the totals are closer together; leave it out.", about="days"
        )
    return np.full(len(firsts), days)


def _up_to(dated: Dated, firsts: Whole, lasts: Floats) -> Whole:
    """Some reports end each total on the day on which the next begins."""
    lengths, steps = lasts - firsts + 1, _steps(firsts)
    if len(firsts) > 1 and (lengths == steps + 1)[:-1].all():
        lengths -= 1
    for day in firsts[~((lengths >= 1) & (lengths <= steps))]:
        raise InputError(
            f"{dated.source}: the total from {day.astype('M8[D]')} needs a last day before the next begins."
        )
    return lengths.astype(np.int64)


def _regular(firsts: Whole, period: str) -> tuple[Whole, str]:
    """The lengths, of which none passes the next total, and the period in words."""
    steps = _steps(firsts)
    if period != "month":
        return np.minimum(steps, 7 if period == "week" else 1), f"a {period}"
    if len(firsts) > 2 and (steps[:-1] == 28).all():
        return np.full(len(firsts), 28), "four weeks"
    ends = (pd.to_datetime(firsts, unit="D") + pd.DateOffset(months=1)).to_numpy("M8[D]").astype(np.int64)
    return np.minimum(steps, ends - firsts), "a month"


def _gap_warnings(firsts: Whole, lengths: Whole, words: str) -> Iterator[str]:
    """Totals of fortnights or quarters would be taken for those of weeks or months."""
    gaps, dates = (_steps(firsts) - lengths)[:-1], firsts.astype("M8[D]")
    is_odd = gaps > (0 if lengths.max() > 1 else 5)  # day totals leave out weekends and holidays
    if is_odd.any() or (len(gaps) and gaps.all()):
        at = is_odd.argmax()
        yield (
            f"Each total was taken to cover {words}, which leaves {counted(gaps[at], 'day')} from "
            f"{dates[at] + lengths[at]} with no calls. If that is wrong, {_remedy()}."
        )
    elif words == "a month" and (is_late := dates != dates.astype("M8[M]")).any():
        at = is_late.argmax()
        yield (
            f"Each month was taken to begin on its own date, as from {dates[at]} to "
            f"{dates[at] + lengths[at] - 1}. For calendar months, write their first days."
        )
