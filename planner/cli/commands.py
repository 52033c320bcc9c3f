"""A job as a click command."""

import contextlib
from pathlib import Path
from typing import Any

import click

from planner.cli import options
from planner.cli.delivery import STANDARD_OUTPUT, deliver
from planner.cli.working import cluster, long_search, working
from planner.jobs.definition import Job
from planner.jobs.parallel import Workers

_SOME_ROW_NOT_OK = 3
_EPILOG = (
    "A TIME is seconds, or 2m30s, 2:30 or never. A SHARE is 0.8 or 80%. A flag beats what the file says."
)


def command_of(job: Job) -> click.Command:
    calculator = " Without it, this is a calculator for one interval." if job.is_calculator else ""
    examples = "".join(f"\n  planner {job.name} {words}" for words in job.examples)
    return click.Command(
        job.name,
        callback=lambda **flags: _run(job, **flags),
        params=options.parameters_of(job),
        help=f"{job.purpose}\n\n{job.input_help}{calculator}\n\n\b\nExamples:{examples}",
        epilog=_EPILOG,
    )


def _run(
    job: Job,
    file: Path | None,
    output: str | None,
    sheet: tuple[str, ...],
    verbose: bool,
    jobs: int | None = None,
    scheduler: str | None = None,
    **given: Any,
) -> None:
    from planner.jobs.running import run_job
    from planner.writing.target import check_target

    if output is None and (file or not job.is_calculator):
        output = f"{file.stem}-{job.name}.xlsx" if file else f"{job.name}.xlsx"
    target = None if output in (None, STANDARD_OUTPUT) else Path(str(output)).expanduser()
    if target:
        check_target(target, inputs=[each for each in (file, *given.values()) if isinstance(each, Path)])
    table = None
    if file:
        table = job.read(file, sheet=sheet or None, columns=given["columns"], day_first=given["day_first"])
        if target and job.writes_every_row:
            check_target(target, rows=len(table), columns=table.shape[1])
    search = long_search(job, given["time_limit"]) if "time_limit" in given else contextlib.nullcontext()
    with search, working() as progress, cluster(scheduler) as executor:
        result = run_job(job, table, given, Workers(jobs, executor, progress))
    deliver(result, output, is_calculator=job.is_calculator and not file, verbose=verbose)
    if result.report.troubles():
        raise click.exceptions.Exit(_SOME_ROW_NOT_OK)
