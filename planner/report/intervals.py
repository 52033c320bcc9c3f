"""What the reports of all jobs with a row for each interval share."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import ClassVar

import numpy as np
import pandas as pd

from planner.report.chart import BLUE, ORANGE, Chart, Mark, Series
from planner.report.content import (
    NO_VALUE,
    Block,
    Figure,
    Heading,
    Notes,
    Report,
    ReportSheet,
    ResultSheet,
    SmallTable,
    Tone,
)
from planner.report.heat import heat_maps
from planner.report.periods import PERIODS, period_figures, period_sheets
from planner.report.rows import INPUTS, Numbers, ResultRows
from planner.report.sums import remarks
from planner.settings.results import OK, STATUSES, UNSTABLE, Shown
from planner.wording import counted

MOST_GROUPS = 1000  # in a summary's table
_MOST_BARS = 30
_MOST_TROUBLED_ROWS = 10
_MOST_NOTES_A_STATUS = 5
CALLER_WORDS = {"handle_time": "handle time", "redial_first": "redial chance", "patience": "patience"}
_TARGET_WORDS = {"max_loss": "loss target", "answer_target": "service level", "max_wait": "wait target"}
_UNCERTAINTY_WORDS = {"forecast_uncertainty": "uncertainty", "min_chance": "chance"}


@dataclass(frozen=True)
class GroupColumn:
    """A column of the summary's table by group."""

    label: str
    by_row: Numbers
    shown: Shown = Shown.WHOLE
    is_peak: bool = False  # the group's highest value, and not its sum


class IntervalReport(Report):
    """A job says which figures, charts and columns by group are its own."""

    heat_map: ClassVar[tuple[str, str, str]]  # the result that it shows, its title and its number format
    compared: ClassVar[tuple[str, str] | None] = None  # a case beside the answer; see `ResultRows.collapses`
    subtitle_words: ClassVar[dict[str, str]] = CALLER_WORDS | _TARGET_WORDS | _UNCERTAINTY_WORDS

    def own_answer(self) -> Iterator[str]:
        """The sentences for a result of one row, which is ok. Empty ones are left out."""
        raise NotImplementedError

    def own_figures(self) -> Iterator[Figure]:
        """One that has no value is left out."""
        raise NotImplementedError

    def charts(self) -> list[list[Chart]]:
        """Each is an overview and perhaps a close-up, which only the first gets to show."""
        raise NotImplementedError

    def group_columns(self) -> list[GroupColumn]:
        """At most five. The first two are in the same unit, and the first ranks the groups."""
        raise NotImplementedError

    def own_details(self) -> Iterator[Block]:
        yield from ()

    @cached_property
    def rows(self) -> ResultRows:
        return ResultRows(self.table.loc[:, ~self.table.columns.duplicated()], self.run, self.tables[INPUTS])

    @cached_property
    def has_rows(self) -> bool:
        """False once the user has dropped the rows or their status."""
        table = self.rows.table
        return "status" in table and not table.empty and bool(table["status"].isin(STATUSES).all())

    def subtitle(self) -> str:
        settings = [
            f"{self.subtitle_words[each.name]} {each.in_words}"
            for each in self.run.settings
            if each.name in self.subtitle_words
            and each.in_words not in ("none", "never")
            and (each.name, each.used) != ("forecast_uncertainty", 0)
        ]
        carried = f"backlog carried over, opening {self.run.opening}" if self.run.carry_over else ""
        span = self.run.used("target_period") or "by row"
        period = f"target period {span}" if PERIODS in self.tables else ""
        return "  ·  ".join(filter(None, [self.run.source, *settings, period, carried]))

    def answer(self) -> str:
        if not self.has_rows or len(self.rows) != 1:
            return ""
        if self.rows.status[0] != OK:
            return f"There is no answer. {self.rows.notes.iloc[0]}"
        return " ".join(filter(None, self.own_answer()))

    def figures(self) -> Iterator[Figure]:
        if self.has_rows:
            yield _extent(self.rows)
            yield from (each for each in self.own_figures() if each.value_text != NO_VALUE)
            yield from period_figures(self.tables)
            yield _trouble_count(self.rows)

    def details(self) -> Iterator[Block]:
        rows = self.rows
        main, *others = self.charts()
        yield from main
        yield from (views[0] for views in others if views)
        if (rows.status == UNSTABLE).any() or (self.compared and rows.collapses(*self.compared).any()):
            yield Notes(
                ["A case with no steady state has no loss ratio, so the charts leave it out."], Tone.WARNING
            )
        yield from self.own_details()
        if rows.clock.has_groups:
            yield from _by_group(rows, self.group_columns())
        yield from _troubled_rows(rows, self.data_sheet)

    def sheets(self) -> Iterator[ReportSheet]:
        yield ResultSheet(self.data_sheet, self.table)
        yield from period_sheets(self.tables)
        if self.has_rows:
            yield from heat_maps(self.rows, *self.heat_map)

    def troubles(self) -> list[str]:
        troubled = self.rows.table.loc[self.rows.status != OK, ["status", "note"]]
        if troubled.empty:
            return []
        kinds = troubled.drop_duplicates().groupby("status", sort=False).head(_MOST_NOTES_A_STATUS)
        count = f"{len(troubled):,} row{' is' if len(troubled) == 1 else 's are'}"
        lines = [f"  {status}: {note}" for status, note in kinds.itertuples(index=False)]
        return [f"{count} not ok; see status and note.", *lines]


