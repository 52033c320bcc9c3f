"""The first attempts in a history of all attempts."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

import numpy as np

from planner.jobs.forecast.method.counts import ratio
from planner.model.centre import Floats
from planner.reading.tables.precedence import numbers_by_row
from planner.reading.tables.reading import Reading
from planner.settings.results import result_named
from planner.wording import command, option

_OVERLOADED = 0.2  # an interval that loses more than this share of its attempts
_MANY = 0.05  # of all attempts, in such intervals


def first_attempts(reading: Reading, values: Mapping[str, Any]) -> tuple[Floats, list[str], list[str]]:
    """By row; then what was done, and the warnings."""
    number = partial(numbers_by_row, values, length=len(reading.timeline.group))
    attempts, header = number("calls"), reading.columns["calls"].headers[0]
    if (result := result_named(header)) and result.name == "primary_calls":
        return attempts, [], []
    abandoned, blocked = number("abandoned"), number("blocked")
    lost = np.where(np.isnan(abandoned) & np.isnan(blocked), np.nan, np.nansum([abandoned, blocked], axis=0))
    lost = np.clip(np.where(np.isnan(number("answered")), lost, attempts - number("answered")), 0, attempts)
    has_chance = (number("redial_first") > 0).any() or (number("redial_abandoned") > 0).any()
    if np.isnan(lost).all():
        capacity = number("operators") * number("concurrency") * 60 * number("interval_minutes")
        lost = np.maximum(attempts - capacity / number("handle_time"), 0)
        remedy = f"{command('estimate')} takes them out; forecast from its result"
        no_counts = (
            "A redial chance is set, but the history has no answered or lost counts, so its calls were taken "
            "for first attempts."
        )
        return attempts, [], _overload(attempts, lost, remedy) or [no_counts] * bool(has_chance)
    if not has_chance:
        return attempts, [], _overload(attempts, lost, f"give {option('redial_first')} to take them out")
    redials = _redials(number, np.nan_to_num(lost))
    share = float(ratio(np.nansum(redials), np.nansum(attempts)))
    return attempts - redials, [f"redials: {share:.1%} of the attempts, taken out of the history"], []


def _redials(number: Callable[[str], Floats], lost: Floats) -> Floats:
    """By the conservation law: each lost attempt brings a redial with its chance, unless the caller gives up.

    Where the chances of a first and a further redial differ, both kinds of attempt are taken to fail alike.
    """
    abandoned, blocked = number("abandoned"), number("blocked")
    unsaid = np.where(np.isnan(blocked), lost * (number("queue_size") > 0), lost - blocked)
    hung_up = np.clip(np.where(np.isnan(abandoned), unsaid, abandoned), 0, lost)
    staying = 1 / (1 + number("redial_delay") / number("give_up_time"))
    first, again = number("redial_first"), number("redial_again")
    refused = lost - hung_up
    redials = staying * (first * refused + number("redial_abandoned") * hung_up)
    return ratio(redials, 1 + staying * (first - again) * ratio(refused, number("calls")))


def _overload(attempts: Floats, lost: Floats, remedy: str) -> list[str]:
    share = float(ratio(attempts[lost > _OVERLOADED * attempts].sum(), np.nansum(attempts)))
    overall = float(ratio(np.nansum(lost), np.nansum(attempts)))
    warning = (
        f"The history looks overloaded: {overall:.0%} of its attempts were not answered, and {share:.0%} "
        f"came in intervals that lost over {_OVERLOADED:.0%}. Its counts then include redials, which make "
        f"the forecast too high; {remedy}."
    )
    return [warning] * ((share > _MANY and overall > _MANY) or overall > 2 * _MANY)
