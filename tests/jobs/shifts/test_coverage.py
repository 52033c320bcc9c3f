"""What is covered, and what the cover gives."""

import math
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest

import planner
from tests.jobs.shifts.plans import listing, plan_of, scheduled

pytestmark = pytest.mark.filterwarnings("ignore::planner.PlannerWarning")


def forecast(calls):
    return plan_of(calls).rename(columns={"required_operators": "calls"})


def erlang_b(load, lines):
    terms = [load**busy / math.factorial(busy) for busy in range(lines + 1)]
    return terms[-1] / sum(terms)


@pytest.mark.parametrize("percent", [7, 10, 30, 35, 55])
def test_shrinkage_rounds_as_exact_fractions_do(percent):
    required, left = range(1, 97), 1 - Fraction(percent, 100)
    cover = planner.coverage(planner.shifts(plan_of(required), shift_hours=2, shrinkage=f"{percent}%"))
    assert cover["scheduled"].tolist() == [math.ceil(each / left) for each in required]
    assert cover["operators"].tolist() == [math.floor(each * left) for each in cover["on_shift"].tolist()]
    assert (cover["operators"] >= cover["required_operators"]).all()


def test_scheduled_is_covered_and_shrinkage_counts_once_unless_it_is_given_anew():
    plan = planner.staff(forecast([0, 0]), handle_time=60, min_operators=21, shrinkage=0.3)
    for options, people in (({}, 30), ({"shrinkage": 0.5}, 42)):
        result = planner.shifts(plan, shift_hours=2, **options)
        assert result["count"].tolist() == [people]
        assert planner.coverage(result)["operators"].tolist() == [21, 21]


def test_a_plan_that_lost_its_shrinkage_is_not_credited_with_everyone():
    result, said = scheduled(plan_of([21, 7], scheduled=[30, 10]), shift_hours=2)
    assert planner.coverage(result)["operators"].tolist() == [21, 21]
    assert "Give shrinkage" in said


def test_the_column_to_cover():
    plan = plan_of([1, 1], scheduled=5, mine=[6.2, 2])
    assert planner.shifts(plan, shift_hours=2, columns={"required_operators": "mine"})["count"].tolist() == [
        7
    ]
    result, said = scheduled(plan_of([4, 4]).rename(columns={"required_operators": "Agents"}), shift_hours=2)
    assert result["count"].tolist() == [4] and '"Agents" is the need' in said
    with pytest.raises(planner.InputError, match=r"run planner.staff first"):
        planner.shifts(forecast([1, 1]), shift_hours=2)


def test_an_unknown_need_is_open_time_that_is_never_called_covered():
    plan = planner.staff(forecast([60, None, 60, 60]).assign(loss_before=[0, 0, 0.5, 0]), handle_time=60)
    result, said = scheduled(plan, shift_hours=4)
    cover = planner.coverage(result)
    assert result["count"].tolist() == [5]  # Erlang B: 1 erlang needs 5 lines for 1%
    assert cover["status"].tolist() == ["ok", "skipped", "skipped", "ok"]
    assert cover["uncovered"].isna().tolist() == [False, True, True, False]
    assert "unknown in 2 rows" in said and "calls is blank" in cover["note"][1]


def test_rows_with_no_place_in_time_are_kept_and_marked():
    plan = pd.DataFrame({"start": ["08:00", "09:00", "09:00", "soon", "10:00"], "required_operators": 1})
    cover = planner.coverage(planner.shifts(plan, shift_hours=3))
    assert cover["status"].tolist() == ["ok", "ok", "skipped", "ok", "skipped"]


def test_the_loss_of_the_cover_is_erlang_b_without_redials():
    plan = planner.staff(forecast([60, 300, 120]), handle_time=120, shrinkage=0.2)
    cover = planner.coverage(planner.shifts(plan, shift_hours=3))
    assert cover["operators"].tolist() == [18] * 3  # 10 erlangs need 18 lines for 1%
    assert cover["loss_ratio"].tolist() == pytest.approx(
        [erlang_b(load, 18) for load in (2, 10, 4)], abs=1e-9
    )


def test_a_bad_setting_in_a_row_does_not_fall_back_on_its_default():
    plan = plan_of([5, 5], calls=60, handle_time=60, redial_first=["80%", "most"])
    cover = planner.coverage(planner.shifts(plan, shift_hours=2))
    assert np.isnan(cover["loss_ratio"][1]) and 'redial_first is "most"' in cover["note"][1]


def test_an_interval_without_calls_needs_no_handle_time():
    plan = plan_of([5, 0], calls=[60, 0], handle_time=[60, "n/a"])
    assert set(planner.coverage(planner.shifts(plan, shift_hours=2))["status"]) == {"ok"}


