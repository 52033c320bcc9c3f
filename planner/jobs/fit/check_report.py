"""The check of the model against the log, in words, a table and charts."""

from collections.abc import Iterator

import pandas as pd

from planner.jobs.fit.availability import IN_TIME
from planner.jobs.fit.check import ANSWERED_IN_TIME, LOST, MEASURES, Agreement, agreement, as_shares, by_day
from planner.report.chart import BLUE, LIGHT_BLUE, ORANGE, Chart, Mark, Series
from planner.report.content import Block, Figure, Heading, Notes, SmallTable, Tone
from planner.settings.results import Shown
from planner.wording import counted

_IN_TIME = f"Answered within {IN_TIME:g} s"
_METHOD = (
    "The settings and the availability were fitted on the earlier part of the log alone. The model was then "
    "given the later part's first attempts, handle times and operators present. Were it exact, chance would "
    "leave 19 days in 20 within the margin shown."
)


def misfit(check: pd.DataFrame, has_blocked: bool) -> Iterator[str]:
    """A caution if, for one group, the model misses by more than chance explains and than is harmless."""
    found = {_label(each, has_blocked): agreement(check, each) for each in reversed(MEASURES)}
    if faults := [f"{label.lower()}, {_in_words(each)}" for label, each in found.items() if each.is_off]:
        yield (
            "The model does not describe this centre well. In the later part of the log: "
            f"{'. And '.join(faults)}. Take its plans as a rough guide. Usual causes are operators who share "
            "their time with other work, a voice menu, or a change during the log."
        )


def check_figures(check: pd.DataFrame, has_blocked: bool) -> Iterator[Figure | Heading]:
    days = by_day(check)
    yield Heading(f"Predicted for the later part of the log ({counted(len(days), 'day')})")
    for measure in reversed(MEASURES):
        found = agreement(days, measure)
        remark = f"observed {found.observed:.2%}; {_daily_miss(found)}"
        yield Figure(_label(measure, has_blocked), found.predicted, Shown.SHARE, remark)
    groups = [own for _, own in check.groupby("group")]
    off = sum(any(agreement(own, each).is_off for each in MEASURES) for own in groups)
    where = f"in {off:,} of {len(groups):,} groups; " if len(groups) > 1 else ""
    remark = f"{where}see the warnings" if off else "beyond chance, it misses by a few points at most"
    yield Figure("The model describes this centre", "no" if off else "yes", remark=remark, alarming=bool(off))


def check_details(check: pd.DataFrame, has_blocked: bool) -> Iterator[Block]:
    days = as_shares(by_day(check))
    lost = _label(LOST, has_blocked)
    yield from (Heading("The model against the log"), Notes([_METHOD], Tone.MUTED))
    headers = [each for label in (lost, f"In {IN_TIME:g} s") for each in (label, "Predicted", "By chance ±")]
    yield SmallTable(
        [("Day", Shown.TEXT), *((header, Shown.SHARE) for header in headers)],
        days.drop(columns="attempts").to_numpy().tolist(),
    )
    for name, title in (("service_level", _IN_TIME), ("lost", lost)) if len(days) > 1 else ():
        predicted, margin = days[f"{name}_predicted"], days[f"{name}_by_chance"]
        lows, highs = ((predicted + sign * margin).clip(0, 1).tolist() for sign in (-1, 1))
        series = [
            Series("What chance alone would leave", highs, LIGHT_BLUE, Mark.BAND, lows),
            Series("Predicted", predicted.tolist(), BLUE),
            Series("Observed", days[f"{name}_observed"].tolist(), ORANGE),
        ]
        yield Chart(f"{title}, by day", days["day"].tolist(), series, "Share of attempts", "0%")


def _label(measure: str, has_blocked: bool) -> str:
    return _IN_TIME if measure == ANSWERED_IN_TIME else "Hung up or blocked" if has_blocked else "Hung up"


def _in_words(found: Agreement) -> str:
    return f"predicted {found.predicted:.1%} and observed {found.observed:.1%}; {_daily_miss(found)}"


def _daily_miss(found: Agreement) -> str:
    return (
        f"a day is off by {100 * found.miss:.1f} points, and by {100 * found.by_chance:.1f} from chance alone"
    )
