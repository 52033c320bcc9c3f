"""The settings. Keywords, flags, columns, templates and the reference page derive from this list."""

from dataclasses import dataclass
from enum import Enum
from typing import NamedTuple, TypeAlias

MOST_OPERATORS = 1_000_000
SERVICE_LEVEL_BASES = ("attempts", "answered", "without_short_abandons")
TARGET_PERIODS = ("interval", "day", "week", "all")


class AnswerGoal(NamedTuple):
    """Answer `share` of the calls within `seconds`."""

    share: float
    seconds: float


Value: TypeAlias = float | str | tuple[AnswerGoal, ...]
"""A parsed setting: durations in seconds, shares as fractions, `never` and `unlimited` as infinity."""


class Kind(Enum):
    """How a value is written."""

    NUMBER = "number"
    WHOLE = "whole number"
    MINUTES = "minutes"
    DURATION = "duration"
    SHARE = "share"
    GOALS = "percent/seconds"
    CHOICE = "choice"


class Role(Enum):
    """What a setting describes."""

    TRAFFIC = "Traffic and staff"
    MODEL = "Callers and the centre"
    TARGET = "Targets"
    PLAN = "Planning"
    PEOPLE = "Rules for people"


@dataclass(frozen=True)
class Range:
    """The finite values that a setting may take."""

    low: float = 0.0
    high: float = 1e12
    low_allowed: bool = True
    high_allowed: bool = True


@dataclass(frozen=True)
class Setting:
    """One name that is a keyword, a flag, a row of `Settings` and a column."""

    name: str
    kind: Kind
    role: Role
    help: str
    range: Range = Range()
    symbol: str = ""
    default: Value | None = None
    follows: str | None = None  # the setting whose value is this one's default
    default_rule: str = ""  # the default in words, where it depends on other things
    endless: str = ""  # the word for infinity, where that is allowed
    choices: tuple[str, ...] = ()
    label: str = ""  # for a form, where the name as words would not be plain
    slider: tuple[float, float, float] | None = None  # the usual values: lowest, highest and step


_INF = float("inf")
_CHANCE = Range(high=1)
_UNDER_ONE = Range(high=1, high_allowed=False)
_OPERATORS = Range(high=MOST_OPERATORS)
_TIME = Range(low=0.001, high=1e9)

