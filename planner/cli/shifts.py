"""`planner shifts`."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import click

import planner
from planner.cli import options
from planner.cli.delivery import SOME_ROW_NOT_OK, deliver, notice, output_for, read_file
from planner.cli.working import cluster, working
from planner.planning.shifts import TIME_LIMIT
from planner.settings.definitions import SETTINGS

_IN_HELP = ("interval_minutes", "shrinkage")
_TROUBLES_SHOWN = 20


@click.command(
    epilog="Every setting of planner evaluate is a flag here too, for the service on the sheet Coverage."
)
@options.file_argument()
@click.option(
    "--shifts",
    "shift_list",
    metavar="FILE",
    type=click.Path(path_type=Path, readable=False),
    help="The allowed shifts: shift, start, hours and, optionally, cost, days, max_count, break_after_hours, "
    "break_minutes, group.  [default: FILE's sheet Shifts]",
)
@click.option(
    "--shift-hours", metavar="8,12", multiple=True, help="Instead: lengths that may start at any interval."
)
@click.option("--cyclic", is_flag=True, help="Join the plan's end to its start, as in a week that repeats.")
@click.option(
    "--time-limit",
    type=float,
    default=TIME_LIMIT,
    metavar="SECONDS",
    help=f"For each group; then the best schedule so far is taken.  [default: {TIME_LIMIT:g}]",
)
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
    from planner.files.digest.shifts import Cover

    output = output_for("shifts", file, output, *([shift_list] if shift_list else []))
    plan = read_file(file, sheet, columns, day_first)
    with working("Solving") as progress, cluster(scheduler) as executor:
        result = planner.shifts(
            plan,
            shifts=shift_list,
            shift_hours=",".join(shift_hours) if shift_hours else None,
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
