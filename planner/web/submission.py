"""A job with all that it is to be given, from the fields of a request; and the command that does the same."""

import os
import re
import shlex
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from planner.cli.flags import CommandLine, flag
from planner.errors import InputError
from planner.jobs import JOBS
from planner.jobs.definition import Form, Job, Option
from planner.settings.definitions import Kind, Setting
from planner.settings.values import setting_named

FILE = "file"
READING_OPTIONS = (
    Option("sheet", Form.TEXT, "The sheet to read; repeat it for several."),
    Option(
        "columns", Form.PAIRS, "An input's column, as calls=Offered; repeat it for several.", "NAME=HEADER"
    ),
    Option("day_first", Form.SWITCH, "Whether 03/04 is 3 April.", label="Order of dates"),
)
_YES, _NO = ("true", "yes", "on", "1"), ("false", "no", "off", "0")
_DECIMAL_COMMA = re.compile(r"-?\d*,\d+(e[-+]?\d+)? *[a-z%]*", re.IGNORECASE)
_THOUSANDS = re.compile(r"[1-9]\d{0,2},\d{3}(?![\deE])")


@dataclass(frozen=True)
class Submission:
    """What goes to a process of the pool."""

    job_name: str
    file: Path | None = None
    sheets: tuple[str, ...] = ()
    given: Mapping[str, Any] = field(default_factory=dict)  # for `run_job`

    @property
    def job(self) -> Job:
        return JOBS[self.job_name]

    @property
    def is_calculation(self) -> bool:
        return self.job.is_calculator and self.file is None

    def result_name(self, ending: str) -> str:
        """As the command would name it."""
        return f"{self.file.stem}-{self.job_name}{ending}" if self.file else self.job_name + ending

    def command(self) -> str:
        """To be typed in the folder that has the files."""
        words = ["planner", self.job_name, *([self.file.name] if self.file else [])]
        for name, value in (*(("sheet", each) for each in self.sheets), *self.given.items()):
            if isinstance(value, dict):
                words += [word for pair in value.items() for word in (flag(name), "=".join(pair))]
            elif value is True or name == "day_first":
                words.append(CommandLine().option(name, value))
            elif value is not False:
                words += [flag(name), value.name if isinstance(value, Path) else value]
        return " ".join(map(_quoted, words))


def submission_of(
    job: Job, fields: Iterable[tuple[str, str]], files: Mapping[str, Path], *, decimal_comma: bool = False
) -> Submission:
    """A field has a keyword's or a flag's name, and a blank one is not given."""
    known = {each.name: each for each in (*job.options, *READING_OPTIONS)}
    by_flag = {flag(name)[2:].replace("-", "_"): name for name in known}
    further = job.file_options
    typed: dict[str, list[str]] = {}
    for name, text in fields:
        if text.strip():
            name = name.replace("-", "_")
            typed.setdefault(by_flag.get(name, name), []).append(text)
    for name in typed.keys() & {FILE, *further}:
        raise InputError(f"{name} must be an uploaded file; a request cannot name a path.", about=name)
    paths = {name.replace("-", "_"): path for name, path in files.items()}
    for name in paths.keys() - {FILE, *further}:
        raise InputError(f'{job.name} takes no file "{name}", only {", ".join([FILE, *further])}.')
    if job.needs_table and FILE not in paths:
        raise InputError(f"{job.name} needs an upload in the field {FILE}.", about=FILE)
    sheets, file = tuple(typed.pop("sheet", ())), paths.pop(FILE, None)
    given = {
        name: _value(known.get(name) or _setting(job, name), texts, decimal_comma)
        for name, texts in typed.items()
    }
    return Submission(job.name, file, sheets, given | paths)


def only_one(name: str, texts: list[str]) -> str:
    if len(set(texts)) > 1:
        raise InputError(f"{name} is given twice.", about=name)
    return texts[0].strip()


def _setting(job: Job, name: str) -> Setting:
    setting = setting_named(name)
    if not job.hands_on_settings and name not in job.settings:
        raise InputError(f"{job.name} does not take {name}.", about=name)
    return setting


def _value(definition: Option | Setting, texts: list[str], decimal_comma: bool) -> object:
    name = definition.name
    match definition:
        case Option(form=Form.PAIRS):
            return definition.pairs(texts)
        case Option(form=Form.TEXTS) | Setting(kind=Kind.GOALS):
            return ",".join(texts)
        case Option(form=Form.SWITCH):
            if (word := only_one(name, texts).lower()) not in (*_YES, *_NO):
                raise InputError(f'{name} is "{word}"; write true or false.', about=name)
            return word in _YES
        case Setting():
            return _with_decimal_point(name, only_one(name, texts), decimal_comma)
    return only_one(name, texts)


def _with_decimal_point(name: str, text: str, decimal_comma: bool) -> str:
    """Half the world types 0,8, and its spreadsheets write that into an address."""
    if not _DECIMAL_COMMA.fullmatch(text):
        return text
    plain, pointed = text.replace(",", ""), text.replace(",", ".")
    if _THOUSANDS.match(text) and not decimal_comma:
        raise InputError(
            f'{name} is "{text}", which can be read two ways; write {plain} or {pointed}.', about=name
        )
    return pointed


def _quoted(word: str) -> str:
    if os.name != "nt":
        return shlex.quote(word)
    return word if re.fullmatch(r"[\w.%/:=+-]+", word) else '"' + word.replace('"', '""') + '"'
