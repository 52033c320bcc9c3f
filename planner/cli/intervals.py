"""staff, evaluate, redirect and estimate: on a file, or as calculators for one interval."""

from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

import planner
from planner.cli import options
from planner.cli.delivery import SOME_ROW_NOT_OK, STANDARD_OUTPUT, deliver, notice, output_for, read_file
from planner.cli.working import cluster, working
from planner.errors import InputError
from planner.report.figure import number_text
from planner.settings.definitions import SETTINGS, Role
from planner.settings.results import OK, Shown, result_named

if TYPE_CHECKING:
    import pandas as pd

_NEEDED = {
    "staff": ("calls", "handle_time"),
    "evaluate": ("calls", "handle_time", "operators"),
    "redirect": ("calls", "handle_time", "operators"),
    "estimate": ("attempts",),
}
_TROUBLES_SHOWN = 5
_EPILOG = (
    "A TIME is seconds, or 2m30s, 2:30 or never. A SHARE is 0.8 or 80%. A flag beats what the file says."
)


def _command(name: str, *extra: options.Decorator) -> Callable[[Callable[..., Any]], click.Command]:
    flags = options.together(
        options.file_argument(required=False),
        options.file_options,
        options.setting_options(name),
        *extra,
        options.worker_options,
    )
    return lambda function: click.command(name, epilog=_EPILOG)(flags(function))


@_command("staff", options.carry_over_options)
def staff(**flags: Any) -> None:
    """The fewest operators that meet every target.

    FILE has the calls and the handle time of each interval. Without it, this is a calculator for one
    interval.

    \b
    Examples:
      planner staff forecast.xlsx --redial-first 80% --max-loss 1%
      planner staff forecast.xlsx --answer-target 80/20 --patience 90 --shrinkage 30%
      planner staff --calls 660 --handle-time 2:00 --redial-first 0.8
    """
    _run("staff", **flags)


@_command("evaluate", options.carry_over_options)
def evaluate(**flags: Any) -> None:
    """What the given operators deliver.

    FILE has the calls, the handle time and the operators of each interval, or is a result of another command.
    Without it, this is a calculator for one interval.

    \b
    Examples:
      planner evaluate roster.xlsx --redial-first 80% --carry-over
      planner evaluate --calls 660 --handle-time 120 --operators 30 --redial-first 0.8
    """
    _run("evaluate", **flags)


@_command("redirect", options.carry_over_options)
def redirect(**flags: Any) -> None:
    """The smallest share of calls to send to another centre.

    FILE has the calls, the handle time and the operators of each interval. Without it, this is a calculator
    for one interval.

    \b
    Examples:
      planner redirect overload.xlsx --redial-first 80% --max-loss 5% --max-redirect 50%
      planner redirect --calls 1350 --handle-time 120 --operators 30 --redial-first 0.8
    """
    _run("redirect", **flags)


@_command("estimate")
def estimate(**flags: Any) -> None:
    """The real demand behind measured attempts.

    FILE has the attempts of each interval, and either how many were answered (or abandoned, or blocked), or
    the operators and the handle time. Without it, this is a calculator for one interval.

    \b
    Examples:
      planner estimate measured.xlsx --redial-first 50%
      planner estimate --attempts 2000 --answered 800 --redial-first 0.5
    """
    if flags["attempts"] is None:
        flags["attempts"] = flags.pop("calls")
    _run("estimate", **flags)


def _run(
    command: str,
    file: Path | None,
    output: str | None,
    sheet: Sequence[str],
    columns: Mapping[str, str],
    day_first: bool | None,
    scheduler: str | None,
    **keywords: Any,
) -> None:
    from planner.report.summary import headline
    from planner.writing import check_target

    output = output_for(command, file, output)
    if file is None:
        table = _one_interval(command, keywords)
    else:
        table = read_file(file, sheet, columns, day_first)
        keywords |= {"columns": columns, "day_first": day_first}
    if output not in (None, STANDARD_OUTPUT):
        check_target(Path(str(output)).expanduser(), rows=len(table), columns=table.shape[1])
    with working("Solving") as progress, cluster(scheduler) as executor:
        result = getattr(planner, command)(table, executor=executor, progress=progress, **keywords)

    if output == STANDARD_OUTPUT:
        deliver(result, output, [])
    else:
        deliver(result, output, headline(result) if file else _answers(result.iloc[0, table.shape[1] :]))
    troubled = result[result["status"].to_numpy() != OK]
    if len(troubled):
        if file or output == STANDARD_OUTPUT:
            _list_troubles(troubled)
        raise click.exceptions.Exit(SOME_ROW_NOT_OK)


def _one_interval(command: str, keywords: Mapping[str, Any]) -> "pd.DataFrame":
    import pandas as pd

    if missing := [SETTINGS[name].flag for name in _NEEDED[command] if keywords[name] is None]:
        raise InputError(f"Name a FILE, or give {' and '.join(missing)} for one interval; see --help.")
    if keywords.get("carry_over"):
        raise InputError("--carry-over follows a backlog through time, so it needs a FILE with start times.")
    inputs = [name for name in SETTINGS if SETTINGS[name].role is Role.TRAFFIC or name == "handle_time"]
    row = {name: keywords[name] for name in inputs if keywords.get(name) is not None}
    return pd.DataFrame([{name: int(value) if value.is_integer() else value for name, value in row.items()}])


def _answers(row: "pd.Series[Any]") -> list[tuple[str, str]]:
    return [
        (result.name, value if result.shown is Shown.TEXT else number_text(value, result.shown))
        for name, value in row.dropna().items()
        if (result := result_named(name)) and value != ""
    ]


def _list_troubles(troubled: "pd.DataFrame") -> None:
    notice(f"{len(troubled):,} row{' is' if len(troubled) == 1 else 's are'} not ok; see status and note.")
    kinds = troubled[["status", "note"]].drop_duplicates().groupby("status", sort=False).head(_TROUBLES_SHOWN)
    for status, note in kinds.itertuples(index=False):
        notice(f"  {status}: {note}")
