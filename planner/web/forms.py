"""The jobs' definitions, as the page needs them to draw its forms."""

import shlex
from typing import Any

from planner import __version__
from planner.jobs import JOBS
from planner.jobs.definition import Form, Job, Option
from planner.settings.definitions import SETTINGS, Kind, Role, Setting
from planner.settings.values import default_in_words, parse, show
from planner.web.guard import TOO_LARGE, UPLOAD_BYTES, UPLOAD_MEGABYTES
from planner.web.words import in_page_words, job_label, label

_OWN_SECTION = "This job"
_HINTS = {Kind.GOALS: "such as 80/20", Kind.DURATION: "such as 90 or 1:30", Kind.SHARE: "such as 80%"}


def catalogue() -> dict[str, Any]:
    return {
        "version": __version__,
        "upload": {"bytes": UPLOAD_BYTES, "megabytes": UPLOAD_MEGABYTES, "refusal": TOO_LARGE},
        "jobs": {name: _job(job) for name, job in JOBS.items()},
    }


def definitions_of(job: Job, *, has_file: bool) -> list[Option | Setting]:
    """What can be given to a job. A calculator's options are all about tables."""
    own = {each.name: each for each in job.options if has_file or not job.is_calculator}
    return [*own.values(), *(job.setting(name) for name in job.settings if name not in own)]


def _job(job: Job) -> dict[str, Any]:
    opening = {} if job.needs_table else _example_without_file(job)
    first_without_file = [*job.required, *opening, "interval_minutes", *job.main_settings]
    return {
        "name": job.name,
        "label": job_label(job.name),
        "purpose": job.purpose,
        "isCalculator": job.is_calculator,
        "fields": _fields(job, list(job.main_settings), has_file=True),
        "fieldsWithoutFile": None if job.needs_table else _fields(job, first_without_file, has_file=False),
        "opening": opening,
        "hasTargetCurve": bool(job.cost_figure),
        "demos": [demo.title for demo in job.demos],
        "template": job.template and {"name": job.template.name, "title": job.template.title},
        "leadsTo": job.leads_to,
    }


def _example_without_file(job: Job) -> dict[str, str]:
    """The values with which a form opens: those of the first such example in the command's help."""
    words = next((shlex.split(each) for each in job.examples if each.startswith("--")), [])
    typed = {
        word[2:].replace("-", "_"): "true" if after.startswith("--") else after
        for word, after in zip(words, [*words[1:], "--"], strict=False)
        if word.startswith("--")
    }
    for name, text in typed.items():
        if name in SETTINGS and SETTINGS[name].kind is Kind.SHARE:
            typed[name] = show(SETTINGS[name], parse(SETTINGS[name], text))
    return typed


def _fields(job: Job, first: list[str], *, has_file: bool) -> list[dict[str, Any]]:
    """The main ones first, in their order; they have no section."""
    definitions = {each.name: each for each in definitions_of(job, has_file=has_file)}
    own = {each.name for each in job.options}
    sections = [_OWN_SECTION, *(role.value for role in Role if role is not Role.TRAFFIC), Role.TRAFFIC.value]
    fields = {}
    for name, each in definitions.items():
        section = each.role.value if isinstance(each, Setting) and name not in own else _OWN_SECTION
        fields[name] = _field(each) | {"section": section, "isOption": name in own}
    shown_first = [fields.pop(name) | {"section": ""} for name in dict.fromkeys(first) if name in fields]
    return shown_first + sorted(fields.values(), key=lambda each: sections.index(each["section"]))


def _field(definition: Option | Setting) -> dict[str, Any]:
    field = {
        "name": definition.name,
        "label": definition.label or label(definition.name),
        "help": in_page_words(definition.help),
    }
    if isinstance(definition, Option):
        hint = "" if definition.example.isupper() else definition.example and f"such as {definition.example}"
        # What the page fills in if the job cannot begin without it, as shifts cannot without their hours.
        starter = definition.example.split(",")[0] if definition.form is Form.TEXTS else ""
        return field | {"kind": definition.form.name.lower(), "hint": hint, "starter": starter}
    is_plain = definition.default is not None and not definition.follows
    default = show(definition, definition.default or 0) if is_plain else default_in_words(definition)
    return field | {
        "kind": definition.kind.name.lower(),
        "hint": in_page_words(default) or _HINTS.get(definition.kind, ""),
        "hasDefault": bool(default),
        "choices": definition.choices,
        "slider": definition.slider,
    }
