"""What a planner should be told about one group's fitted model."""

import itertools
from collections.abc import Iterator

import numpy as np

from planner.jobs.forecast.method.days import Sort
from planner.jobs.forecast.method.handle_time import BELIEVED_DAYS, HandleTimes
from planner.jobs.forecast.method.model import FULL_MODEL_DAYS, Fitted
from planner.jobs.forecast.method.opening import CLOSED
from planner.jobs.shifts.shift import DAY, clock, weekday_of
from planner.model.centre import Flags, Floats, Whole
from planner.report.clock import WEEKDAYS
from planner.wording import counted, option

_FREAK_RUN = 3  # of the last five days, which may be the start of a new level
_NEW_DAYS = 10  # open days, after which a new handle time needs no remark


def hours_in_words(is_open: Flags, offset: int = 0) -> str:
    """Such as `Mon-Fri 08:00-18:00; Sat 09:00-13:00`, from flags by weekday and slot."""
    hours = [_spans(each, offset, DAY // len(each)) for each in is_open]
    words = []
    for spans, alike in itertools.groupby(range(7), hours.__getitem__):
        first, *rest = (WEEKDAYS[each] for each in alike)
        words += [f"{'-'.join([first, *rest[-1:]])} {spans}"] if spans else []
    return "; ".join(words)


def _spans(is_open: Flags, offset: int, seconds: int) -> str:
    if is_open.all():
        return "all day"
    edges = offset + seconds * np.flatnonzero(np.diff(is_open, prepend=False, append=False))
    return ", ".join(
        f"{clock(first)}-{'24:00' if end == DAY else clock(end)}" for first, end in edges.reshape(-1, 2)
    )


def cautions(fitted: Fitted, days: Whole) -> Iterator[str]:
    if fitted.totals is None:
        yield (
            f"With too little history for more (under {FULL_MODEL_DAYS // 7} weeks, or few days with calls), "
            "each day is forecast as the simple mean of its weekday, with no trend and no effect of the "
            "calendar."
        )
    else:
        yield from _new_level(fitted, fitted.totals.usual)
    yield from special_day_cautions(
        fitted, days, f" If you will be open, give the day a kind of its own in {option('special_days')}."
    )


def _new_level(fitted: Fitted, usual: Floats) -> Iterator[str]:
    last = np.flatnonzero(fitted.shares)[-_FREAK_RUN - 2 :]
    if (last := last[fitted.trust[last] < 1]).size >= _FREAK_RUN:
        change = np.nansum(fitted.calls[last]) / (usual * fitted.shares)[last].sum() - 1
        yield (
            f"The last days of the history had {abs(change):.0%} {'more' if change > 0 else 'fewer'} calls "
            "than usual, and were taken for a passing event. If the change is here to stay, this forecast is "
            f"too {'low' if change > 0 else 'high'}; a new level is believed after ten open days."
        )


def handle_time_cautions(times: HandleTimes | None) -> Iterator[str]:
    """On the latest step, while it is new."""
    step = max(times.steps, default=None) if times else None
    if step is None or step.days > _NEW_DAYS:
        return
    yield (
        f"The handle time has been {abs(step.factor - 1):.0%} {'longer' if step.factor > 1 else 'shorter'} "
        f"in the last {step.days} open days. "
        + (
            "The forecast keeps to this new level"
            if step.days >= BELIEVED_DAYS
            else f"The forecast hardly follows that yet, since a new level is believed after {BELIEVED_DAYS}"
        )
        + f"; if you know better, give {option('handle_time')}."
    )


def special_day_cautions(fitted: Fitted, days: Whole, how_to_open: str) -> Iterator[str]:
    special = fitted.almanac.special
    seen = {special[day] for day in fitted.counts.days[fitted.shares > 0].tolist() if day in special}
    seen_sorts = {kind.sort for kind in seen} - {Sort.OWN}
    is_usually_open = fitted.opening.hours[weekday_of(days)].any(axis=1)
    closed: dict[str, None] = {}
    unseen: dict[str, None] = {}
    for day, is_open in zip(
        days[is_usually_open].tolist(), fitted.opening.on(days, special)[is_usually_open], strict=True
    ):
        if (kind := special.get(day)) is None or kind.name.casefold() == CLOSED:
            continue
        if not is_open.any():
            closed[kind.name] = None
        elif kind not in seen and kind.sort not in {*seen_sorts, Sort.AT_WEEKEND}:
            unseen[kind.name] = None
    if closed:
        yield (
            f"Taken as closed, since the history has no calls on such days: {', '.join(closed)}.{how_to_open}"
        )
    if unseen:
        yield (
            f"The history has no day like {', '.join(unseen)}, so the forecast for "
            f"{'it' if len(unseen) == 1 else counted(len(unseen), 'such day')} is a guess; check it."
        )
