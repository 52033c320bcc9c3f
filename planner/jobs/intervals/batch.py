"""Rows on their way to a search, and the columns that come back."""

import itertools
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from planner.jobs.parallel import Workers
from planner.model import flows as f
from planner.model.centre import Floats, Whole
from planner.search import reasons
from planner.search.cases import MAX_LOSS, MAX_WAIT, Cases
from planner.search.targets import target_bases
from planner.search.units import Units
from planner.settings.results import OK, SKIPPED, UNSTABLE, service_level_name

Columns: TypeAlias = dict[str, NDArray[Any]]
"""Results by name: floats (NaN for none), or objects for text."""

ESTIMATED_ERROR = "With a redial chance of 100%, error_bound is an estimate."
_QUEUE_COST = 50  # of a row with both a queue and redials, against one without


@dataclass(frozen=True)
class Batch:
    """Usable rows, in the model's units."""

    cases: Cases
    units: Units
    inputs: Mapping[str, Floats]  # those that are no part of a case, such as operators; NaN where not given
    has_uncertainty: bool = False  # in some row of the whole table, so that every row has its results

    def __len__(self) -> int:
        return len(self.cases)

    def __getitem__(self, rows: slice | NDArray[Any]) -> "Batch":
        inputs = {name: each[rows] for name, each in self.inputs.items()}
        return Batch(self.cases[rows], self.units[rows], inputs, self.has_uncertainty)


def solved_apart(
    task: Callable[[Batch], Columns], batch: Batch, workers: Workers, rows_a_piece: int
) -> Columns:
    """Run `task` on rows that do not depend on each other. Equal rows are solved once."""
    kind = _kinds(batch)
    first = np.unique(kind, return_index=True)[1]
    if batch.has_uncertainty:  # rows of like loads are averaged over the same rates, so keep them together
        order = np.argsort(batch.cases.load[first], kind="stable")
        first, kind = first[order], np.argsort(order)[kind]
    distinct = batch[first]
    cost = np.cumsum(np.where(distinct.cases.has_queue & distinct.cases.has_redials, _QUEUE_COST, 1))
    ends = [0, *(np.flatnonzero(np.diff((cost - 1) // rows_a_piece)) + 1), len(distinct)]
    pieces = [distinct[first:last] for first, last in itertools.pairwise(ends)]
    parts = workers.map(task, pieces, [len(piece) for piece in pieces])
    return {name: np.concatenate([part[name] for part in parts])[kind] for name in parts[0]}


def measure_columns(batch: Batch, flows: Floats, operators: Floats | Whole) -> Columns:
    """The measures, with the status and note that each row's verdict calls for."""
    columns: Columns = {"status": np.full(len(batch), OK, object), "note": np.full(len(batch), "", object)}
    is_estimate, is_uncertain = flows[:, f.IS_ESTIMATE] == 1, batch.cases.is_uncertain
    columns["note"][is_estimate & ~batch.cases.has_queue & ~is_uncertain] = ESTIMATED_ERROR
    columns["note"][is_uncertain & np.isnan(flows[:, f.WAITED])] = reasons.no_mean_wait()
    for row in np.flatnonzero(flows[:, f.VERDICT] != f.SOLVED):
        case = batch.cases[row : row + 1]
        if flows[row, f.VERDICT] == f.NO_STEADY_STATE:
            columns["status"][row] = UNSTABLE
            columns["note"][row] = reasons.no_steady_state(case, operators[row])
        else:
            columns["status"][row], columns["note"][row] = SKIPPED, reasons.past_limit(case)
    bases = target_bases(batch.cases, flows).T * batch.units.length
    measures = ("loss_ratio", "mean_answer_wait", *map(service_level_name, batch.units.thresholds))
    columns |= zip(map(base_name, measures), (bases[MAX_LOSS], *bases[MAX_WAIT:]), strict=True)
    return columns | batch.units.named(batch.cases.measures(flows, operators))


def add_note(columns: Columns, row: int | np.intp, sentence: str) -> None:
    columns["note"][row] = f"{columns['note'][row]} {sentence}".strip()


def base_name(measure: str) -> str:
    """The calls over which a measure is taken, so that rows can be pooled. It is no column of a result."""
    return f"base of {measure}"


def spread(columns: Columns, rows: NDArray[Any], length: int) -> Columns:
    """Longer columns, with these values at `rows` and none elsewhere."""
    longer: Columns = {}
    for name, values in columns.items():
        longer[name] = np.full(length, "", object) if values.dtype == object else np.full(length, np.nan)
        longer[name][rows] = values
    return longer


def _kinds(batch: Batch) -> NDArray[np.intp]:
    """A number for each row, shared by equal rows, counted up from 0 in order of appearance."""
    arrays = [
        *vars(batch.cases).values(),
        batch.units.handle_time,
        batch.units.interval,
        *batch.inputs.values(),
    ]
    kind = np.zeros(len(batch), np.intp)
    for array in arrays:
        for column in (array[:, np.newaxis] if array.ndim == 1 else array).T:
            bits = column.view(np.int64)  # so that NaN equals NaN
            if len(bits) and (bits != bits[0]).any() and kind.max() + 1 < len(kind):
                kind = pd.factorize(kind * len(kind) + pd.factorize(bits)[0])[0]
    return kind
