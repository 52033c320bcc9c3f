"""The summary of a result that is a DataFrame."""

from planner.jobs.frames import result_of


def headline(table):
    """The label and text of each figure; only the length of a table that has none."""
    result = result_of(table)
    figures = [(each.label, each.text) for each in result.report.figures()] if result else []
    return figures or [("Rows", f"{len(table):,}")]
