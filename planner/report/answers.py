"""Sentences for a calculator's answer. Each function takes a result of one row."""

import math

from planner.report.rows import ResultRows
from planner.report.service import threshold
from planner.settings.defaults import bearing_defaults
from planner.wording import option


def percent(share: float) -> str:
    """With a digit more where rounding would make it all or nothing."""
    if 0.005 <= share <= 0.995 or share in (0, 1):
        return f"{share:.1%}"
    return f"{100 * share:.{2 if share < 0.5 else 6}g}%"


def operators_given(rows: ResultRows) -> str:
    count, scheduled = rows["operators"][0], rows["scheduled"][0]
    operators = f"{count:,.6g} operator{'' if count == 1 else 's'}"
    if not rows.has("scheduled") or scheduled == count:
        return operators
    return f"{operators} ({scheduled:,g} scheduled, less {100 * rows['shrinkage'][0]:g}% shrinkage)"


def callers_get(rows: ResultRows, opening: str = "Then") -> str:
    if not rows.has("loss_ratio"):
        return ""
    parts = [
        f"{percent(rows[name][0])} of calls are answered within {threshold(name)}"
        for name in rows.service_levels
    ]
    if rows["loss_ratio"][0] > 0 or not parts:
        parts.append(f"{percent(rows['loss_ratio'][0])} of attempts are lost")
    return f"{opening} {', '.join(parts)}, and operators are busy {rows['occupancy'][0]:.0%} of the time."


def deciding_defaults(rows: ResultRows) -> str:
    """The defaults without which the answer would be another, and what to set in their place."""
    run = rows.run
    defaults = {each.name for each in bearing_defaults(run)}
    deciding = rows.table["deciding_target"].iloc[0] if "deciding_target" in rows.table else "max_loss"
    has_queue, said = run.used("queue_size") != 0, []
    if "max_loss" in defaults and deciding == "max_loss" and run.command not in ("evaluate", "estimate"):
        said.append(f"at most 1% of attempts may be lost ({option('max_loss')})")
    if "queue_size" in defaults and not has_queue and rows.has("operators") | rows.has("required_operators"):
        queue = f"{option('answer_target')} or {option('patience')} gives one"
        said.append(f"there is no queue, so a caller who finds everyone busy is refused ({queue})")
    if "patience" in defaults and run.used("queue_size") == math.inf:
        said.append(f"nobody hangs up while waiting ({option('patience')})")
    if "redial_first" in defaults and run.used("redial_abandoned") == 0:
        said.append(f"nobody rings again ({option('redial_first')})")
    if "interval_minutes" in defaults and rows.has("calls") and run.is_default("erlangs"):
        said.append(f"the calls come in 60 minutes ({option('interval_minutes')})")
    return f"Defaults decided this: {'; '.join(said)}." if said else ""
