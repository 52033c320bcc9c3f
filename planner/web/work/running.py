"""Running a submission. The last table and result are remembered, as a changed setting needs them again."""

import functools
import pickle
from concurrent.futures import Executor, Future
from dataclasses import replace
from pathlib import Path
from typing import Any

import pandas as pd

from planner.jobs.definition import Job
from planner.jobs.parallel import Progress, Workers
from planner.jobs.result import JobResult
from planner.jobs.running import run_job
from planner.web.submission import Submission


class _AtOnce(Executor):
    """For a calculator's one row, a thread costs more than the solving."""

    def submit(self, task: Any, /, *args: Any, **kwargs: Any) -> Future[Any]:
        future: Future[Any] = Future()
        future.set_result(task(*args, **kwargs))
        return future


def result_of(submission: Submission, progress: Progress) -> JobResult:
    workers = Workers(executor=_AtOnce() if submission.is_calculation else None, progress=progress)
    return run_job(submission.job, table_of(submission), submission.given, workers)


def table_of(submission: Submission) -> pd.DataFrame | None:
    if submission.file is None:
        return None
    columns = tuple(submission.given.get("columns", {}).items())
    day_first = submission.given.get("day_first")
    return _read(submission.job, submission.file, submission.sheets, columns, day_first).copy()


def keep(result: JobResult, path: Path) -> None:
    path.write_bytes(pickle.dumps(replace(result), pickle.HIGHEST_PROTOCOL))  # without its cached report


@functools.lru_cache(maxsize=1)
def kept(path: Path) -> JobResult:
    result: JobResult = pickle.loads(path.read_bytes())
    return result


def forget() -> None:
    _read.cache_clear()
    kept.cache_clear()


@functools.lru_cache(maxsize=1)
def _read(
    job: Job,
    file: Path,
    sheets: tuple[str, ...],
    columns: tuple[tuple[str, str], ...],
    day_first: bool | None,
) -> pd.DataFrame:
    return job.read(file, sheet=sheets or None, columns=dict(columns), day_first=day_first)
