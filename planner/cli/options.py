"""A job's input, settings and options as click parameters."""

from pathlib import Path
from typing import Any

import click

from planner.cli.flags import flag
from planner.errors import InputError
from planner.jobs.definition import Form, Job, Option
from planner.settings.definitions import SETTINGS, Kind, Setting
from planner.settings.values import default_in_words, parse

_PATH = click.Path(path_type=Path, readable=False)
_METAVARS = {
    Kind.NUMBER: "NUMBER",
    Kind.WHOLE: "N",
    Kind.MINUTES: "MINUTES",
    Kind.DURATION: "TIME",
    Kind.SHARE: "SHARE",
    Kind.GOALS: "80/20",
    Kind.CHOICE: "WORD",
}
_COLUMNS = Option(
    "columns",
    Form.PAIRS,
    "An input's column, as calls=Offered or start=Date+Time; NAME= for none.",
    "NAME=HEADER",
)
_FOR_EVERY_JOB = [
    click.Option(
        ["-o", "--output"],
        metavar="PATH",
        help="Where to write: .xlsx, .csv or .json, or - for CSV on standard output.  "
        "[default: FILE's name with the command's added, as .xlsx in the current folder]",
    ),
    click.Option(
        ["--sheet"], metavar="NAME", multiple=True, help="The sheet to read; repeat it for several."
    ),
    click.Option(["--day-first/--month-first"], default=None, help="How to read dates such as 03/04."),
    click.Option(["-v", "--verbose"], is_flag=True, help="Also list the defaults that have no effect."),
]
_FOR_WORKERS = [
    click.Option(["--jobs"], type=click.IntRange(min=1), metavar="N", help="Threads.  [default: all cores]"),
    click.Option(["--scheduler"], metavar="ADDRESS", help="Do the work on this Dask cluster instead."),
]


def parameters_of(job: Job) -> list[click.Parameter]:
    """Settings that the job only hands on are left out of its help."""
    own = {each.name for each in job.options}
    metavar = job.input_name if job.needs_table else f"[{job.input_name}]"
    return [
        click.Argument(["file"], required=job.needs_table, type=_PATH, metavar=metavar),
        *(_option(each) if isinstance(each, Option) else _setting(each) for each in job.options),
        *(
            _setting(job.setting(name), hidden=name not in job.settings)
            for name in SETTINGS
            if name not in own and (job.hands_on_settings or name in job.settings)
        ),
        _option(_COLUMNS),
        *_FOR_EVERY_JOB,
        *(_FOR_WORKERS if job.uses_workers else ()),
    ]


def _option(option: Option) -> click.Option:
    by_form: dict[Form, dict[str, Any]] = {
        Form.SWITCH: {"is_flag": True},
        Form.TEXT: {},
        Form.TEXTS: {"multiple": True, "callback": lambda context, parameter, typed: ",".join(typed) or None},
        Form.PAIRS: {"multiple": True, "callback": lambda _, __, typed: option.pairs(typed)},
        Form.FILE: {"type": _PATH},
    }
    repeatable = " Repeatable." if option.form is Form.PAIRS else ""
    return click.Option(
        [flag(option.name), option.name],
        metavar=option.example,
        help=option.help + repeatable,
        **by_form[option.form],
    )


def _setting(setting: Setting, *, hidden: bool = False) -> click.Option:
    """The command gets the checked value, or None."""

    def checked(context: click.Context, parameter: click.Parameter, typed: Any) -> object:
        if typed is None or typed == ():
            return None
        try:
            value = parse(setting, ",".join(typed) if isinstance(typed, tuple) else typed)
        except InputError as error:
            raise InputError(f"{flag(setting.name)}: {error}") from None
        return typed if setting.name == "handle_time" else value  # the job warns of one with no unit

    default = default_in_words(setting)
    choices = f" One of {', '.join(setting.choices)}." if setting.choices else ""
    return click.Option(
        [flag(setting.name)],
        metavar=_METAVARS[setting.kind],
        callback=checked,
        multiple=setting.kind is Kind.GOALS,
        hidden=hidden,
        help=setting.help + choices + (f"  [default: {default}]" if default else ""),
    )
