"""Why an interval has no answer, in words. Each function takes one case."""

import math

from planner.model import centre as c
from planner.model import measures as m
from planner.search.cases import ANSWER_SHARE, MAX_LOSS, Cases
from planner.search.targets import floor_measures, floor_strains
from planner.search.units import Units, target_name
from planner.settings.definitions import MOST_OPERATORS
from planner.wording import counted

NO_REDIAL_CHANCE = (
    "No redial chance is set, so every attempt counts as a first attempt and the answer is just the input. "
    "Set redial_first; `planner fit` measures it from a call log."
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
        return under_floor(case, units)
    return (
        f"The target needs {percent(needed)} of the calls sent elsewhere, and max_redirect allows "
        f"{percent(case.max_redirect[0])}. Allow more, or add operators."
    )


def no_steady_state(case: Cases, operators: float) -> str:
    centre = case.centres[0]
    if centre[c.PLACES] == math.inf and centre[c.HANG_UP_RATE] == 0:
        growing, remedy = "nobody hangs up, so the queue grows", "set patience or queue_size"
    else:
        growing, remedy = "callers never stop redialling, so their number grows", "set give_up_time"
    staff = "the operators" if math.isnan(operators) else counted(operators, "operator")
    return (
        f"No steady state: {staff} cannot keep up with {case.load[0]:,.6g} erlangs and "
        f"{growing} without end. Add operators, {remedy}, or follow the backlog with --carry-over."
    )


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
