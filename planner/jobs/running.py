"""The one way to run a job, for every front end."""

import re
from collections.abc import Mapping
from dataclasses import replace
from numbers import Real
from typing import Any, cast

import pandas as pd

from planner.errors import InputError
from planner.jobs.definition import Job, Option
from planner.jobs.parallel import Workers
from planner.jobs.result import JobRequest, JobResult
from planner.reading.files.lists import lists_beside
from planner.reading.tables.origin import path_of
from planner.settings.definitions import SETTINGS, Role, Setting, Value
from planner.settings.values import parse, setting_named
from planner.wording import lacking, option

_NEED_A_TABLE = ("carry_over", "columns")
_SHORT_CALL = 20  # seconds; a smaller number with no unit was more likely meant as minutes


def run_job(
    job: Job, table: pd.DataFrame | None, given: Mapping[str, Any], workers: Workers | None = None
) -> JobResult:
    """Run a job on a table, or as a calculator on none. Warnings are in the result, and none is raised.

    `given` has settings, the job's options, `columns` and `day_first`, as typed; None is not given.
    """
    given = {name: value for name, value in given.items() if value is not None}
    columns, day_first = given.pop("columns", {}), given.pop("day_first", None)
    options = {each.name: _checked(each, given.pop(each.name, None)) for each in job.options}
    settings = {name: parse(setting_named(name), typed) for name, typed in given.items()}
    out_of_reach = _NEED_A_TABLE if table is None else ()
    if table is None:
        table = _one_interval(job, settings, options) if job.is_calculator else pd.DataFrame()
    request = JobRequest(job, table, settings, options, columns, day_first, workers or Workers())
    with lacking(*out_of_reach):
        result = job.work().compute(request)
    result.table.attrs.update(path_of(table))  # so that the input is never written over
    if _is_bare_number(given.get("handle_time")) and cast(float, settings["handle_time"]) < _SHORT_CALL:
        seconds = f"{settings['handle_time']:g}"
        remedy = option("handle_time", f"{seconds}m")
        warning = f"handle_time {seconds} was taken as seconds. For minutes, give {remedy}."
        result = replace(result, run=replace(result.run, warnings=(*result.run.warnings, warning)))
    return replace(result, tables={**result.tables, **lists_beside(table)}) if job.hands_on_lists else result


def _is_bare_number(typed: object) -> bool:
    return isinstance(typed, Real) or (
        isinstance(typed, str) and re.fullmatch(r"[\d.,\s]+", typed) is not None
    )


def _checked(definition: Option | Setting, typed: object) -> object:
    if isinstance(definition, Option):
        return typed
    return definition.default if typed is None else parse(definition, typed)


def _one_interval(job: Job, settings: Mapping[str, Value], options: Mapping[str, Any]) -> pd.DataFrame:
    stated = {*settings, *(name for name, stand_in in job.stand_ins.items() if stand_in in settings)}
    stated |= {"handle_time"} if "erlangs" in settings else set()
    missing = [name for name in job.required if not stated & {name, *job.sources.get(name, ())}]
    if missing:
        raise InputError(
            f"Name a FILE, or give {' and '.join(map(option, missing))} for one interval.", about=missing[0]
        )
    if options.get("carry_over"):
        raise InputError(
            f"{option('carry_over')} follows a backlog through time, so it needs a FILE with start times.",
            about="carry_over",
        )
    row = {
        name: int(value) if value.is_integer() else value
        for name, setting in SETTINGS.items()
        if isinstance(value := settings.get(name), float)
        and (setting.role is Role.TRAFFIC or name == "handle_time")
    }
    return pd.DataFrame([row])
