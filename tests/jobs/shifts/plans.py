"""Small plans and lists of shifts, and a count of heads that shares nothing with the planner's."""

import warnings

import pandas as pd

import planner

MONDAY = "2026-03-02"


def plan_of(need, start=MONDAY, step="h", **columns):
    starts = pd.date_range(start, periods=len(need), freq=step)
    return pd.DataFrame({"start": starts, "required_operators": need, **columns})


def listing(*rows, more=()):
    return pd.DataFrame(rows, columns=["shift", "start", "hours", *more])


THREE = listing(("Early", "06:00", 8), ("Late", "14:00", 8), ("Night", "22:00", 8))


def scheduled(plan, **options):
    """The result, and its warnings as one text."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", planner.PlannerWarning)
        result = planner.shifts(plan, **options)
    return result, "\n".join(str(each.message) for each in caught)


def lines(result):
    return [(row["shift"], str(row["start"]), str(row["end"]), row["count"]) for _, row in result.iterrows()]
