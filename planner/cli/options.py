"""Flags that several commands share."""

from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeAlias

import click

from planner.errors import InputError
from planner.settings.definitions import SETTINGS, Kind, Setting, settings_of
from planner.settings.values import default_in_words, parse

Decorator: TypeAlias = Callable[[Callable[..., Any]], Callable[..., Any]]

_METAVARS = {
    Kind.NUMBER: "NUMBER",
    Kind.WHOLE: "N",
    Kind.MINUTES: "MINUTES",
    Kind.DURATION: "TIME",
    Kind.SHARE: "SHARE",
    Kind.GOALS: "80/20",
    Kind.CHOICE: "WORD",
}


def together(*decorators: Decorator) -> Decorator:
    """One decorator for several, whose flags are listed in this order."""

    def decorate(function: Callable[..., Any]) -> Callable[..., Any]:
        for decorator in reversed(decorators):
            function = decorator(function)
        return function

    return decorate


def file_argument(*, required: bool = True) -> Decorator:
    return click.argument("file", required=required, type=click.Path(path_type=Path, readable=False))


def pairs(ctx: click.Context, param: click.Parameter, typed: tuple[str, ...]) -> dict[str, str]:
    """The callback of a repeatable flag NAME=VALUE."""
    found: dict[str, str] = {}
    for pair in typed:
        name, equals, value = pair.partition("=")
        if not equals or not name.strip():
            raise click.BadParameter(f'"{pair}" should have the form {param.metavar}.')
        if found.setdefault(name.strip(), value) != value:
            raise click.BadParameter(f"{name.strip()} is given twice.")
    return found


def setting_option(setting: Setting, *, hidden: bool = False) -> Decorator:
    """The command gets the checked value, or None."""

    def checked(ctx: click.Context, param: click.Parameter, typed: str | tuple[str, ...] | None) -> object:
        if typed is None or typed == ():
            return None
        try:
            return parse(setting, ",".join(typed) if isinstance(typed, tuple) else typed)
        except InputError as error:
            raise InputError(f"{setting.flag}: {error}") from None

    default = default_in_words(setting)
    choices = f" One of {', '.join(setting.choices)}." if setting.choices else ""
    return click.option(
        setting.flag,
        metavar=_METAVARS[setting.kind],
        callback=checked,
        multiple=setting.kind is Kind.GOALS,
        hidden=hidden,
        help=setting.help + choices + (f"  [default: {default}]" if default else ""),
    )


def setting_options(command: str) -> Decorator:
    """Every setting. Those that do not bear on the command are left out of its help, but handed on."""
    bearing = settings_of(command)
    return together(
        *(setting_option(setting, hidden=setting not in bearing) for setting in SETTINGS.values())
    )


file_options = together(
    click.option(
        "-o",
        "--output",
        metavar="PATH",
        help="Where to write: .xlsx, .csv or .json, or - for CSV on standard output.  "
        "[default: FILE's name with the command's added, as .xlsx in the current folder]",
    ),
    click.option("--sheet", metavar="NAME", multiple=True, help="The sheet to read; repeat it for several."),
    click.option(
        "--column",
        "columns",
        metavar="NAME=HEADER",
        multiple=True,
        callback=pairs,
        help="An input's column, as calls=Offered or start=Date+Time; NAME= for none. Repeatable.",
    ),
    click.option("--day-first/--month-first", default=None, help="How to read dates such as 03/04."),
)
"""The command gets `output`, `sheet`, `columns` and `day_first`."""

worker_options = together(
    click.option("--jobs", type=click.IntRange(min=1), metavar="N", help="Threads.  [default: all cores]"),
    click.option("--scheduler", metavar="ADDRESS", help="Do the work on this Dask cluster instead."),
)
"""The command gets `jobs` and `scheduler`."""

carry_over_options = together(
    click.option("--carry-over", is_flag=True, help="Follow the backlog from each interval into the next."),
    click.option(
        "--opening",
        type=click.Choice(["steady", "empty"], case_sensitive=False),
        default="steady",
        show_default=True,
        help="With --carry-over: the state at the first row and after each gap in time.",
    ),
)