# fmt: off
_ALL = (
    Setting("calls", Kind.NUMBER, Role.TRAFFIC,
            "First attempts in the interval, redials not counted.", symbol="λ", slider=(0, 2000, 10)),
    Setting("erlangs", Kind.NUMBER, Role.TRAFFIC,
            "The load in place of calls: first attempts times handle time, over the interval's length."),
    Setting("attempts", Kind.NUMBER, Role.TRAFFIC,
            "All attempts counted in the interval, redials included."),
    Setting("answered", Kind.NUMBER, Role.TRAFFIC, "Attempts that were answered."),
    Setting("abandoned", Kind.NUMBER, Role.TRAFFIC, "Attempts that hung up while waiting."),
    Setting("blocked", Kind.NUMBER, Role.TRAFFIC, "Attempts that were refused, as by a busy tone."),
    Setting("operators", Kind.NUMBER, Role.TRAFFIC,
            "Operators taking calls; 7.4 are 7 for 60% of the time and 8 for 40%.", _OPERATORS, "v",
            slider=(1, 150, 1)),
    Setting("scheduled", Kind.NUMBER, Role.TRAFFIC,
            "People on the schedule, in place of operators, who are then scheduled × (1 - shrinkage).",
            _OPERATORS, label="People scheduled"),
    Setting("interval_minutes", Kind.MINUTES, Role.MODEL, "Length of an interval, in minutes.",
            Range(low=0.01, high=1e6), default=60.0, default_rule="from the start times, else 60",
            label="Interval, in minutes"),
    Setting("handle_time", Kind.DURATION, Role.MODEL,
            "Mean time that a call holds an operator, wrap-up included.", _TIME, slider=(10, 900, 5)),
    Setting("forecast_uncertainty", Kind.SHARE, Role.MODEL,
            "How far off the forecast may be: the standard deviation of the true rate, as a share of calls.",
            Range(high=2), "u", default=0.0, slider=(0, 0.5, 0.01)),
    Setting("concurrency", Kind.NUMBER, Role.MODEL,
            "Contacts, such as chats, that one operator holds at once; handle_time is one contact's length "
            "at that load.", Range(1, 100), default=1.0, label="Chats at once"),
    Setting("redial_first", Kind.SHARE, Role.MODEL,
            "Chance that a caller rings again after a lost first attempt.", _CHANCE, "H1", default=0.0,
            label="Redial chance", slider=(0, 1, 0.05)),
    Setting("redial_again", Kind.SHARE, Role.MODEL,
            "Chance that a caller rings again after a lost redial.", _CHANCE, "H2", follows="redial_first",
            label="Chance of a further redial"),
    Setting("redial_delay", Kind.DURATION, Role.MODEL,
            "Mean time from a lost attempt to the redial.", _TIME, "1/μ", default=60.0),
    Setting("give_up_time", Kind.DURATION, Role.MODEL,
            "Mean time until a redialling caller's reason to call lapses.", _TIME, "1/σ",
            default=_INF, endless="never", label="Time to give up"),
    Setting("loss_before", Kind.SHARE, Role.MODEL,
            "Chance that a first attempt is lost on the way in (network, voice menu).", _UNDER_ONE, "b_p",
            default=0.0, label="Lost on the way in"),
    Setting("loss_before_repeat", Kind.SHARE, Role.MODEL,
            "Chance that a redial is lost on the way in.", _UNDER_ONE, "b_r", follows="loss_before",
            label="Redials lost on the way in"),
    Setting("loss_after", Kind.SHARE, Role.MODEL,
            "Chance that a free operator must refuse a first attempt.", _UNDER_ONE, "a_p", default=0.0,
            label="Refused by a free operator"),
    Setting("loss_after_repeat", Kind.SHARE, Role.MODEL,
            "Chance that a free operator must refuse a redial.", _UNDER_ONE, "a_r", follows="loss_after",
            label="Redials refused by a free operator"),
    Setting("queue_size", Kind.WHOLE, Role.MODEL,
            "Places to wait in; with 0, a caller who finds every operator busy is refused.", Range(high=1e9),
            "w", default=0.0, default_rule="0; unlimited if patience, answer_target or max_wait is set",
            endless="unlimited", label="Places in the queue"),
    Setting("patience", Kind.DURATION, Role.MODEL,
            "Mean time that a caller waits before hanging up.", _TIME, "1/θ", default=_INF, endless="never",
            slider=(10, 600, 5)),
    Setting("redial_abandoned", Kind.SHARE, Role.MODEL,
            "Chance that a caller rings again after hanging up.", _CHANCE, "H_a", follows="redial_first",
            label="Redial chance after hanging up"),
    Setting("max_loss", Kind.SHARE, Role.TARGET,
            "The largest share of attempts that may be lost (loss_ratio).", Range(1e-18, 1, True, False),
            default=0.01, default_rule="1%, unless answer_target or max_wait is set",
            label="Loss target", slider=(0.001, 0.1, 0.001)),
    Setting("answer_target", Kind.GOALS, Role.TARGET,
            "Service level to reach: 80/20 is 80% within 20 s; several as 90/15,95/20.",
            label="Service level target"),
    Setting("service_level_basis", Kind.CHOICE, Role.TARGET,
            "What the calls answered in time are a share of: all attempts, the answered calls, or the "
            "attempts less those that hung up within the threshold.",
            default=SERVICE_LEVEL_BASES[0], choices=SERVICE_LEVEL_BASES),
    Setting("max_wait", Kind.DURATION, Role.TARGET, "The longest mean wait of answered calls.", _TIME,
            label="Mean wait target"),
    Setting("max_occupancy", Kind.SHARE, Role.TARGET,
            "The largest share of their time that operators may spend on calls.", Range(0, 1, False),
            label="Highest occupancy"),
    Setting("min_chance", Kind.SHARE, Role.TARGET,
            "With forecast_uncertainty: meet the targets with this chance, in place of on average.",
            Range(0, 1, False, False), default_rule="on average", label="Chance of meeting the targets"),
    Setting("target_period", Kind.CHOICE, Role.TARGET,
            "The span over which max_loss, answer_target and max_wait must hold. Weeks begin on Monday.",
            default=TARGET_PERIODS[0], choices=TARGET_PERIODS),
    Setting("interval_leeway", Kind.NUMBER, Role.TARGET,
            "With a longer target_period: no interval misses more than this many times what the target "
            "allows.",
            Range(1, 1e6), default=2.0),
    Setting("min_operators", Kind.WHOLE, Role.TARGET,
            "The fewest operators in any interval.", _OPERATORS, default=0.0, label="Fewest operators"),
    Setting("max_redirect", Kind.SHARE, Role.TARGET,
            "The largest share of first attempts that may be sent elsewhere.", _CHANCE, default=1.0,
            label="Most to redirect", slider=(0, 1, 0.05)),
    Setting("shrinkage", Kind.SHARE, Role.PLAN,
            "Share of paid time not spent on calls (breaks, training, absence).", _UNDER_ONE, default=0.0,
            slider=(0, 0.6, 0.01)),
    Setting("calls_scale", Kind.SHARE, Role.PLAN,
            "What if: take the calls times this; 120% is a fifth more.", Range(high=10), default=1.0,
            label="Scale the calls", slider=(0.5, 2, 0.05)),
    Setting("hours_per_week", Kind.NUMBER, Role.PLAN,
            "Paid hours of one full-time person in a week.", Range(1, 168), default=40.0),
    Setting("tolerance", Kind.NUMBER, Role.PLAN,
            "Relative accuracy of the solver.", Range(1e-14, 0.1), default=1e-8),
    Setting("min_hours", Kind.NUMBER, Role.PEOPLE,
            "The fewest paid hours of a person in a week, averaged over the plan.", Range(high=168),
            default=0.0, label="Fewest hours a week"),
    Setting("max_hours", Kind.NUMBER, Role.PEOPLE,
            "The most paid hours of a person in a week, averaged over the plan.", Range(high=168),
            follows="hours_per_week", endless="unlimited", label="Most hours a week"),
    Setting("min_rest_hours", Kind.NUMBER, Role.PEOPLE,
            "The fewest hours from the end of a shift to the start of the next.", Range(high=336),
            default=11.0, label="Hours of rest"),
    Setting("max_days_on", Kind.WHOLE, Role.PEOPLE, "The most days in a row with a shift.", Range(1, 1000),
            default=6.0, endless="unlimited", label="Most days in a row"),
    Setting("min_days_on", Kind.WHOLE, Role.PEOPLE, "The fewest days in a row with a shift.",
            Range(high=1000), default=1.0, label="Fewest days in a row"),
    Setting("min_days_off", Kind.WHOLE, Role.PEOPLE, "The fewest days in a row without a shift.",
            Range(high=1000), default=1.0, label="Fewest days off in a row"),
    Setting("max_weekends", Kind.WHOLE, Role.PEOPLE,
            "The most weekends in the plan with a shift on Saturday or Sunday.", Range(high=1000),
            default=_INF, endless="unlimited", label="Most weekends"),
)
# fmt: on

SETTINGS = {setting.name: setting for setting in _ALL}
STAND_INS = {"calls": "erlangs", "operators": "scheduled"}  # each serves where its key is lacking
RULES = tuple(name for name, setting in SETTINGS.items() if setting.role is Role.PEOPLE)
LABELS = ("start", "group")
"""Columns that name a row and are no setting."""
