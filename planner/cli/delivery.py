"""After a command's work: write the result, and draw its report on the terminal."""

from __future__ import annotations

import io
import shutil
import sys
import textwrap
from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING

import click

from planner.settings.defaults import bearing_defaults
from planner.settings.results import Shown, result_named
from planner.settings.run import DEFAULT, GIVEN, Run

if TYPE_CHECKING:
    from planner.jobs.result import JobResult
    from planner.report.content import Report

STANDARD_OUTPUT = "-"


def deliver(result: JobResult, output: str | None, *, is_calculator: bool, verbose: bool) -> None:
    """Results go to standard output; what was read and assumed, and what went wrong, to standard error."""
    from planner.writing import write_result
    from planner.writing.csv_file import write_csv

    run, report = result.run, result.report
    settings = _settings_lines(run, verbose)
    warnings = [f"Warning: {each}" for each in run.warnings]
    is_answer = is_calculator and output != STANDARD_OUTPUT
    for line in () if is_answer else (*run.readings, *settings):
        notice(line)
    if output == STANDARD_OUTPUT:
        if isinstance(sys.stdout, io.TextIOWrapper):
            sys.stdout.reconfigure(encoding="utf-8")
        write_csv(result.table, sys.stdout)
        sys.stdout.flush()
        _print_aligned(list(_figure_lines(report)) if report.figures_add_to_table else [], notice)
    else:
        if output is not None:
            write_result(result, output)
        if is_answer and (answer := report.answer()):
            _echo(answer)
            _echo("")
        _print_aligned(list(_result_lines(result) if is_answer else _figure_lines(report)), _echo)
        if output is not None:
            _echo(f"Wrote {output}")
    for line in (*settings, *warnings) if is_answer else (*warnings, *report.troubles()):
        notice(line)


def notice(text: str) -> None:
    """A line on standard error."""
    _echo(text, err=True)


def _echo(text: str, *, err: bool = False) -> None:
    """On a terminal, a long line is folded between words. A user's text must not steer the terminal."""
    text = "".join(letter if letter.isprintable() else " " for letter in text)
    if (sys.stderr if err else sys.stdout).isatty():
        width = shutil.get_terminal_size().columns - 1
        text = textwrap.fill(
            text, width, subsequent_indent="  ", break_on_hyphens=False, break_long_words=False
        )
    click.echo(text, err=err)


def _settings_lines(run: Run, verbose: bool) -> list[str]:
    chosen = [
        f"{each.name} {each.in_words}" + ("" if each.source == GIVEN else f" ({each.source})")
        for each in run.settings
        if each.source != DEFAULT
    ]
    if run.carry_over:
        chosen.append(f"carry-over, opening {run.opening}")
    in_use = [
        each for each in run.settings if each.source == DEFAULT and (each.used is not None or each.varies)
    ]
    defaults = [f"{each.name} {each.in_words}" for each in (in_use if verbose else bearing_defaults(run))]
    lines = (("Settings", chosen), ("Left at their default", defaults))
    return [f"{label}: {'; '.join(words)}." for label, words in lines if words]


def _figure_lines(report: Report) -> Iterator[tuple[str, str]]:
    from planner.report.content import Figure

    for each in report.figures():
        yield (each.label, each.text) if isinstance(each, Figure) else (f"{each.text}:", "")


def _result_lines(result: JobResult) -> Iterator[tuple[str, str]]:
    """A calculator's one row."""
    from planner.report.content import number_text

    for name, value in result.table.iloc[0]["status":].dropna().items():
        if (known := result_named(name)) and value != "":
            yield known.name, value if known.shown is Shown.TEXT else number_text(value, known.shown)


def _print_aligned(lines: list[tuple[str, str]], echo: Callable[[str], None]) -> None:
    width = max((len(label) for label, text in lines if text), default=0)
    for label, text in lines:
        echo(f"{label:<{width}}  {text}".rstrip())
