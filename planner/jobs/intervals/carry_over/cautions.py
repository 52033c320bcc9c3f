"""Where a result is off because of what crosses the end of an interval."""

import numpy as np
from numpy.typing import NDArray

from planner.jobs.intervals.batch import Batch, Columns, add_note
from planner.jobs.intervals.carry_over.order import RowOrder, order_of, start_of
from planner.jobs.intervals.checked import Intervals
from planner.model.centre import Flags, Floats
from planner.search.cases import MAX_WAIT
from planner.settings.results import UNSTABLE
from planner.wording import can_give, counted, option, spoken

_SHARE_OF_CALLS, _FEWEST_CALLERS = 0.05, 1.0  # a backlog under either is lost in an interval's own calls
_MANY_CALLERS = 10.0  # so many left waiting at a closing are worth a word in a centre of any size
_SHARE_MISJUDGED = 0.03  # of an interval's attempts; 20 s of a quarter-hour are less
_DEADLINE = 3600.0  # seconds; nobody holds the line for this long


def warn_if_it_matters(intervals: Intervals, batch: Batch, solved: Columns) -> None:
    """Taken alone, an interval starts with its own steady backlog, where in truth it inherits the last one's.

    That matters if the inherited one is the larger by a noticeable share of the interval's calls.
    """
    order = order_of(intervals, batch)
    if order is None or not can_give("carry_over"):
        return
    calls = batch.units.count(batch.cases.load)
    waiting = np.nan_to_num(solved["mean_answer_wait"]) * calls / batch.units.interval  # Little's law
    backlog = np.where(solved["status"] == UNSTABLE, np.inf, solved["redialling"] + waiting)[order.rows]
    inherited = np.roll(backlog, 1)
    noticeable = np.maximum(_SHARE_OF_CALLS * calls[order.rows], _FEWEST_CALLERS)
    rows = order.rows[order.follows & (inherited >= backlog + noticeable)]
    if len(rows):
        kinds = {"redialling": batch.cases.has_redials.any(), "waiting": batch.cases.has_queue.any()}
        intervals.warnings.append(
            f"Callers still {' or '.join(kind for kind in kinds if kinds[kind])} are likely to spill into "
            f"{counted(len(rows), 'interval')}, first at {start_of(intervals, rows[0])}. Each interval was "
            f"taken alone, so the results there are too hopeful; use {option('carry_over', True)} to follow "
            "the backlog."
        )


def warn_of_waiting_calls(intervals: Intervals, batch: Batch, order: RowOrder, solved: Columns) -> None:
    """Under carry-over, a call is judged as it arrives, as if the operators of that moment were to stay."""
    if not batch.cases.has_queue.any():
        return
    operators = solved["required_operators"] if "required_operators" in solved else batch.inputs["operators"]
    reach = _longest_waits(batch)
    closings = _closings(order, solved, operators)
    _warn_of_closings(intervals, solved, order.rows[closings[order.rows]])
    change = _coming_change(batch, order, operators, reach, closings)
    _warn_of_changes(intervals, batch, solved, change, reach)
    for row in np.flatnonzero((reach >= _DEADLINE) & (solved["waiting_end"] >= _FEWEST_CALLERS)):
        add_note(solved, row, "A deadline of hours, as for e-mail, is not what the planner models.")


def warn_of_deadlines(intervals: Intervals, batch: Batch) -> None:
    if (longest := _longest_waits(batch)[batch.cases.has_queue].max(initial=0)) >= _DEADLINE:
        intervals.warnings.append(
            f"A wait of {spoken(longest)} is a deadline, as for e-mail, and that is not what the planner "
            "models: it knows no due times, and does not plan ahead for work that is left waiting. Check "
            "that the hours cover the work."
        )


def _longest_waits(batch: Batch) -> Floats:
    """That the targets speak of, in seconds."""
    longest = max(batch.units.thresholds, default=0.0)
    return np.fmax(longest, batch.cases.targets[:, MAX_WAIT] * batch.units.handle_time)


def _closings(order: RowOrder, solved: Columns, operators: Floats) -> Flags:
    """The rows that leave a noticeable queue, with nobody on duty after them."""
    is_manned, closes = operators[order.rows] > 0, np.empty(len(operators), bool)
    closes[order.rows] = ~np.roll(order.follows, -1) | (is_manned & (np.roll(operators[order.rows], -1) == 0))
    noticeable = np.clip(_SHARE_OF_CALLS * solved["attempts"], _FEWEST_CALLERS, _MANY_CALLERS)
    closes &= solved["waiting_end"] >= noticeable
    return closes


def _warn_of_closings(intervals: Intervals, solved: Columns, rows: NDArray[np.intp]) -> None:
    if not len(rows):
        return
    waiting = solved["waiting_end"]
    for row in rows:
        add_note(solved, row, _still_waiting(waiting[row], "this interval"))
    worst = rows[waiting[rows].argmax()]
    sentences = [
        _still_waiting(waiting[worst], f"the interval from {start_of(intervals, worst)}"),
        f"That is the most of {len(rows):,} such closings; see waiting_end." if len(rows) > 1 else "",
        "The results take it that the operators stay on for them, so add those hours.",
    ]
    intervals.warnings.append(" ".join(filter(None, sentences)))


def _still_waiting(calls: float, interval: str) -> str:
    subject = "1 call is" if round(calls) == 1 else f"{calls:,.0f} calls are"
    return f"About {subject} still waiting at the end of {interval}, and nobody is on duty after it."


def _coming_change(
    batch: Batch, order: RowOrder, operators: Floats, reach: Floats, closings: Flags
) -> Floats:
    """The mean operators within `reach` of each interval's end, less its own.

    The last ones of a run are taken to stay on, unless they leave a noticeable queue.
    """
    change = np.zeros(len(batch))
    for rows in order.runs:
        own, ahead = np.nan_to_num(operators[rows]), np.maximum(reach[rows], 1.0)
        lengths = np.append(batch.units.interval[rows], ahead.max())
        ends, worked = (
            lengths.cumsum(),
            (lengths * np.append(own, 0 if closings[rows[-1]] else own[-1])).cumsum(),
        )
        change[rows] = (np.interp(ends[:-1] + ahead, ends, worked) - worked[:-1]) / ahead - own
    return change


def _warn_of_changes(
    intervals: Intervals, batch: Batch, solved: Columns, change: Floats, reach: Floats
) -> None:
    """A change bears only on calls that came within reach of it and still wait, as many as it could move."""
    attempts, units = solved["attempts"], batch.units
    movable = abs(change) * batch.cases.concurrency * (1 + reach / units.handle_time)
    calls = np.minimum.reduce([attempts * reach / units.interval, solved["waiting_end"], movable])
    is_off, is_level = calls > _SHARE_MISJUDGED * attempts, reach.max() in units.thresholds
    for sign, coming, level, wait in ((1, "More", "low", "long"), (-1, "Fewer", "high", "short")):
        rows = np.flatnonzero(is_off & (sign * change > 0))
        effect = f"service level shown is too {level}" if is_level else f"mean wait shown is too {wait}"
        for row in rows:
            cause = f"{coming} operators are on duty within {spoken(reach[row])} of this interval's end."
            add_note(solved, row, f"{cause} That is not counted, so the {effect}.")
        if len(rows):
            intervals.warnings.append(
                f"In {counted(len(rows), 'interval')}, first at {start_of(intervals, rows[0])}, the "
                f"{effect}. {coming} operators are on duty before all of those calls are answered, but a "
                "call is judged by the operators of the interval in which it came."
            )
