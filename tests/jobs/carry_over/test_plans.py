import pickle
import warnings
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import planner
from planner.model.carry import pacing

pytestmark = pytest.mark.filterwarnings("error")

ROOT = Path(__file__).parents[3]
REFERENCE = pd.read_csv(ROOT / "tests/reference/carry_over.csv").rename(
    columns={"sipp_loss_ratio": "expected_sipp"}
)
CALLERS = {"handle_time": 120, "redial_first": 0.8, "redial_again": 0.9, "redial_delay": 180}
QUEUE = {"patience": 50, "answer_target": "80/20", "max_loss": 0.06}


def quarters(calls, **columns):
    start = pd.date_range("2026-03-02 09:00", periods=len(calls), freq="15min")
    return pd.DataFrame({"start": start, "calls": calls, "interval_minutes": 15, **columns})


def replay(table, **settings):
    with warnings.catch_warnings(action="ignore", category=planner.PlannerWarning):
        return planner.evaluate(table, carry_over=True, **settings)


def on_target(result, settings):
    met = result["loss_ratio"] <= settings.get("max_loss", 0.01)
    return met & (result["service_level_20s"] >= 0.8) if "answer_target" in settings else met


def test_the_reference_spike_in_any_order_of_rows():
    result = planner.evaluate(REFERENCE.sample(frac=1, random_state=1), carry_over=True, opening="empty")
    for name in ("loss_ratio", "blocked_share", "abandon_share", "attempts", "backlog_end"):
        assert result[name].tolist() == pytest.approx(result[f"expected_{name}"].tolist(), rel=1e-7)
    assert result["sipp_loss_ratio"].tolist() == pytest.approx(result["expected_sipp"].tolist(), rel=1e-5)
    assert (result["error_bound"] < 1e-8).all()
    assert (result["note"] == "").all()


def test_an_empty_opening_without_carry_over_is_not_passed_over_in_silence():
    with pytest.warns(planner.PlannerWarning, match="opening has no effect without carry_over"):
        planner.evaluate(quarters([10], operators=9), handle_time=120, opening="empty")


@pytest.mark.parametrize("more", [{}, QUEUE, {"give_up_time": 900, "loss_before": 0.003}])
@pytest.mark.parametrize("command", [planner.evaluate, planner.staff, planner.redirect])
def test_constant_demand_opened_steady_is_the_steady_state(command, more):
    table = quarters([60] * 3, operators=9)
    alone, carried = command(table, **CALLERS, **more), command(table, carry_over=True, **CALLERS, **more)
    # From the second row on, another staffing is tried on the state that this one left, not on its own.
    by_trial = command is planner.staff and more is QUEUE  # here 11 operators can follow 12, for one interval
    for name in alone.select_dtypes("number").columns.drop("error_bound"):
        rows = slice(0, 1) if by_trial or name.startswith(("extra_", "fractional_")) else slice(None)
        assert carried[name][rows].tolist() == pytest.approx(
            alone[name][rows].tolist(), rel=1e-6, abs=1e-7
        ), name


@settings(max_examples=8)
@given(
    st.lists(st.sampled_from([0, 3, 25, 60, 110]), min_size=3, max_size=4),
    st.sampled_from([{}, QUEUE, {"give_up_time": 1200, "max_loss": 0.1}]),
    st.sampled_from(["steady", "empty"]),
)
def test_a_staffing_plan_replays_on_target_and_has_no_operator_to_spare(calls, more, opening):
    plan = planner.staff(quarters(calls), carry_over=True, opening=opening, **CALLERS, **more)
    again, ok = replay(plan, opening=opening), plan["status"] == "ok"
    assert again["loss_ratio"].tolist() == pytest.approx(plan["loss_ratio"].tolist(), rel=1e-9)
    assert on_target(again, more)[ok].all()
    for row in plan.index[ok & (plan["required_operators"] > 0)]:
        fewer = quarters(calls, operators=plan["required_operators"] - (plan.index == row))
        result = replay(fewer, opening=opening, **CALLERS, **more)
        assert not on_target(result, more)[row] or "no steady state" in result["note"][row]


