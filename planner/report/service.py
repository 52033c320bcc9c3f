"""What callers get, over a whole table."""

from collections.abc import Iterator

from planner.report.figure import Figure
from planner.report.intervals import Intervals, Numbers
from planner.report.sums import mean_figure, worst_figure
from planner.settings.results import Shown


def service_figures(rows: Intervals) -> Iterator[Figure]:
    yield mean_figure(rows, "Loss ratio", "loss_ratio", rows["attempts"])
    for name in rows.service_levels:
        yield _service_level(rows, name)
    yield mean_figure(rows, "Mean wait for an answer", "mean_answer_wait", _answered(rows), Shown.SECONDS)
    staffed = rows.hours("required_operators" if rows.run.command == "staff" else "operators")
    yield mean_figure(rows, "Occupancy", "occupancy", staffed)
    yield worst_figure(rows, "Largest backlog of redialling callers", "backlog_end", Shown.NUMBER)


def threshold(service_level: str) -> str:
    """`20 s` for `service_level_20s`."""
    return service_level.removeprefix("service_level_").removesuffix("s") + " s"


def _service_level(rows: Intervals, name: str) -> Figure:
    label = f"Answered within {threshold(name)}"
    basis = next((each.used for each in rows.run.settings if each.name == "service_level_basis"), "attempts")
    if basis == "attempts":
        return mean_figure(rows, label, name, rows["attempts"], low=True)
    if basis == "answered":
        return mean_figure(rows, label, name, _answered(rows), low=True)
    # No column holds the count that such a level is a share of, so levels cannot be pooled.
    return worst_figure(rows, f"{label}, at worst", name, Shown.SHARE, low=True)


def _answered(rows: Intervals) -> Numbers:
    return rows["attempts"] * (1 - rows["blocked_share"] - rows["abandon_share"])
