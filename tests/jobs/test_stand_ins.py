"""Erlangs, scheduled people and a scale give what the calls and operators worked out by hand give."""

import numpy as np
import pandas as pd
import pytest

import planner
from tests.erlang import erlang_b, service_level
from tests.report.summaries import headline

pytestmark = pytest.mark.filterwarnings("ignore::planner.PlannerWarning")
QUEUE = {"interval_minutes": 30, "handle_time": 180, "answer_target": "80/20"}


def test_erlangs_alone_give_erlang_b_and_no_counts_of_calls(tmp_path):
    plan = planner.staff(pd.DataFrame({"erlangs": [8.1, 8.11, 0]}))
    assert list(plan.required_operators) == [15, 16, 0]  # 15 lines take 8.10804 erlangs
    assert "attempts" not in plan
    planner.write(plan, tmp_path / "plan.xlsx")
    assert planner.evaluate(planner.read(tmp_path / "plan.xlsx")).loss_ratio[0] == pytest.approx(
        erlang_b(8.1, 15)
    )


@pytest.mark.parametrize("job", [planner.staff, planner.evaluate, planner.redirect])
@pytest.mark.parametrize("carry_over", [False, True])
def test_erlangs_with_a_handle_time_are_calls(job, carry_over):
    rows = pd.DataFrame({"start": ["09:00", "09:30"], "handle_time": [180, 90], "operators": [12, 6]})
    by_load, by_calls = (
        job(rows.assign(**load), redial_first=0.7, carry_over=carry_over).loc[:, "status":]
        for load in ({"erlangs": [10, 4]}, {"calls": [100, 80]})
    )
    pd.testing.assert_frame_equal(by_load, by_calls)


def test_twenty_scheduled_at_thirty_percent_shrinkage_are_fourteen():
    for table, flag in (({"scheduled": [20]}, {}), ({"operators": [99]}, {"scheduled": 20})):
        found = planner.evaluate(pd.DataFrame({"calls": [100], **table}), shrinkage="30%", **QUEUE, **flag)
        assert found.service_level_20s[0] == pytest.approx(service_level(10, 14, 1 / 9))
        assert dict(headline(found))["Peak operators"].startswith("14")


def test_a_plan_is_evaluated_at_its_operators_and_not_at_its_rounded_people():
    plan = planner.staff(pd.DataFrame({"calls": [100]}), shrinkage=0.33, **QUEUE)
    assert (plan.required_operators[0], plan.scheduled[0]) == (14, 21)
    assert plan.fractional_scheduled[0] == pytest.approx(plan.fractional_operators[0] / 0.67)
    assert planner.evaluate(plan).service_level_20s[0] == pytest.approx(service_level(10, 14, 1 / 9))


def test_shrinkage_beside_operators_is_warned_of(flags):
    with pytest.warns(planner.PlannerWarning, match="scheduled"):
        planner.evaluate(pd.DataFrame({"calls": [100]}), operators=20, shrinkage=0.3, **QUEUE)


def test_an_input_and_its_stand_in_are_not_both_taken():
    with pytest.raises(planner.InputError, match="not both"):
        planner.staff(pd.DataFrame({"handle_time": [60]}), calls=10, erlangs=3)


def test_a_bad_cell_of_a_stand_in_skips_its_row():
    table = pd.DataFrame({"erlangs": [5, "many", None, 5], "scheduled": [9, 9, 9, -1]})
    assert list(planner.evaluate(table).status) == ["ok", "skipped", "skipped", "skipped"]


def test_a_scale_is_applied_once_along_a_chain_of_commands():
    table = pd.DataFrame({"calls": [100.0], "operators": [12], "handle_time": [360]})
    sent = planner.redirect(table, calls_scale="120%")
    assert sent.kept_calls[0] + sent.redirected_calls[0] == pytest.approx(120)
    assert planner.evaluate(sent).loss_ratio[0] == pytest.approx(0.01, rel=1e-6)
    assert planner.evaluate(planner.staff(table, calls_scale=1.2)).loss_ratio[0] == pytest.approx(
        erlang_b(12, 12)
    )


def test_full_time_people_are_the_scheduled_hours_of_a_week_over_the_hours_of_one():
    start = pd.date_range("2026-03-02", periods=14 * 24, freq="h")
    plan = planner.staff(pd.DataFrame({"start": start, "erlangs": 8.1}), shrinkage=0.25, hours_per_week=35)
    assert dict(headline(plan))["Full-time people (FTE)"].startswith(f"{20 * 168 / 35:.2f} ")
    office = plan[(start.day_of_week < 5) & (start.hour >= 9) & (start.hour < 16)]
    assert dict(headline(office))["Full-time people (FTE)"].startswith("20.00 ")


@pytest.mark.parametrize("chance", [0, 0.5])
def test_slow_redials_give_erlang_a_and_x(chance):
    """Erlang A's birth-and-death chain, with the redials of Erlang X added to the load until it settles."""
    calls = np.arange(200)
    waiting, load = np.maximum(calls - 11, 0), 10.0
    for _ in range(100):
        weights = np.cumprod([1, *(load / (np.minimum(calls, 11) + 2 * waiting)[1:])])
        abandoned = 2 * weights @ waiting / weights.sum() / load
        load = 10 + chance * load * abandoned
    row = pd.DataFrame({"erlangs": [10], "operators": [11], "handle_time": [180]})
    found = planner.evaluate(row, patience=90, redial_first=chance, redial_delay="24h")
    assert found.abandon_share[0] == pytest.approx(abandoned, abs=1e-4)


def test_a_redirected_load_is_evaluated_as_what_was_kept():
    sent = planner.redirect(pd.DataFrame({"erlangs": [20, 4], "operators": 15}))
    assert list(planner.evaluate(sent).loss_ratio) == pytest.approx([0.01, erlang_b(4, 15)], rel=1e-6)
