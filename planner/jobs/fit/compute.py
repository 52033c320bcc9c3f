"""From a call log to the fitted settings and the first attempts of each interval."""

from collections.abc import Mapping
from dataclasses import asdict

import numpy as np
import pandas as pd

from planner.jobs.fit.behaviour import AVAILABILITY, Behaviour, measure
from planner.jobs.fit.cautions import cautions
from planner.jobs.fit.chains import groups_share_callers, link
from planner.jobs.fit.check import CHECK
from planner.jobs.fit.findings import INTERVALS, Findings, delay_histogram
from planner.jobs.fit.interval_table import FittedGroup, fitted_groups, fitted_settings, table_by_interval
from planner.jobs.fit.operators import FittedOperators, staffed_groups
from planner.jobs.fit.remarks import remarks_on
from planner.jobs.forecast.dated import slot_seconds
from planner.jobs.result import JobRequest, JobResult
from planner.reading.logs import CallLog, read_log
from planner.reading.tables.flat import flattened
from planner.reading.tables.origin import Origin
from planner.reading.tables.reading import Calendar
from planner.settings.definitions import SETTINGS, Value
from planner.settings.run import DEFAULT, GIVEN, SHEET, Run, UsedSetting
from planner.settings.values import parse
from planner.wording import spoken

_DAY_FORMATS = {
    Calendar.DATE: "%a %d %b %Y",
    Calendar.NO_YEAR: "%d %b",
    Calendar.WEEKDAY: "%a",
    Calendar.TIME: "Later part",
}


def compute(request: JobRequest) -> JobResult:
    origin, window = Origin.of(request.table.attrs), request.options["redial_window"]
    settings = _own_settings(origin, request.settings)
    seconds = slot_seconds(settings["interval_minutes"].used)
    day_first = origin.day_first if request.day_first is None else request.day_first
    choices = {**origin.columns, **request.columns}
    read = read_log(flattened(request.table), request.options["outcomes"] or {}, choices, day_first)
    across_groups = len(read.group_names) == 1 or groups_share_callers(read.attempts, window)
    links = link(read.attempts, window, across_groups=across_groups)
    groups = fitted_groups(read, links, seconds)
    whole = groups[0].behaviour if len(groups) == 1 else measure(read.attempts, links)
    intervals = table_by_interval(read, groups, whole)
    staffed: dict[str, FittedOperators] = {}
    if "operator" in read.headers:
        given = {name: each.used for name, each in settings.items() if each.used is not None}
        staffed = staffed_groups(read, groups, whole, intervals, given)
    findings = _findings(read, groups, whole, window, staffed)
    warnings = cautions(read, groups, whole, findings.remarks, window, staffed, "queue_size" in settings)
    settings |= {each.name: each for each in fitted_settings(groups, whole)}
    run = Run(
        "fit",
        tuple(settings[name] for name in SETTINGS if name in settings),
        origin.file,
        readings=(*read.readings, _definition(window, across_groups)),
        warnings=(*read.warnings, *warnings),
        details=vars(findings),
    )
    table = _rows(groups, staffed).drop(columns=[] if "group" in read.headers else "group")
    return JobResult(table, run, _further_tables(intervals, staffed, read.calendar))


def _further_tables(
    intervals: pd.DataFrame, staffed: Mapping[str, FittedOperators], calendar: Calendar
) -> dict[str, pd.DataFrame]:
    if any(each.availability.exists for each in staffed.values()):
        effective = np.concatenate([each.effective for each in staffed.values()])
        intervals.insert(list(intervals).index("operators_seen") + 1, "operators_effective", effective)
    checks = [each.check.assign(group=name) for name, each in staffed.items() if each.check is not None]
    if not checks:
        return {INTERVALS: intervals}
    check = pd.concat(checks).sort_values("day", kind="stable", ignore_index=True)
    return {INTERVALS: intervals, CHECK: check.assign(day=check["day"].dt.strftime(_DAY_FORMATS[calendar]))}


def _own_settings(origin: Origin, given: Mapping[str, Value]) -> dict[str, UsedSetting]:
    """The interval length, any setting given, and whatever else the log's `Settings` sheet has to hand on."""
    name = "interval_minutes"
    sources = {name: (SETTINGS[name].default, DEFAULT)} | {
        each: (typed, SHEET) for each, typed in origin.settings.items()
    }
    sources |= {each: (value, GIVEN) for each, value in given.items()}
    values = {each: parse(SETTINGS[each], typed) for each, (typed, _) in sources.items()}
    return {each: UsedSetting(each, sources[each][1], value, value) for each, value in values.items()}


def _definition(window: float, across_groups: bool) -> str:
    scope = "" if across_groups else ", in the same group only, since answered ids often turn up in another"
    return f"a redial is the caller's next attempt within {spoken(window)}{scope}"


def _findings(
    log: CallLog,
    groups: list[FittedGroup],
    whole: Behaviour,
    window: float,
    staffed: Mapping[str, FittedOperators],
) -> Findings:
    behaviours = {"": whole} | {group.name: group.behaviour for group in groups}
    return Findings(
        window,
        len(log.attempts),
        int((~log.attempts.known).sum()),
        log.bad_rows,
        {name: asdict(each.answered_again) for name, each in behaviours.items()},
        {group.name: remarks_on(group, log.headers, window, staffed.get(group.name)) for group in groups},
        *delay_histogram([group.behaviour for group in groups], window),
    )


def _rows(groups: list[FittedGroup], staffed: Mapping[str, FittedOperators]) -> pd.DataFrame:
    found = {group: {AVAILABILITY: each.availability} for group, each in staffed.items()}
    return pd.DataFrame(
        {"group": group.name, "setting": name, **asdict(estimate)}
        for group in groups
        for name, estimate in (group.behaviour.settings | found.get(group.name, {})).items()
    )
