"""The work of capacity."""

from dataclasses import replace

import numpy as np

from planner.jobs.intervals.batch import Batch, Columns, solved_apart, spread
from planner.jobs.intervals.checked import intervals_of
from planner.jobs.intervals.result_table import job_result
from planner.jobs.intervals.solving import warn_of_heavy_loss, warn_of_idle_chances
from planner.jobs.intervals.steady_rows import evaluate_rows, hopeless_status
from planner.jobs.result import JobRequest, JobResult
from planner.search import reasons
from planner.search.capacity import largest_loads
from planner.search.staffing import is_hopeless
from planner.search.targets import steady_strains
from planner.search.units import target_name
from planner.settings.results import OK, SKIPPED
from planner.wording import option


def compute(request: JobRequest) -> JobResult:
    intervals = intervals_of(request)
    batch = intervals.batch(operators=intervals.numbers("operators"))
    batch = replace(batch, cases=batch.cases.with_load(1.0))  # the calls play no part
    warn_of_idle_chances(intervals, batch)
    solved = solved_apart(capacity_rows, batch, request.workers, 250)
    warn_of_heavy_loss(intervals, batch, solved["loss_ratio"])
    if intervals.is_timeless and "calls" in intervals.values:
        intervals.warnings.append(f"To compare the calls with this limit, give {option('handle_time')}.")
    return job_result(intervals, solved, request.options)


def capacity_rows(batch: Batch) -> Columns:
    loads, hopeless = largest_loads(batch.cases, batch.inputs["operators"]), is_hopeless(batch.cases)
    found = np.flatnonzero(~np.isnan(loads) & ~hopeless)
    full = replace(batch, cases=batch.cases.with_load(loads))[found]
    columns = evaluate_rows(full)
    columns["status"][:] = OK  # at the rate of min_chance, though the average may be lacking
    worst = steady_strains(full.cases, full.inputs["operators"]).argmax(axis=1).tolist()
    names = [target_name(column, full.cases, full.units, row) for row, column in enumerate(worst)]
    columns["deciding_target"] = np.where(loads[found] > 0, np.array(names, object), "")

    columns = spread(columns, found, len(batch))
    status, note = columns["status"], columns["note"]
    for row in np.flatnonzero(hopeless):
        case = batch.cases[row : row + 1]
        status[row], note[row] = hopeless_status(case), reasons.hopeless(case, batch.units)
    status[np.isnan(loads)] = SKIPPED
    note[np.isnan(loads)] = (
        "No limit was found: the targets hold at every load that the solver can take, since they do not "
        f"count the calls that are lost. Set {option('max_loss')} too."
    )
    loads[hopeless] = np.nan
    return columns | {"max_erlangs": loads, "max_calls": batch.units.count(loads)}
