"""What a result table remembers of the run that made it."""

import json
from collections.abc import Hashable, Mapping, MutableMapping, Sequence
from dataclasses import asdict, dataclass, field
from typing import Any, NamedTuple

from planner.settings.definitions import SETTINGS, AnswerGoal, Value
from planner.settings.values import show

_KEY = "planner.run"
FORMAT_VERSION = 1  # of the workbooks written, and the newest that is read
NO_COLUMN = "(none)"  # how a `Settings` sheet words the choice of no column
GIVEN, COLUMN, SHEET, DEFAULT, TIMES = "given", "column", "Settings sheet", "default", "start times"


class Source(NamedTuple):
    """The columns that gave an input."""

    headers: Sequence[Hashable]
    words: str  # as in `"Talk" in seconds + "Wrap" in seconds`


class SourceLine(str):
    """A line of a run's readings that keeps its sources, by input, for a form to show beside its fields."""

    sources: Mapping[str, Source]

    @classmethod
    def of(cls, sources: Mapping[str, Source], text: str = "") -> "SourceLine":
        line = cls(text or "; ".join(f"{name}: {each.words}" for name, each in sources.items()))
        line.sources = sources
        return line


@dataclass(frozen=True)
class UsedSetting:
    """A setting as a run took it."""

    name: str
    source: str  # GIVEN (flag or keyword), COLUMN, SHEET, TIMES or DEFAULT
    chosen: Value | None = None  # the user's value for the whole table, which the next command inherits
    used: Value | None = None  # the value in effect; None if there is none, or if it varies
    varies: bool = False  # by row

    @property
    def in_words(self) -> str:
        if self.varies:
            return "by row"
        return "none" if self.used is None else show(SETTINGS[self.name], self.used)


@dataclass(frozen=True)
class Run:
    """Kept in a DataFrame's `attrs` as JSON text, which pandas copies cheaply and Parquet can store."""

    command: str
    settings: tuple[UsedSetting, ...] = ()
    source: str = ""  # the input file's name
    columns: Mapping[str, str] = field(default_factory=dict)  # choices of columns that the next run needs
    day_first: bool | None = None
    carry_over: bool = False
    opening: str = "steady"
    readings: tuple[str, ...] = ()  # the sheet, columns, units, date order and interval taken
    warnings: tuple[str, ...] = ()
    calendar: str = "date"  # how much of a date the start times have
    # Where the parsed inputs go row by row with the table: the headers by which a row is known again.
    row_keys: tuple[str, ...] = ()
    row_results: tuple[str, ...] = ()
    details: Mapping[str, Any] = field(default_factory=dict)  # a command's own figures, as plain JSON

    @property
    def chosen(self) -> dict[str, Value]:
        return {each.name: each.chosen for each in self.settings if each.chosen is not None}

    def used(self, name: str) -> Value | None:
        """A setting's value, if it was the same in every row."""
        return next((each.used for each in self.settings if each.name == name), None)

    def is_default(self, name: str) -> bool:
        return any(each.name == name and each.source == DEFAULT for each in self.settings)

    def store(self, attrs: MutableMapping[Hashable, Any]) -> None:
        attrs[_KEY] = json.dumps(asdict(self))

    @classmethod
    def of(cls, attrs: Mapping[Hashable, Any]) -> "Run | None":
        if _KEY not in attrs:
            return None
        fields = json.loads(attrs[_KEY])
        fields["settings"] = [
            UsedSetting(**{key: _restored(value) for key, value in each.items()})
            for each in fields["settings"]
        ]
        sequences = {key: tuple(value) for key, value in fields.items() if isinstance(value, list)}
        return cls(**fields | sequences)


def _restored(value: Any) -> Any:
    return tuple(AnswerGoal(*goal) for goal in value) if isinstance(value, list) else value
