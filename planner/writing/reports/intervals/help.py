"""Which group can help which under overload: in total on the summary, and interval by interval."""

import pandas as pd

from planner.report.intervals import Intervals
from planner.report.redirection import transfers
from planner.settings.results import Shown
from planner.writing.xlsx.book import Book, shortened
from planner.writing.xlsx.page import Page
from planner.writing.xlsx.styles import QUIET
from planner.writing.xlsx.table_sheet import add_table

_SHEET = "Who can help"
_MOST_PAIRS = 15


def add_help_totals(page: Page, rows: Intervals) -> None:
    moves = _moves(rows)
    if moves.empty:
        return
    pairs = moves.groupby(["From", "To"])["Calls"].agg(["sum", "size"]).nlargest(_MOST_PAIRS, "sum")
    page.heading("Which group can help which")
    page.table(
        [("From → to", Shown.TEXT), ("Calls", Shown.WHOLE), ("Intervals", Shown.WHOLE)],
        [
            (f"{shortened(sender, 60)} → {shortened(taker, 60)}", calls, count)
            for sender, taker, calls, count in pairs.reset_index().itertuples(index=False)
        ],
    )
    page.notes(
        [
            f"The sheet {_SHEET} has every interval. The largest need is served first, from the group with "
            "most room; a call taken in is assumed to be like that group's own."
        ],
        QUIET,
    )


def add_help_sheet(book: Book, rows: Intervals) -> None:
    moves = _moves(rows)
    if not moves.empty:
        add_table(book, _SHEET, moves)


def _moves(rows: Intervals) -> pd.DataFrame:
    clock, found = rows.clock, transfers(rows)
    names = pd.Index(clock.group_names)
    when = {"When": [clock.when(row) for row in found["sender"]]} if clock.has_times else {}
    ends = {
        header: names[clock.timeline.group[found[end].to_numpy()]]
        for header, end in (("From", "sender"), ("To", "taker"))
    }
    return pd.DataFrame({**when, **ends, "Calls": found["calls"]})
