"""A table's starts and groups as a timeline: order, repeated times and interval lengths."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field, replace
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from planner.errors import InputError
from planner.reading.tables import steps
from planner.reading.tables.cells import Floats
from planner.reading.tables.directions import left_out_as_outbound, no_demand
from planner.reading.tables.groups import Groups, find_groups
from planner.reading.tables.headers import listed
from planner.reading.tables.origin import Places
from planner.reading.tables.periods import period_of, period_starts, spread_advice
from planner.reading.tables.reading import Calendar, Timeline
from planner.reading.tables.sources import Sources
from planner.reading.tables.starts import Starts, find_starts
from planner.reading.tables.time_columns import UnreadableTimesError
from planner.reading.tables.time_parts import DAY
from planner.settings.run import Source, SourceLine
from planner.wording import column_option, option

_ByGroup: TypeAlias = list[NDArray[np.intp]]  # each group's rows, in order of time


@dataclass
class Timing:
    """A timeline, with what the user should be told about it."""

    timeline: Timeline
    groups: Groups
    day_first: bool | None = None
    bad_rows: dict[int, str] = field(default_factory=dict)
    readings: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    def note(self, name: str, headers: Sequence[Hashable], remark: str) -> None:
        self.readings.append(SourceLine.of({name: Source(headers, _joined(headers) + remark)}))


def timing_of(sources: Sources, day_first: bool | None, needs_length: bool) -> Timing:
    """`needs_length` says that nothing but the times can tell how long an interval is."""
    table, choices, warnings = sources.table, sources.choices, []
    try:
        starts = find_starts(table, choices.get("start"), day_first)
    except UnreadableTimesError as error:
        if needs_length or choices.get("start"):
            raise
        starts, warnings = None, [f"The rows were taken one by one, since {error.trouble}."]
    starts = None if starts is None else replace(starts, wall=steps.on_minutes(starts.wall))
    outbound = _outbound_rows(sources)
    moments = None if starts is None else starts.wall - np.nan_to_num(starts.offset)
    if moments is not None:
        moments[list(outbound)] = np.nan
    times = starts.headers if starts else ()
    groups = find_groups(table, choices.get("group"), moments, times)
    timing = Timing(Timeline(groups.codes, groups.names), groups, day_first, warnings=warnings)
    if starts is not None and moments is not None:
        _add_times(timing, starts, moments, sources.places, needs_length)
    elif needs_length and len(table) > 1:
        timing.note("start", (), "none, so each row is a case of its own")
    timing.bad_rows |= outbound
    timing.timeline = replace(timing.timeline, headers=tuple(map(str, (*times, *groups.headers))))
    _describe_groups(timing)
    return timing


def _outbound_rows(sources: Sources) -> dict[int, str]:
    """Why each is left out. Reading a file has already dropped them, so these are a DataFrame's."""
    if not (found := left_out_as_outbound(sources.table, sources.choices)):
        return {}
    header, rows = found
    return {at: f"{sources.places.cell(at, header)}: {no_demand()}" for at in np.flatnonzero(rows).tolist()}


def _describe_groups(timing: Timing) -> None:
    groups = timing.groups
    if groups.headers:
        timing.note("group", groups.headers, f" ({len(groups.names)} in all)")
    if alike := groups.alike():
        timing.warnings.append(
            f"The groups {listed(alike)} were planned apart; if they are one, write them alike."
        )
    if groups.guessed:
        timing.warnings.append(
            f"Times repeat, once for each value of {_joined(groups.guessed)}, so that was taken as the "
            f"group; {column_option('group')} names another."
        )


def _add_times(timing: Timing, starts: Starts, moments: Floats, places: Places, needs_length: bool) -> None:
    timing.day_first = timing.day_first if starts.days.day_first is None else starts.days.day_first
    groups, calendar = timing.groups, starts.days.calendar
    form = "" if calendar is Calendar.DATE else f" ({calendar.value} only)"
    timing.note("start", starts.headers, form)
    timing.readings += [f"dates: {starts.days.reading}"] if starts.days.reading else []
    timing.warnings += [starts.days.warning] if starts.days.warning else []
    for row in np.flatnonzero(groups.blank).tolist():
        timing.bad_rows[row] = f"{places.cell(row, groups.headers[0])}: group is blank; write its name."
    timing.bad_rows |= starts.bad
    wall, elapsed, seconds = starts.wall, moments, np.full(len(moments), np.nan)
    if starts.has_clock:
        by_group = _sorted_by_group(moments, groups)
        elapsed = _elapsed(moments, starts, by_group)
        by_group = [rows[np.argsort(elapsed[rows], kind="stable")] for rows in by_group]
        by_group = _without_repeats(timing, by_group, elapsed, starts, places)
        seconds = _lengths(timing, by_group, elapsed, starts, places, needs_length)
    period = ""
    if not starts.has_clock or (seconds >= DAY).any():
        period = starts.period or period_of(wall)
        elapsed, wall = (period_starts(each, period, starts.headers[0]) for each in (elapsed, wall))
    if needs_length and period:
        raise InputError(
            f'"{starts.headers[0]}" gives one row a {period}, and totals hide the peaks; {spread_advice()}, '
            f"ready to plan. If the rows are shorter, give their length with {option('interval_minutes')}."
        )
    if starts.is_end:
        wall, elapsed = wall - np.nan_to_num(seconds), elapsed - np.nan_to_num(seconds)
    timing.timeline = Timeline(
        groups.codes, groups.names, wall.astype("datetime64[s]"), calendar, elapsed, seconds / 60, period
    )


