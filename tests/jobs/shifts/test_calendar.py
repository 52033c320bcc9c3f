"""Where shifts may lie: open hours, nights, weekdays, cycles and clock changes. Values are worked by hand."""

import itertools

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import planner
from tests.jobs.shifts.plans import MONDAY, THREE, lines, listing, plan_of, scheduled

COLUMNS = ["cost", "max_count", "break_after_hours", "break_minutes"]


@st.composite
def days_and_shifts(draw):
    """One cyclic or plain day of twelve two-hour slots, some of them closed."""
    need = draw(st.lists(st.sampled_from([0, 1, 2, 3, 1, 2, 2, None]), min_size=10, max_size=10))
    shift = st.tuples(
        st.integers(0, 11), st.integers(1, 6), st.integers(1, 5), st.integers(1, 4), st.booleans()
    )
    return [1, *need, 1], draw(st.lists(shift, min_size=1, max_size=5)), draw(st.booleans())


@settings(max_examples=40)
@given(days_and_shifts())
def test_the_schedule_is_that_of_an_exhaustive_search_slot_by_slot(case):
    need, shifts, cyclic = case
    works, rows = np.zeros((len(shifts), 12), int), []
    for number, (first, length, cost, most, rests) in enumerate(shifts):
        slots = [slot % 12 for slot in range(first, first + length)]
        rests = rests and length > 2
        if (cyclic or first + length <= 12) and all(need[slot] is not None for slot in slots):
            works[number, [slot for slot in slots if not (rests and slot == slots[1])]] = 1
        rows.append((str(number), f"{2 * first}:00", 2 * length, cost, most, 2 * rests, 120 * rests))
    wanted, costs = np.array([each or 0 for each in need]), [shift[2] for shift in shifts]
    every = np.array(list(itertools.product(*(range(shift[3] + 1) for shift in shifts))))
    best = min(zip(np.maximum(wanted - every @ works, 0).sum(axis=1), every @ costs, strict=True))

    plan = plan_of(need, step="2h").dropna()
    result, _ = scheduled(plan, shifts=listing(*rows, more=COLUMNS), cyclic=cyclic, interval_minutes=120)
    counts = np.bincount(result["shift"].astype(int), result["count"], len(shifts))
    cover = planner.coverage(result)
    assert (cover["uncovered"].sum(), result["cost"].sum()) == best
    assert cover["operators"].tolist() == (counts @ works)[plan.index].tolist()


@settings(max_examples=15)
@given(
    st.lists(st.integers(0, 40), min_size=12, max_size=30), st.sets(st.integers(1, 6), min_size=1, max_size=2)
)
def test_shifts_of_any_start_cover_every_interval_and_stay_inside_the_plan(need, halves):
    plan = plan_of(need, step="30min")
    result = planner.shifts(plan, shift_hours=[each / 2 for each in halves])
    for start, wanted in zip(plan["start"], need, strict=True):
        assert result["count"][(result["start"] <= start) & (start < result["end"])].sum() >= wanted
    assert (result["end"] <= plan["start"].max() + pd.Timedelta("30min")).all()
    assert np.allclose(
        result["cost"], result["count"] * (result["end"] - result["start"]) / pd.Timedelta("1h")
    )


def test_one_long_shift_is_preferred_to_two_short_ones_at_the_same_cost():
    result = planner.shifts(plan_of([3] * 8, f"{MONDAY} 08:00"), shift_hours="4,8")
    assert list(result.columns) == ["group", "shift", "start", "end", "count", "cost"]
    assert lines(result) == [("8h", "2026-03-02 08:00:00", "2026-03-02 16:00:00", 3)]


def test_a_week_from_midnight_is_short_at_both_ends_until_it_is_cyclic():
    plan = plan_of([2] * 168)
    result, said = scheduled(plan, shifts=THREE)
    cover = planner.coverage(result)
    assert cover.index[cover["status"] == "unreachable"].tolist() == [0, 1, 2, 3, 4, 5, 166, 167]
    assert "8 intervals short" in said and "cyclic=True" in said
    result, said = scheduled(plan, shifts=THREE, cyclic=True)
    assert lines(result)[-1] == ("Night", "2026-03-08 22:00:00", "2026-03-09 06:00:00", 2)
    assert (result["cost"].sum(), said) == (336, "")


@pytest.mark.parametrize(
    ("plan", "short"),
    [
        (plan_of([1] * 120), 8),
        (pd.concat([plan_of([1] * 120), plan_of([1] * 120, "2026-03-09")]), 16),
        (pd.concat([plan_of([1] * 168, group="All week"), plan_of([1] * 48, "2026-03-07", group="End")]), 8),
    ],
)
def test_no_shift_wraps_over_closed_days(plan, short):
    """By arithmetic: no shift fits the first six hours after closed days, or the last two before them."""
    result, said = scheduled(plan, shifts=THREE, cyclic=True)
    assert planner.coverage(result)["uncovered"].sum() == short and "closed for the rest" in said


def test_five_days_that_are_no_working_week_are_joined_with_a_warning():
    result, said = scheduled(plan_of([1] * 120, "2026-03-04"), shifts=THREE, cyclic=True)
    assert result["cost"].sum() == 120 and "not a whole number of weeks" in said


def test_a_night_shift_covers_the_next_morning_not_its_own():
    result = planner.shifts(plan_of([0] * 26 + [4] + [0] * 21), shifts=THREE)
    assert lines(result) == [("Night", "2026-03-02 22:00:00", "2026-03-03 06:00:00", 4)]


