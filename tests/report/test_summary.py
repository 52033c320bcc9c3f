"""Summary figures against sums done by hand, on results made up for the purpose."""

import subprocess
import sys

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import planner
from planner.jobs.frames import as_frame, result_of
from planner.jobs.redirect.report import transfers
from planner.jobs.result import JobResult
from planner.reading.tables.interpret import timeline
from planner.reading.tables.reading import Timeline
from planner.report.clock import Clock
from planner.report.rows import INPUTS, inputs_table
from planner.settings.definitions import AnswerGoal
from planner.settings.run import COLUMN, DEFAULT, GIVEN, Run, UsedSetting
from tests.report.summaries import headline

NAN = np.nan


def result(command, times, given=None, by_row=(), **columns):
    start = {"start": pd.to_datetime([f"2026-03-02 {time}" for time in times])} if times else {}
    table = pd.DataFrame({**start, "status": "ok", **columns})
    used = [UsedSetting(name, GIVEN, value, value) for name, value in (given or {}).items()]
    used += [UsedSetting(name, COLUMN, varies=True) for name in by_row]
    defaults = {"service_level_basis": "attempts", "interval_minutes": 60.0}
    used += [UsedSetting(name, DEFAULT, used=value) for name, value in defaults.items()]
    run = Run(command, tuple(used), row_keys=tuple(table.columns[:1]), row_results=("status",))
    values = {name: table[name].to_numpy(float) for name in by_row} | (given or {})
    return as_frame(JobResult(table, run, {INPUTS: inputs_table(timeline(table), values, run)}))


@pytest.fixture
def plan():
    return result(
        "staff",
        ["08:00", "08:30", "09:00"] * 2,
        {"interval_minutes": 30},
        ["calls"],
        group=["North"] * 3 + ["South"] * 3,
        calls=[100, 200, 150, 40, 20, None],
        status=["ok"] * 5 + ["skipped"],
        required_operators=[10, 16, 14, 8, 4, NAN],
        scheduled=[12, 20, 18, 10, 6, NAN],
        operators_without_redials=[10, 13, 13, 8, 4, NAN],
        loss_if_redials_ignored=[0.01, 0.08, 0.02, 0.01, 0.01, NAN],
        loss_ratio=[0.002, 0.01, 0.004, 0.005, 0.0, NAN],
        attempts=[100, 200, 150, 40, 10, NAN],
    )


def test_a_plan(plan):
    left_out = "leaves out 1 row in trouble"
    assert dict(headline(plan)) == {
        "Intervals": "6 (30-minute; 2 groups; Mon 2 Mar 2026 08:00 to Mon 2 Mar 2026 09:00)",
        "First attempts": f"510 ({left_out})",
        "Operator-hours": f"26 ({left_out})",  # 52 half-hours
        "Hours to schedule": f"33 (with shrinkage; {left_out})",
        # not 16 + 8
        "Peak operators": "20 (Mon 2 Mar 2026 08:30, all groups together; leaves out 1 row in trouble)",
        "Loss ratio": f"0.60% (highest 1.00%: North, Mon 2 Mar 2026 08:30; {left_out})",  # 3 of 500
        "Operator-hours if redials are ignored": f"24 (2 too few, in 2 intervals; {left_out})",
        "Worst loss if redials are ignored": "8.00% (North, Mon 2 Mar 2026 08:30)",
        "Forecast": "taken as certain (planner.forecast measures how far off it may be, for "
        "forecast_uncertainty)",
        "Rows in trouble": "1 (1 skipped)",
    }


def test_filtering_does_not_stretch_the_intervals(plan):
    assert dict(headline(plan.iloc[[2, 0]]))["Operator-hours"] == "12"


def test_a_collapse_without_redials_is_not_hidden_behind_the_other_rows(plan):
    plan.loc[1, "loss_if_redials_ignored"] = NAN
    assert "no steady state in 1 interval" in dict(headline(plan))["Worst loss if redials are ignored"]


def test_lengths_and_targets_by_row():
    table = result(
        "evaluate",
        [],
        {"operators": 12, "answer_target": (AnswerGoal(0.8, 20),)},
        ["interval_minutes", "max_loss"],
        status=["ok", "ok", "ok", "unstable"],
        interval_minutes=[15, 30, 60, 15],
        max_loss=[0.05, 0.01, None, 0.01],
        loss_ratio=[0.03, 0.03, 0.03, NAN],  # only the second misses its own limit
        service_level_20s=[0.9, 0.9, 0.7, NAN],
        attempts=[100, 100, 200, NAN],
    )
    figures = dict(headline(table))
    assert figures["Operator-hours"] == "24"
    assert figures["Intervals off target"] == "3"
    assert figures["Answered within 20 s"].startswith("80.00% (lowest 70.00%: row 4")


