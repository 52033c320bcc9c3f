"""What a setting is when nobody gives it."""

import math
from collections.abc import Mapping

from planner.settings.definitions import SETTINGS, Value

_WAITING_TARGETS = ("answer_target", "max_wait")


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


_DEFAULTS = {name: setting.default for name, setting in SETTINGS.items() if setting.default is not None}
_FOLLOWERS = {name: setting.follows for name, setting in SETTINGS.items() if setting.follows}
