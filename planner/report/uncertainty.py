"""What a summary says of an uncertain forecast, and of one that is taken as certain."""

from collections.abc import Iterator
from dataclasses import replace
from statistics import NormalDist

import numpy as np

from planner.model.uncertain.rate import rate_factor
from planner.report.answers import percent
from planner.report.chart import LIGHT_BLUE, Mark, Series
from planner.report.content import Figure, number_text
from planner.report.rows import BARE, ResultRows
from planner.report.service import NO_AVERAGE, service_figures, threshold
from planner.report.sums import left_out, remarks, shown_as_total, total, total_figure, weighted_mean
from planner.settings.results import Shown
from planner.wording import command, option

_LIKELY = NormalDist().inv_cdf(0.95)  # the band runs from the 5% point of the true rate to its 95% point
_DELIVERED = ("Loss ratio", "Answered within", "Mean wait")


def is_uncertain(rows: ResultRows) -> bool:
    return bool((rows["forecast_uncertainty"] > 0).any())


def calls_series(rows: ResultRows) -> Series:
    """The first attempts as an area, or their likely range as a band."""
    if not is_uncertain(rows):
        return Series("First attempts", rows["calls"], LIGHT_BLUE, Mark.AREA)
    calls, uncertainty = rows["calls"], rows["forecast_uncertainty"]
    lows, highs = (calls * rate_factor(uncertainty, end) for end in (-_LIKELY, _LIKELY))
    return Series("Likely range of first attempts (90%)", highs, LIGHT_BLUE, Mark.BAND, lows)


def certain_forecast(rows: ResultRows) -> Iterator[Figure]:
    """For a plan that allows for no error in its forecast."""
    if not is_uncertain(rows):
        yield Figure("Forecast", "taken as certain", remark=_how_to_measure())


def expected_on_target(rows: ResultRows) -> Iterator[Figure]:
    chances = rows["chance_on_target"]
    if not is_uncertain(rows) or np.isnan(chances[rows["calls"] > 0]).all():
        return
    share = weighted_mean(chances, np.ones(len(rows)))
    yield Figure("Intervals expected on target", share, Shown.SHARE, left_out(rows, chances))


def cost_of_uncertainty(rows: ResultRows) -> Iterator[Figure]:
    """The hours beyond those of the plan on the bare forecast, and what that plan would really deliver."""
    if not (rows[f"{BARE}required_operators"] > 0).any():
        return
    added = rows.hours("required_operators") - rows.hours(f"{BARE}required_operators")
    bare = total(np.where(np.isnan(added), np.nan, rows.hours(f"{BARE}required_operators")))
    remark = f"{total(added) / bare:.1%} on top of " if bare > 0 else ""
    remark += f"{number_text(bare, shown_as_total(bare))} for the bare forecast"
    yield total_figure(rows, "Operator-hours added by uncertainty", added, remark)
    for figure in service_figures(_bare(rows), "required_operators"):
        if figure.label.startswith(_DELIVERED) and figure.value not in (0, NO_AVERAGE):
            remark = remarks("what the plan on the bare forecast would really deliver", figure.remark)
            yield replace(figure, label=f"{figure.label} if uncertainty is ignored", remark=remark)


def sentences(rows: ResultRows) -> Iterator[str]:
    """For a calculator's answer."""
    if not is_uncertain(rows):
        return
    if rows.has("chance_on_target"):
        chance = rows["chance_on_target"][0]
        opening = "That is on average; on" if rows.has("loss_ratio") else "On"
        yield f"{opening} any one day the chance of meeting the targets is {percent(chance)}."
    bare = _bare(rows)
    if bare["required_operators"][0] < rows["required_operators"][0] and bare.has("loss_ratio"):
        gets = [f"answer {bare[name][0]:.1%} within {threshold(name)}" for name in bare.service_levels]
        gets = gets or [f"lose {bare['loss_ratio'][0]:.1%}"]
        count = bare["required_operators"][0]
        yield f"The bare forecast asks for {count:,.0f}, who would {' and '.join(gets)}."


def certain_sentence(rows: ResultRows) -> str:
    return "" if is_uncertain(rows) else f"The forecast is taken as certain; {_how_to_measure()}."


def _how_to_measure() -> str:
    return f"{command('forecast')} measures how far off it may be, for {option('forecast_uncertainty')}"


def _bare(rows: ResultRows) -> ResultRows:
    """The rows as the plan on the bare forecast would have them."""
    results = {name.removeprefix(BARE): rows[name] for name in map(str, rows.inputs) if name.startswith(BARE)}
    return replace(rows, table=rows.table[["status"]].assign(**results))
