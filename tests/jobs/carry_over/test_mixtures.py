"""An uncertain rate, fractional operators and concurrency under carry-over."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.linalg import expm
from scipy.optimize import brentq
from scipy.stats import norm

import planner
from planner.model.carry import trajectory
from tests import brute_force, transient

pytestmark = pytest.mark.filterwarnings("ignore::planner.PlannerWarning")

CALLERS = {"handle_time": 300, "redial_first": 0.6, "redial_again": 0.5, "redial_delay": 150}
QUEUE = {"queue_size": 2, "patience": 200, "redial_abandoned": 0.4, "answer_target": "70/60"}
CARRIED = {"carry_over": True, "opening": "empty"}
LEVELS = 18  # of callers redialling, in the dense method


def quarters(calls, **columns):
    start = pd.date_range("2026-03-02 09:00", periods=len(calls), freq="15min")
    return pd.DataFrame({"start": start, "calls": calls, "interval_minutes": 15, **columns})


def dense_counts(calls, servers):
    """By the dense exponential, for CALLERS and QUEUE: attempts, lost, in time, busy and the last backlog."""
    chances, before, rows = np.eye(1, 3 * LEVELS).reshape(LEVELS, 3), 0, []
    for count, now in zip(calls, servers, strict=True):
        model = brute_force.centre(count / 3, 2, 0, 0.6, 0.5, places=2, theta=1.5, ha=0.4)
        start = transient.restaffed(chances, before, now)
        rates = np.zeros((start.size + 1, start.size + 1))  # the last column sums the chances over time
        rates[:-1, :-1], rates[:-1, -1] = (
            3 * brute_force.generator(model, now, LEVELS, 2).T.toarray(),
            start.ravel(),
        )
        moved = expm(rates)
        chances, mean = (
            each.reshape(start.shape) for each in (moved[:-1, :-1] @ start.ravel(), moved[:-1, -1])
        )
        exact, before = brute_force.measures(model, now, mean), now
        shares = np.array([1, exact.loss_ratio, transient.service_level(mean, model, now, 0.2)])
        rows.append(
            [*(exact.attempt_rate * shares), exact.busy_operators, np.arange(LEVELS) @ chances.sum(axis=1)]
        )
    return np.array(rows)


def assert_agrees(result, counts, accuracy, concurrency=1):
    attempts, lost, in_time, busy, backlog = counts.T
    expected = {
        "attempts": 3 * attempts,
        "loss_ratio": lost / attempts,
        "service_level_60s": in_time / attempts,
        "busy_operators": busy / concurrency,
        "backlog_end": backlog,
    }
    for name, values in expected.items():
        assert result[name].tolist() == pytest.approx(values, rel=accuracy), name
    assert (abs(result["loss_ratio"] - lost / attempts) <= result["error_bound"] + 1e-9).all()


def factor(uncertainty, score):
    spread = np.sqrt(np.log1p(np.square(uncertainty)))
    return np.exp(spread * score - spread**2 / 2)


@pytest.mark.parametrize("uncertainty", [0.2, [0, 0.3, 0], [0.05, 0.1, 0.25]])
def test_one_score_lasts_through_the_run(uncertainty):
    calls, operators = np.array([4, 9, 3]), [2, 3, 2]
    table = quarters(calls, operators=operators, forecast_uncertainty=uncertainty)
    result = planner.evaluate(table, max_loss=0.3, **CARRIED, **CALLERS, **QUEUE)

    def at(score):
        return dense_counts(calls * factor(uncertainty, score), operators)

    def strain(score):
        attempts, lost, in_time = at(score)[1, :3]
        return max(lost / 0.3, (attempts - in_time) / 0.3) / attempts - 1

    scores, weights = np.polynomial.hermite_e.hermegauss(12)
    assert_agrees(result, np.average([at(score) for score in scores], 0, weights), 1e-4)
    chance = norm.cdf(brentq(strain, -9, 4, xtol=1e-5))
    assert result["chance_on_target"][1] == pytest.approx(chance, abs=2e-4)


@pytest.mark.parametrize(
    ("operators", "concurrency", "runs"),
    [
        ([2.4, 3.4, 2.4], 1, {(2, 3, 2): 0.6, (3, 4, 3): 0.4}),
        ([2.25, 2.75, 3], 1, {(2, 2, 3): 0.25, (2, 3, 3): 0.5, (3, 3, 3): 0.25}),
        ([1, 2, 1], 2, {(2, 4, 2): 1}),
        ([1, 2, 1], 2.5, {(2, 5, 2): 0.25, (2, 5, 3): 0.25, (3, 5, 2): 0.25, (3, 5, 3): 0.25}),
    ],
)
def test_fractions_of_servers_mix_whole_runs(operators, concurrency, runs):
    calls = [4, 9, 3]
    table = quarters(calls, operators=operators)
    result = planner.evaluate(table, concurrency=concurrency, **CARRIED, **CALLERS, **QUEUE)
    assert_agrees(
        result, sum(weight * dense_counts(calls, run) for run, weight in runs.items()), 1e-6, concurrency
    )


@settings(max_examples=8)
@given(
    st.sampled_from([1, 3.4, 12]),
    st.floats(0.5, 1.2),
    st.sampled_from([0.01, 0.1, 0.4, 1]),
    st.sampled_from([{}, QUEUE, {"concurrency": 1.5, "max_loss": 0.1}]),
)
def test_constant_demand_opened_steady_is_the_steady_average(operators, load, uncertainty, more):
    table = quarters([3 * load * operators] * 2, operators=operators, forecast_uncertainty=uncertainty)
    alone, carried = (planner.evaluate(table, carry_over=each, **CALLERS, **more) for each in (False, True))
    for name in alone.select_dtypes("number").columns.drop("error_bound"):
        margin = 2e-4 if name in ("chance_on_target", "all_busy") else 1e-5
        assert carried[name].tolist() == pytest.approx(alone[name].tolist(), rel=2e-4, abs=margin), name


@pytest.mark.parametrize("more", [{}, {"min_chance": 0.9}, {"concurrency": 2.5}])
def test_a_plan_holds_over_the_rate_and_has_no_operator_to_spare(more):
    calls, given = [12, 40, 6], CARRIED | CALLERS | {"forecast_uncertainty": 0.2, "max_loss": 0.05} | more

    def on_target(operators):
        result = planner.evaluate(quarters(calls, operators=operators), **given)
        return result["chance_on_target"] >= 0.9 if "min_chance" in more else result["loss_ratio"] <= 0.05

    operators = planner.staff(quarters(calls), **given)["required_operators"]
    assert on_target(operators).all()
    assert not any(on_target(operators - (operators.index == row))[row] for row in range(3))


@pytest.mark.parametrize(
    "given", [CARRIED | CALLERS, {"carry_over": True, "handle_time": 300, "answer_target": "80/20"}]
)
def test_min_chance_is_the_plan_for_the_rate_that_it_names(given):
    calls = np.array([12, 40, 6])
    plan = planner.staff(quarters(calls), forecast_uncertainty=0.2, min_chance=0.9, **given)
    known = planner.staff(quarters(calls * factor(0.2, norm.ppf(0.9))), **given)
    for name in ("required_operators", "fractional_operators", "operators_without_redials"):
        assert plan[name].tolist() == pytest.approx(known[name].tolist())
    assert (plan["occupancy"] < known["occupancy"]).all()


@pytest.mark.parametrize(
    ("more", "name", "limit"), [({}, "loss_ratio", 0.05), ({"min_chance": 0.8}, "chance_on_target", 0.8)]
)
def test_a_redirection_just_meets_the_target_over_the_rate(more, name, limit):
    given = CARRIED | CALLERS | {"forecast_uncertainty": 0.2, "max_loss": 0.05} | more
    plan = planner.redirect(quarters([30, 20], operators=[7.5, 6.2]), **given)
    replay = planner.evaluate(quarters(plan["kept_calls"], operators=[7.5, 6.2]), **given)
    assert plan["status"].tolist() == ["ok", "ok"]
    assert replay[name].tolist() == pytest.approx([limit, limit], rel=3e-4)
    assert (plan["extra_operators"] + [7.5, 6.2]).tolist() == pytest.approx(
        (plan["extra_operators"] + [7.5, 6.2]).round()
    )


def test_rates_past_the_limit_in_the_tail_leave_the_row_solved(monkeypatch):
    table = quarters([30, 30], operators=12, forecast_uncertainty=1.0)
    exact = planner.evaluate(table, **CARRIED, **CALLERS)
    monkeypatch.setattr(trajectory, "MOST_FORECAST", 5e7)
    monkeypatch.setattr(trajectory, "_LEAST_NODE_WORK", 0)
    cut = planner.evaluate(table, **CARRIED, **CALLERS)
    assert cut["status"].tolist() == ["ok", "ok"]
    assert (cut["loss_ratio"] != exact["loss_ratio"]).all()
    assert (abs(cut["loss_ratio"] - exact["loss_ratio"]) < cut["error_bound"]).all()


def test_a_queue_that_nobody_leaves_has_a_mean_wait_and_opens_nearly_as_a_plain_run():
    table, given = quarters([30, 30], operators=14), {"handle_time": 300, "answer_target": "80/20"}
    alone = planner.evaluate(table, forecast_uncertainty=0.15, **given)
    result = planner.evaluate(table, forecast_uncertainty=0.15, carry_over=True, **given)
    assert "just short of overload" in result["note"][0]
    assert 0 < result["mean_answer_wait"][0] < result["mean_answer_wait"][1] < 300
    assert 0 < result["service_level_20s"][0] - alone["service_level_20s"][0] < 0.01
    assert result["chance_on_target"].tolist() == pytest.approx(alone["chance_on_target"].tolist(), abs=2e-4)
