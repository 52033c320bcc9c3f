"""The result columns: name, how to show them, and what they mean."""

import re
from dataclasses import dataclass
from enum import Enum

OK, UNREACHABLE, UNSTABLE, SKIPPED = STATUSES = ("ok", "unreachable", "unstable", "skipped")


class Shown(Enum):
    """How a result is rounded for people. Files for programs keep every digit."""

    TEXT = "text"
    WHOLE = "whole number"
    NUMBER = "number"
    SHARE = "share"
    SECONDS = "seconds"
    TINY = "small number"


@dataclass(frozen=True)
class Result:
    """One column of a result table."""

    name: str
    shown: Shown
    help: str
    command: str = ""  # the one command that gives it; empty for the measures that all give

    @property
    def label(self) -> str:
        """The name as words, for a workbook's header."""
        return self.name.replace("_", " ").capitalize()


# fmt: off
_ALL = (
    Result("status", Shown.TEXT,
           "ok, unreachable (no answer meets the target), unstable (no steady state) or skipped (a bad "
           "cell, or past a limit of the solver)."),
    Result("note", Shown.TEXT, "Why a row is not ok, or what else to know about it."),
    Result("required_operators", Shown.WHOLE, "The fewest operators that meet every target.", "staff"),
    Result("scheduled", Shown.WHOLE,
           "People to schedule: required_operators / (1 - shrinkage), rounded up.", "staff"),
    Result("fractional_operators", Shown.NUMBER,
           "Where the target is crossed, interpolated between whole numbers of operators.", "staff"),
    Result("fractional_scheduled", Shown.NUMBER,
           "fractional_operators / (1 - shrinkage), with no rounding; for budgets.", "staff"),
    Result("operators_without_redials", Shown.WHOLE,
           "What a calculator that ignores redials would say.", "staff"),
    Result("loss_if_redials_ignored", Shown.SHARE,
           "The loss_ratio that operators_without_redials would really give.", "staff"),
    Result("shortfall", Shown.WHOLE,
           "Operators missing: required_operators less operators, or 0 where there are enough.", "staff"),
    Result("max_calls", Shown.NUMBER,
           "The most first attempts that the operators can take in the interval, on target.", "capacity"),
    Result("max_erlangs", Shown.NUMBER, "The same as a load, in erlangs.", "capacity"),
    Result("deciding_target", Shown.TEXT,
           "The target that one operator fewer would miss, or in capacity one more call.", "staff"),
    Result("redirect_share", Shown.SHARE,
           "The smallest share of first attempts to send elsewhere so that the rest meet every target.",
           "redirect"),
    Result("redirected_calls", Shown.NUMBER, "First attempts sent elsewhere.", "redirect"),
    Result("kept_calls", Shown.NUMBER, "First attempts kept.", "redirect"),
    Result("extra_operators", Shown.WHOLE, "Operators to add so that no call need be sent on.", "redirect"),
    Result("spare_calls", Shown.NUMBER,
           "First attempts that could be taken in from elsewhere, still on target.", "redirect"),
    Result("loss_ratio_before", Shown.SHARE, "The loss_ratio with nothing redirected.", "redirect"),
    Result("primary_calls", Shown.NUMBER, "First attempts behind the measured attempts.", "estimate"),
    Result("repeat_calls", Shown.NUMBER, "Redials among the measured attempts.", "estimate"),
    Result("primary_low", Shown.NUMBER,
           "primary_calls if the redial chances are 0.1 higher, and with the method carried, if chance made "
           "the answered count high.", "estimate"),
    Result("primary_high", Shown.NUMBER,
           "The opposite of primary_low; blank where the count sets no upper limit.", "estimate"),
    Result("method", Shown.TEXT,
           "conservation (from the counts alone), matched (the staffing that reproduces the counts), model "
           "(from operators), carried (from answered and operators alone) or no redials.", "estimate"),
    Result("chance_on_target", Shown.SHARE,
           "With forecast_uncertainty: the chance that the true rate is one at which these operators meet "
           "every target."),
    Result("loss_ratio", Shown.SHARE,
           "Attempts refused or hung up, plus callers who give up redialling, over all attempts (π_c). "
           "It can exceed 100% when give_up_time is set."),
    Result("sipp_loss_ratio", Shown.SHARE,
           "With carry-over: the loss_ratio of the same interval taken alone, in its steady state."),
    Result("backlog_end", Shown.NUMBER, "With carry-over: callers still redialling when the interval ends."),
    Result("waiting_end", Shown.NUMBER,
           "With carry-over and a queue: calls still waiting when the interval ends."),
    Result("service_level_20s", Shown.SHARE,
           "With a queue: the share answered within 20 s, by service_level_basis. There is one such column "
           "for each threshold of answer_target."),
    Result("mean_answer_wait", Shown.SECONDS, "With a queue: mean wait of answered calls, in seconds."),
    Result("blocked_share", Shown.SHARE, "Attempts refused, over all attempts."),
    Result("abandon_share", Shown.SHARE, "Attempts that hung up while waiting, over all attempts."),
    Result("unserved_share", Shown.SHARE, "Callers who are never served, over first attempts."),
    Result("occupancy", Shown.SHARE, "Share of their time that operators spend on calls (δ)."),
    Result("busy_operators", Shown.NUMBER, "Mean number of operators on a call (I)."),
    Result("all_busy", Shown.SHARE, "Share of the time with no operator free."),
    Result("attempts", Shown.NUMBER, "Attempts in the interval, redials included."),
    Result("redialling", Shown.NUMBER, "Mean number of callers waiting to redial (J)."),
    Result("repeat_share", Shown.SHARE, "Redials, over all attempts (τ)."),
    Result("redials_per_call", Shown.NUMBER, "Redials, over first attempts (M)."),
    Result("error_bound", Shown.TINY,
           "The most by which loss_ratio can differ from its exact value. It includes the estimated error of "
           "an average over forecast_uncertainty."),
)
# fmt: on

RESULTS = {result.name: result for result in _ALL}
"""In the order of a result table's columns."""

_SERVICE_LEVEL = re.compile(r"service_level_\d+(\.\d+)?s")


def service_level_name(seconds: float) -> str:
    return f"service_level_{seconds:.12g}s"


def result_named(header: object) -> Result | None:
    """The result that a header names, by its name or as words."""
    name = str(header).strip().lower().replace(" ", "_")
    if _SERVICE_LEVEL.fullmatch(name):
        pattern = RESULTS["service_level_20s"]
        return Result(name, pattern.shown, pattern.help)
    return RESULTS.get(name)
