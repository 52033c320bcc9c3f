"""Averages over an uncertain rate, against the reference table, a plain fine integration and a simulation."""

import math
import warnings

import numpy as np
import pandas as pd
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st
from scipy import stats

import planner
from tests.cases import HANDLE_TIME, calls_for, reference
from tests.erlang import erlang_b, service_level
from tests.jobs.fit.simulator import MONDAY, Centre, simulate

pytestmark = pytest.mark.filterwarnings("ignore::planner.PlannerWarning")


def logarithmic(low, high):
    return st.floats(math.log(low), math.log(high)).map(math.exp)


@st.composite
def centres(draw, most_operators=2000, most_uncertainty=1.0):
    """Operators, an uncertainty, and a load from well under what they can take to a little over it."""
    operators = round(draw(logarithmic(1, most_operators)))
    uncertainty = draw(logarithmic(0.01, most_uncertainty))
    width = math.hypot(math.sqrt(math.log1p(uncertainty**2)), 0.8 / math.sqrt(operators))
    return operators, uncertainty, operators * math.exp(draw(st.floats(-3, 0.5)) * width)


def fine_rates(load, uncertainty, step, reach=7.0):
    """Even steps of the normal score, and their weights."""
    spread = math.sqrt(math.log1p(uncertainty**2))
    scores = np.arange(-reach, reach + spread, step)
    return load * np.exp(spread * scores - spread**2 / 2), stats.norm.pdf(scores) * step


def pooled(known, weights):
    """What a month's report would show of days with these results: shares are ratios of counts."""
    attempts = weights * known["attempts"]
    shares = known.filter(regex="loss_ratio|abandon_share|service_level")
    return {"attempts": attempts.sum(), "occupancy": weights @ known["occupancy"]} | {
        name: attempts @ shares[name] / attempts.sum() for name in shares
    }


def test_agrees_with_the_reference_table():
    table = reference("uncertain")
    plan = planner.staff(table)
    for column in table.filter(like="expected_").columns.drop("expected_required_operators_at_min_chance_90"):
        known = table[column].notna()
        found = plan.loc[known, column.removeprefix("expected_")]
        assert found.tolist() == pytest.approx(table.loc[known, column].tolist(), rel=1e-4, abs=1e-12), column
    by_chance = planner.staff(table, min_chance=0.9)
    assert by_chance["required_operators"].equals(by_chance["expected_required_operators_at_min_chance_90"])
    assert (by_chance["chance_on_target"] >= 0.9).all()


@settings(max_examples=15)
@given(centres())
@example((2000, 1.0, 300.0))
@example((2000, 0.01, 1950.0))
@example((1, 1.0, 0.05))
def test_erlang_b_agrees_with_a_fine_integration(centre):
    operators, uncertainty, load = centre
    loads, weights = fine_rates(load, uncertainty, 0.004)
    blocked = np.ones(len(loads))
    for lines in range(1, operators + 1):  # Erlang's recursion
        blocked = loads * blocked / (lines + loads * blocked)
    expected = (weights * loads) @ blocked / load

    model = planner.Model(handle_time=HANDLE_TIME, forecast_uncertainty=uncertainty)
    found = planner.performance(model, calls_for(load), operators)
    assert found.loss_ratio == pytest.approx(expected, rel=1e-4)
    assert abs(found.loss_ratio - expected) <= found.error_bound < 1e-3 * expected
    assert found.chance_on_target() == pytest.approx(weights @ (blocked <= 0.01), abs=0.002)


@settings(max_examples=8)
@given(centres())
@example((2000, 1.0, 600.0))
def test_erlang_c_agrees_with_a_fine_integration(centre):
    """Days that the operators cannot keep up with answer nobody in time."""
    operators, uncertainty, load = centre
    spread = math.sqrt(math.log1p(uncertainty**2))
    rate = stats.lognorm(spread, scale=load * math.exp(-(spread**2) / 2))
    points, weights = np.polynomial.legendre.leggauss(150)
    low = rate.ppf(1e-10)
    loads = low + (min(operators, rate.isf(1e-10)) - low) * np.sin(np.pi / 4 * (points + 1))
    weights = weights * (min(operators, rate.isf(1e-10)) - low) * np.pi / 4 * np.cos(np.pi / 4 * (points + 1))
    in_time = [each * service_level(each, operators, 20 / HANDLE_TIME) for each in loads]

    model = planner.Model(handle_time=HANDLE_TIME, forecast_uncertainty=uncertainty, queue_size="unlimited")
    found = planner.performance(model, calls_for(load), operators)
    assert found.service_level_20s == pytest.approx((weights * rate.pdf(loads)) @ in_time / load, abs=1e-4)


