"""From a plan, the allowed shifts and the team to the roster."""

import itertools
from collections.abc import Iterator, Sequence
from dataclasses import asdict, replace
from functools import partial

import numpy as np

from planner.jobs.result import JobRequest, JobResult
from planner.jobs.roster.callers import Traffic
from planner.jobs.roster.group import GroupRoster, GroupTask, check_limits, rostered
from planner.jobs.roster.outcome import RosterOutcome, outcome_of
from planner.jobs.roster.person import LEAVE
from planner.jobs.roster.tables import assignments, team_tables
from planner.jobs.roster.team import Team, team_of
from planner.jobs.shifts.allowed import allowed_shifts
from planner.jobs.shifts.cautions import cautions
from planner.jobs.shifts.coverage import coverage_tables, traffic_of
from planner.jobs.shifts.deadline import Cancellation
from planner.jobs.shifts.plan import Plan, plan_of, run_of
from planner.jobs.shifts.schedule import demands_of
from planner.jobs.shifts.shift import HOUR
from planner.reading.tables.headers import listed
from planner.wording import counted, option


def compute(request: JobRequest) -> JobResult:
    plan, allowed, cyclic = plan_of(request), allowed_shifts(request), bool(request.options["cyclic"])
    demands, team = demands_of(plan, allowed.shifts, cyclic=cyclic), team_of(request, plan, allowed.shifts)
    tasks = [
        GroupTask(demand, team.of_group(demand.group), team.anyone, traffic)
        for demand, traffic in zip(demands, _traffic(request, plan, team), strict=True)
    ]
    for task in tasks:
        check_limits(task)
    with Cancellation() as cancellation:
        solve = partial(rostered, request.options["time_limit"], cancellation)
        rosters = request.workers.map(solve, tasks, [len(each.need) for each in demands])
    rosters = rosters if team.people else _numbered(rosters)
    calendar, schedules = plan.reading.timeline.calendar, [each.schedule for each in rosters]
    table = assignments(rosters, calendar)
    outcome = outcome_of(table, rosters, is_headcount=not team.people)
    readings = [allowed.reading + ("; cyclic" if cyclic else ""), *team.readings, _weeks(rosters)]
    found = [
        *allowed.warnings,
        *team.warnings,
        *_of_shortfall(team, rosters),
        *_of_leave(plan, team),
        *_of_hours_made_up(rosters),
        *cautions(plan, allowed.shifts, schedules, has_people=True),
        *_of_time_limit(outcome),
    ]
    run = run_of(request.job, plan, readings, found)
    tables, run = coverage_tables(plan, schedules, run, request.workers, partial(_why_short, team))
    tables |= team_tables(rosters, calendar)
    return JobResult(table, replace(run, details={"outcome": asdict(outcome)}), tables)


def _traffic(request: JobRequest, plan: Plan, team: Team) -> list[Traffic | None]:
    """By group; None where there are no calls to place a shortfall by."""
    traffic = traffic_of(plan, run_of(request.job, plan, (), ())) if team.people else None
    if traffic is None:
        return [None] * len(plan.groups)
    (batch, rows), found = traffic, []
    for group in plan.groups:
        known = np.flatnonzero(np.isin(group.rows, rows))
        own = group.rows[known]
        found.append(Traffic(batch[np.searchsorted(rows, own)], known, plan.need.on_phones[own]))
    return [each if len(each.interval) else None for each in found]


def _numbered(rosters: Sequence[GroupRoster]) -> list[GroupRoster]:
    numbers = itertools.count(1)
    return [
        replace(one, people=tuple(replace(each, name=f"Person {next(numbers)}") for each in one.people))
        for one in rosters
    ]


def _weeks(rosters: Sequence[GroupRoster]) -> str:
    weeks = " or ".join(dict.fromkeys(f"{each.duties.weeks:.3g}" for each in rosters))
    return f"hours a week: averaged over {weeks} week{'s' * (weeks != '1')}"


def _why_short(team: Team, on_shift: int) -> str:
    if team.people:
        return "too few people are free to work then"
    return "the allowed shifts and the rules give no more" if on_shift else "no shift can be worked then"


def _of_shortfall(team: Team, rosters: Sequence[GroupRoster]) -> Iterator[str]:
    if short := sum(int((each.schedule.uncovered > 0).sum()) for each in rosters):
        placed = (
            ", where that fails the fewest callers" if any(each.counts_callers for each in rosters) else ""
        )
        remedy = "add people or shifts" if team.people else "add a shift, raise a max_count"
        yield f"The roster leaves {counted(short, 'interval')} short{placed}; {remedy}, or ease a rule."
    if team.people and (groups := [each.schedule.demand.group for each in rosters if not each.people]):
        yield f"Nobody on the list of people works in {listed(groups, 12)}."


def _of_leave(plan: Plan, team: Team) -> Iterator[str]:
    has_leave = any(request.kind == LEAVE for person in team.people for request in person.requests)
    if has_leave and (plan.need.on_phones < 1).any():
        yield (
            "The need is raised for shrinkage, and leave is listed too. If that shrinkage includes leave, it "
            f"counts twice: give {option('shrinkage')} without it."
        )


def _of_hours_made_up(rosters: Sequence[GroupRoster]) -> Iterator[str]:
    names = [
        person.name
        for roster in rosters
        for person, worked in zip(roster.people, roster.worked, strict=True)
        if person.weeks_of_leave
        and (weeks_at_work := roster.duties.weeks - person.weeks_of_leave) > 0
        and worked @ roster.duties.length / HOUR / weeks_at_work > person.max_hours
    ]
    if names:
        yield (
            f"Leave counts as no hours, so the other weeks are above max_hours for {listed(names, 12)}. "
            "If the hours are not to be made up, lower their max_hours for this plan."
        )


def _of_time_limit(outcome: RosterOutcome) -> Iterator[str]:
    if outcome.out_of_time:
        gap = outcome.gap or "only the sharing of nights and weekends could be better"
        yield (
            f"The time limit was reached: this roster keeps every rule and is the best so far; {gap}. "
            f"Raise {option('time_limit')} to go on."
        )
