"""The parts of a report, and the report that each job makes its own."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from enum import Enum
from typing import ClassVar, TypeAlias

import pandas as pd

from planner.report.chart import Chart
from planner.settings.results import Result, Shown, result_named
from planner.settings.run import Run

NO_VALUE = "n/a"


@dataclass(frozen=True)
class Figure:
    """A labelled number or word, with a remark that says where or how it arises."""

    label: str
    value: float | str  # NaN where there is none
    shown: Shown = Shown.WHOLE
    remark: str = ""
    alarming: bool = False

    @property
    def value_text(self) -> str:
        return self.value if isinstance(self.value, str) else number_text(self.value, self.shown)

    @property
    def text(self) -> str:
        return f"{self.value_text} ({self.remark})" if self.remark else self.value_text


def number_text(value: float, shown: Shown) -> str:
    """A number rounded as a workbook shows it."""
    if not math.isfinite(value):
        return NO_VALUE
    if shown is Shown.WHOLE:
        return f"{math.copysign(math.floor(abs(value) + 0.5), value):z,.0f}"  # Excel rounds a half up
    if shown is Shown.SECONDS:
        return f"{value:,.1f} s"
    return format(value, {Shown.NUMBER: ",.2f", Shown.SHARE: ".2%", Shown.TINY: ".1e"}.get(shown, "g"))


@dataclass(frozen=True)
class Heading:
    text: str


class Tone(Enum):
    PLAIN = "plain"
    MUTED = "muted"
    WARNING = "warning"


@dataclass(frozen=True)
class Notes:
    """Paragraphs."""

    lines: Sequence[str]
    tone: Tone = Tone.PLAIN


@dataclass(frozen=True)
class SmallTable:
    """Up to seven columns, each a header and its format."""

    columns: Sequence[tuple[str, Shown]]
    rows: Sequence[Sequence[str | float]]


Block: TypeAlias = Figure | Heading | Notes | SmallTable | Chart
"""What a summary is made of, from top to bottom."""


@dataclass(frozen=True)
class TableSheet:
    """A whole table."""

    name: str
    table: pd.DataFrame
    labels: int = 1  # the columns that name a row, and stay in view
    formats: Mapping[str, str] = field(default_factory=dict)  # Excel's number formats, by header
    hidden: Sequence[str] = ()  # headers


@dataclass(frozen=True)
class ResultSheet:
    """A table of intervals, whose results stand from `status` on, and are headed in words."""

    name: str
    table: pd.DataFrame
    inputs: int | None = None  # how many columns are the input, if not all those before `status`


def results_in(table: pd.DataFrame) -> list[Result | None]:
    """For each column, the result that it holds. Those before `status` are the user's own."""
    headers = list(table.columns)
    first = headers.index("status") if "status" in headers else 0
    named = [(header, result_named(header)) for header in headers[first:]]
    return [None] * first + [result if result and result.name == header else None for header, result in named]


@dataclass(frozen=True)
class HeatMap:
    """A grid of numbers, coloured by size. Its index and columns are text, and NaN stays blank."""

    name: str
    title: str
    grid: pd.DataFrame
    number_format: str = "#,##0"
    subtitle: str = ""


@dataclass(frozen=True)
class WallChart:
    """A grid of short texts to print, with a column for each day. Like first lines share a colour."""

    name: str
    title: str
    grid: pd.DataFrame
    subtitle: str = ""
    shaded: Sequence[str] = ()  # the columns that stand out, such as weekends
    plain: Sequence[str] = ()  # the texts that get no colour

    @property
    def kinds(self) -> list[str]:
        """The first lines that get a colour each."""
        return sorted({text.partition("\n")[0] for text in self.grid.to_numpy().ravel()} - {"", *self.plain})


ReportSheet: TypeAlias = TableSheet | ResultSheet | HeatMap | WallChart


@dataclass(frozen=True)
class Report:
    """What there is to say of a result. The user may since have dropped rows or columns of `table`."""

    table: pd.DataFrame
    run: Run
    tables: Mapping[str, pd.DataFrame]

    title: ClassVar[str] = ""
    data_sheet: ClassVar[str] = "Data"  # the sheet that the next job reads
    figures_add_to_table: ClassVar[bool] = False  # so they are shown even where only the table is asked for

    def heading(self) -> str:
        """The title, marked so that a printed what-if cannot pass for the real plan."""
        for each in self.run.settings:
            if each.name == "calls_scale" and (each.varies or each.used not in (None, 1)):
                return f"{self.title}, with calls scaled {'' if each.varies else 'to '}{each.in_words}"
        return self.title

    def subtitle(self) -> str:
        return self.run.source

    def answer(self) -> str:
        """For a calculator: the result of its one interval, in a sentence or two."""
        return ""

    def figures(self) -> Iterator[Figure | Heading]:
        """The head of the summary, which is quick to make. Without figures there is no summary."""
        yield from ()

    def details(self) -> Iterator[Block]:
        """The charts, tables and notes that follow the figures and the warnings."""
        yield from ()

    def sheets(self) -> Iterator[ReportSheet]:
        yield ResultSheet(self.data_sheet, self.table)

    def troubles(self) -> list[str]:
        """A few lines on the rows that are not ok; none if all are."""
        return []

    def handed_on(self) -> tuple[pd.DataFrame, Run]:
        """The table on the data sheet, and the run that it remembers."""
        return self.table, self.run

    def shown_details(self) -> Iterator[Block]:
        """Without the charts that have nothing to draw."""
        return (each for each in self.details() if not isinstance(each, Chart) or each.drawn)

    def blocks(self) -> Iterator[Block]:
        """The whole summary."""
        yield from self.figures()
        if self.run.warnings:
            yield from (Heading("Warnings"), Notes(self.run.warnings, Tone.WARNING))
        yield from self.shown_details()
        if self.run.readings:
            yield from (Heading("How the input was read"), Notes(self.run.readings, Tone.MUTED))
