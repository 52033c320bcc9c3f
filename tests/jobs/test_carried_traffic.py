"""Demand from answered calls and operators alone, against Erlang B and the brute-force solver."""

import math

import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import planner
from tests import brute_force
from tests.erlang import erlang_b

pytestmark = pytest.mark.filterwarnings("ignore::planner.PlannerWarning")


def estimated(answered, **inputs):
    return planner.estimate(pd.DataFrame({"answered": answered}), **inputs)


def test_four_hundred_answered_on_twenty_four_lines():
    found = estimated([400, 0], handle_time=180, operators=24)
    offered = found.primary_calls[0]
    assert offered == pytest.approx(453.91, abs=0.005)
    assert offered * (1 - erlang_b(offered / 20, 24)) == pytest.approx(400)
    assert found.primary_low[0] < offered < found.primary_high[0]
    assert (found.status[1], found.primary_calls[1]) == ("ok", 0)
    assert planner.staff(found).attempts[0] == pytest.approx(offered)


@settings(max_examples=15)
@given(st.integers(2, 12), st.floats(0.3, 1.4), st.floats(0, 0.8), st.booleans())
def test_the_demand_that_brute_force_was_given_is_found_again(operators, use, chance, has_queue):
    centre = brute_force.centre(
        use * operators, h1=chance, ha=chance, theta=2, places=math.inf if has_queue else 0
    )
    answered = 30 * brute_force.solved(centre, operators).busy_operators
    queue = {"patience": 60} if has_queue else {}
    found = estimated([answered], handle_time=120, operators=operators, redial_first=chance, **queue)
    assert found.primary_calls[0] == pytest.approx(30 * use * operators, rel=1e-5)


def test_near_saturation_there_is_no_upper_limit_and_beyond_it_the_count_is_refused():
    with pytest.warns(planner.PlannerWarning, match="no upper limit"):
        found = estimated([470, 485, 900], handle_time=180, operators=24)  # always busy, they answer 480
    assert list(found.status) == ["ok", "unreachable", "skipped"]
    assert found.primary_high.isna().all() and (found.primary_low[:2] >= [470, 485]).all()
    assert "no upper limit" in found.note[0] and "check operators" in found.note[2]


def test_the_handle_time_is_asked_for():
    with pytest.raises(planner.InputError, match="handle_time"):
        estimated([400], operators=24)