def test_a_plan_made_with_carry_over_is_judged_with_it():
    plan = planner.staff(
        forecast([300, 30]), handle_time=60, redial_first=0.8, carry_over=True, opening="empty"
    )
    cover = planner.coverage(planner.shifts(plan, shift_hours=1))
    assert cover["loss_ratio"].tolist() == pytest.approx(plan["loss_ratio"].tolist(), rel=1e-6)


def test_groups_are_solved_apart_on_any_executor_in_any_order_of_rows():
    plan = pd.concat([plan_of([2, 1], group="North"), plan_of([1, 3], group="South")], ignore_index=True)
    shifts = listing(("Both", "00:00", 2, 1, 1, None), ("Own", "00:00", 2, 2, None, "south"),
                     more=["cost", "max_count", "group"])  # fmt: skip
    result = planner.shifts(plan, shifts=shifts)
    assert result[["group", "shift", "count"]].to_numpy().tolist() == [
        ["North", "Both", 1], ["South", "Both", 1], ["South", "Own", 2]
    ]  # fmt: skip
    assert planner.coverage(result)["uncovered"].tolist() == [1, 0, 0, 0]
    with ThreadPoolExecutor(1) as executor:
        again = planner.shifts(plan.iloc[[1, 3, 0, 2]], shifts=shifts, executor=executor)
    pd.testing.assert_frame_equal(again, result)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({}, "Say which shifts"),
        ({"shift_hours": 1, "shifts": listing(("A", "00:00", 1))}, "not both"),
        ({"shifts": [8, 12]}, "use shift_hours"),
        ({"shift_hours": 1, "time_limit": 0}, "time_limit is 0"),
        ({"shift_hours": 1, "operators": 3}, "does not take operators"),
        ({"shifts": listing(("A", "00:00", 1, "East"), more=["group"])}, "which the plan lacks"),
    ],
)
def test_refusals(options, message):
    with pytest.raises(planner.InputError, match=message):
        planner.shifts(plan_of([1, 1]), **options)


@pytest.mark.parametrize("header", ["Needed", "Agents required", "Agentes necesarios", "Personalbedarf"])
def test_the_need_under_its_usual_headers(header):
    result, _ = scheduled(plan_of([3, 3]).rename(columns={"required_operators": header}), shift_hours=2)
    assert result["count"].tolist() == [3]


def test_a_load_in_erlangs_is_handed_on_and_needs_no_handle_time():
    plan = planner.staff(plan_of([2, 10, 4]).rename(columns={"required_operators": "erlangs"}))
    cover = planner.coverage(planner.shifts(plan, shift_hours=3))
    expected = pytest.approx([erlang_b(load, 18) for load in (2, 10, 4)], abs=1e-9)
    assert cover["loss_ratio"].tolist() == expected
    assert planner.evaluate(cover)["loss_ratio"].tolist() == expected


@pytest.mark.parametrize("setting", [{"forecast_uncertainty": 0.2}, {"concurrency": 3}, {"calls_scale": 1.5}])
@pytest.mark.parametrize("as_column", [False, True])
def test_a_cover_that_equals_the_plan_gives_the_plans_service(setting, as_column):
    table = forecast([60, 300, 120]).assign(**setting if as_column else {})
    plan = planner.staff(table, handle_time=120, **{} if as_column else setting)
    cover = planner.coverage(planner.shifts(plan, shift_hours=1))
    assert cover["loss_ratio"].tolist() == pytest.approx(plan["loss_ratio"].tolist(), rel=1e-9)
    assert planner.evaluate(cover)["loss_ratio"].tolist() == pytest.approx(plan["loss_ratio"].tolist())


@pytest.mark.parametrize(("most", "verdict"), [(99, "yes"), (15, "no")])
def test_the_cover_is_judged_by_the_period(most, verdict, tmp_path):
    plan = planner.staff(forecast([60, 300, 120]), handle_time=120, target_period="day")
    shifts = listing(("All", "00:00", 3, most), more=["max_count"])
    planner.write(result := planner.shifts(plan, shifts=shifts), tmp_path / "rota.xlsx")
    periods, lines = (
        pd.read_excel(tmp_path / "rota.xlsx", "Periods", engine="calamine"),
        result["count"].item(),
    )
    lost = sum(calls * erlang_b(calls / 30, lines) for calls in (60, 300, 120))
    assert periods["loss_ratio"].tolist() == pytest.approx([lost / 480])
    assert periods["on_target"].tolist() == [verdict]


@pytest.mark.parametrize("load", [{"calls": [300, 600], "handle_time": 120}, {"erlangs": [10, 20]}])
def test_the_cover_takes_what_redirect_kept_and_scales_it_once(load):
    table = plan_of([18, 18], **load).rename(columns={"required_operators": "operators"})
    kept = planner.redirect(table, calls_scale=1.5)
    cover = planner.coverage(planner.shifts(kept, shift_hours=2))
    assert cover["loss_ratio"].tolist() == pytest.approx([0.01, 0.01], rel=1e-3)
