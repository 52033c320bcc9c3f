"""The page's words for jobs, settings and options."""

import re
from collections.abc import Mapping

from planner.errors import InputError, PlannerError
from planner.jobs import JOBS
from planner.settings.definitions import SETTINGS
from planner.settings.results import RESULTS
from planner.web.submission import READING_OPTIONS
from planner.wording import FrontEnd

_OPTIONS = [*READING_OPTIONS, *(each for job in JOBS.values() for each in job.options)]
_LABELS = {each.name: each.label for each in (*_OPTIONS, *SETTINGS.values())}
_NAME_OR_QUOTE = re.compile(r'"[^"]*"|(?<![\w./-])(?:[a-z]+(?:_[a-z0-9]+)+|FILE)(?![\w-]|\.\w)')
_ADVICE_ON_HEADERS = re.compile(r"(head it|headed|did you mean) $")  # there the name itself is meant
# What follows a list's name where a message has a placeholder for the header.
_CHOICES = {"HEADER": "", "": " set to “No column”"} | dict.fromkeys(
    ("A+B", "DATE+TIME", "TALK+WRAP"), " and the “and…” beside it"
)


class PageLabels(FrontEnd):
    """As the labels of the page's fields."""

    def option(self, name: str, value: object) -> str:
        if name == "day_first":
            return "“Month first”" if value is False else "“Day first”"
        if value is None or isinstance(value, bool):
            return f"“{label(name)}”"
        return f'"{value}" in “{label(name)}”'

    def pairs(self, name: str, chosen: Mapping[str, str]) -> str:
        if name != "columns":
            return f'"{"; ".join(map("=".join, chosen.items()))}" in “{label(name)}”'
        return " and ".join(
            f"the “{label(key)}” list" + _CHOICES.get(header, f' set to "{header}"')
            for key, header in chosen.items()
        )

    def command(self, name: str) -> str:
        return f"the job “{job_label(name)}”"


def label(name: str) -> str:
    return _LABELS.get(name) or name.replace("_", " ").capitalize()


def job_label(name: str) -> str:
    return JOBS[name].label or name.capitalize()


def in_page_words(text: str) -> str:
    """A message with labels in place of names such as redial_first. What it quotes is the user's own."""

    def worded(found: re.Match[str]) -> str:
        if _ADVICE_ON_HEADERS.search(text[: found.start()]):
            return found[0]
        if found[0] in _LABELS:
            return f"“{label(found[0])}”"
        return found[0].replace("_", " ").lower() if found[0] in (*RESULTS, "FILE") else found[0]

    return _NAME_OR_QUOTE.sub(worded, text)


def error_in_page_words(error: PlannerError) -> InputError:
    text, about = str(error), error.about
    if about and text.startswith(f"{about} "):
        text = f"“{label(about)}”{text.removeprefix(about)}"
    text = text[:1].upper() + text[1:] if text.startswith("the ") else text
    return InputError(in_page_words(text), about=about)
