"""The figures that head a summary. One that cannot be had from the table is left out."""

from collections.abc import Iterator

import numpy as np

from planner.report.figure import NO_VALUE, Figure, number_text
from planner.report.intervals import Intervals
from planner.report.redirection import transfers
from planner.report.service import service_figures
from planner.report.sums import (
    mean_figure,
    peak_figure,
    remarks,
    shown_as_total,
    total,
    total_figure,
    worst_figure,
)
from planner.settings.results import STATUSES, Shown
from planner.settings.run import DEFAULT
from planner.wording import counted


def figures_of(rows: Intervals) -> list[Figure]:
    own = {"staff": _staff, "evaluate": _evaluate, "redirect": _redirect, "estimate": _estimate}
    known = [each for each in own[rows.run.command](rows) if each.value_text != NO_VALUE]
    return [_extent(rows), *known, _trouble(rows)]


def _extent(rows: Intervals) -> Figure:
    clock, lengths = rows.clock, np.unique(rows["interval_minutes"])
    length = f"{lengths[0]:g}" + (f" to {lengths[-1]:g}" if len(lengths) > 1 else "") + "-minute"
    groups = f"{len(clock.group_names):,} groups" if clock.has_groups else ""
    ends = [clock.when(int(row)) for row in clock.moments[[0, -1]]] if clock.has_times else []
    return Figure("Intervals", len(rows), remark=remarks(length, groups, " to ".join(dict.fromkeys(ends))))


def _trouble(rows: Intervals) -> Figure:
    counts = {status: int((rows.status == status).sum()) for status in STATUSES[1:]}
    remark = ", ".join(f"{count:,} {status}" for status, count in counts.items() if count)
    return Figure("Rows in trouble", sum(counts.values()), remark=remark, alarming=bool(remark))


def _staff(rows: Intervals) -> Iterator[Figure]:
    yield total_figure(rows, "First attempts", rows["calls"])
    yield total_figure(rows, "Operator-hours", rows.hours("required_operators"))
    if (rows["scheduled"] > rows["required_operators"]).any():
        yield total_figure(rows, "Hours to schedule", rows.hours("scheduled"), "with shrinkage")
    yield peak_figure(rows, "Peak operators", "required_operators")
    short = int((rows["shortfall"] > 0).sum())
    verdict = f"too few in {counted(short, 'interval')}" if short else "enough"
    yield total_figure(
        rows, "Operator-hours missing", rows.hours("shortfall"), f"the given operators are {verdict}"
    )
    yield from service_figures(rows)
    yield from _cost_of_ignoring_redials(rows)


def _cost_of_ignoring_redials(rows: Intervals) -> Iterator[Figure]:
    hours = rows.hours("operators_without_redials")
    missing = rows.hours("required_operators") - hours
    short, lack = missing > 0, total(missing[missing > 0])
    defaults = {each.name for each in rows.run.settings if each.source == DEFAULT}
    if short.any():
        remark = (
            f"{number_text(lack, shown_as_total(lack))} too few, in {counted(int(short.sum()), 'interval')}"
        )
    elif defaults >= {"redial_first", "redial_abandoned"}:
        remark = "this plan ignores them too: redial_first is not set"
    else:
        remark = "no interval would be short"
    yield total_figure(
        rows, "Operator-hours if redials are ignored", np.where(np.isnan(missing), np.nan, hours), remark
    )
    if short.any():
        yield _worst_loss(rows, "Worst loss if redials are ignored", "loss_if_redials_ignored")


def _worst_loss(rows: Intervals, label: str, name: str) -> Figure:
    if endless := int(rows.collapses(name).sum()):
        return Figure(label, "collapse", remark=f"no steady state in {counted(endless, 'interval')}")
    return worst_figure(rows, label, name, Shown.SHARE)


def _evaluate(rows: Intervals) -> Iterator[Figure]:
    yield total_figure(rows, "First attempts", rows["calls"])
    yield total_figure(rows, "Redials", rows["attempts"] * rows["repeat_share"])
    yield total_figure(rows, "Operator-hours", rows.hours("operators"))
    yield peak_figure(rows, "Peak operators", "operators")
    yield from service_figures(rows)
    yield total_figure(rows, "Callers never served", rows["calls"] * rows["unserved_share"])
    if rows.has("loss_ratio") or rows.off_target.any():
        yield Figure("Intervals off target", int(rows.off_target.sum()), alarming=bool(rows.off_target.any()))


def _redirect(rows: Intervals) -> Iterator[Figure]:
    calls = rows["redirected_calls"] + rows["kept_calls"]
    needed = f"in {counted(int((rows['redirected_calls'] > 0).sum()), 'interval')}"
    yield total_figure(rows, "First attempts", rows["calls"])
    yield total_figure(rows, "Calls to redirect", rows["redirected_calls"], needed)
    yield mean_figure(rows, "Share to redirect", "redirect_share", calls)
    yield total_figure(rows, "Operator-hours", rows.hours("operators"))
    yield total_figure(
        rows, "Extra operator-hours instead", rows.hours("extra_operators"), "to redirect none"
    )
    yield peak_figure(rows, "Peak extra operators", "extra_operators")
    yield total_figure(rows, "Room for more calls", rows["spare_calls"])
    if rows.clock.has_groups and rows.clock.has_times and total(rows["redirected_calls"]) > 0:
        taken = float(transfers(rows)["calls"].sum())
        yield Figure("Calls that other groups can take", taken, remark="in the same interval")
    yield _worst_loss(rows, "Worst loss without redirecting", "loss_ratio_before")
    yield from service_figures(rows)


def _estimate(rows: Intervals) -> Iterator[Figure]:
    attempts = rows["primary_calls"] + rows["repeat_calls"]
    low, high = (total(rows[name]) for name in ("primary_low", "primary_high"))
    spread = f"{number_text(low, Shown.WHOLE)} to {number_text(high, Shown.WHOLE)}"
    spread = f"{spread} with redial chances 0.1 higher or lower" if low < high else ""
    yield total_figure(rows, "Attempts measured", attempts)
    yield total_figure(rows, "First attempts", rows["primary_calls"], spread)
    yield total_figure(rows, "Redials", rows["repeat_calls"])
    if total(attempts) > 0:
        yield Figure("Redials among the attempts", total(rows["repeat_calls"]) / total(attempts), Shown.SHARE)
    if len(rows) > 1 and total(rows["repeat_calls"]) > 0:
        yield worst_figure(rows, "Most redials in an interval", "repeat_calls", Shown.WHOLE)
