"""`planner template`."""

import os
import sys
from pathlib import Path

import click

from planner.cli.delivery import STANDARD_OUTPUT
from planner.errors import OutputError

NAMES = ("forecast", "overload", "measured", "shifts", "log")


@click.command()
@click.argument("name", type=click.Choice(NAMES, case_sensitive=False))
@click.option(
    "-o",
    "--output",
    metavar="PATH",
    help="Where to write. A .csv or .json, or - for standard output, gets only the sample table.  "
    "[default: NAME.xlsx in the current folder]",
)
@click.option("--force", is_flag=True, help="Replace a file that is already there.")
def template(name: str, output: str | None, force: bool) -> None:
    """A workbook to fill in, with a sample day that runs as it is.

    \b
    forecast   calls by interval, for staff
    overload   calls and operators, for redirect and evaluate
    measured   attempts and answered calls, for estimate
    shifts     required operators and allowed shifts, for shifts
    log        one row a call, for fit

    \b
    Examples:
      planner template forecast
      planner template log -o march.xlsx
    """
    from planner.writing import write_csv
    from planner.writing.templates import write_template
    from planner.writing.templates.catalogue import TEMPLATES

    if output == STANDARD_OUTPUT:
        write_csv(TEMPLATES[name].tables[0].sample(), sys.stdout)
        return
    path = Path(output or f"{name}.xlsx").expanduser()
    if os.path.isfile(path) and not force:
        raise OutputError(
            f"{path} is already there, and may be filled in; choose another name with -o, or replace it "
            "with --force."
        )
    write_template(name, path)
    click.echo(f"Wrote {path}")
    if path.suffix.lower() == ".xlsx":
        quoted = f'"{path}"' if " " in str(path) else path
        click.echo(f"Fill it in, then run: planner {TEMPLATES[name].command} {quoted}")
