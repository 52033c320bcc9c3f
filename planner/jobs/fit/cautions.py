"""What to know before planning with the fitted figures."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from planner.jobs.fit.behaviour import CHANCES, FITTED, Behaviour, waiting_places
from planner.jobs.fit.check_report import misfit
from planner.jobs.fit.estimates import chance, uncut_mean
from planner.jobs.fit.interval_table import FittedGroup
from planner.jobs.fit.operators import FittedOperators
from planner.reading.logs import CallLog
from planner.reading.logs.attempts import ABANDONED, ANSWERED, BLOCKED, OUTCOMES, Attempts
from planner.reading.tables.groups import by_group
from planner.wording import column_option, counted, option, spoken

_FEW = 30  # observations, which leave a chance uncertain by about 18 points
_MOST_MISSED = 0.01  # of redials, beyond the window; fewer move no plan
_MOST_OVERLAPPING = 0.02  # of known callers' attempts; a few are slips of the clock
_MOST_ELSEWHERE = 0.1  # of redials; a few callers always try another number
_MOST_UNQUEUED = 0.2  # of hang-ups; rounding to seconds makes far fewer waits 0
_MOST_AVAILABLE = 2.0  # idle spells hide far fewer operators than this, even in a quiet centre
_MOST_UNEVEN = 0.2  # between two shares of missing ids; callers who withhold theirs differ by less
_USUAL_HANDLE_TIME = (5, 3600)  # seconds; outside these, the unit was probably misread


def cautions(
    log: CallLog,
    groups: Sequence[FittedGroup],
    whole: Behaviour,
    remarks: Mapping[str, Mapping[str, str]],
    window: float,
    staffed: Mapping[str, FittedOperators],
    has_queue_size: bool,
) -> list[str]:
    """A caution that holds for several groups is given once, with their names."""
    own = {
        group.name: (
            *_on_operators(group, staffed.get(group.name)),
            *_unmeasured(group, remarks[group.name], whole),
            *_scant(group.behaviour),
            *_cut_off(group.behaviour, window),
            *_unevenly_known(group),
            *_queue(group, has_queue_size),
        )
        for group in groups
    }
    return [
        *by_group(own, "Group"),
        *_between_groups(groups),
        *_misread(log, groups, whole),
        *_clock_change(log.attempts),
    ]


def _on_operators(group: FittedGroup, staffed: FittedOperators | None) -> Iterator[str]:
    if staffed and staffed.availability.value > _MOST_AVAILABLE:
        yield (
            f"The waits call for {staffed.availability.value:.1f} times the operators that the log shows. "
            "Check that the operator column names each person, and no team or queue."
        )
    if staffed and staffed.check is not None:
        yield from misfit(staffed.check, bool((group.attempts.outcome == BLOCKED).any()))
    elif staffed and staffed.why_not:
        yield f"operators_effective was not found, and the model was not checked: {staffed.why_not}."
    elif staffed:
        yield "The log is too short to check the model against it, so operators_effective is a rough figure."


def _unevenly_known(group: FittedGroup) -> Iterator[str]:
    """A redial is seen only if both attempts have the id, so uneven ids bias the chances."""
    attempts = group.attempts
    if not group.behaviour.settings[CHANCES[0]].exists:
        return
    queued = attempts.outcome != BLOCKED
    kinds = {f"{name} calls": attempts.outcome == code for code, name in enumerate(OUTCOMES)}
    kinds["calls that did not wait"] = queued & (attempts.wait == 0)
    gaps = []
    for kind, these in kinds.items():
        if min(these.sum(), (~these).sum()) >= _FEW:
            own, others = (chance(~attempts.known[rows], np.arange(rows.sum())) for rows in (these, ~these))
            if own.value - others.value > _MOST_UNEVEN and own.low > others.high:
                gaps.append((kind, own.value, others.value))
    if gaps:
        kind, missing, elsewhere = max(gaps, key=lambda gap: gap[1] - gap[2])
        yield (
            f"The caller's id is missing for {missing:.0%} of {kind}, but for {elsewhere:.0%} of "
            "the others. Redials among those calls are not seen, so the redial figures are biased: the "
            "chances are probably too low, and the first attempts too many."
        )


def _unmeasured(group: FittedGroup, remarks: Mapping[str, str], whole: Behaviour) -> Iterator[str]:
    lacking, has_hang_ups = defaultdict(list), (group.attempts.outcome == ABANDONED).any()
    for name in FITTED:
        if not group.behaviour.settings[name].exists and (has_hang_ups or name != "patience"):
            lacking[remarks[name]].append(name)
    for remark, names in lacking.items():
        if names[0] != "patience" and whole.settings[names[0]].exists:
            then = " The table by interval has the whole log's figure instead."
        elif names[0] in CHANCES:
            then = f" A plan will assume that nobody redials, unless you give {option('redial_first')}."
        else:
            then = f" To plan, give {option('handle_time')}." if names[0] == "handle_time" else ""
        yield f"{', '.join(names)} {remark}.{then}"


def _scant(behaviour: Behaviour) -> Iterator[str]:
    if names := [name for name, each in behaviour.settings.items() if 0 < each.observations < _FEW]:
        yield f"Under {_FEW} observations stand behind {', '.join(names)}; a longer log would be surer."


def _cut_off(behaviour: Behaviour, window: float) -> Iterator[str]:
    delay = behaviour.settings["redial_delay"]
    if delay.observations < _FEW:
        return
    mean = uncut_mean(delay.value, window)
    missed = math.exp(-window / mean)
    if missed > 0.3:
        yield (
            f"Redials are still frequent when the window of {spoken(window)} ends, so many are missed and "
            f"the redial chances and delay are too low; give a longer {option('redial_window')}."
        )
    elif missed > _MOST_MISSED or mean > delay.high:
        yield (
            f"The window of {spoken(window)} cuts off slow redials: with exponential delays, {missed:.1%} "
            f"come later and the mean delay is {mean:,.0f} s. A longer {option('redial_window')} takes them "
            "in, but also more calls that are no redials."
        )


def _queue(group: FittedGroup, has_queue_size: bool) -> Iterator[str]:
    attempts = group.attempts
    hang_ups = attempts.outcome == ABANDONED
    if not group.behaviour.settings["patience"].exists:
        if hang_ups.any() or (attempts.wait[attempts.outcome == ANSWERED] > 0).any():
            yield (
                "Callers wait, but the log shows no patience, so a plan will assume no queue; plan with "
                f"{option('patience')} or {option('answer_target')}."
            )
        return
    if (attempts.outcome == BLOCKED).any() and not has_queue_size:
        places = waiting_places(attempts)
        shown = "" if places is None else ", which is what the log shows and any check of the model has"
        yield (
            "Some calls were blocked, yet with a patience a plan assumes an unlimited queue; if the lines or "
            f"waiting places are limited, fit and plan with {option('queue_size', places)}{shown}."
        )
    if (attempts.wait[hang_ups] == 0).mean() > _MOST_UNQUEUED:
        yield (
            f"Over {_MOST_UNQUEUED:.0%} of hang-ups did not wait at all, and they shorten the patience; if "
            "they left in a voice menu, take them out of the log."
        )


def _between_groups(groups: Sequence[FittedGroup]) -> Iterator[str]:
    moved = sum(int(group.links.elsewhere.sum()) for group in groups)
    redials = sum(int(group.links.repeat.sum()) for group in groups)
    if moved > _MOST_ELSEWHERE * redials:
        yield (
            f"{moved / redials:.0%} of redials went to another group; a plan has them all return to the "
            "group in which they failed. If the groups share operators, fit them as one with "
            f"{column_option('group', '')}."
        )


def _misread(log: CallLog, groups: Sequence[FittedGroup], whole: Behaviour) -> Iterator[str]:
    overlaps = sum(int(group.links.overlapped.sum()) for group in groups)
    if overlaps > _MOST_OVERLAPPING * log.attempts.known.sum():
        yield (
            f"The same caller's next row begins before the call has ended in {counted(overlaps, 'case')}; "
            "these are not linked. Check that start is when a call arrives, that no rows are repeated, and "
            "that the rows of one call share a call_id."
        )
    handle_time = whole.settings["handle_time"]
    if handle_time.exists and not _USUAL_HANDLE_TIME[0] <= handle_time.value <= _USUAL_HANDLE_TIME[1]:
        yield (
            f"A mean handle time of {handle_time.value:,.4g} s is unusual. Bare numbers are seconds unless "
            "the header has a unit, as in Handle time (min); and Excel takes a typed 3:05 for three hours."
        )


def _clock_change(attempts: Attempts) -> Iterator[str]:
    offsets = (attempts.wall_clock - attempts.start)[np.argsort(attempts.start)]
    if (np.diff(offsets) < -1).any():
        yield "The clocks go back in this log; the intervals of the repeated hour hold the calls of both."