def _joined(headers: Sequence[Hashable]) -> str:
    return " + ".join(f'"{header}"' for header in headers)


def _sorted_by_group(moments: Floats, groups: Groups) -> _ByGroup:
    order = np.lexsort((moments, groups.codes))
    order = order[~np.isnan(moments[order]) & ~groups.blank[order]]
    return np.split(order, np.flatnonzero(np.diff(groups.codes[order])) + 1) if len(order) else []


def _elapsed(moments: Floats, starts: Starts, by_group: _ByGroup) -> Floats:
    elapsed = moments.copy()
    is_local = starts.days.calendar in (Calendar.DATE, Calendar.NO_YEAR) and np.isnan(starts.offset).all()
    for rows in by_group:
        if is_local:
            elapsed[rows] = steps.steady_clock(moments[rows], starts.days.calendar is Calendar.DATE)
        elif starts.days.calendar is Calendar.TIME:
            elapsed[np.sort(rows)] += DAY * _after_midnight(moments[np.sort(rows)])
    return elapsed


def _after_midnight(times: Floats) -> Floats:
    """1 for the rows of a night that follow 23:30 with 00:00, in a table of times without dates."""
    gaps = np.diff(times)
    back = np.flatnonzero(gaps <= 0)
    is_night = len(back) == 1 and times[-1] < times[0] and 0 < gaps[back[0]] + DAY <= max(gaps.max(), 3600)
    return (np.arange(len(times)) > (back[0] if is_night else len(times))).astype(np.float64)


def _without_repeats(
    timing: Timing, by_group: _ByGroup, elapsed: Floats, starts: Starts, places: Places
) -> _ByGroup:
    distinct, header = [], starts.headers[-1]
    for rows in by_group:
        is_first = np.diff(elapsed[rows], prepend=-np.inf) > 0
        distinct.append(rows[is_first])
        firsts = distinct[-1][is_first.cumsum() - 1]
        for row, first in zip(rows[~is_first].tolist(), firsts[~is_first].tolist(), strict=True):
            original = places.cell(first, header).rpartition(", cell ")[2]
            timing.bad_rows[row] = (
                f"{places.cell(row, header)}: start repeats that of {original}; delete the duplicate, or "
                f"name the column that tells them apart with {column_option('group')}."
            )
    return distinct


def _lengths(
    timing: Timing, by_group: _ByGroup, elapsed: Floats, starts: Starts, places: Places, is_used: bool
) -> Floats:
    gaps = [np.diff(elapsed[rows]) for rows in by_group]
    table_step = steps.usual_step(np.concatenate(gaps or [np.empty(0)]))
    seconds, stated, uneven = np.full(len(elapsed), table_step), steps.range_lengths(starts.length), []
    for rows in by_group:
        seconds[rows], odd_row = steps.lengths(elapsed[rows], table_step)
        is_overrun, is_mistake = steps.overrunning(stated[rows], elapsed[rows])
        stated[rows[is_overrun]] = np.nan
        uneven += rows[is_mistake].tolist()
        if odd_row is not None and np.isnan(stated[rows[odd_row]]):
            uneven.append(int(rows[odd_row]))
    seconds = np.where(np.isnan(stated), seconds, stated)
    minutes = np.unique(seconds[~np.isnan(seconds)]) / 60
    if is_used and len(minutes):
        span = " to ".join(dict.fromkeys(f"{each:g}" for each in minutes[[0, -1]]))
        timing.readings.append(f"interval: {span} minutes, from the times")
        advice = (
            f"The intervals were taken as {span} minutes long; if that is wrong, give "
            f"{option('interval_minutes')}, or add a column interval_minutes."
        )
        if uneven:
            cell = places.cell(uneven[0], starts.headers[-1])
            timing.warnings.append(f"{cell}: the times are unevenly spaced. {advice}")
        elif (len(minutes) > 1 or not 1 <= minutes[0] <= 60) and np.isnan(stated).all():
            timing.warnings.append(advice)
    elif is_used:
        timing.readings.append(f"interval: one time does not show it; {option('interval_minutes')} sets it")
    return seconds
