"""How a file was read, and the lists from which that can be corrected."""

import contextlib
import functools
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import pandas as pd

from planner.errors import InputError
from planner.jobs.definition import Job
from planner.jobs.fit import FIT
from planner.reading.files import sheet_names
from planner.reading.logs.privacy import without_ids
from planner.settings.definitions import LABELS, SETTINGS, Kind, Setting
from planner.settings.run import Source, SourceLine
from planner.web.submission import Submission
from planner.web.words import in_page_words, label

_NO_SOURCE = Source((), "")
_TIME_UNITS = {"s": "seconds", "min": "minutes", "h": "hours", "ms": "milliseconds", "days": "parts of a day"}
_UNITS = {Kind.DURATION: _TIME_UNITS, Kind.SHARE: {"%": "percent", "fraction": "parts of one"}}
_OWN_UNITS = {
    "calls": {"per hour": "calls an hour"},
    "handle_time": {"total": "seconds, all calls together", "total min": "minutes, all calls together"},
}


def of(submission: Submission, table: pd.DataFrame | None, readings: Sequence[str]) -> dict[str, Any] | None:
    if submission.file is None:
        return None
    job = submission.job
    # A log with no header row would show its first caller as a header.
    headers = [] if table is None else [each for each in map(str, table) if job is not FIT or _is_no_id(each)]
    usual = _usual_inputs(job)
    read, remarks = _by_input(readings)
    names = list(dict.fromkeys([*usual, *read, *submission.given.get("columns", {})]))
    others = [name for name in job.settings if name not in names and job.hands_on_settings]
    inputs = [
        {
            "name": name,
            "label": label(name),
            "read": in_page_words(read.get(name, _NO_SOURCE).words),
            "headers": [each for each in map(str, read.get(name, _NO_SOURCE).headers) if each in headers],
            "units": _units(name, usual.get(name) or SETTINGS.get(name)),
            "isUsual": name in names,
        }
        for name in (*names, *others)
    ]
    return {
        "sheets": _sheets(submission.file),
        "headers": headers,
        "inputs": inputs,
        "isRead": bool(readings),
        "remarks": [in_page_words(line[:1].upper() + line[1:]) for line in remarks],
    }


def _usual_inputs(job: Job) -> dict[str, Setting | None]:
    described = job.template.sheets[0].columns if job.template else {}
    named = filter(str.isidentifier, described)
    names = [LABELS[0], *job.required, *named, *job.sources, *job.helpful, *LABELS]
    return {name: each if isinstance(each := described.get(name), Setting) else None for name in names}


def _by_input(readings: Sequence[str]) -> tuple[dict[str, Source], list[str]]:
    """The first source of each input, and the other readings."""
    read: dict[str, Source] = {}
    others = []
    for line in readings:
        if isinstance(line, SourceLine) and read.keys().isdisjoint(line.sources):
            read |= line.sources
        else:
            others.append(line)
    return read, others


def _units(name: str, setting: Setting | None) -> dict[str, str]:
    return {**(_UNITS.get(setting.kind, {}) if setting else {}), **_OWN_UNITS.get(name, {})}


def _is_no_id(header: str) -> bool:
    return without_ids(f'"{header}"') == f'"{header}"'


@functools.lru_cache(maxsize=1)
def _sheets(file: Path) -> list[str]:
    with contextlib.suppress(InputError):
        return sheet_names(file)
    return []
