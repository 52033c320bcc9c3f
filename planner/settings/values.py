"""One value of a setting: from what a user typed to a number, and back to words."""

import datetime as dt
import difflib
import math
import numbers
import re

from planner.errors import InputError
from planner.settings.definitions import SETTINGS, AnswerGoal, Kind, Setting, Value

_NUMBER = r"[-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?"
_CLOCK = re.compile(r"(?:(\d+):(?=[0-5]?\d:))?(\d*):([0-5]\d(?:\.\d+)?)")
_UNIT = re.compile(r"(\d+\.?\d*|\.\d+)\s*(h(?:ours?|rs?)?|m(?:in(?:ute)?s?)?|s(?:ec(?:ond)?s?)?)\s*")
_SECONDS = {"h": 3600.0, "m": 60.0, "s": 1.0}
_ENDLESS = {"never", "unlimited", "inf", "infinite", "infinity", "∞"}
_HOW_TO_WRITE = {
    Kind.NUMBER: "write a number",
    Kind.WHOLE: "write a whole number",
    Kind.MINUTES: "write a number of minutes (15)",
    Kind.DURATION: "write seconds (185) or minutes:seconds (3:05)",
    Kind.SHARE: "write a share (0.8) or a percentage (80%)",
    Kind.GOALS: "write percent/seconds (80/20), or several as 90/15,95/20; the percentage is under 100",
}


class UnknownSettingError(InputError):
    """The name is at fault, and not its value."""


def setting_named(name: str) -> Setting:
    """The setting of this name, or an error that suggests the nearest."""
    if name in SETTINGS:
        return SETTINGS[name]
    near = difflib.get_close_matches(name, SETTINGS, n=1)
    advice = f"did you mean {near[0]}?" if near else f"the settings are {', '.join(SETTINGS)}."
    raise UnknownSettingError(f'"{name}" is not a setting; {advice}')


def parse(setting: Setting, typed: object) -> Value:
    """Read and check one value. The error reads `NAME is VALUE; REMEDY.`, to follow a cell's address."""
    try:
        if setting.kind is Kind.GOALS:
            return _goals(typed)
        if setting.kind is Kind.CHOICE:
            return _choice(setting, typed)
        number = _number(setting, typed)
    except (ValueError, TypeError, OverflowError):
        raise _refusal(setting, typed, how_to_write(setting)) from None
    if not in_range(setting, number):
        raise _refusal(setting, typed, _range_remedy(setting, number))
    return number


def in_range(setting: Setting, number: float) -> bool:
    if number == math.inf:
        return bool(setting.endless)
    limits = setting.range
    return (
        (limits.low < number or (limits.low_allowed and number == limits.low))
        and (number < limits.high or (limits.high_allowed and number == limits.high))
        and (setting.kind is not Kind.WHOLE or number == int(number))
    )


def how_to_write(setting: Setting) -> str:
    if setting.kind is Kind.CHOICE:
        return f"write {', '.join(setting.choices[:-1])} or {setting.choices[-1]}"
    return _HOW_TO_WRITE[setting.kind] + (f', or "{setting.endless}"' if setting.endless else "")


def range_in_words(setting: Setting) -> str:
    limits = setting.range
    low = ("at least " if limits.low_allowed else "above ") + show(setting, limits.low)
    return f"{low} and {'at most' if limits.high_allowed else 'under'} {show(setting, limits.high)}"


def show(setting: Setting, value: Value) -> str:
    """A value as a user would write it; `parse` reads it back."""
    if isinstance(value, str):
        return value
    if isinstance(value, tuple):
        return ",".join(f"{100 * goal.share:.12g}/{goal.seconds:.12g}" for goal in value)
    if value == math.inf:
        return setting.endless
    if setting.kind is Kind.SHARE:
        return f"{100 * value:.12g}%"
    return f"{value:.12g}" + (" s" if setting.kind is Kind.DURATION else "")


def default_in_words(setting: Setting) -> str:
    """The default for help and docs; empty where there is none."""
    if setting.default_rule or setting.follows:
        return setting.default_rule or f"as {setting.follows}"
    return "" if setting.default is None else show(setting, setting.default)


def _refusal(setting: Setting, typed: object, remedy: str) -> InputError:
    shown = f'"{typed}"' if isinstance(typed, str) else str(typed)
    return InputError(f"{setting.name} is {shown}; {remedy}.", about=setting.name)


def _range_remedy(setting: Setting, number: float) -> str:
    if math.isnan(number):
        return how_to_write(setting)
    whole = "a whole number, " if setting.kind is Kind.WHOLE else ""
    remedy = f"it must be {whole}{range_in_words(setting)}"
    if setting.kind is Kind.SHARE and 1 <= number <= 100 and in_range(setting, number / 100):
        remedy += f" (for {number:g} percent, write {number:g}% or {number / 100:g})"
    return remedy


def _number(setting: Setting, typed: object) -> float:
    if isinstance(typed, (int, float, numbers.Real)) and not isinstance(typed, bool):  # the last test is slow
        return float(typed)
    unit = {Kind.DURATION: 1.0, Kind.MINUTES: 60.0}.get(setting.kind)
    if isinstance(typed, dt.timedelta) and unit:
        return typed.total_seconds() / unit
    if not isinstance(typed, str):
        raise TypeError
    text = typed.strip().lower()
    if text in _ENDLESS:
        return math.inf
    if re.fullmatch(_NUMBER, text):
        return float(text)
    if setting.kind is Kind.SHARE and (percent := re.fullmatch(rf"({_NUMBER})\s*%", text)):
        return share_of(float(percent[1]))
    if unit and not (setting.kind is Kind.MINUTES and text.count(":") == 1):
        return _seconds(text) / unit
    raise ValueError


def share_of(percent: float) -> float:
    """Divide by 100 in decimal, so that 1.1% is the same number as 0.011."""
    return float(f"{percent / 100:.15g}")


def _seconds(text: str) -> float:
    if clock := _CLOCK.fullmatch(text):
        return 3600 * int(clock[1] or 0) + 60 * int(clock[2] or 0) + float(clock[3])
    if not text or _UNIT.sub("", text):
        raise ValueError
    return sum(float(amount) * _SECONDS[unit[0]] for amount, unit in _UNIT.findall(text))


def _choice(setting: Setting, typed: object) -> str:
    word = re.sub(r"[\s-]+", "_", str(typed).strip().lower())
    if word not in setting.choices:
        raise ValueError
    return word


def _goals(typed: object) -> tuple[AnswerGoal, ...]:
    if isinstance(typed, str):
        goals = [_goal(part) for part in re.split(r"[,;]", typed)]
    elif isinstance(typed, tuple | list):
        goals = [_goal(part) if isinstance(part, str) else AnswerGoal(*map(float, part)) for part in typed]
    else:
        raise TypeError
    if not goals or not all(0 < goal.share < 1 and 0 <= goal.seconds < math.inf for goal in goals):
        raise ValueError
    return tuple(sorted(set(goals), key=lambda goal: goal.seconds))


def _goal(text: str) -> AnswerGoal:
    share, seconds = (part.strip().lower() for part in text.split("/"))
    number = float(share.removesuffix("%"))
    if number == 1 and not share.endswith("%"):
        raise ValueError  # 1% or 100%?
    is_percent = share.endswith("%") or number > 1
    return AnswerGoal(
        share_of(number) if is_percent else number,
        float(seconds) if re.fullmatch(_NUMBER, seconds) else _seconds(seconds),
    )
