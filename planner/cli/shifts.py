"""`planner shifts`."""

import contextlib
import os
import threading
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

import click

import planner
from planner.cli import options
from planner.cli.delivery import SOME_ROW_NOT_OK, deliver, notice, output_for, read_file
from planner.cli.working import cluster, working
from planner.jobs.shifts import DEFAULT_TIME_LIMIT, TIME_LIMIT
from planner.settings.definitions import SETTINGS
from planner.settings.values import show

_IN_HELP = ("interval_minutes", "shrinkage")
_TROUBLES_SHOWN = 20
_SILENCE = 3.0  # seconds of work before a word on it


@click.command(
    epilog="Every setting of planner evaluate is a flag here too, for the service on the sheet Coverage."
)
@options.file_argument()
@click.option(
    "--shifts",
    "shift_list",
    metavar="FILE",
    type=click.Path(path_type=Path, readable=False),
    help="The allowed shifts: shift, start, hours (or end) and, optionally, cost, days, max_count, "
    "break_after_hours, break_minutes, group.  [default: FILE's sheet Shifts]",
)
@click.option(
    "--shift-hours", metavar="8,12", multiple=True, help="Instead: lengths that may start at any interval."
)
@click.option("--cyclic", is_flag=True, help="Join the plan's end to its start, as in a week that repeats.")
@options.setting_option(TIME_LIMIT)
@options.file_options
@options.together(
    *(options.setting_option(each, hidden=name not in _IN_HELP) for name, each in SETTINGS.items())
)
@options.worker_options
def shifts(
    file: Path,
    shift_list: Path | None,
    shift_hours: Sequence[str],
    output: str | None,
    sheet: Sequence[str],
    columns: Mapping[str, str],
    day_first: bool | None,
    time_limit: float | None,
    scheduler: str | None,
    **keywords: Any,
) -> None:
    """The cheapest shifts that cover a plan.

    FILE is a result of planner staff, or any table with start and required_operators. Where the shifts cannot
    cover everything, they leave the least uncovered, and the exit status is 3.

    \b
    Examples:
      planner shifts forecast-staff.xlsx --shift-hours 8,12 --cyclic
      planner shifts forecast-staff.xlsx --shifts shifts.csv
      planner shifts shifts.xlsx
    """
    from planner.report.shifts import Cover

    output = output_for("shifts", file, output, *([shift_list] if shift_list else []))
    plan = read_file(file, sheet, columns, day_first)
    limit = time_limit or DEFAULT_TIME_LIMIT
    with _long_search(limit), working("Solving") as progress, cluster(scheduler) as executor:
        result = planner.shifts(
            plan,
            shifts=shift_list,
            shift_hours=",".join(shift_hours) if shift_hours else None,
            time_limit=limit,
            columns=columns,
            day_first=day_first,
            executor=executor,
            progress=progress,
            **keywords,
        )
    cover = Cover.of(result)
    deliver(result, output, [(figure.label, figure.text) for figure in cover.figures()])
    if troubles := cover.troubles():
        notice("These intervals are not ok:")
        for when, _, why in troubles[:_TROUBLES_SHOWN]:
            notice(f"  {when}: {why}")
        if len(troubles) > _TROUBLES_SHOWN:
            notice("  and more; a result in .xlsx has them all on the sheet Coverage.")
        raise click.exceptions.Exit(SOME_ROW_NOT_OK)


@contextlib.contextmanager
def _long_search(limit: float) -> Iterator[None]:
    """HiGHS reports no progress and cannot be interrupted, and an ordinary exit would wait for its thread."""
    word = f"Still searching; the time limit for each group is {show(TIME_LIMIT, limit)}. Ctrl-C stops."
    timer = threading.Timer(_SILENCE, notice, [word])
    timer.start()
    try:
        yield
    except KeyboardInterrupt:
        click.echo("\nAborted!", err=True)
        os._exit(1)  # as click would; no file is open yet
    finally:
        timer.cancel()
