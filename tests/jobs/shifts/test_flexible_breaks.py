"""Breaks that may start anywhere in a window, against counting by hand and an exhaustive search."""

import itertools

import numpy as np
import pytest

import planner
from tests.jobs.shifts.plans import listing, plan_of, scheduled

BREAKS = ("break_after_hours", "break_minutes", "break_window_hours")


def test_sixteen_on_the_phones_take_twenty_with_five_lunch_times():
    plan = plan_of([16] * 16, "2026-03-02 09:00", "30min")
    result, warned = scheduled(plan, shifts=listing(("Day", "09:00", 8, 3, 30, 2), more=BREAKS))
    assert result["count"].tolist() == [4] * 5
    lunches = result["break_start"].dt.strftime("%H:%M").tolist()
    assert lunches == ["12:00", "12:30", "13:00", "13:30", "14:00"]
    assert not warned and not planner.coverage(result)["uncovered"].any()


def test_only_a_window_adds_the_column_and_a_shift_without_a_break_leaves_it_blank():
    plan = plan_of([1] * 5)
    fixed = listing(("A", "00:00", 5, 1, 60, 0), more=BREAKS)
    assert "break_start" not in scheduled(plan, shifts=fixed)[0]
    mixed = listing(("A", "00:00", 4, 1, 60, 1), ("B", "04:00", 1, None, None, None), more=BREAKS)
    assert scheduled(plan, shifts=mixed)[0]["break_start"].isna().tolist() == [False, False, True]


def test_a_window_that_runs_past_the_shift_is_refused():
    with pytest.raises(planner.InputError, match=r'break_window_hours is "5"; .* end within the shift'):
        planner.shifts(plan_of([1] * 8), shifts=listing(("Day", "00:00", 8, 3, 30, 5), more=BREAKS))


@pytest.mark.parametrize("seed", range(8))
def test_max_count_binds_all_the_times_of_a_break_together(seed):
    random = np.random.default_rng(seed)
    need, most = random.integers(0, 5, 6), random.integers(1, 5, 2)
    rows = [("A", "00:00", 5, 1, 60, 2, most[0], 3), ("B", "01:00", 5, 1, 60, 1, most[1], 4)]
    result = scheduled(plan_of(need), shifts=listing(*rows, more=(*BREAKS, "max_count", "cost")))[0]
    at_work = np.array(
        [[int(each) for each in hours] for hours in ["101110", "110110", "111010", "010111", "011011"]]
    )
    best = min(
        (np.maximum(need - count @ at_work, 0).sum(), 3 * sum(count[:3]) + 4 * sum(count[3:]))
        for count in itertools.product(range(5), repeat=5)
        if sum(count[:3]) <= most[0] and sum(count[3:]) <= most[1]
    )
    assert (planner.coverage(result)["uncovered"].sum(), result["cost"].sum()) == best
    assert result["count"][result["shift"] == "A"].sum() <= most[0]
