"""The operators behind each interval of a log, and the model's prediction of the log's later part."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from planner.jobs.fit.availability import IN_TIME, LoggedIntervals, fitted_availability
from planner.jobs.fit.behaviour import Behaviour, measure, waiting_places
from planner.jobs.fit.demand import OpenIntervals
from planner.jobs.fit.estimates import Estimate
from planner.jobs.fit.interval_table import FittedGroup
from planner.jobs.fit.presence import operators_present
from planner.jobs.fit.replay import chance_variances
from planner.model.centre import Floats
from planner.reading.logs import CallLog
from planner.reading.logs.attempts import DAY, Attempts
from planner.search.cases import Cases
from planner.search.units import Units, in_model_units
from planner.settings.defaults import with_defaults
from planner.settings.definitions import SETTINGS, AnswerGoal, Value

_FEWEST_CHECKED = 100  # attempts in each part; with fewer, chance hides any fault of the model
_MOST_DAYS_CHECKED = 31
_LEAST_NAMED = 0.5  # of answered calls; with fewer, most operators cannot be seen at all
_REPLAYED_CALLS = 100_000  # about half a second's work
_TOLERANCE = 1e-4  # a prediction is shown to a hundredth of a point


@dataclass(frozen=True)
class FittedOperators:
    """What one group's log shows of its operators."""

    availability: Estimate
    effective: Floats  # by interval
    check: pd.DataFrame | None = None  # counts by day, where the log is long enough
    why_not: str = ""  # availability was not measured


@dataclass(frozen=True)
class _Fitting:
    """What the groups of one log share."""

    whole: Behaviour
    given: Mapping[str, Value]  # the user's own settings
    split: float  # when the later part begins, on the wall clock
    replays: float


def staffed_groups(
    log: CallLog, groups: list[FittedGroup], whole: Behaviour, table: pd.DataFrame, given: Mapping[str, Value]
) -> dict[str, FittedOperators]:
    """By name. `table` is the table by interval, and `given` are the user's own settings."""
    split = _split(log.attempts.wall_clock, groups[0].intervals.seconds)
    fitting = _Fitting(whole, given, split, _REPLAYED_CALLS / (log.attempts.wall_clock >= split).sum())
    found, first = {}, 0
    for group in groups:
        end = first + len(group.intervals.slots)
        found[group.name], first = _staffed(fitting, group, table.iloc[first:end]), end
    return found


def _unknown(counts: pd.DataFrame, why_not: str) -> FittedOperators:
    return FittedOperators(Estimate(), np.full(len(counts), np.nan), why_not=why_not)


def _staffed(fitting: _Fitting, group: FittedGroup, counts: pd.DataFrame) -> FittedOperators:
    attempts, intervals = group.attempts, group.intervals
    if not group.behaviour.settings["handle_time"].exists:
        return _unknown(counts, "no call has a handle time")
    if np.isnan(attempts.wait).all() and (counts["abandoned"].any() or not counts["blocked"].any()):
        return _unknown(counts, "the log has no waits")
    if len(group.answers) <= _LEAST_NAMED * counts["answered"].sum():
        return _unknown(counts, "most answered calls name no operator")
    present = operators_present(intervals, group.answers, group.operators)
    in_time = intervals.total(attempts.wall_clock, ~attempts.failed & ~(attempts.wait > IN_TIME))
    answered, tried = (counts[name].to_numpy(np.float64) for name in ("answered", "attempts"))
    cases, units = _cases(counts, _settings(fitting, group.behaviour, attempts))
    logged = LoggedIntervals(cases, units, present, answered, tried, in_time)
    if not (availability := fitted_availability(logged)).exists:
        return _unknown(counts, "no number of operators gives these waits")
    staffed = FittedOperators(availability, logged.effective(availability.value))

    training = np.flatnonzero(attempts.wall_clock < fitting.split)
    if not _FEWEST_CHECKED <= len(training) <= len(attempts) - _FEWEST_CHECKED:
        return staffed
    if (places := waiting_places(attempts)) is not None:
        fitting = replace(fitting, given={"queue_size": float(places), **fitting.given})
    settings = _settings(fitting, measure(attempts[training], group.links[training]), attempts[training])
    logged = replace(logged, cases=_cases(counts, settings)[0])
    return replace(staffed, check=_check(fitting, logged, intervals))


def _split(wall_clock: Floats, seconds: int) -> float:
    """When the later part begins: half the days, or in a log of one day half the calls."""
    days = np.unique(wall_clock // DAY)
    if len(days) == 1:
        return float(np.median(wall_clock) // seconds * seconds)
    return float(days[-min(len(days) // 2, _MOST_DAYS_CHECKED)] * DAY)


def _settings(fitting: _Fitting, own: Behaviour, attempts: Attempts) -> dict[str, Value]:
    """As `evaluate` will have them. Where nobody waited, the centre has no queue."""
    whole = fitting.whole.settings
    fitted = {name: each for name, each in whole.items() if name != "patience" and each.exists}
    fitted |= {name: each for name, each in own.settings.items() if each.exists}
    settings = {name: max(each.value, SETTINGS[name].range.low) for name, each in fitted.items()}
    queue = {} if (attempts.wait > 0).any() else {"queue_size": 0.0}
    target = {"answer_target": (AnswerGoal(0.8, IN_TIME),), "tolerance": _TOLERANCE}
    return with_defaults({**queue, **fitting.given, **settings, **target})  # type: ignore[dict-item]


def _cases(counts: pd.DataFrame, settings: Mapping[str, Value]) -> tuple[Cases, Units]:
    by_row = {"calls": counts["primary_calls"].to_numpy(), "handle_time": counts["handle_time"].to_numpy()}
    cases, units = in_model_units({**settings, **by_row}, len(counts))
    return cases.certain(), units


def _check(fitting: _Fitting, logged: LoggedIntervals, intervals: OpenIntervals) -> pd.DataFrame | None:
    """`logged` has the settings of the earlier part."""
    is_later = intervals.slots * intervals.seconds >= fitting.split
    if not (availability := fitted_availability(logged[~is_later])).exists:
        return None
    later = logged[is_later]
    in_time, lost = later.predicted(availability.value, exactly=True)
    variances = chance_variances(later, later.effective(availability.value), fitting.replays)
    counts = {
        "day": intervals.starts[is_later].astype("M8[D]").astype("M8[s]"),
        "attempts": later.attempts,
        "lost_observed": later.attempts - later.answered,
        "lost_predicted": later.attempts * lost,
        "lost_variance": variances[:, 1],
        "in_time_observed": later.in_time,
        "in_time_predicted": later.attempts * in_time,
        "in_time_variance": variances[:, 0],
    }
    return pd.DataFrame(counts).groupby("day", as_index=False).sum().query("attempts > 0")
