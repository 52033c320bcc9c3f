"""The report of spread, whose workbook staff takes as it is."""

from collections.abc import Iterator

from planner.jobs.forecast.calls_report import CallsReport
from planner.report.chart import BLUE, Chart, Mark, Series
from planner.report.content import Block, Figure, Heading, Notes
from planner.wording import command


class SpreadReport(CallsReport):
    title = "Totals shared out over intervals"

    def figures(self) -> Iterator[Figure]:
        yield from self.volume_figures() if len(self.rows) else ()

    def details(self) -> Iterator[Block]:
        if self.has_intervals:
            yield self.interval_chart(Series("Calls", self.by_start["calls"]))
        series = [Series("Calls", self.by_day, BLUE, Mark.COLUMN)]
        yield Chart("Calls by day", self.days_in_words(self.by_day.index), series, "Calls", "#,##0")
        yield from (Heading("What comes next"), Notes([f"To plan, give this result to {command('staff')}."]))