@pytest.mark.parametrize("opening", ["steady", "empty"])
@pytest.mark.parametrize("more", [{}, QUEUE, {"max_redirect": 0.4, "give_up_time": 1200, "max_loss": 0.05}])
def test_a_redirection_replays_on_target_and_is_the_least(more, opening):
    table = quarters([70, 160, 60, 20], operators=[10, 12, 12, 10])
    plan = planner.redirect(table, carry_over=True, opening=opening, **CALLERS, **more)
    again, ok = replay(plan, opening=opening), plan["status"] == "ok"
    assert again["loss_ratio"].tolist() == pytest.approx(plan["loss_ratio"].tolist(), rel=1e-8)
    assert on_target(again, more).tolist() == ok.tolist()
    untouched = replay(table, opening=opening, **CALLERS, **more)
    assert plan["loss_ratio_before"].tolist() == pytest.approx(untouched["loss_ratio"].tolist())
    assert plan["redirect_share"][3] == 0
    for row in plan.index[ok]:
        most = plan["kept_calls"] + (plan.index == row) * plan["spare_calls"]
        for extra, meets in ((0, True), (1e-3, False)):
            tried = table.assign(calls=most + extra * (plan.index == row))
            assert on_target(replay(tried, opening=opening, **CALLERS, **more), more)[row] == meets


def test_a_row_past_max_redirect_shows_the_best_allowed():
    plan = planner.redirect(quarters([40, 200], operators=12), carry_over=True, max_redirect=0.3, **CALLERS)
    assert plan["status"].tolist() == ["ok", "unreachable"]
    assert plan["redirect_share"].tolist() == pytest.approx([0, 0.3])
    assert "max_redirect of 30%" in plan["note"][1]
    enough = quarters([40, 200], operators=12 + plan["extra_operators"])
    assert replay(enough, **CALLERS)["loss_ratio"][1] <= 0.01
    assert replay(enough.assign(operators=enough["operators"] - [0, 1]), **CALLERS)["loss_ratio"][1] > 0.01


def test_with_no_operators_every_call_is_redirected():
    plan = planner.redirect(quarters([10, 10], operators=0), carry_over=True, **CALLERS)
    assert plan[["status", "redirect_share"]].to_numpy().tolist() == [["ok", 1.0]] * 2


def test_a_backlog_needs_operators_until_it_is_quiet():
    plan = planner.staff(quarters([200, 0, 0, 0]), carry_over=True, max_loss=0.2, **CALLERS)
    assert plan["required_operators"][1] > 0
    assert plan["attempts"][3] < 0.01
    assert plan.loc[3, ["status", "required_operators", "loss_ratio"]].tolist() == ["ok", 0, 0]


def test_calls_left_waiting_with_nobody_on_duty_are_noted():
    plan = planner.staff(quarters([100, 0]), carry_over=True, handle_time=120, answer_target="80/20")
    assert plan["required_operators"][1] == 0
    assert "still waiting" in plan["note"][1]


def test_a_backlog_that_gives_up_is_a_floor_and_the_plan_goes_on():
    """With no new calls, give-ups are σ/μ = 15% of the attempts at any staffing."""
    plan = planner.staff(quarters([100, 0, 50]), carry_over=True, give_up_time=1200, **CALLERS)
    assert plan["status"].tolist() == ["ok", "unreachable", "ok"]
    assert "15% are redialling callers who give up" in plan["note"][1]
    assert 0.15 < plan["loss_ratio"][1] <= 0.16
    assert replay(plan)["loss_ratio"].tolist() == pytest.approx(plan["loss_ratio"].tolist())


@pytest.mark.parametrize(
    ("command", "more"), [(planner.evaluate, {}), (planner.redirect, {"max_redirect": 0.1})]
)
def test_no_steady_state_is_no_obstacle(command, more):
    table, stubborn = quarters([150, 150], operators=10), {"handle_time": 120, "redial_first": 1, **more}
    with pytest.warns(planner.PlannerWarning, match="no steady state to open with"):
        result = command(table, carry_over=True, **stubborn)
    empty = command(table, carry_over=True, opening="empty", **stubborn)
    assert result["backlog_end"].tolist() == empty["backlog_end"].tolist()
    assert result["status"].tolist() == empty["status"].tolist()
    assert "starts from an empty centre" in result["note"][0]
    assert result["sipp_loss_ratio"].isna().all()


