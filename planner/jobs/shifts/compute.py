"""From a plan and the allowed shifts to the table of shifts."""

from collections.abc import Iterator, Sequence
from dataclasses import asdict, replace
from functools import partial

import numpy as np
import pandas as pd

from planner.jobs.result import JobRequest, JobResult
from planner.jobs.shifts.allowed import allowed_shifts
from planner.jobs.shifts.candidates import joined
from planner.jobs.shifts.cautions import cautions
from planner.jobs.shifts.cheapest import Schedule, cheapest_within_caps
from planner.jobs.shifts.coverage import coverage_tables
from planner.jobs.shifts.deadline import Cancellation, Deadline
from planner.jobs.shifts.outcome import Outcome
from planner.jobs.shifts.plan import plan_of, run_of
from planner.jobs.shifts.schedule import GroupDemand, GroupSchedule, demands_of
from planner.reading.tables.reading import Calendar
from planner.wording import counted, option


def compute(request: JobRequest) -> JobResult:
    plan, allowed, cyclic = plan_of(request), allowed_shifts(request), bool(request.options["cyclic"])
    demands = demands_of(plan, allowed.shifts, cyclic=cyclic)
    with Cancellation() as cancellation:
        solve = partial(_cheapest_schedule, request.options["time_limit"], cancellation)
        solved = request.workers.map(solve, demands, [len(each.need) for each in demands])
    schedules, answers = zip(*solved, strict=True)
    table = _lines(schedules, plan.reading.timeline.calendar)
    outcome = _outcome(table, schedules, answers)
    found = [
        *allowed.warnings,
        *_of_shortfall(schedules, answers),
        *cautions(plan, allowed.shifts, schedules),
        *_of_time_limit(outcome, answers),
    ]
    run = run_of(request.job, plan, [allowed.reading + ("; cyclic" if cyclic else "")], found)
    tables, run = coverage_tables(plan, schedules, run, request.workers, _why_short)
    return JobResult(table, replace(run, details={"outcome": asdict(outcome)}), tables)


def _cheapest_schedule(
    time_limit: float, cancellation: Cancellation, demand: GroupDemand
) -> tuple[GroupSchedule, Schedule]:
    problem, deadline = demand.problem(), Deadline.after(time_limit, cancellation)
    best = cheapest_within_caps(problem, demand.options.duty, demand.hours.lengths, deadline)
    return GroupSchedule.of(demand, problem, best.count), best


def _lines(schedules: Sequence[GroupSchedule], calendar: Calendar) -> pd.DataFrame:
    lines = [(one.demand.group, one.demand.shifts[at].name) for one in schedules for at in one.worked.shift]
    times = joined([one.worked for one in schedules]).times(calendar)
    table = pd.DataFrame(lines, columns=["group", "shift"]).assign(
        start=times["start"],
        end=times["end"],
        count=np.concatenate([one.count for one in schedules]),
        cost=np.concatenate([one.costs for one in schedules]),
    )
    if any(shift.break_window for one in schedules for shift in one.demand.shifts):
        table["break_start"] = times["break_start"]
    return table


def _outcome(table: pd.DataFrame, schedules: Sequence[GroupSchedule], answers: Sequence[Schedule]) -> Outcome:
    return Outcome(
        fingerprint=Outcome.fingerprint_of(table),
        cost=sum(one.cost for one in answers),
        paid_hours=sum(float(one.worked.hours @ one.count) for one in schedules),
        out_of_time=any(one.out_of_time for one in answers),
        bound=sum(one.bound for one in answers),
        person_shifts=sum(int(one.count.sum()) for one in schedules),
        distinct_shifts=sum(len(np.unique(one.worked.pattern)) for one in schedules),
    )


def _why_short(on_shift: int) -> str:
    return "the allowed shifts give no more" if on_shift else "no shift can be worked then"


def _of_shortfall(schedules: Sequence[GroupSchedule], answers: Sequence[Schedule]) -> Iterator[str]:
    short = sum(int((one.uncovered > 0).sum()) for one in schedules)
    if short and all(one.leaves_least for one in answers):
        yield (
            f"The allowed shifts leave {counted(short, 'interval')} short, and no schedule leaves "
            "less uncovered; add a shift, or raise a max_count."
        )


def _of_time_limit(outcome: Outcome, answers: Sequence[Schedule]) -> Iterator[str]:
    if outcome.out_of_time:
        quality = "is the cheapest, but may have more distinct shifts than needed"
        if outcome.gap:
            quality = f"is the best so far, and the cheapest costs at most {100 * outcome.gap:.2g}% less"
        if not all(one.leaves_least for one in answers):
            quality = "is the best so far, and another may leave less uncovered"
        yield f"The time limit was reached: this schedule {quality}. Raise {option('time_limit')} to go on."
