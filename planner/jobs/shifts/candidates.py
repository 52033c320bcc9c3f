"""Every place where an allowed shift fits into a group's open hours."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from planner.errors import InputError, LimitError
from planner.jobs.shifts.covering import Covering, Positions
from planner.jobs.shifts.opening import OpenHours
from planner.jobs.shifts.shift import DAY, HOUR, Shift, as_given, clock, weekday_of
from planner.model.centre import Floats, Whole
from planner.reading.tables.reading import Calendar
from planner.wording import option

MOST_ENTRIES = 40_000_000  # of one group's cover matrix; a year of five-minute intervals fits


@dataclass(frozen=True)
class Candidates:
    """One entry for each shift on each day or start, and for each time at which its break may start.

    Intervals past the last are those of the repeat.
    """

    shift: Whole  # its position among the allowed shifts
    start: Whole  # by the wall clock
    end: Whole
    break_start: Whole
    hours: Floats
    first: Whole  # interval
    break_first: Whole
    break_stop: Whole
    stop: Whole

    def only(self, chosen: Positions) -> "Candidates":
        return Candidates(**{name: values[chosen] for name, values in vars(self).items()})

    @property
    def duty(self) -> Whole:
        """Counted from 0, and the same for candidates that differ only in the time of their break."""
        is_new = (np.diff(self.shift, prepend=-1) != 0) | (np.diff(self.first, prepend=-1) != 0)
        duty: Whole = np.cumsum(is_new) - 1
        return duty

    @property
    def pattern(self) -> Whole:
        """The same for the candidates that are one shift on different days."""
        return self.shift * DAY + self.start % DAY

    def times(self, calendar: Calendar) -> dict[str, NDArray[Any]]:
        """The columns start, end and break_start, which is blank for a shift without a break."""
        has_break = self.break_stop > self.break_first
        pause = np.where(has_break, self.break_start.astype("M8[s]"), np.datetime64("NaT"))
        moments = {"start": self.start, "end": self.end, "break_start": pause}
        return {name: as_given(each.astype("M8[s]"), calendar) for name, each in moments.items()}

    def problem(self, shifts: Sequence[Shift], need: Whole) -> Covering:
        cost = np.array([np.nan if each.cost is None else each.cost for each in shifts])[self.shift]
        return Covering(
            self._cover(len(need)),
            need,
            np.where(np.isnan(cost), self.hours, cost),
            np.array([each.max_count for each in shifts], np.float64)[self.shift],
            self.start // DAY,
            np.unique(self.pattern, return_inverse=True)[1],
        )

    def present(self, count: Whole, intervals: int) -> tuple[Whole, Whole]:
        """The people on shift in each interval, and those of them who are on a break."""
        return (
            _heads(self.first, self.stop, count, intervals),
            _heads(self.break_first, self.break_stop, count, intervals),
        )

    def _cover(self, intervals: int) -> sparse.csc_array:
        before, pause = self.break_first - self.first, self.break_stop - self.break_first
        sizes = self.stop - self.first - pause
        if sizes.sum() > MOST_ENTRIES:
            raise LimitError(
                f"{len(sizes):,} possible shifts over {intervals:,} intervals are too many to solve at once; "
                "plan a shorter period, or use longer intervals or fewer shifts."
            )
        pointers = np.r_[0, np.cumsum(sizes)].astype(np.int32)
        rows = np.arange(pointers[-1], dtype=np.int32) - np.repeat(pointers[:-1], sizes)
        rows += np.repeat(pause, sizes) * (rows >= np.repeat(before, sizes))
        rows += np.repeat(self.first, sizes)
        cover = sparse.csc_array((np.ones(len(rows)), rows % intervals, pointers), (intervals, len(sizes)))
        cover.sort_indices()
        return cover


def candidates(shifts: Sequence[Shift], hours: OpenHours, *, wrap: bool) -> Candidates:
    """In order of their start. With `wrap`, a shift may run over the last interval into the first."""
    line = hours.twice() if wrap else hours
    every = joined([_placed(position, shift, line, len(hours)) for position, shift in enumerate(shifts)])
    return every.only(np.argsort(every.first, kind="stable"))


def joined(parts: Sequence[Candidates]) -> Candidates:
    return Candidates(**{name: np.concatenate([vars(one)[name] for one in parts]) for name in vars(parts[0])})


def membership(group: Whole, groups: int, width: int | None = None) -> sparse.csr_array:
    """[group, member]: 1 where the member is in the group."""
    entries = np.ones(len(group), np.int64), (group, np.arange(len(group)))
    return sparse.csr_array(entries, (groups, width or len(group)))


def place_among_equals(ordered: Whole) -> Whole:
    """[4, 4, 7, 7, 7] gives [0, 1, 0, 1, 2]."""
    return np.arange(len(ordered)) - np.searchsorted(ordered, ordered)


def staggered(duty: Whole, on_duty: Whole) -> Whole:
    """By candidate: the people on each duty, shared evenly among the times of its break."""
    choices, turn = np.bincount(duty)[duty], place_among_equals(duty)
    count: Whole = (on_duty[duty] + choices - 1 - turn) // choices
    return count


def _placed(position: int, shift: Shift, line: OpenHours, intervals: int) -> Candidates:
    if shift.start is None:
        begin = line.begin[:intervals]
        end = begin + shift.length
    else:
        wall = _daily_starts(shift.start, shift.days, line.wall[0], line.wall_end[intervals - 1])
        begin, end = line.when_clock_shows(wall), line.when_clock_shows(wall + shift.length)
    fits = line.holds(begin, end)
    if shift.start is not None or not fits.any():
        _check_grid(shift, line, begin, end)
    first, stop = line.first_ending_after(begin), line.first_beginning_from(end)
    fits &= stop - first <= intervals  # nobody works the same interval of a cycle twice
    duty, pause = _break_starts(shift, line, begin[fits], end[fits])
    begin, end, first, stop = (each[fits][duty] for each in (begin, end, first, stop))
    # A break takes the person out of every interval that it touches.
    break_first = line.first_ending_after(pause)
    break_stop = line.first_beginning_from(np.minimum(pause + shift.break_length, end))
    return Candidates(
        np.full(len(first), position),
        line.wall[first],
        line.wall_after(stop - 1),
        pause + (line.wall - line.begin)[np.minimum(break_first, stop - 1)],
        (end - begin) / HOUR,
        first,
        break_first,
        break_stop if shift.break_length else break_first,
        stop,
    )


def _break_starts(shift: Shift, line: OpenHours, begin: Whole, end: Whole) -> tuple[Positions, Whole]:
    """Which duty, and when: as early as allowed, and at the beginning of each interval within the window."""
    earliest = np.minimum(begin + shift.break_after, end)
    latest = np.minimum(earliest + shift.break_window, end - shift.break_length)
    after_earliest, after_latest = np.searchsorted(line.begin, [earliest, latest], "right")
    duty = np.repeat(np.arange(len(begin)), 1 + np.maximum(after_latest - after_earliest, 0))
    later = place_among_equals(duty)
    return duty, np.where(later, line.begin[after_earliest[duty] + later - 1], earliest[duty])


def _daily_starts(start: int, days: frozenset[int], opens: int, closes: int) -> Whole:
    day = np.arange(opens // DAY - 1, closes // DAY + 1)  # a start of 24:00 belongs to the day before
    wall: Whole = day[np.isin(weekday_of(day), list(days))] * DAY + start
    return wall[(wall >= opens) & (wall < closes)]


def _check_grid(shift: Shift, line: OpenHours, begin: Whole, end: Whole) -> None:
    for verb, moments in (("start", begin), ("end", end)):
        if len(inside := line.first_ending_after(moments[line.splits_an_interval(moments)])):
            at = inside[0]
            lengths = option("shift_hours") if shift.start is None else "start and hours"
            words = shift.in_words if shift.place else shift.in_words[0].upper() + shift.in_words[1:]
            raise InputError(
                f"{words} does not fit the plan's {(line.end[at] - line.begin[at]) / 60:g}-minute intervals: "
                f"it would {verb} inside {clock(line.wall[at])}-{clock(line.wall_end[at])}. "
                f"Give {lengths} that fall on the intervals' edges, or plan with shorter intervals."
            )


def _heads(first: Whole, stop: Whole, count: Whole, intervals: int) -> Whole:
    size = 2 * intervals + 1
    heads = np.cumsum(np.bincount(first, count, size) - np.bincount(stop, count, size)).astype(np.int64)
    return heads[:intervals] + heads[intervals:-1]
