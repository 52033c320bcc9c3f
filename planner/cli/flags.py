"""How a message words an option at the command line."""

import re
from collections.abc import Mapping

from planner.wording import FrontEnd

_SINGULAR = {"columns": "column", "outcomes": "outcome"}  # each flag gives one pair
_OPPOSITE = {"day_first": "month_first"}


class CommandLine(FrontEnd):
    """As flags, ready to paste."""

    def option(self, name: str, value: object) -> str:
        if value is None or isinstance(value, bool):
            return flag(_OPPOSITE[name] if value is False else name)
        return f"{flag(name)} {_quoted(str(value), bare=r'[A-Za-z0-9.%/:-]+')}"

    def pairs(self, name: str, chosen: Mapping[str, str]) -> str:
        return " ".join(
            f"{flag(name)} {_quoted(key, bare=r'[A-Za-z0-9_]+')}={_quoted(value, bare=r'[A-Z+]*|[a-z]+')}"
            for key, value in chosen.items()
        )

    def command(self, name: str) -> str:
        return f"planner {name}"


def flag(name: str) -> str:
    return "--" + _SINGULAR.get(name, name).replace("_", "-")


def _quoted(text: str, bare: str) -> str:
    return text if re.fullmatch(bare, text) else f'"{text}"'
