"""Why an interval has no answer, in words. Each function takes one case."""

import math

import numpy as np

from planner.model import measures as m
from planner.model.servers import whole_servers
from planner.model.uncertain.rate import never_hangs_up, redials_for_ever
from planner.search.cases import ANSWER_SHARE, MAX_LOSS, Cases
from planner.search.targets import floor_measures, floor_strains
from planner.search.units import Units, target_name
from planner.settings.definitions import MOST_OPERATORS
from planner.wording import can_give, command, option

USUAL_CHANCE = 0.9  # with which an average over an uncertain rate is compared


def no_redial_chance() -> str:
    return (
        "No redial chance is set, so every attempt counts as a first attempt and the answer is just the "
        f"input. Set redial_first; {command('fit')} measures it from a call log."
    )


def hopeless(case: Cases, units: Units) -> str:
    """Why no staffing, and no share redirected, meets the targets."""
    if not case.lacks_judged_average[0]:
        return under_floor(case, units)
    if redials_for_ever(case.centres)[0]:
        return f"{no_average()} Or set {option('min_chance')}, to meet the targets with a chance."
    return f"max_wait cannot be met on average. {no_mean_wait()} Or set {option('min_chance')}."


def no_average() -> str:
    return (
        "With an uncertain forecast no measure has an average: callers never stop redialling, so on the "
        f"busiest days their number grows without end. Set {option('give_up_time')}, or redial chances under "
        "100%."
    )


def no_mean_wait() -> str:
    return (
        "The mean wait has no average: nobody hangs up, so on the busiest days the queue grows without end. "
        f"Set {option('patience')} or {option('queue_size')}."
    )


def under_floor(case: Cases, units: Units) -> str:
    column = int(floor_strains(case)[0].argmax())
    floor = floor_measures(case)[0]
    losses = zip(("loss_before", "loss_after"), case.path_losses[0], strict=True)
    cause = " and ".join(f"{name} of {percent(loss)}" for name, loss in losses if loss)
    if column == MAX_LOSS:
        target = f"max_loss of {percent(case.targets[0, column])}"
        best = f"the loss ratio has a floor of {percent(floor[m.LOSS_RATIO])}"
    else:
        target = target_name(column, case, units, 0)
        best = f"at most {percent(floor[m.SERVICE_LEVEL + column - ANSWER_SHARE])} of attempts are answered"
    return (
        f"{target} cannot be met: even with an operator always free, {best}, caused by {cause}. "
        "Reduce that loss, or ease the target."
    )


def not_redirectable(case: Cases, units: Units, needed: float) -> str:
    """`needed` is the share that would meet the targets; NaN if none would."""
    if math.isnan(needed):
        return hopeless(case, units)
    return (
        f"The target needs {percent(needed)} of the calls sent elsewhere, and max_redirect allows "
        f"{percent(case.max_redirect[0])}. Allow more, or add operators."
    )


def no_steady_state(case: Cases, operators: float) -> str:
    if case.is_uncertain[0] and redials_for_ever(case.centres)[0]:
        return no_average()
    if never_hangs_up(case.centres)[0]:
        growing = "nobody hangs up, so the queue grows"
        setting = f"{option('patience')} or {option('queue_size')}"
    else:
        growing, setting = "callers never stop redialling, so their number grows", option("give_up_time")
    remedy = f"Add operators, or set {setting}."
    if can_give("carry_over"):
        remedy = f"Add operators, set {setting}, or follow the backlog with {option('carry_over', True)}."
    return (
        f"No steady state: {_staff(case, operators)} cannot keep up with {case.load[0]:,.6g} erlangs and "
        f"{growing} without end. {remedy}"
    )


def _staff(case: Cases, operators: float) -> str:
    if math.isnan(operators):
        return "the operators"
    words = f"{operators:,.10g} operator{'' if operators == 1 else 's'}"
    servers = whole_servers(np.array([operators]), case.concurrency).servers
    at_times = " for part of the time" if len(servers) > 1 else ""
    if case.concurrency[0] > 1:
        return f"{words}, who hold {servers.min():,} contacts{at_times},"
    return f"{words}, who are {servers.min():,}{at_times}," if at_times else words


def past_limit(case: Cases) -> str:
    if case.load[0] > MOST_OPERATORS:
        return (
            f"The load of {case.load[0]:,.0f} erlangs is past the solver's limit of "
            f"{MOST_OPERATORS:,} operators; check calls, handle_time and interval_minutes."
        )
    return (
        f"Past the solver's limit: at {case.load[0]:,.6g} erlangs, too many callers are waiting or "
        "redialling to solve exactly. Check the inputs; a give_up_time, a shorter redial_delay or a looser "
        "tolerance makes the problem smaller."
    )


def percent(share: float) -> str:
    return f"{100 * share:.4g}%"


def ruled_by_rare_days(asked: str) -> str:
    """`asked` is what the usual chance would ask for."""
    chance = option("min_chance", f"{USUAL_CHANCE:.0%}")
    return f"Rare, very busy days rule this average; {chance} asks for {asked}."
