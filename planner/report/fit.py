"""The figures of a fit, for the terminal and the workbook."""

import math

import pandas as pd

from planner.jobs.fit.behaviour import FITTED
from planner.jobs.fit.estimates import Estimate
from planner.jobs.fit.findings import Findings
from planner.report.figure import Figure, number_text
from planner.settings.definitions import SETTINGS, Kind
from planner.settings.results import Shown
from planner.wording import counted, spoken

COLUMNS = ("setting", "value", "low", "high", "observations")


def shown_as(setting: str) -> Shown:
    return Shown.SHARE if SETTINGS[setting].kind is Kind.SHARE else Shown.SECONDS


def traffic_figures(findings: Findings) -> list[Figure]:
    total = {name: sum(findings.columns[name]) for name in ("answered", "abandoned", "blocked")}
    primary = sum(findings.columns["primary_calls"])
    outcomes = ", ".join(f"{count:,} {name}" for name, count in total.items())
    redials = f"{1 - primary / findings.attempts:.1%} of attempts are redials"
    return [
        Figure("Attempts", findings.attempts, remark=outcomes),
        Figure("First attempts", primary, remark=redials),
        Figure("Unknown callers", findings.unknown / findings.attempts, Shown.SHARE, "of attempts"),
    ]


def figures_by_group(table: pd.DataFrame, findings: Findings) -> dict[str, list[Figure]]:
    """Each group's settings and the check on them; none if the user has dropped a column that they need."""
    if not {*COLUMNS, *(() if "" in findings.remarks else ("group",))} <= set(table.columns):
        return {}
    figures: dict[str, list[Figure]] = {}
    for row in table.to_dict("records"):
        group, name = row.get("group", ""), row["setting"]
        if name in FITTED and group in findings.remarks:
            estimate = Estimate(*(row[column] for column in COLUMNS[1:]))
            figure = _figure(name, estimate, shown_as(name), findings.remarks[group][name])
            figures.setdefault(group, []).append(figure)
    return {group: [*each, *_check(findings, group)] for group, each in figures.items()}


def _check(findings: Findings, group: str) -> list[Figure]:
    again = findings.rings_again(group)
    remark = f"within {spoken(findings.redial_window)}, from {counted(again.observations, 'answered call')}"
    return [_figure("Answered callers who ring again", again, Shown.SHARE, remark)] if again.exists else []


def _figure(label: str, estimate: Estimate, shown: Shown, remark: str) -> Figure:
    if not math.isnan(estimate.low):
        remark = f"{number_text(estimate.low, shown)} to {number_text(estimate.high, shown)}; {remark}"
    return Figure(label, estimate.value, shown, remark)
