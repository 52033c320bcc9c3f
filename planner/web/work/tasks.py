"""The tasks of the pool. Each is given `progress` first, and returns plain data."""

import contextlib
import gc
import io
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

import pandas as pd

from planner.errors import InputError, PlannerError
from planner.jobs import JOBS
from planner.jobs.curves import service_curve, target_curve
from planner.jobs.parallel import Progress, Workers
from planner.jobs.recognition import jobs_for
from planner.jobs.result import JobResult
from planner.jobs.running import run_job
from planner.web.submission import Submission
from planner.web.words import PageLabels, error_in_page_words
from planner.web.work import layout, sheets, summary
from planner.web.work.running import forget, keep, kept, result_of, table_of
from planner.wording import worded_for
from planner.writing import save
from planner.writing.cells import plain_cells
from planner.writing.target import check_size

_ONE_INTERVAL = {"calls": "660", "handle_time": "120", "redial_first": "0.8"}


def warm(progress: Progress) -> None:
    """Load the libraries and the solver that the first request will need."""
    curve(progress, Submission("staff", given=_ONE_INTERVAL))
    gc.freeze()  # or each full collection would walk the libraries' objects, and stall a request


def warm_the_rest(progress: Progress) -> None:
    """The other solvers need only be compiled, once on a computer: any process then loads them quickly."""
    table = pd.DataFrame({"start": ["08:00", "09:00"]})
    for more in ({"patience": 90}, {"carry_over": True}):
        run_job(JOBS["staff"], table.assign(calls=60), {**_ONE_INTERVAL, "calls": None, **more})


def calculate(progress: Progress, submission: Submission) -> dict[str, Any]:
    result = result_of(submission, progress)
    row = result.table.iloc[0]["status":]
    return dict(zip(map(str, row.index), plain_cells(row), strict=True)) | {"warnings": result.run.warnings}


def result_file(
    progress: Progress, submission: Submission, ending: str
) -> tuple[bytes, list[str], list[str]]:
    """With its warnings and its troubles."""
    try:
        result = result_of(submission, progress)
    finally:
        forget()
    return _content(result, ending), list(result.run.warnings), result.report.troubles()


def template(progress: Progress, job: str) -> bytes:
    from planner.writing.xlsx.template import save_template

    definition, file = JOBS[job].template, io.BytesIO()
    assert definition is not None
    save_template(definition, job, file)
    return file.getvalue()


def recognise(progress: Progress, file: Path) -> dict[str, str]:
    try:
        table = table_of(Submission("staff", file))
    except InputError:  # the run will say what is wrong, beside the lists that can mend it
        table = None
    return vars(jobs_for(pd.DataFrame() if table is None else table))


def summarise(progress: Progress, submission: Submission, keep_at: Path | None = None) -> dict[str, Any]:
    """An error is part of the reply, since the lists of columns and sheets may be what mends it."""
    table = None
    try:
        with _for_the_page():
            table = table_of(submission)
            result = result_of(submission, progress)
            view = summary.of_calculation(result) if submission.is_calculation else summary.of_table(result)
    except PlannerError as error:
        return {"error": str(error), "about": error.about, "layout": layout.of(submission, table, ())}
    if keep_at:
        keep(result, keep_at)
    readings = result.run.readings
    return view | {"command": submission.command(), "layout": layout.of(submission, table, readings)}


def curve(progress: Progress, submission: Submission) -> dict[str, Any] | None:
    with _for_the_page():
        if submission.is_calculation:
            chart = service_curve(result_of(submission, progress))
        else:
            chart = target_curve(
                submission.job, table_of(submission), submission.given, Workers(progress=progress)
            )
    return summary.of_chart(chart) if chart and chart.drawn else None


def sheet(progress: Progress, result: Path, part: Mapping[str, Any]) -> dict[str, Any]:
    with _for_the_page():
        return sheets.part_of(kept(result).report, **part)


def saved(progress: Progress, result: Path, ending: str) -> bytes:
    with _for_the_page():
        return _content(kept(result), ending)


def _content(result: JobResult, ending: str) -> bytes:
    if ending == ".xlsx":
        check_size("The result", *result.table.shape, "take it as CSV")
    file = io.BytesIO()
    save(result, ending, file)
    return file.getvalue()


@contextlib.contextmanager
def _for_the_page() -> Iterator[None]:
    try:
        with worded_for(PageLabels()):
            yield
    except PlannerError as error:
        raise error_in_page_words(error) from None
