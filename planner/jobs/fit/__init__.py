"""Caller behaviour and true demand, measured from a call log."""

import warnings
from collections.abc import Mapping
from dataclasses import asdict, replace

import pandas as pd

from planner.errors import InputError, PlannerWarning
from planner.jobs.fit.attempts import DAY, rows_by_group
from planner.jobs.fit.behaviour import Behaviour, measure
from planner.jobs.fit.cautions import cautions
from planner.jobs.fit.chains import Links, groups_share_callers, link
from planner.jobs.fit.delays import delay_histogram
from planner.jobs.fit.findings import Findings
from planner.jobs.fit.forecast import Group, fitted_settings, table_by_interval
from planner.jobs.fit.log import Log, read_log
from planner.jobs.fit.remarks import remarks_on
from planner.reading.tables.flat import flattened
from planner.reading.tables.origin import Origin, path_of
from planner.reading.tables.reading import Calendar
from planner.settings.definitions import SETTINGS
from planner.settings.fitting import DEFAULT_WINDOW, REDIAL_WINDOW
from planner.settings.run import DEFAULT, GIVEN, SHEET, Run, UsedSetting
from planner.settings.values import parse
from planner.wording import spoken


def fit(
    log: pd.DataFrame,
    *,
    redial_window: float | str = DEFAULT_WINDOW,
    interval_minutes: float | str | None = None,
    outcomes: Mapping[str, str] | None = None,
    columns: Mapping[str, str] | None = None,
    day_first: bool | None = None,
) -> pd.DataFrame:
    """Measure the redial chances and delay, the handle time and the patience from a call log.

    Args:
        log: A row a call: start, caller, outcome, wait, handle_time, and perhaps operator, group, call_id.
        redial_window: How soon after the end of a failed attempt the caller's next one counts as a redial.
        interval_minutes: The length of the intervals of `fitted_intervals`; by default that of the log's
            `Settings` sheet, else 60.
        outcomes: Further outcome words, as `{"VM": "abandoned", "TEST": "ignore"}`.
        columns: Which header gives which input, as `{"caller": "ANI", "start": "Date+Time"}`.
        day_first: Whether 03/04 is 3 April, where the dates themselves do not show it.

    Returns:
        The columns setting, value, low, high (a 95% interval) and observations, after group if the log has
        groups. A value that the log cannot show is NaN, and one that stands in for it has 0 observations.

    Raises:
        InputError: A needed column is missing, or no row can be used.
    """
    if not isinstance(log, pd.DataFrame):
        raise InputError("fit takes a DataFrame; planner.read(path) makes one from a file.")
    origin = Origin.of(log.attrs)
    window = _number(parse(REDIAL_WINDOW, redial_window))
    settings = _own_settings(origin, interval_minutes)
    seconds = _interval_seconds(settings["interval_minutes"])
    choices = {**origin.columns, **(columns or {})}
    read = read_log(
        flattened(log), outcomes or {}, choices, origin.day_first if day_first is None else day_first
    )
    across_groups = len(read.group_names) == 1 or groups_share_callers(read.attempts, window)
    groups, whole = _measured(read, link(read.attempts, window, across_groups=across_groups))
    findings = _findings(read, groups, whole, window, seconds)
    settings |= {each.name: each for each in fitted_settings(groups, whole)}
    run = Run(
        "fit",
        tuple(settings[name] for name in SETTINGS if name in settings),
        origin.file,
        readings=(*read.readings, _definition(window, across_groups)),
        warnings=(*read.warnings, *cautions(read, groups, whole, findings.remarks, window)),
        details=vars(findings),
    )
    result = _rows(groups) if "group" in read.headers else _rows(groups).drop(columns="group")
    result.attrs = path_of(log)
    run.store(result.attrs)
    for warning in run.warnings:
        warnings.warn(warning, PlannerWarning, stacklevel=2)
    return result


def fitted_intervals(fitted: pd.DataFrame) -> pd.DataFrame:
    """The log behind a result of `fit`, counted by interval. It carries the fitted settings to `staff`."""
    table = Findings.of(fitted.attrs).intervals()
    table.attrs = path_of(fitted)
    replace(Run.of(fitted.attrs) or Run(""), command="fitted_intervals", readings=(), details={}).store(
        table.attrs
    )
    return table


def _own_settings(origin: Origin, interval_minutes: float | str | None) -> dict[str, UsedSetting]:
    """The interval length, and whatever else the log's `Settings` sheet has to hand on."""
    name = "interval_minutes"
    sources = {name: (SETTINGS[name].default, DEFAULT)} | {
        each: (typed, SHEET) for each, typed in origin.settings.items()
    }
    sources |= {} if interval_minutes is None else {name: (interval_minutes, GIVEN)}
    values = {each: parse(SETTINGS[each], typed) for each, (typed, _) in sources.items()}
    return {each: UsedSetting(each, sources[each][1], value, value) for each, value in values.items()}


def _interval_seconds(setting: UsedSetting) -> int:
    minutes = _number(setting.used)
    if not minutes.is_integer() or DAY % (60 * minutes):
        raise InputError(
            f"interval_minutes is {minutes:g}; write whole minutes that divide a day, such as 15, 30 or 60."
        )
    return 60 * int(minutes)


def _number(value: object) -> float:
    assert isinstance(value, float)
    return value


def _measured(log: Log, links: Links) -> tuple[list[Group], Behaviour]:
    """Each group, and the whole log as one."""
    groups = []
    for name, rows in zip(
        log.group_names, rows_by_group(log.attempts.group, len(log.group_names)), strict=True
    ):
        own = log.attempts[rows], links[rows]
        groups.append(Group(name, *own, measure(*own)))
    return groups, groups[0].behaviour if len(groups) == 1 else measure(log.attempts, links)


def _definition(window: float, across_groups: bool) -> str:
    scope = "" if across_groups else ", in the same group only, since answered ids often turn up in another"
    return f"a redial is the caller's next attempt within {spoken(window)}{scope}"


def _findings(log: Log, groups: list[Group], whole: Behaviour, window: float, seconds: int) -> Findings:
    behaviours = {"": whole} | {group.name: group.behaviour for group in groups}
    return Findings(
        window,
        len(log.attempts),
        int((~log.attempts.known).sum()),
        log.bad_rows,
        {name: asdict(each.answered_again) for name, each in behaviours.items()},
        {group.name: remarks_on(group, log.headers, window) for group in groups},
        *delay_histogram([group.behaviour for group in groups], window),
        table_by_interval(log, groups, whole, seconds),
        log.calendar is Calendar.DATE,
    )


def _rows(groups: list[Group]) -> pd.DataFrame:
    return pd.DataFrame(
        {"group": group.name, "setting": name, **asdict(estimate)}
        for group in groups
        for name, estimate in group.behaviour.settings.items()
    )