@pytest.mark.parametrize("cyclic", [False, True])
def test_no_shift_runs_through_a_closed_night(cyclic):
    days = [plan_of([1, 0, 0, 0, 0, 1], f"2026-03-0{day} 09:00") for day in (2, 3)]
    result, said = scheduled(pd.concat(days), shift_hours=2, cyclic=cyclic)
    assert [each.hour for each in result["start"]] == [9, 13, 9, 13]
    assert ("joins nothing" in said) == cyclic


def test_a_missing_row_is_closed_time_with_a_warning():
    result, said = scheduled(plan_of([1] * 5).drop(index=2), shift_hours=2)
    assert result["start"].dt.hour.tolist() == [0, 3]
    assert "1 gap of an hour or less, the first after the interval of 2026-03-02 01:00" in said


def test_a_cycle_that_is_not_whole_days_is_joined_with_a_warning():
    result, said = scheduled(plan_of([1, 0, 0, 1]), shift_hours=2, cyclic=True)
    assert result["cost"].sum() == 2 and "straight to its start" in said


def test_days_are_those_on_which_a_shift_starts_and_a_cap_is_for_each_day():
    shifts = listing(("Cheap", "00:00", 24, 1, "Sat,Sun", 2), ("Dear", "00:00", 24, 9, None, None),
                     more=["cost", "days", "max_count"])  # fmt: skip
    result = planner.shifts(plan_of([3] * 168), shifts=shifts)
    cheap = result[result["shift"] == "Cheap"]
    assert list(zip(cheap["start"].dt.day_name(), cheap["count"], strict=True)) == [
        ("Saturday", 2),
        ("Sunday", 2),
    ]
    assert result["cost"].sum() == 4 + 9 * 17


@pytest.mark.parametrize("with_zone", [True, False])
@pytest.mark.parametrize(("day", "night"), [("2026-03-28", 7), ("2026-10-24", 9)])
def test_named_shifts_keep_their_times_when_the_clocks_change(day, night, with_zone):
    start = pd.date_range(f"{day} 14:00", periods=16 + night, freq="h", tz="Europe/Berlin")
    plan = pd.DataFrame({"start": start if with_zone else start.tz_localize(None), "required_operators": 1})
    result, said = scheduled(plan, shifts=THREE)
    assert result["cost"].tolist() == [8, night, 8]
    assert result["end"].dt.hour.tolist() == [22, 6, 14]
    assert "clocks change" in said and "short," not in said


def test_a_shift_may_end_at_closing_on_the_eve_of_a_clock_change():
    hours = [
        pd.date_range(f"2026-03-{day} 09:00", periods=8, freq="h", tz="Europe/Berlin") for day in (28, 29)
    ]
    plan = pd.DataFrame({"start": hours[0].append(hours[1]), "required_operators": 1})
    assert planner.shifts(plan, shifts=listing(("Day", "09:00", 8)))["cost"].tolist() == [8, 8]


@pytest.mark.parametrize(
    ("before", "after"), [("", ""), ("Fri ", "Sat "), ("28 Feb ", "1 Mar "), ("Sun ", "Mon ")]
)
def test_a_result_has_as_much_of_a_date_as_the_plan(before, after):
    starts = [f"{before if hour < 24 else after}{hour % 24:02}:00" for hour in range(22, 30)]
    plan = pd.DataFrame({"start": starts, "required_operators": 2, "calls": 3})
    result, _ = scheduled(plan, shifts=THREE, handle_time=60)
    assert lines(result) == [("Night", f"{before}22:00", f"{after}06:00", 2)]
    assert planner.coverage(result)["start"].tolist() == starts
    assert set(planner.coverage(result)["status"]) == {"ok"}


def test_a_break_shorter_than_an_interval_empties_the_whole_interval():
    shifts = listing(("Day", "08:00", 4, 1.25, 30), more=COLUMNS[2:])
    result, said = scheduled(plan_of([1] * 4, f"{MONDAY} 08:00"), shifts=shifts)
    assert planner.coverage(result)["operators"].tolist() == [1, 0, 1, 1]
    assert "does not fill whole intervals" in said


def test_where_no_shift_fits_the_result_is_empty_and_says_so():
    result, said = scheduled(plan_of([1] * 4), shift_hours=8)
    assert result.empty and planner.coverage(result)["uncovered"].tolist() == [1] * 4
    assert 'not used: "8h"' in said


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"shift_hours": 7.5}, "7.5 hours does not fit the plan's 60-minute intervals: it would end inside"),
        ({"shifts": listing(("Odd", "08:10", 8))}, r'"Odd" \(08:10, 8 hours\).*start inside 08:00-09:00'),
        ({"shift_hours": 8, "interval_minutes": 120}, "the next interval starts after 60 minutes"),
    ],
)
def test_what_does_not_fit_the_grid_is_refused(options, message):
    with pytest.raises(planner.InputError, match=message):
        planner.shifts(plan_of([1] * 24), **options)


def test_a_plan_without_the_times_or_weekdays_that_are_needed_is_refused():
    with pytest.raises(planner.InputError, match="add a column start"):
        planner.shifts(pd.DataFrame({"required_operators": [1, 2]}), shift_hours=1)
    plan = pd.DataFrame({"start": ["08:00", "09:00"], "required_operators": 1})
    with pytest.raises(planner.InputError, match="show no weekday"):
        planner.shifts(plan, shifts=listing(("A", "08:00", 2, "Mon-Fri"), more=["days"]))