def test_an_estimate():
    counts = {
        "primary_calls": [80, 70],
        "repeat_calls": [20, 30],
        "primary_low": [75, 65],
        "primary_high": [85, 76],
    }
    figures = dict(headline(result("estimate", ["08:00", "09:00"], **counts)))
    assert figures["Attempts measured"] == "200"
    assert figures["First attempts"].startswith("150 (140 to 161 ")
    assert figures["Redials among the attempts"] == "25.00%"


def test_room_is_used_once_and_only_in_the_same_interval():
    table = result(
        "redirect",
        ["08:00"] * 4 + ["09:00"] * 4,
        group=list("ABCD") * 2,
        redirected_calls=[30, 50, 0, 0, 0, 0, 5, 0],
        spare_calls=[0, 0, 10, 60, 500, 0, 0, 0],
    )
    assert transfers(result_of(table).report.rows).to_numpy().tolist() == [
        [1, 3, 50],
        [0, 3, 10],
        [0, 2, 10],
        [6, 4, 5],
    ]
    assert dict(headline(table))["Calls that other groups can take"].startswith("75 ")


@settings(max_examples=50)
@given(
    st.lists(
        st.tuples(
            st.sampled_from([15, 30, 60]), st.dictionaries(st.integers(0, 6), st.integers(0, 50), min_size=1)
        ),
        min_size=2,
        max_size=4,
    )
)
def test_groups_with_different_intervals_add_up_as_a_count_minute_by_minute(groups):
    rows = [
        (group, length * slot, length, operators)
        for group, (length, slots) in enumerate(groups)
        for slot, operators in slots.items()
    ]
    group, minute, length, operators = np.array(rows).T
    by_minute = np.zeros(7 * 60)
    for _, first, count, value in rows:
        by_minute[first : first + count] += value
    times = Timeline(group, tuple("ABCD"[: len(groups)]), minute.astype("M8[m]"), elapsed=60.0 * minute)
    together = Clock(times, length.astype(float)).together(operators.astype(float))
    assert together.tolist() == by_minute[np.unique(minute)].tolist()


def test_any_other_table_gives_its_length(plan):
    assert headline(pd.DataFrame({"a": range(1200)})) == [("Rows", "1,200")]
    assert headline(plan.iloc[:0]) == [("Rows", "0")]


def test_no_workbook_library_is_loaded():
    code = "import sys, planner.jobs.staff.report; sys.exit('xlsxwriter' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0


def test_a_plan_with_no_redial_chance_does_not_claim_that_redials_are_harmless():
    forecast, label = (
        pd.DataFrame({"calls": [1], "handle_time": 100}),
        "Operator-hours if redials are ignored",
    )
    assert "redial_first is not set" in dict(headline(planner.staff(forecast)))[label]
    for chance in ({"redial_first": 0}, {"redial_first": 0.5}, {"redial_abandoned": 0.5, "patience": 60}):
        assert dict(headline(planner.staff(forecast, **chance)))[label] == "2 (no interval would be short)"


def test_a_small_total_keeps_its_fraction():
    table = result("staff", ["08:00"], {"interval_minutes": 5}, required_operators=[3], shortfall=[0])
    figures = dict(headline(table))
    assert figures["Operator-hours"] == "0.25"
    assert figures["Operator-hours missing"] == "0 (the given operators are enough)"


def test_no_interval_is_named_the_worst_when_all_are_alike():
    table = result("staff", ["08:00", "09:00"], {"interval_minutes": 60}, loss_ratio=0.0, attempts=5)
    assert dict(headline(table))["Loss ratio"] == "0.00%"


@pytest.mark.parametrize(
    ("job", "label"),
    [(planner.evaluate, "Intervals off target"), (planner.capacity, "Intervals over the limit")],
)
@pytest.mark.parametrize(("more_calls", "missed"), [(0, "0"), (0.01, "40")])
def test_an_interval_that_is_just_on_its_target_is_not_counted_as_past_it(job, label, more_calls, missed):
    """By Little's law, 17 calls an hour of 180 s keep one operator busy for exactly 85% of the time."""
    operators = np.arange(20, 60)
    table = pd.DataFrame({"operators": operators, "calls": 17 * operators + more_calls})
    result = job(table, handle_time=180, answer_target="50/120", max_occupancy="85%")
    assert dict(headline(result))[label] == missed