@settings(max_examples=10)
@given(centres(40, 0.4), st.sampled_from([0, 3, math.inf]), st.floats(0.2, 0.8), logarithmic(20, 200))
@example((2000, 0.02, 1900.0), 0, 0.5, 30.0)
@example((2, 1.0, 0.5), math.inf, 0.5, 60.0)
def test_redials_agree_with_a_fine_integration_of_known_rates(centre, places, chance, delay):
    operators, uncertainty, load = centre
    given = {
        "handle_time": HANDLE_TIME,
        "operators": operators,
        "redial_first": chance,
        "redial_delay": delay,
    }
    given |= {"queue_size": places, "patience": 90} if places else {}
    loads, weights = fine_rates(load, uncertainty, 0.15, reach=5.5)
    expected = pooled(planner.evaluate(pd.DataFrame({"calls": calls_for(loads)}), **given), weights)

    table = pd.DataFrame({"calls": [calls_for(load)], "forecast_uncertainty": uncertainty})
    found = planner.evaluate(table, **given).iloc[0]
    assert {name: found[name] for name in expected} == pytest.approx(expected, rel=1e-4, abs=1e-7)


def test_a_rows_result_does_not_depend_on_the_rows_beside_it():
    table = pd.DataFrame({"calls": [610, 90, 600, 605], "handle_time": [180, 180, 180, 200], "operators": 40})
    given = {"forecast_uncertainty": 0.2, "redial_first": 0.7}
    alone = [planner.evaluate(table.iloc[[row]], **given)["loss_ratio"].item() for row in range(len(table))]
    assert planner.evaluate(table, **given)["loss_ratio"].tolist() == alone


def test_no_uncertainty_changes_nothing_even_beside_an_uncertain_row():
    table = pd.DataFrame({"calls": [600, 600], "handle_time": 180, "redial_first": 0.8})
    plain = planner.staff(table)
    assert planner.staff(table, forecast_uncertainty=0).equals(plain)
    mixed = planner.staff(table.assign(forecast_uncertainty=[0, 0.1]))
    assert mixed.loc[0, plain.columns].equals(plain.loc[0])
    assert mixed.loc[0, "chance_on_target"] == 1


def test_rates_far_out_do_not_push_a_row_past_the_solvers_limit():
    """One day in a billion brings 2,000 times the calls."""
    table = pd.DataFrame({"calls": 600, "handle_time": 180, "operators": 60, "queue_size": [0, math.inf]})
    found = planner.evaluate(table, forecast_uncertainty=2, redial_first=0.8, patience=60)
    assert (found["status"] == "ok").all()
    assert (found["error_bound"] < 1e-3).all()


def test_a_fractional_operator_is_there_for_part_of_the_time():
    model = planner.Model(handle_time=HANDLE_TIME)
    expected = 0.6 * erlang_b(5, 7) + 0.4 * erlang_b(5, 8)
    assert planner.performance(model, calls_for(5), 7.4).loss_ratio == pytest.approx(expected)


def test_a_measure_with_no_average_says_why_and_what_to_set():
    waiting = planner.Model(handle_time=180, forecast_uncertainty=0.1, queue_size="unlimited")
    with warnings.catch_warnings(), pytest.warns(planner.PlannerWarning, match="no average.*Set patience"):
        assert math.isnan(planner.performance(waiting, 600, 40).mean_answer_wait)
    with pytest.raises(planner.UnreachableError, match=r"max_wait cannot be met on average.*min_chance"):
        planner.required_operators(waiting, 600, planner.Target(max_wait=10))

    table = pd.DataFrame({"calls": [600], "handle_time": 180, "redial_first": 1, "forecast_uncertainty": 0.1})
    row = planner.staff(table).iloc[0]
    assert row["status"] == "unstable"
    assert "never stop redialling" in row["note"] and "give_up_time" in row["note"]
    assert planner.staff(table, min_chance=0.9)["status"].item() == "ok"


def simulated_days(operators, uncertainty, days=150):
    """The attempts of days whose rates are drawn, one from each slice of the distribution."""
    spread = math.sqrt(math.log1p(uncertainty**2))
    chances = (np.arange(days) + np.random.default_rng(1).uniform(size=days)) / days
    rates = stats.lognorm(spread, scale=240 * math.exp(-(spread**2) / 2)).ppf(chances)
    centres = [Centre((rate,) * 4, operators, math.inf, redial_abandoned=0.5) for rate in rates]
    log = pd.concat(simulate(centre, seed) for seed, centre in enumerate(centres))
    return log[log["start"] > MONDAY + pd.Timedelta(minutes=20)]  # a day opens empty


def test_simulated_days_deliver_what_the_plan_promises():
    table = pd.DataFrame({"calls": [240], "handle_time": 180})
    given = {"patience": 90, "redial_abandoned": 0.5, "redial_delay": 120, "answer_target": "90/20"}
    plan = planner.staff(table, forecast_uncertainty=0.3, **given).iloc[0]
    bare = planner.staff(table, **given).iloc[0]

    def in_time(log):
        return ((log["outcome"] == "answered") & (log["wait"] <= 20)).mean()

    log = simulated_days(plan["required_operators"], 0.3)
    assert plan["service_level_20s"] >= 0.9
    assert in_time(log) == pytest.approx(plan["service_level_20s"], abs=0.01)
    assert (log["outcome"] == "abandoned").mean() == pytest.approx(plan["loss_ratio"], abs=0.006)
    assert in_time(simulated_days(bare["required_operators"], 0.3, 50)) < 0.87
