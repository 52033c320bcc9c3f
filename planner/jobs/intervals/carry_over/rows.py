"""The results of staff, evaluate and redirect for one run. `tick` is called after each row.

The searches are imported when they are needed, so that a plain run does not wait for them.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from typing import TYPE_CHECKING, TypeVar

import numpy as np

from planner.jobs.intervals.batch import Batch, Columns, measure_columns
from planner.jobs.intervals.carry_over import notes
from planner.jobs.intervals.steady_rows import deciding_names, staff_rows
from planner.model import flows as f
from planner.model.centre import Floats, Whole
from planner.model.measures import LOSS_RATIO
from planner.settings.results import SKIPPED, UNREACHABLE

if TYPE_CHECKING:
    from planner.search.forward import IntervalResult, IntervalRun

_Row = TypeVar("_Row")


def evaluate_run(opens_steady: bool, tick: Callable[[], None], batch: Batch) -> Columns:
    from planner.search.forward import replayed

    outcomes = _ticked(replayed(_run(batch, opens_steady), batch.inputs["operators"]), tick)
    return _columns(batch, outcomes, batch.operators, batch.cases.load)


def staff_run(opens_steady: bool, tick: Callable[[], None], batch: Batch) -> Columns:
    from planner.search.forward import replayed
    from planner.search.forward_staffing import staffed

    run, alone, load = _run(batch, opens_steady), staff_rows(batch), batch.cases.load
    guesses = np.where(np.isnan(alone["required_operators"]), load, alone["required_operators"])
    plain = alone["operators_without_redials"]
    pairs = _ticked(zip(staffed(run, guesses.astype(np.int64)), replayed(run, plain), strict=True), tick)
    answers = [answer for answer, _ in pairs]
    operators = np.array([answer.operators for answer in answers], np.int64)
    columns = _columns(batch, [answer.outcome for answer in answers], operators, load)
    solved = columns["status"] != SKIPPED
    for row, answer in enumerate(answers):
        if solved[row] and not answer.is_reached:
            columns["status"][row] = UNREACHABLE
            columns["note"][row] = notes.under_floor(batch[row : row + 1], answer.floor)
    deciding = np.array([answer.deciding for answer in answers], np.int64)
    return columns | {
        "required_operators": np.where(solved, operators, np.nan),
        "fractional_operators": np.where(solved, [answer.fractional for answer in answers], np.nan),
        "deciding_target": np.where(solved, deciding_names(batch, deciding), ""),
        "operators_without_redials": plain,
        "loss_if_redials_ignored": _losses(batch, [outcome for _, outcome in pairs]),
    }


def redirect_run(opens_steady: bool, tick: Callable[[], None], batch: Batch) -> Columns:
    from planner.search.forward import replayed
    from planner.search.forward_redirection import redirected
    from planner.search.redirection import redirections

    run, operators, load = _run(batch, opens_steady), batch.operators, batch.cases.load
    alone = redirections(batch.cases, operators)
    capacities = np.nan_to_num(load * (1 - alone.needed) + alone.spare_load)
    untouched = replayed(run, batch.inputs["operators"])
    pairs = _ticked(zip(redirected(run, operators, capacities), untouched, strict=True), tick)
    answers = [answer for answer, _ in pairs]
    share = np.array([answer.share for answer in answers])
    columns = _columns(
        batch, [answer.outcome for answer in answers], operators, load * (1 - np.nan_to_num(share))
    )
    solved = columns["status"] != SKIPPED
    for row, answer in enumerate(answers):
        if solved[row] and not answer.is_reached:
            columns["status"][row], columns["note"][row] = (
                UNREACHABLE,
                notes.not_redirectable(batch[row : row + 1]),
            )
    return columns | {
        "redirect_share": np.where(solved, share, np.nan),
        "loss_ratio_before": _losses(batch, [outcome for _, outcome in pairs]),
        "extra_operators": np.array([answer.extra_operators for answer in answers]),
        "spare_calls": batch.units.count(np.array([answer.spare_load for answer in answers])),
    }


def _run(batch: Batch, opens_steady: bool) -> IntervalRun:
    from planner.search.forward import IntervalRun

    return IntervalRun(batch.cases, batch.units.length, opens_steady)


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


def _columns(batch: Batch, outcomes: Sequence[IntervalResult], operators: Whole, load: Floats) -> Columns:
    """The measures of the decisions taken, beside the loss that each would give in its steady state."""
    columns = measure_columns(batch, _flows(batch, outcomes), operators)
    solved = columns["status"] != SKIPPED
    for row, outcome in enumerate(outcomes):
        columns["note"][row] = notes.stranded(outcome.stranded) if solved[row] else notes.past_limit()
    alone = batch.cases.with_load(load)
    return columns | {
        "sipp_loss_ratio": np.where(
            solved, alone.measures(alone.steady(operators), operators)[:, LOSS_RATIO], np.nan
        ),
        "backlog_end": np.array([outcome.backlog_end for outcome in outcomes]),
        "opened_empty": solved & np.array([outcome.lacked_steady_state for outcome in outcomes], bool),
    }
