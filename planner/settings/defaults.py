"""What a setting is when nobody gives it."""

import math
from collections.abc import Mapping

from planner.settings.definitions import SETTINGS, Value
from planner.settings.run import DEFAULT, Run, UsedSetting

_WAITING_TARGETS = ("answer_target", "max_wait")
_PATH_LOSSES = ("loss_before", "loss_after")


def with_defaults(given: Mapping[str, Value]) -> dict[str, Value]:
    """The given settings, and the default of each other one that has a default."""
    values = _DEFAULTS | dict(given)
    for name, leader in _FOLLOWERS.items():
        values.setdefault(name, values[leader])
    has_waiting_target = any(name in given for name in _WAITING_TARGETS)
    if "queue_size" not in given and (has_waiting_target or "patience" in given):
        values["queue_size"] = math.inf
    if "max_loss" not in given and has_waiting_target:
        del values["max_loss"]
    return values


def bearing_defaults(run: Run) -> list[UsedSetting]:
    """The defaults that shaped a run's answer. The others switch something off, or had nothing to act on."""
    has_queue = run.used("queue_size") != 0
    is_refused = run.used("queue_size") != math.inf or any(run.used(each) != 0 for each in _PATH_LOSSES)
    hangs_up = has_queue and run.used("patience") != math.inf
    redials = (is_refused and run.used("redial_first") != 0) or (
        hangs_up and run.used("redial_abandoned") != 0
    )
    bears = {
        "interval_minutes": not run.is_default("handle_time") or run.command == "estimate",
        "max_loss": run.used("max_loss") is not None and run.command != "estimate",
        "queue_size": True,
        "interval_leeway": run.used("target_period") != "interval",
        "patience": has_queue,
        "redial_first": is_refused or hangs_up,
        "redial_abandoned": hangs_up and redials,
        "redial_again": redials,
        "redial_delay": redials,
        "service_level_basis": run.used("answer_target") is not None and (is_refused or hangs_up),
    }
    return [each for each in run.settings if each.source == DEFAULT and bears.get(each.name)]


_DEFAULTS = {name: setting.default for name, setting in SETTINGS.items() if setting.default is not None}
_FOLLOWERS = {name: setting.follows for name, setting in SETTINGS.items() if setting.follows}
