"""Caller behaviour and true demand, measured from a call log."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from planner.jobs.definition import Demo, Form, Job, Option, SampleSheet, Template, Work, call_job
from planner.jobs.fit.sample_log import call_log
from planner.settings.definitions import SETTINGS, Kind, Range, Role, Setting

if TYPE_CHECKING:
    import pandas as pd


_DEFAULT_WINDOW = 3600.0


def fit(
    log: pd.DataFrame,
    *,
    redial_window: float | str = _DEFAULT_WINDOW,
    interval_minutes: float | str | None = None,
    queue_size: float | str | None = None,
    outcomes: Mapping[str, str] | None = None,
    columns: Mapping[str, str] | None = None,
    day_first: bool | None = None,
) -> pd.DataFrame:
    """Measure callers' redials and patience, the handle time and the operators' availability from a log.

    Args:
        log: A row a call: start, caller, outcome, wait, handle_time, and perhaps operator, group, call_id.
        redial_window: How soon after the end of a failed attempt the caller's next one counts as a redial.
        interval_minutes: The length of the intervals of `fitted_intervals`; by default that of the log's
            `Settings` sheet, else 60.
        queue_size: The waiting places, if they are limited. It bears on the availability and on the check.
        outcomes: Further outcome words, as `{"VM": "abandoned", "TEST": "ignore"}`.
        columns: Which header gives which input, as `{"caller": "ANI", "start": "Date+Time"}`.
        day_first: Whether 03/04 is 3 April, where the dates themselves do not show it.

    Returns:
        The columns setting, value, low, high (a 95% interval) and observations, after group if the log has
        groups. A value that the log cannot show is NaN, and one that stands in for it has 0 observations.

    Raises:
        InputError: A needed column is missing, or no row can be used.
    """
    settings = {
        "interval_minutes": interval_minutes,
        "redial_window": redial_window,
        "queue_size": queue_size,
    }
    return call_job(FIT, log, settings, outcomes=outcomes, columns=columns, day_first=day_first)


def fitted_intervals(fitted: pd.DataFrame) -> pd.DataFrame:
    """The log behind a result of `fit`, counted by interval. It carries the fitted settings to `staff`."""
    from planner.jobs.frames import data_frame

    return data_frame(fitted, (FIT,), "This table is no result of planner.fit.")


def _read(path: Path, **choices: Any) -> pd.DataFrame:
    from planner.reading.files import read_table
    from planner.reading.files.kinds import TableKind
    from planner.reading.logs.privacy import hiding_ids

    with hiding_ids():  # a file with no header would show its first caller as one
        return read_table(path, TableKind.CALL_LOG, **choices)


def _work() -> Work:
    from planner.jobs.fit.compute import compute
    from planner.jobs.fit.report import FitReport

    return Work(compute, FitReport)


_REDIAL_WINDOW = Setting(
    "redial_window",
    Kind.DURATION,
    Role.MODEL,
    "How soon after a failed attempt ends the caller's next one counts as a redial.",
    Range(1, 30 * 86_400),
    default=_DEFAULT_WINDOW,
    default_rule="1h",
)
_OUTCOMES = Option(
    "outcomes",
    Form.PAIRS,
    "What a word of the outcome column means: answered, abandoned, blocked or ignore.",
    "WORD=MEANING",
)
_INTERVAL = replace(SETTINGS["interval_minutes"], default_rule="")  # a log has no intervals of its own
_COLUMNS: dict[str, str | Setting] = {
    "start": "The date and time at which the attempt came in, to the second.",
    "caller": "The caller's number or any id; blank if withheld. No result shows it.",
    "outcome": Setting(
        "outcome",
        Kind.CHOICE,
        Role.TRAFFIC,
        "answered, abandoned (hung up while waiting) or blocked (refused, as by a busy tone).",
        choices=("answered", "abandoned", "blocked"),
    ),
    "wait": Setting(
        "wait",
        Kind.DURATION,
        Role.TRAFFIC,
        "Seconds from the start until the call was answered or the caller hung up.",
        Range(high=86_400),
    ),
    "handle_time": replace(
        SETTINGS["handle_time"], help="Seconds that an answered call held the operator, wrap-up included."
    ),
    "operator": "Optional. Who answered; with it, fit finds the operators and checks the model.",
    "group": "Optional. A queue, skill or site; each is measured apart.",
    "call_id": "Optional. Rows with the same id are one attempt.",
}
FIT = Job(
    name="fit",
    purpose="Caller behaviour and true demand from a call log.",
    input_name="LOG",
    input_help="LOG has a row a call: start, caller, outcome, wait, handle_time and, if you have them, "
    "operator, group and call_id. The workbook has the fitted settings and the first attempts of each "
    "interval, ready for staff. With operator, it also has the operators who were taking calls, ready for "
    "evaluate, and a check of the model against the log.",
    examples=(
        "calls.csv --interval-minutes 30",
        "calls.csv --column caller=ANI --column start=Date+Time --outcome VOICEMAIL=abandoned",
    ),
    read=_read,
    work=_work,
    writes_every_row=False,
    settings=("interval_minutes", "queue_size"),
    reworded=(_INTERVAL,),
    hands_on_settings=False,
    options=(_REDIAL_WINDOW, _OUTCOMES),
    main_settings=("interval_minutes", "redial_window"),
    uses_workers=False,
    template=Template(
        "log",
        "one row a call, for fit",
        "Call log: how do callers behave?",
        [SampleSheet("Log", call_log, _COLUMNS)],
        [_INTERVAL, SETTINGS["queue_size"]],
    ),
    label="Caller behaviour",
    demos=(Demo("Two weeks of single calls", "call_log_fortnight.csv"),),
    leads_to=("forecast", "staff", "evaluate"),
)
