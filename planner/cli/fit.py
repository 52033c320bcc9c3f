"""fit: caller behaviour and true demand from a call log."""

import warnings
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

import click

import planner
from planner.cli import options
from planner.cli.delivery import SOME_ROW_NOT_OK, STANDARD_OUTPUT, deliver, notice, output_for
from planner.settings.definitions import SETTINGS
from planner.settings.fitting import DEFAULT_WINDOW, REDIAL_WINDOW

if TYPE_CHECKING:
    import pandas as pd

_GIVE_UP = "not measurable: the redial chances already include it"


@click.command(epilog="A TIME is seconds, or 20m, 1h or 2:30.")
@click.argument("log", type=click.Path(path_type=Path, readable=False))
@options.file_options
@options.setting_option(REDIAL_WINDOW)
@options.setting_option(replace(SETTINGS["interval_minutes"], default_rule=""))
@click.option(
    "--outcome",
    "outcomes",
    metavar="WORD=MEANING",
    multiple=True,
    callback=options.pairs,
    help="What a word of the outcome column means: answered, abandoned, blocked or ignore. Repeatable.",
)
def fit(
    log: Path,
    output: str | None,
    sheet: Sequence[str],
    columns: Mapping[str, str],
    day_first: bool | None,
    redial_window: float | None,
    interval_minutes: float | None,
    outcomes: Mapping[str, str],
) -> None:
    """Caller behaviour and true demand from a call log.

    LOG has a row a call: start, caller, outcome, wait, handle_time and, if you have them, operator, group
    and call_id. The workbook has the fitted settings and the first attempts of each interval, ready for
    planner staff.

    \b
    Examples:
      planner fit calls.csv --interval-minutes 30
      planner fit calls.csv --column caller=ANI --column start=Date+Time --outcome VOICEMAIL=abandoned
      planner staff calls-fit.xlsx
    """
    from planner.jobs.fit.discretion import discreetly
    from planner.jobs.fit.findings import Findings
    from planner.reading.files import read_table
    from planner.reading.files.kinds import Kind

    output = output_for("fit", log, output)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", planner.PlannerWarning)  # they come again with the result
        with discreetly():  # a file with no header would show its first caller as one
            table = read_table(log, Kind.CALL_LOG, sheet=sheet, columns=columns, day_first=day_first)
        window = redial_window or DEFAULT_WINDOW
        result = planner.fit(
            table, redial_window=window, interval_minutes=interval_minutes, outcomes=outcomes
        )
    summary = _summary(result)
    deliver(result, output, summary)
    if output == STANDARD_OUTPUT:
        for label, text in summary:
            notice(f"{label}  {text}")
    if Findings.of(result.attrs).bad_rows:
        raise click.exceptions.Exit(SOME_ROW_NOT_OK)


def _summary(result: "pd.DataFrame") -> list[tuple[str, str]]:
    from planner.jobs.fit.findings import Findings
    from planner.report.fit import figures_by_group, traffic_figures

    findings = Findings.of(result.attrs)
    lines = [(figure.label, figure.text) for figure in traffic_figures(findings)]
    for group, figures in figures_by_group(result, findings).items():
        lines += [("Group", group)] if group else []
        lines += [("  " * bool(group) + figure.label, figure.text) for figure in figures]
    return [*lines, ("give_up_time", _GIVE_UP)]