def _extent(rows: ResultRows) -> Figure:
    clock, lengths = rows.clock, np.unique(rows["interval_minutes"])
    lengths = lengths[np.isfinite(lengths)]
    length = " to ".join(dict.fromkeys(f"{each:g}" for each in [*lengths[:1], *lengths[-1:]]))
    groups = f"{len(clock.group_names):,} groups" if clock.has_groups else ""
    ends = [clock.when(int(row)) for row in clock.moments[[0, -1]]] if clock.has_times else []
    remark = remarks(length and f"{length}-minute", groups, " to ".join(dict.fromkeys(ends)))
    return Figure("Intervals", len(rows), remark=remark)


def _trouble_count(rows: ResultRows) -> Figure:
    counts = {status: int((rows.status == status).sum()) for status in STATUSES[1:]}
    remark = ", ".join(f"{count:,} {status}" for status, count in counts.items() if count)
    return Figure("Rows in trouble", sum(counts.values()), remark=remark, alarming=bool(remark))


def _by_group(rows: ResultRows, columns: list[GroupColumn]) -> Iterator[Block]:
    columns = [*columns, GroupColumn("Rows in trouble", (rows.status != OK).astype(np.float64))]
    grouped = [pd.Series(each.by_row).groupby(rows.clock.timeline.group) for each in columns]
    values = np.array(
        [by.max() if each.is_peak else by.sum(min_count=1) for each, by in zip(columns, grouped, strict=True)]
    )
    names, order = rows.clock.group_names, np.argsort(-values[0], kind="stable")
    yield Heading("By group")
    yield SmallTable(
        [("Group", Shown.TEXT), *((each.label, each.shown) for each in columns)],
        [[names[group], *values[:, group]] for group in order[:MOST_GROUPS]],
    )
    if len(names) > MOST_GROUPS:
        yield Notes([f"These are the largest {MOST_GROUPS:,} of {len(names):,} groups."], Tone.MUTED)
    shown = order[:_MOST_BARS]
    series = [
        Series(each.label, by_group[shown], colour, Mark.COLUMN)
        for each, by_group, colour in zip(columns, values, (BLUE, ORANGE), strict=False)
    ]
    scope = f": the largest {_MOST_BARS}" if len(names) > _MOST_BARS else ""
    yield Chart(f"{columns[0].label} by group{scope}", [names[each] for each in shown], series, sideways=True)


def _troubled_rows(rows: ResultRows, sheet: str) -> Iterator[Block]:
    troubled = np.flatnonzero(rows.status != OK)
    if first := troubled[:_MOST_TROUBLED_ROWS].tolist():
        yield Heading("Rows in trouble")
        yield SmallTable(
            [("Row", Shown.TEXT), ("Status", Shown.TEXT), ("Why", Shown.TEXT)],
            [(rows.clock.row_name(row), rows.status[row], str(rows.notes.iloc[row])) for row in first],
        )
    if rest := len(troubled) - len(first):
        yield Notes([f"And {counted(rest, 'more row')}: filter the sheet {sheet} by Status."], Tone.MUTED)
