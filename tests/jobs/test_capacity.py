"""Capacity, against Erlang's tables and formulas and the brute-force solver."""

import math

import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.optimize import brentq

import planner
from tests import brute_force
from tests.erlang import service_level
from tests.report.summaries import headline

pytestmark = pytest.mark.filterwarnings("ignore::planner.PlannerWarning")


def capacity(**inputs):
    return planner.capacity(pd.DataFrame({"site": ["A"]}), **inputs).iloc[0]


@pytest.mark.parametrize(
    ("lines", "loss", "erlangs"), [(15, 0.01, "8.10804"), (10, 0.01, "4.461"), (100, 0.02, "87.97")]
)
def test_the_published_erlang_b_tables_need_no_handle_time(lines, loss, erlangs):
    found = capacity(operators=lines, max_loss=loss)
    assert f"{found.max_erlangs:.{len(erlangs.split('.')[1])}f}" == erlangs
    assert "max_calls" not in found


def test_a_service_level_agrees_with_erlang_c():
    load = brentq(lambda load: service_level(load, 14, 20 / 180) - 0.8, 1, 13.99)
    found = capacity(
        scheduled=20, shrinkage="30%", handle_time=180, answer_target="80/20", interval_minutes=30
    )
    assert found.max_calls == pytest.approx(10 * load, rel=1e-6)


@settings(max_examples=15)
@given(st.integers(2, 12), st.floats(0, 0.9), st.floats(0.005, 0.1), st.booleans())
def test_brute_force_loses_just_the_target_at_the_limit(operators, chance, loss, has_queue):
    queue = {"patience": 60} if has_queue else {}
    found = capacity(operators=operators, handle_time=120, redial_first=chance, max_loss=loss, **queue)
    centre = brute_force.centre(
        found.max_erlangs, h1=chance, ha=chance, theta=2, places=math.inf if queue else 0
    )
    assert brute_force.solved(centre, operators).loss_ratio == pytest.approx(loss, rel=1e-6)
    assert found.max_calls == pytest.approx(30 * found.max_erlangs)


@pytest.mark.parametrize(
    "more",
    [
        {},
        {"forecast_uncertainty": 0.15},
        {"forecast_uncertainty": 0.15, "min_chance": 0.9},
        {"concurrency": 3},
    ],
)
def test_staff_asks_for_these_operators_at_the_limit_and_one_more_above_it(more):
    chosen = {"handle_time": 200, "redial_first": 0.5, "max_loss": 0.02, **more}
    most = capacity(operators=9, **chosen).max_calls
    assert list(
        planner.staff(pd.DataFrame({"calls": [most, 1.001 * most]}), **chosen).required_operators
    ) == [9, 10]


@pytest.mark.parametrize("timed", [{"redial_first": 0.5}, {"patience": 60}, {"answer_target": "80/20"}])
def test_a_handle_time_is_asked_for_where_the_answer_depends_on_it(timed):
    with pytest.raises(planner.InputError, match="handle_time"):
        capacity(operators=15, **timed)
    with pytest.raises(planner.InputError, match="handle_time"):
        planner.staff(pd.DataFrame({"erlangs": [5]}), **timed)


def test_a_table_is_compared_with_its_calls_and_a_blank_handle_time_is_not_guessed(tmp_path):
    table = pd.DataFrame(
        {"calls": [150, 170, 10, 10], "operators": [15, 15, 0, 15], "aht": [180, 180, 180, None]}
    )
    found = planner.capacity(table)
    assert list(found.status) == ["ok", "ok", "ok", "skipped"]
    assert list(found.max_calls[:3]) == pytest.approx([20 * 8.10804, 20 * 8.10804, 0], abs=1e-3)
    assert dict(headline(found))["Intervals over the limit"] == "2"
    planner.write(found, tmp_path / "capacity.xlsx")
    assert planner.redirect(planner.read(tmp_path / "capacity.xlsx")).kept_calls[1] == pytest.approx(162.1608)


def test_a_target_that_no_load_meets_is_unreachable():
    assert capacity(operators=15, loss_before=0.05, max_loss=0.01).status == "unreachable"


def test_calls_are_compared_with_the_limit_only_through_a_handle_time():
    with pytest.warns(planner.PlannerWarning, match="handle_time"):
        assert "Intervals over the limit" not in dict(
            headline(planner.capacity(pd.DataFrame({"calls": [900]}), operators=15))
        )
    loads = planner.capacity(pd.DataFrame({"erlangs": [8.1, 8.2]}), operators=15)
    assert dict(headline(loads))["Intervals over the limit"] == "1"
