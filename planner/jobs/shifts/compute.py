"""The cheapest shifts for a plan, and where the allowed shifts come from."""

import os
from collections.abc import Iterable
from pathlib import Path

import pandas as pd

from planner.errors import InputError
from planner.jobs.result import JobRequest, JobResult
from planner.jobs.shifts.allowed import Allowed, of_lengths, of_list
from planner.jobs.shifts.plan import plan_of
from planner.jobs.shifts.scheduling import schedule
from planner.reading.files import read_table, sheet_names
from planner.reading.files.kinds import TableKind
from planner.reading.tables.headers import header_named
from planner.reading.tables.origin import PATH
from planner.wording import option


def compute(request: JobRequest) -> JobResult:
    options = request.options
    plan = plan_of(request)
    allowed = _allowed(request.table, options["shifts"], options["shift_hours"])
    return schedule(
        plan, allowed, request.workers, cyclic=bool(options["cyclic"]), time_limit=options["time_limit"]
    )


def _allowed(
    plan: pd.DataFrame,
    shifts: pd.DataFrame | str | os.PathLike[str] | None,
    hours: float | str | Iterable[float | str] | None,
) -> Allowed:
    if hours is not None and shifts is not None:
        raise InputError(
            f"Give {option('shifts')} or {option('shift_hours')}, not both.", about="shift_hours"
        )
    if hours is not None:
        return of_lengths(hours)
    if isinstance(shifts, str | os.PathLike):
        return of_list(read_table(shifts, TableKind.SHIFT_LIST, sheet=_shifts_sheet(shifts)))
    if isinstance(shifts, pd.DataFrame):
        return of_list(shifts)
    if shifts is not None:
        raise InputError("shifts is a DataFrame or a file's path; for lengths in hours, use shift_hours.")
    own = plan.attrs.get(PATH)
    if own and Path(own).is_file() and (sheet := _shifts_sheet(own)):
        return of_list(read_table(own, TableKind.SHIFT_LIST, sheet=sheet))
    raise InputError(
        f"Say which shifts are allowed: {option('shift_hours', '8,12')}, or a list of them in "
        f"{option('shifts')}, or a sheet Shifts in the plan's workbook (the template shifts has an example).",
        about="shift_hours",
    )


def _shifts_sheet(path: str | os.PathLike[str]) -> str | None:
    sheet = header_named(sheet_names(path), "Shifts")
    return None if sheet is None else str(sheet)
