"""A result in a few lines, for the terminal."""

import pandas as pd

from planner.report.headline import figures_of
from planner.report.intervals import Intervals


def headline(table: pd.DataFrame) -> list[tuple[str, str]]:
    """The label and text of each figure on the Summary sheet of staff, evaluate, redirect or estimate."""
    rows = Intervals.of(table)
    if rows is None:
        return [("Rows", f"{len(table):,}")]
    return [(figure.label, figure.text) for figure in figures_of(rows)]
