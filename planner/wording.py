"""Small pieces of the messages. A message names an option, and the front end in use words it."""

import contextlib
import json
from collections.abc import Iterator, Mapping
from contextvars import ContextVar
from dataclasses import dataclass, field, replace

NO_GROUP = "(no group)"


@dataclass(frozen=True)
class FrontEnd:
    """How a user gives options: here as Python keywords. The command and the page have their own."""

    lacks: frozenset[str] = frozenset()  # options that cannot be given from where the user is
    elsewhere: Mapping[str, str] = field(default_factory=dict)  # options that only another job has

    def option(self, name: str, value: object) -> str:
        if value is None:
            return name
        return f'{name}="{value}"' if isinstance(value, str) else f"{name}={value}"

    def pairs(self, name: str, chosen: Mapping[str, str]) -> str:
        return f"{name}={json.dumps(chosen, ensure_ascii=False)}"

    def command(self, name: str) -> str:
        return f"planner.{name}"


PYTHON = FrontEnd()
_IN_USE = ContextVar("front_end", default=PYTHON)


def front_end() -> FrontEnd:
    return _IN_USE.get()


@contextlib.contextmanager
def worded_for(chosen: FrontEnd) -> Iterator[None]:
    """Word this thread's messages for a front end."""
    token = _IN_USE.set(chosen)
    try:
        yield
    finally:
        _IN_USE.reset(token)


def lacking(*names: str) -> contextlib.AbstractContextManager[None]:
    """Word this thread's messages for a user who cannot give these options."""
    return worded_for(replace(front_end(), lacks=front_end().lacks | set(names)))


def option(name: str, value: object = None) -> str:
    """A setting or option, perhaps with a value (True or False for a switch): `--opening empty`."""
    wording = front_end()
    job = f"{wording.command(wording.elsewhere[name])} " if name in wording.elsewhere else ""
    return job + wording.option(name, value)


def pairs_option(name: str, chosen: Mapping[str, str]) -> str:
    """An option that maps names to values, as `columns` and `outcomes` do."""
    return front_end().pairs(name, chosen)


def column_option(name: str, header: object = "HEADER") -> str:
    """The choice of one input's column: `--column calls=HEADER`. An empty header is none."""
    return pairs_option("columns", {name: str(header)})


def command(name: str) -> str:
    """A job: `planner fit`."""
    return front_end().command(name)


def can_give(name: str) -> bool:
    """Whether the user can give this option from where they are, so that advice may name it."""
    return name not in front_end().lacks


def counted(count: float, noun: str) -> str:
    return f"{count:,.0f} {noun}{'' if count == 1 else 's'}"


def shortened(text: str, most: int) -> str:
    """Text cut to a length, with a mark that shows the cut."""
    return text if len(text) <= most else text[: most - 1] + "…"


def spoken(seconds: float) -> str:
    """A round duration as a user may write it: `1h`, `20m` or `90s`."""
    for unit, length in (("h", 3600), ("m", 60)):
        if seconds % length == 0:
            return f"{seconds / length:.0f}{unit}"
    return f"{seconds:g}s"
