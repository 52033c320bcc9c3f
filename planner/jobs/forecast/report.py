"""The report of forecast, whose workbook staff takes as it is."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from planner.jobs.forecast import ACCURACY, DAYS, DISCOUNTED
from planner.jobs.forecast.calls_report import CallsReport
from planner.jobs.forecast.group import LAST_WEEK, OWN, RANGE, SIX_WEEKS, THIS
from planner.jobs.forecast.method.uncertainty import count_quantile
from planner.report.chart import BLUE, GREY, LIGHT_BLUE, Chart, Mark, Series
from planner.report.content import Block, Figure, Heading, HeatMap, Notes, SmallTable, TableSheet
from planner.settings.results import Shown
from planner.wording import command, counted

_LABELS = {
    THIS: "This forecast",
    LAST_WEEK: "Last week's figures",
    SIX_WEEKS: "Mean of six weeks",
    OWN: "Your past forecasts",
}
_SHARES = {"wape": "0.0%", "bias": "+0.0%;-0.0%;0.0%", "forecast_uncertainty": "0.0%", "calls": "#,##0"}
_MOST_ROWS = 12  # of a table on the summary
_RANGE_NAME = "Range (5% to 95%)"
_HOW_TO_READ = (
    "Each of the history's last weeks was forecast from what came before it. The error (WAPE) adds up how "
    "far each interval was off, as a share of the calls. A bias above zero means that the forecasts were too "
    "high.",
    "forecast_uncertainty is what remains of those errors when the chance arrival of calls is taken out. "
    "Nine counts in ten should lie in their range, from the low to the high figure. A day's range in the "
    "chart takes all its intervals and groups to be off together, so it errs on the wide side.",
)


class ForecastReport(CallsReport):
    title = "The calls to expect"
    figures_add_to_table = True

    def figures(self) -> Iterator[Figure | Heading]:
        if self.rows.empty:
            return
        yield from self.volume_figures()
        if (uncertainty := self._day_uncertainty().dropna()).size:
            remark = f"{uncertainty.iloc[0]:.1%} on the first day, {uncertainty.iloc[-1]:.1%} on the last"
            yield Figure("Forecast uncertainty", uncertainty.median(), Shown.SHARE, remark)
        discounted = self.tables[DISCOUNTED]
        dates = self.days_in_words(discounted["date"].drop_duplicates().nlargest(3)[::-1], year=True)
        count = discounted["date"].nunique()
        yield Figure(
            "Days discounted", count, remark=("the latest: " if count > 3 else "") + ", ".join(dates)
        )
        if len(accuracy := self.tables[ACCURACY]):
            yield Heading("Error (WAPE) in a test on the history")
            for method, scores in accuracy.groupby("method", sort=False):
                yield _score_figure(str(method), scores)

    def details(self) -> Iterator[Block]:
        yield self._day_chart()
        if self.has_intervals:
            calls = self.by_start
            band = Series(_RANGE_NAME, calls["calls_high"], LIGHT_BLUE, Mark.BAND, calls["calls_low"])
            yield self.interval_chart(band, Series("Forecast", calls["calls"]))
        if len(discounted := self.tables[DISCOUNTED].sort_values("date").tail(_MOST_ROWS)):
            yield Heading("The latest days that were discounted")
            shown = discounted.assign(date=self.days_in_words(discounted["date"], year=True))
            kinds = [Shown.WHOLE if name in ("calls", "usual") else Shown.TEXT for name in shown]
            yield SmallTable(
                list(zip(shown.columns.str.capitalize(), kinds, strict=True)), shown.to_numpy().tolist()
            )
        next_step = (
            f"To plan, give this result to {command('staff')}. If it has a row for each day, give it to "
            f"{command('spread')} first."
        )
        yield from (Heading("How to read this"), Notes([*_HOW_TO_READ, next_step]))

    def sheets(self) -> Iterator[TableSheet | HeatMap]:
        yield from super().sheets()
        if len(accuracy := self.tables[ACCURACY]):
            yield TableSheet(ACCURACY, accuracy, 1 + ("group" in accuracy), _SHARES)
        if len(discounted := self.tables[DISCOUNTED]):
            if self.run.calendar != "date":
                discounted = discounted.assign(date=self.days_in_words(discounted["date"]))
            yield TableSheet(DISCOUNTED, discounted)

    def _day_uncertainty(self) -> "pd.Series[float]":
        in_calls = self.rows["calls"] * self.rows["forecast_uncertainty"]
        return in_calls.set_axis(self.rows["start"]).resample("D").sum(min_count=1) / self.by_day

    def _day_chart(self) -> Chart:
        """Closed days are left out, so that the lines are not broken each weekend."""
        past = self.tables[DAYS].set_index("date")["calls"]
        past, coming = past[past > 0], self.by_day[self.by_day > 0]
        uncertainty = np.asarray(self._day_uncertainty()[coming.index].fillna(0), np.float64)
        low, high = (count_quantile(np.asarray(coming, np.float64), uncertainty, chance) for chance in RANGE)
        no_past = np.full(len(past), np.nan)
        series = [
            Series(_RANGE_NAME, np.append(no_past, high), LIGHT_BLUE, Mark.BAND, np.append(no_past, low)),
            Series("History", np.append(past, np.full(len(coming), np.nan)), GREY),
            Series("Forecast", np.append(no_past, coming), BLUE),
        ]
        return Chart(
            "Calls by day", self.days_in_words([*past.index, *coming.index]), series, "Calls", "#,##0"
        )


def _score_figure(method: str, scores: pd.DataFrame) -> Figure:
    """All groups together, each weighing by its calls."""
    shares = scores["calls"] / scores["calls"].sum()
    wape, bias, uncertainty = (
        (scores[name] * shares).sum(min_count=1) for name in ("wape", "bias", "forecast_uncertainty")
    )
    remark = f"bias {bias:+z.1%}"
    remark += f"; forecast_uncertainty {uncertainty:.1%}" if method == OWN else ""
    remark += f"; over {counted(scores['days'].max(), 'day')}" if method in (THIS, OWN) else ""
    return Figure(_LABELS[method], wape, Shown.SHARE, remark)
