"""The cheapest shifts for a plan: here, because the allowed shifts may have to be read from a file."""

import os
import warnings
from collections.abc import Iterable, Mapping
from concurrent.futures import Executor
from pathlib import Path

import pandas as pd

from planner.errors import InputError, PlannerWarning
from planner.jobs.parallel import Progress, Workers
from planner.jobs.shifts import DEFAULT_TIME_LIMIT
from planner.jobs.shifts.allowed import Allowed, of_lengths, of_list
from planner.jobs.shifts.plan import plan_of
from planner.jobs.shifts.scheduling import schedule
from planner.reading.files import read_table, sheet_names
from planner.reading.files.kinds import Kind
from planner.reading.tables.headers import header_named
from planner.reading.tables.origin import PATH, path_of
from planner.settings.run import Run


def shifts(
    plan: pd.DataFrame,
    *,
    shifts: pd.DataFrame | str | os.PathLike[str] | None = None,
    shift_hours: float | str | Iterable[float | str] | None = None,
    cyclic: bool = False,
    time_limit: float | str = DEFAULT_TIME_LIMIT,
    columns: Mapping[str, str] | None = None,
    day_first: bool | None = None,
    jobs: int | None = None,
    executor: Executor | None = None,
    progress: Progress | None = None,
    **settings: object,
) -> pd.DataFrame:
    """The cheapest shifts that cover a plan's `scheduled`, or else its `required_operators`.

    The result has the columns group, shift, start, end, count and cost; `coverage(result)` gives the cover
    of each interval. Where the shifts cannot cover everything, they leave the least uncovered, with a
    PlannerWarning. The arguments not listed here are as in `staff`.

    Args:
        shifts: The allowed shifts, or their file: shift, start, hours and, optionally, cost, days,
            max_count, break_after_hours, break_minutes and group. By default, the sheet Shifts of the
            workbook that the plan was read from.
        shift_hours: Instead, lengths that may start at any interval, such as `[8, 12]`.
        cyclic: Let a shift run from the plan's end into its start, as in a week that repeats.
        time_limit: Seconds for each group, after which the best schedule so far is taken, with a warning.
    """
    if not isinstance(plan, pd.DataFrame):
        raise InputError("shifts takes a DataFrame; planner.read(path) makes one from a file.")
    workers = Workers(jobs, executor, progress)
    checked = plan_of(plan, settings, columns or {}, day_first)
    allowed = _allowed(plan, shifts, shift_hours)
    result = schedule(checked, allowed, workers, cyclic=cyclic, time_limit=time_limit)
    result.attrs.update(path_of(plan))
    for warning in (Run.of(result.attrs) or Run("")).warnings:
        warnings.warn(warning, PlannerWarning, stacklevel=2)
    return result


def _allowed(
    plan: pd.DataFrame,
    shifts: pd.DataFrame | str | os.PathLike[str] | None,
    hours: float | str | Iterable[float | str] | None,
) -> Allowed:
    if hours is not None and shifts is not None:
        raise InputError("Give --shifts or --shift-hours, not both.")
    if hours is not None:
        return of_lengths(hours)
    if isinstance(shifts, str | os.PathLike):
        return of_list(read_table(shifts, Kind.SHIFT_LIST, sheet=_shifts_sheet(shifts)))
    if isinstance(shifts, pd.DataFrame):
        return of_list(shifts)
    if shifts is not None:
        raise InputError("shifts is a DataFrame or a file's path; for lengths in hours, use shift_hours.")
    own = plan.attrs.get(PATH)
    if own and Path(own).is_file() and (sheet := _shifts_sheet(own)):
        return of_list(read_table(own, Kind.SHIFT_LIST, sheet=sheet))
    raise InputError(
        "Say which shifts are allowed: --shift-hours 8,12, or --shifts FILE, or a sheet Shifts in the plan's "
        "workbook (planner template shifts writes an example)."
    )


def _shifts_sheet(path: str | os.PathLike[str]) -> str | None:
    sheet = header_named(sheet_names(path), "Shifts")
    return None if sheet is None else str(sheet)
