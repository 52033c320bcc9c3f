"""Which job a dropped table gets."""

import pandas as pd
import pytest

import planner
from planner.jobs.recognition import jobs_for
from tests.cases import ROOT


@pytest.mark.parametrize(
    ("file", "job", "offer"),
    [
        ("data/emergency_week.csv", "staff", ""),
        ("data/call_log.csv", "fit", ""),
        ("data/overload.csv", "staff", "redirect"),
        ("data/measured.csv", "estimate", ""),
        ("templates/shifts.xlsx", "shifts", ""),
        ("templates/roster.xlsx", "roster", ""),
        ("templates/totals.xlsx", "spread", ""),
        ("data/history.csv", "staff", "forecast"),
        ("tests/writing/format_1/plan.xlsx", "staff", "shifts"),
    ],
)
def test_the_examples(file, job, offer):
    found = jobs_for(planner.read(ROOT / file))
    assert (found.job, found.offer) == (job, offer)


@pytest.mark.parametrize(
    ("first", "step", "columns", "job", "offer"),
    [
        ("2020-01-06", "h", {"Offered": 50, "AHT": 180}, "staff", "forecast"),
        ("2020-01-06", "h", {"Offered": 50}, "forecast", ""),
        ("2020-01-06", "D", {"Offered": 900}, "forecast", ""),
        ("2090-01-02", "h", {"Offered": 50, "AHT": 180}, "staff", ""),
        ("2090-01-02", "D", {"Offered": 900}, "spread", ""),
        ("2090-01-02", "h", {"Agents": 9}, "capacity", ""),
    ],
)
def test_weeks_that_are_over_are_a_history(first, step, columns, job, offer):
    start = pd.date_range(first, pd.Timestamp(first) + pd.Timedelta(days=28), freq=step)
    found = jobs_for(pd.DataFrame({"Start": start, **columns}))
    assert (found.job, found.offer) == (job, offer)
