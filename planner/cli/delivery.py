"""Before and after a command's work: read the file, check the output, write it and say what was done."""

import io
import shutil
import sys
import textwrap
import warnings
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

import click

from planner.errors import PlannerWarning
from planner.settings.run import DEFAULT, GIVEN, Run

if TYPE_CHECKING:
    import pandas as pd

STANDARD_OUTPUT = "-"
SOME_ROW_NOT_OK = 3


def output_for(command: str, file: Path | None, output: str | None, *others: Path) -> str | None:
    """Where the result goes, checked before the work is done. `others` are further input files."""
    from planner.writing import check_target

    if output is None and file is not None:
        output = f"{file.stem}-{command}.xlsx"
    if output is not None and output != STANDARD_OUTPUT:
        check_target(Path(output).expanduser(), inputs=[file, *others] if file else others)
    return output


def read_file(
    file: Path, sheet: Sequence[str], columns: Mapping[str, str], day_first: bool | None
) -> "pd.DataFrame":
    """`planner.read`, with the values of `file_options`."""
    from planner.reading.files import read

    with warnings.catch_warnings():
        warnings.simplefilter("ignore", PlannerWarning)  # they come again with the result
        sheets = sheet[0] if len(sheet) == 1 else sheet or None
        return read(file, sheet=sheets, columns=columns, day_first=day_first)


def deliver(result: "pd.DataFrame", output: str | None, summary: Iterable[tuple[str, str]]) -> None:
    """State what was read and assumed, write the result, and print its summary and its warnings."""
    from planner.writing import write, write_csv

    run = Run.of(result.attrs) or Run("")
    for line in run.readings:
        notice(line)
    _state_settings(run)
    if output == STANDARD_OUTPUT:
        if isinstance(sys.stdout, io.TextIOWrapper):
            sys.stdout.reconfigure(encoding="utf-8")
        write_csv(result, sys.stdout)
        sys.stdout.flush()
    else:
        if output is not None:
            write(result, output)
        _print_summary(list(summary))
        if output is not None:
            click.echo(f"Wrote {_printable(output)}")
    for warning in run.warnings:
        notice(f"Warning: {warning}")


def notice(text: str) -> None:
    """A line on standard error, folded between words on a terminal."""
    text = _printable(text)
    if sys.stderr.isatty():
        width = shutil.get_terminal_size().columns - 1
        text = textwrap.fill(
            text, width, subsequent_indent="  ", break_on_hyphens=False, break_long_words=False
        )
    click.echo(text, err=True)


def _state_settings(run: Run) -> None:
    chosen = [
        f"{each.name} {each.in_words}" + ("" if each.source == GIVEN else f" ({each.source})")
        for each in run.settings
        if each.source != DEFAULT
    ]
    defaults = [
        f"{each.name} {each.in_words}"
        for each in run.settings
        if each.source == DEFAULT and (each.used is not None or each.varies)
    ]
    if run.carry_over:
        chosen.append(f"carry-over, opening {run.opening}")
    for label, words in (("Settings", chosen), ("Left at their default", defaults)):
        if words:
            notice(f"{label}: {'; '.join(words)}.")


def _print_summary(lines: list[tuple[str, str]]) -> None:
    width = max((len(label) for label, _ in lines), default=0)
    for label, text in lines:
        click.echo(_printable(f"{label:<{width}}  {text}"))


def _printable(text: str) -> str:
    """A user's text must not steer the terminal."""
    return "".join(letter if letter.isprintable() else " " for letter in text)