@pytest.mark.parametrize("opening", ["steady", "empty"])
@pytest.mark.parametrize(
    "spoil", [lambda table: table.drop(1), lambda table: table.assign(calls=[160, -1, 40])]
)
def test_a_gap_or_a_skipped_row_restarts(spoil, opening):
    table = quarters([160, 160, 40], operators=10)
    with pytest.warns(
        planner.PlannerWarning, match=f'again from opening="{opening}", first at 2026-03-02 09:30'
    ):
        result = planner.evaluate(spoil(table), carry_over=True, opening=opening, **CALLERS)
    assert result["loss_ratio"][2] == replay(table[2:], opening=opening, **CALLERS)["loss_ratio"][2]
    assert "After a gap or a skipped row" in result["note"][2]


def test_a_row_past_the_limit_is_skipped_and_the_next_restarts(monkeypatch):
    monkeypatch.setattr(pacing, "MOST_WORK", 5e6)
    with pytest.warns(planner.PlannerWarning, match="1 interval starts again"):
        result = planner.evaluate(quarters([20, 9000, 20], operators=8), carry_over=True, **CALLERS)
    assert result["status"].tolist() == ["ok", "skipped", "ok"]
    assert "limit" in result["note"][1]
    assert result["loss_ratio"][2] == result["loss_ratio"][0]


def test_a_change_of_handle_time_rescales_the_time_and_not_the_state():
    """With operators to spare, the busy ones relax to the load at the rate of each interval's handle time."""
    table = quarters([30, 0], operators=60, handle_time=[120, 600])
    busy = replay(table)["busy_operators"]
    assert busy.tolist() == pytest.approx([4, 4 * -np.expm1(-1.5) / 1.5], rel=1e-8)


def test_overlapping_intervals_are_warned_of():
    with (
        pytest.warns(planner.PlannerWarning, match="15 minutes apart"),
        pytest.warns(planner.PlannerWarning, match="Check interval_minutes"),
    ):
        planner.evaluate(quarters([9, 9], operators=5), carry_over=True, interval_minutes=30, **CALLERS)


def test_refusals():
    with pytest.raises(planner.InputError, match="no start times"):
        planner.staff(pd.DataFrame({"calls": [10, 20]}), carry_over=True, **CALLERS)
    with pytest.raises(planner.InputError, match="steady or empty"):
        planner.staff(quarters([10]), carry_over=True, opening="full", **CALLERS)


class PicklingExecutor(ThreadPoolExecutor):
    def submit(self, task, *pieces):
        return super().submit(*pickle.loads(pickle.dumps((task, *pieces))))


def test_progress_is_by_row_and_groups_can_be_sent_to_other_processes():
    by_row, by_group = [], []
    here = planner.staff(REFERENCE, carry_over=True, progress=lambda *told: by_row.append(told))
    with PicklingExecutor(1) as executor:
        there = planner.staff(
            REFERENCE, carry_over=True, executor=executor, progress=lambda *told: by_group.append(told)
        )
    pd.testing.assert_frame_equal(here, there)
    assert by_row == [(done, 8) for done in range(9)]
    assert by_group == [(0, 8), (4, 8), (8, 8)]


def test_a_plain_run_names_the_flag_after_a_spike():
    with pytest.warns(
        planner.PlannerWarning, match="2 intervals, first at 2026-03-02 09:30 in spike.*carry_over=True"
    ):
        planner.evaluate(REFERENCE)


@pytest.mark.parametrize("more", [{}, {"answer_target": "80/20", "patience": 120}, {"redial_delay": 600}])
def test_a_plain_run_of_a_calm_week_is_silent(more):
    calls = 110 - 100 * np.cos(np.arange(7 * 96) * 2 * np.pi / 96)
    assert (planner.staff(quarters(calls.round(-1)), **CALLERS | more)["status"] == "ok").all()


@pytest.mark.parametrize(("command", "trials"), [(planner.staff, 2), (planner.redirect, 4)])
def test_a_search_soon_gives_up_past_the_limit(command, trials, monkeypatch):
    refused, hopeless = [], pacing._Pacer._hopeless
    monkeypatch.setattr(pacing, "MOST_WORK", 5e6)
    monkeypatch.setattr(pacing._Pacer, "_hopeless", lambda pacer: hopeless(pacer) and not refused.append(1))
    result = command(quarters([9000], operators=1000), carry_over=True, opening="empty", **CALLERS)
    assert result["status"].tolist() == ["skipped"]
    assert len(refused) <= trials  # half of them for the plan that it is compared with
