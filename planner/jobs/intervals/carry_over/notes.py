"""What to say of one row of a run with carry-over."""

from planner.jobs.intervals.batch import Batch
from planner.model import flows as f
from planner.model.centre import Floats
from planner.search import reasons
from planner.search.targets import is_under_floor
from planner.wording import option

_FEWEST_STRANDED = 0.01


def past_limit() -> str:
    return (
        "Past the solver's limit: there are too many callers to follow them through "
        "this interval. Check the inputs; a looser tolerance, shorter intervals or "
        f"{option('opening', 'empty')} make less work."
    )


def stranded(calls: float) -> str:
    if not calls >= _FEWEST_STRANDED:
        return ""
    return (
        f"No operator is on duty, and on average {calls:,.2f} calls are still waiting as the interval begins."
    )


def under_floor(row: Batch, floor: Floats) -> str:
    """`floor` has the flows with an operator always free."""
    attempts = f.attempts(floor)
    causes = {
        "lost on the way in or at the operator (loss_before, loss_after)": floor[f.BLOCKED],
        "redialling callers who give up (give_up_time)": floor[f.GIVEN_UP],
    }
    parts = " and ".join(
        f"{reasons.percent(flow / attempts)} are {name}" for name, flow in causes.items() if flow
    )
    return (
        "No staffing meets the target: even with an operator always free, out of "
        f"{row.units.count(attempts)[0]:,.6g} attempts {parts}. The operators given keep any further loss "
        "within the target, and the plan goes on from them."
    )


def not_redirectable(row: Batch) -> str:
    if is_under_floor(row.cases)[0]:
        return reasons.under_floor(row.cases, row.units)
    if row.cases.max_redirect[0] < 1 and row.cases.load[0] > 0:
        limit = reasons.percent(row.cases.max_redirect[0])
        return (
            f"No share up to max_redirect of {limit} meets the target; this one comes nearest. "
            "Allow more, or add operators."
        )
    return (
        "No share meets the target, because of the callers left over from earlier intervals, who cannot be "
        "sent elsewhere; this one comes nearest. Add operators, or redirect more beforehand."
    )
