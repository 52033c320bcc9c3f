"""The results of staff, evaluate and redirect for one run. `tick` is called after each row.

The searches are imported when they are needed, so that a plain run does not wait for them.
"""

from __future__ import annotations

import itertools
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, TypeVar

import numpy as np

from planner.jobs.intervals.batch import Batch, Columns, measure_columns
from planner.jobs.intervals.steady_rows import deciding_names
from planner.model import flows as f
from planner.model.centre import Floats
from planner.model.measures import LOSS_RATIO
from planner.search import reasons
from planner.search.targets import is_under_floor
from planner.settings.results import SKIPPED, UNREACHABLE
from planner.wording import option

if TYPE_CHECKING:
    from planner.search.forward import IntervalResult, IntervalRun
    from planner.search.forward_staffing import Staffed

_Row = TypeVar("_Row")
_FEWEST_STRANDED = 0.01


def evaluate_run(opens_steady: bool, tick: Callable[[], None], batch: Batch) -> Columns:
    from planner.search.forward import replayed

    operators = batch.inputs["operators"]
    outcomes = _ticked(replayed(_run(batch, opens_steady), operators.tolist()), tick)
    return _columns(batch, outcomes, operators, batch.cases.load)


def staff_run(opens_steady: bool, tick: Callable[[], None], batch: Batch) -> Columns:
    rows = _ticked(_compared_plans(_run(batch, opens_steady)), tick)
    answers, plain, if_ignored = zip(*rows, strict=True) if rows else ((), (), ())
    operators = np.array([answer.operators for answer in answers])
    columns = _columns(
        batch, [answer.outcome for answer in answers], np.nan_to_num(operators), batch.cases.load
    )
    solved = columns["status"] != SKIPPED
    for row, answer in enumerate(answers):
        if solved[row] and not answer.is_reached:
            columns["status"][row] = UNREACHABLE
            columns["note"][row] = _note_under_floor(batch[row : row + 1], answer.floor)
    deciding = np.array([answer.deciding for answer in answers], np.int64)
    return columns | {
        "required_operators": operators,
        "fractional_operators": np.array([answer.fractional for answer in answers]),
        "deciding_target": np.where(solved, deciding_names(batch, deciding), ""),
        "operators_without_redials": np.array(plain),
        "loss_if_redials_ignored": np.where(np.isnan(plain), np.nan, _losses(batch, if_ignored)),
    }


def _compared_plans(run: IntervalRun) -> Iterator[tuple[Staffed, float, IntervalResult]]:
    """By row: the answer, the operators of a plan that leaves out just the redials, and their result."""
    from planner.search.forward import replayed
    from planner.search.forward_staffing import staffed

    def operators(answer: Staffed) -> float:
        return answer.operators if answer.is_reached else np.nan

    if not run.cases.has_redials.any():
        return ((answer, operators(answer), answer.outcome) for answer in staffed(run))
    compared = replace(run, gives_chances=False)
    without_redials = replace(compared, cases=run.cases.with_redials_moved(-1))
    answers, checked = itertools.tee(staffed(run))
    plain, to_replay = itertools.tee(map(operators, staffed(without_redials)))
    # Where the answer is past the solver's limit, so are fewer operators.
    within_limit = (
        np.nan if np.isnan(answer.operators) else count
        for answer, count in zip(checked, to_replay, strict=True)
    )
    return zip(answers, plain, replayed(compared, within_limit), strict=True)


def redirect_run(opens_steady: bool, tick: Callable[[], None], batch: Batch) -> Columns:
    from planner.search.forward import replayed
    from planner.search.forward_redirection import redirected
    from planner.search.redirection import redirections

    run, operators, load = _run(batch, opens_steady), batch.inputs["operators"], batch.cases.load
    alone = redirections(batch.cases, operators)
    capacities = np.nan_to_num(load * (1 - alone.needed) + alone.spare_load)
    untouched = replayed(replace(run, gives_chances=False), operators.tolist())
    pairs = _ticked(zip(redirected(run, operators, capacities), untouched, strict=True), tick)
    answers = [answer for answer, _ in pairs]
    share = np.array([answer.share for answer in answers])
    columns = _columns(
        batch, [answer.outcome for answer in answers], operators, load * (1 - np.nan_to_num(share))
    )
    solved = columns["status"] != SKIPPED
    for row, answer in enumerate(answers):
        if solved[row] and not answer.is_reached:
            columns["status"][row] = UNREACHABLE
            columns["note"][row] = _note_not_redirectable(batch[row : row + 1])
    return columns | {
        "redirect_share": np.where(solved, share, np.nan),
        "loss_ratio_before": _losses(batch, [outcome for _, outcome in pairs]),
        "extra_operators": np.array([answer.extra_operators for answer in answers]),
        "spare_calls": batch.units.count(np.array([answer.spare_load for answer in answers])),
    }


def _run(batch: Batch, opens_steady: bool) -> IntervalRun:
    from planner.search.forward import IntervalRun

    return IntervalRun(batch.cases, batch.units.length, opens_steady, batch.has_uncertainty)


def _ticked(rows: Iterator[_Row], tick: Callable[[], None]) -> list[_Row]:
    done = []
    for row in rows:
        done.append(row)
        tick()
    return done


def _flows(batch: Batch, outcomes: Sequence[IntervalResult]) -> Floats:
    flows = f.blank_flows(*batch.cases.thresholds.shape)
    for row, outcome in enumerate(outcomes):
        flows[row] = outcome.flows
    return flows


def _losses(batch: Batch, outcomes: Sequence[IntervalResult]) -> Floats:
    return batch.cases.measures(_flows(batch, outcomes), np.ones(len(batch), np.int64))[:, LOSS_RATIO]


def _columns(batch: Batch, outcomes: Sequence[IntervalResult], operators: Floats, load: Floats) -> Columns:
    """The measures of the decisions taken, beside the loss that each would give in its steady state."""
    columns = measure_columns(batch, _flows(batch, outcomes), operators)
    solved = columns["status"] != SKIPPED
    waiting = np.array([outcome.waiting_end for outcome in outcomes])
    stranded = np.where(operators == 0, np.append(0, waiting)[:-1], 0)
    for row in range(len(batch)):
        columns["note"][row] = _note_stranded(stranded[row]) if solved[row] else _note_past_limit()
    alone, sipp_loss = batch.cases.with_load(load)[solved], np.full(len(batch), np.nan)
    sipp_loss[solved] = alone.measures(alone.steady(operators[solved]), operators[solved])[:, LOSS_RATIO]
    if batch.has_uncertainty:
        columns["chance_on_target"] = np.array([outcome.chance_on_target for outcome in outcomes])
    return columns | {
        "sipp_loss_ratio": sipp_loss,
        "backlog_end": np.array([outcome.backlog_end for outcome in outcomes]),
        "waiting_end": waiting,
        "opening": np.array([outcome.opening for outcome in outcomes], object),
    }


def _note_past_limit() -> str:
    return (
        "Past the solver's limit: there are too many callers to follow them through "
        "this interval. Check the inputs; a looser tolerance, shorter intervals or "
        f"{option('opening', 'empty')} make less work."
    )


def _note_stranded(calls: float) -> str:
    if not calls >= _FEWEST_STRANDED:
        return ""
    return (
        f"No operator is on duty, and on average {calls:,.2f} calls are still waiting as the interval begins."
    )


def _note_under_floor(row: Batch, floor: Floats) -> str:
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


def _note_not_redirectable(row: Batch) -> str:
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
