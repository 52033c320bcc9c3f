"""What callers get, over a whole table."""

from collections.abc import Iterator

import numpy as np

from planner.report.content import Figure
from planner.report.rows import Numbers, ResultRows
from planner.report.sums import mean_figure, worst_figure
from planner.settings.results import Shown
from planner.wording import counted, option

NO_AVERAGE = "no average"


def service_figures(rows: ResultRows, operators: str = "operators") -> Iterator[Figure]:
    """`operators` names the column with those who give the service."""
    attempts = rows["attempts"]
    if not rows.has("attempts"):  # without a handle time, the load stands for them
        attempts = rows.hours("erlangs" if rows.has("erlangs") else "max_erlangs")
    yield mean_figure(rows, "Loss ratio", "loss_ratio", attempts)
    for name in rows.service_levels:
        yield _service_level(rows, name)
    yield _mean_wait(rows)
    yield mean_figure(rows, "Occupancy", "occupancy", rows.hours(operators))
    if (rows["backlog_end"] > 0).any():
        yield worst_figure(rows, "Largest backlog of redialling callers", "backlog_end", Shown.NUMBER)
    if (rows["waiting_end"] > 0).any():
        yield worst_figure(rows, "Longest queue carried over", "waiting_end", Shown.NUMBER)


def worst_loss(rows: ResultRows, label: str, loss: str, compared: str) -> Figure:
    """Of a case that the answer is compared with; see `ResultRows.collapses`."""
    if endless := int(rows.collapses(loss, compared).sum()):
        return Figure(label, "collapse", remark=f"no steady state in {counted(endless, 'interval')}")
    return worst_figure(rows, label, loss, Shown.SHARE)


def threshold(service_level: str) -> str:
    """`20 s` for `service_level_20s`."""
    return service_level.removeprefix("service_level_").removesuffix("s") + " s"


def _service_level(rows: ResultRows, name: str) -> Figure:
    label, basis = f"Answered within {threshold(name)}", rows.run.used("service_level_basis")
    if basis == "attempts":
        return mean_figure(rows, label, name, rows["attempts"], low=True)
    if basis == "answered":
        return mean_figure(rows, label, name, _answered(rows), low=True)
    # No column holds the count that such a level is a share of, so levels cannot be pooled.
    return worst_figure(rows, f"{label}, at worst", name, Shown.SHARE, low=True)


def _mean_wait(rows: ResultRows) -> Figure:
    label = "Mean wait for an answer"
    endless = np.isinf(rows["patience"]) & np.isinf(rows["queue_size"]) & (rows["forecast_uncertainty"] > 0)
    if (endless & (rows["attempts"] > 0) & np.isnan(rows["mean_answer_wait"])).any():
        remark = f"on the busiest days the queue grows without end; set {option('patience')}"
        return Figure(label, NO_AVERAGE, remark=remark)
    return mean_figure(rows, label, "mean_answer_wait", _answered(rows), Shown.SECONDS)


def _answered(rows: ResultRows) -> Numbers:
    return rows["attempts"] * (1 - rows["blocked_share"] - rows["abandon_share"])
