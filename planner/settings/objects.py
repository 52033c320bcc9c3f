"""The settings of one interval as objects that check themselves when made."""

import datetime as dt
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TypeAlias

from planner.errors import InputError
from planner.settings.definitions import SETTINGS, Value
from planner.settings.values import parse

Number: TypeAlias = float | str
Duration: TypeAlias = float | str | dt.timedelta


class _Checked:
    def __post_init__(self) -> None:
        for name, typed in given_in(self).items():
            object.__setattr__(self, name, parse(SETTINGS[name], typed))


def given_in(settings: _Checked) -> dict[str, Value]:
    """The settings of a Model or a Target that are not left at None."""
    return {name: value for name, value in vars(settings).items() if value is not None}


@dataclass(frozen=True, kw_only=True)
class Model(_Checked):
    """How callers and the centre behave.

    Durations are seconds, or text such as "2m30s" or "never"; chances are fractions, or text such as "80%".
    Each is stored as a number. None stands for a default that depends on other settings:
    `redial_again` and `redial_abandoned` follow `redial_first`; each `..._repeat` loss follows that of
    first attempts; `patience` is endless; `queue_size` is 0, or unlimited once `patience` or a waiting target
    is set.
    """

    handle_time: Duration
    interval_minutes: Duration = 60
    redial_first: Number = 0
    redial_again: Number | None = None
    redial_delay: Duration = 60
    give_up_time: Duration = float("inf")
    loss_before: Number = 0
    loss_before_repeat: Number | None = None
    loss_after: Number = 0
    loss_after_repeat: Number | None = None
    queue_size: Number | None = None
    patience: Duration | None = None
    redial_abandoned: Number | None = None
    forecast_uncertainty: Number = 0
    concurrency: Number = 1

    def __post_init__(self) -> None:
        if self.handle_time is None:
            raise InputError("handle_time is None; write seconds (185) or minutes:seconds (3:05).")
        super().__post_init__()


@dataclass(frozen=True, kw_only=True)
class Target(_Checked):
    """What an answer must meet: every one that is set.

    `max_loss` is 1% unless `answer_target` (such as "80/20" or "90/15,95/20") or `max_wait` is set. With a
    `forecast_uncertainty` they hold on average over the true rate, or else with the chance `min_chance`.
    """

    max_loss: Number | None = None
    answer_target: str | Sequence[str | tuple[float, float]] | None = None
    service_level_basis: str = "attempts"
    max_wait: Duration | None = None
    max_occupancy: Number | None = None
    min_operators: Number = 0
    max_redirect: Number = 1
    min_chance: Number | None = None
