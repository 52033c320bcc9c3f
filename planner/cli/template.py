"""`planner template`."""

import os
import sys
from pathlib import Path

import click

from planner.cli.delivery import STANDARD_OUTPUT
from planner.errors import OutputError
from planner.jobs import TEMPLATE_JOBS

_LIST = "".join(f"\n{name:<10} {job.template.about}" for name, job in TEMPLATE_JOBS.items() if job.template)
_HELP = f"""A workbook to fill in, with a sample day that runs as it is.

\b{_LIST}

\b
Examples:
  planner template forecast
  planner template log -o march.xlsx
"""


@click.command(help=_HELP)
@click.argument("name", type=click.Choice(list(TEMPLATE_JOBS), case_sensitive=False))
@click.option(
    "-o",
    "--output",
    metavar="PATH",
    help="Where to write. A .csv or .json, or - for standard output, gets only the sample table.  "
    "[default: NAME.xlsx in the current folder]",
)
@click.option("--force", is_flag=True, help="Replace a file that is already there.")
def template(name: str, output: str | None, force: bool) -> None:
    from planner.writing import write
    from planner.writing.csv_file import write_csv
    from planner.writing.target import check_target, replacing
    from planner.writing.xlsx.template import save_template

    job = TEMPLATE_JOBS[name]
    assert job.template is not None
    if output == STANDARD_OUTPUT:
        write_csv(job.template.sheets[0].sample(), sys.stdout)
        return
    path = Path(output or f"{name}.xlsx").expanduser()
    if os.path.isfile(path) and not force:
        raise OutputError(
            f"{path} is already there, and may be filled in; choose another name with -o, or replace it "
            "with --force."
        )
    if path.suffix.lower() != ".xlsx":
        write(job.template.sheets[0].sample(), path)
        click.echo(f"Wrote {path}")
        return
    check_target(path)
    with replacing(path) as file:
        save_template(job.template, job.name, file)
    quoted = f'"{path}"' if " " in str(path) else path
    click.echo(f"Wrote {path}\nFill it in, then run: planner {job.name} {quoted}")
