"""Between users' units (seconds, calls in an interval) and the model's (handle times), both ways."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from planner.model.centre import Centre, Floats
from planner.model.measures import MEASURES
from planner.search.cases import ANSWER_SHARE, Cases
from planner.settings.definitions import SERVICE_LEVEL_BASES, AnswerGoal
from planner.settings.results import service_level_name

USUAL_THRESHOLD = 20.0

PLAIN_TARGETS = ("max_loss", "max_occupancy", "max_wait")  # the first columns of `Cases.targets`


@dataclass(frozen=True)
class Units:
    """Each row's scales."""

    handle_time: Floats  # seconds
    interval: Floats  # seconds
    thresholds: tuple[float, ...]  # seconds

    def __getitem__(self, rows: slice | NDArray[Any]) -> "Units":
        return Units(self.handle_time[rows], self.interval[rows], self.thresholds)

    @property
    def length(self) -> Floats:
        """Of each interval, in handle times."""
        return self.interval / self.handle_time

    def flow(self, count: float | Floats) -> Floats:
        """A count in the interval, per handle time."""
        return _whole_if_nearly(count * self.handle_time / self.interval)

    def count(self, flow: Floats) -> Floats:
        return _whole_if_nearly(flow * self.interval / self.handle_time)

    def named(self, measures: Floats) -> dict[str, Floats]:
        """The measures by their result names, in users' units."""
        names = MEASURES + tuple(map(service_level_name, self.thresholds))
        named = dict(zip(names, measures.T, strict=True))
        named["attempts"] = self.count(named["attempts"])
        named["mean_answer_wait"] = named["mean_answer_wait"] * self.handle_time
        return named


def in_model_units(values: Mapping[str, Any], rows: int = 1) -> tuple[Cases, Units]:
    """`values` has every default filled in. Each is one value or an array by row, NaN or None for "none"."""

    def by_row(*columns: Any) -> Floats:
        table = np.empty((rows, len(columns)))
        for position, column in enumerate(columns):
            table[:, position] = column
        return table

    handle_time = values["handle_time"]
    shares = _shares_by_threshold(values.get("answer_target"), rows)
    basis = sum(
        code * (values["service_level_basis"] == name) for code, name in enumerate(SERVICE_LEVEL_BASES)
    )
    handle_times, interval, tolerance, bases, least, max_redirect, *rate_and_servers = by_row(
        handle_time,
        60 * values["interval_minutes"],
        values["tolerance"],
        basis,
        values["min_operators"],
        values["max_redirect"],
        values["forecast_uncertainty"],
        values.get("min_chance", math.nan),
        values["concurrency"],
    ).T.copy()
    units = Units(handle_times, interval, tuple(shares))
    centre = Centre(
        load=units.flow(values.get("calls", 0.0)),  # type: ignore[arg-type]
        redial_rate=handle_time / values["redial_delay"],
        give_up_rate=handle_time / values["give_up_time"],
        redial_first=values["redial_first"],
        redial_again=values["redial_again"],
        loss_first=_either(values["loss_before"], values["loss_after"]),
        loss_repeat=_either(values["loss_before_repeat"], values["loss_after_repeat"]),
        places=values["queue_size"],
        hang_up_rate=handle_time / values["patience"],
        redial_abandoned=values["redial_abandoned"],
    )
    limits = [values.get(name, math.nan) for name in ("max_loss", "max_occupancy", "max_wait")]
    targets = by_row(*limits[:-1], limits[-1] / handle_time, *shares.values())
    thresholds = by_row(*(seconds / handle_time for seconds in shares))
    losses = by_row(values["loss_before"], values["loss_after"])
    cases = Cases(
        by_row(*centre),
        tolerance,
        thresholds,
        bases,
        targets,
        least.astype(np.int64),
        max_redirect,
        losses,
        *rate_and_servers,
    )
    return cases, units


def target_name(column: int, cases: Cases, units: Units, row: int) -> str:
    """A column of `Cases.targets` as the user wrote it."""
    if column < ANSWER_SHARE:
        return PLAIN_TARGETS[column]
    return (
        f"answer_target {100 * cases.targets[row, column]:.12g}/{units.thresholds[column - ANSWER_SHARE]:g}"
    )


def _whole_if_nearly(numbers: Floats) -> Floats:
    """Undo the rounding of a change of units. A load of exactly v, for one, may have no steady state."""
    whole = np.rint(numbers)
    return np.where(abs(numbers - whole) < 1e-15 * whole, whole, numbers)


def _either(before: Any, after: Any) -> Any:
    return np.minimum(before + (1 - before) * after, 1 - 2**-53)


def _shares_by_threshold(goals: Any, rows: int) -> dict[float, Floats]:
    """For each threshold that any row names, the share that each row must answer within it."""
    rows_of: dict[Sequence[AnswerGoal] | None, Any] = {}
    if isinstance(goals, np.ndarray):
        for row, own in enumerate(goals):
            rows_of.setdefault(own, []).append(row)
    else:
        rows_of[goals] = slice(None)
    seconds = {goal.seconds for own in rows_of for goal in own or ()} or {USUAL_THRESHOLD}
    shares = {threshold: np.full(rows, np.nan) for threshold in sorted(seconds)}
    for own, where in rows_of.items():
        for goal in sorted(own or ()):  # of two with one threshold, the higher share stands
            shares[goal.seconds][where] = goal.share
    return shares
