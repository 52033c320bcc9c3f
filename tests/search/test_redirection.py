"""The share to send elsewhere."""

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

import planner
from planner import Model, Target
from tests.cases import calls_for, models


@given(models(most_loss=0.002), st.integers(1, 200), st.floats(0.3, 1000), st.floats(0.01, 0.5))
def test_the_share_meets_the_target_and_a_hair_less_does_not(model, operators, intensity, max_loss):
    calls = calls_for(intensity * operators)
    share = planner.redirect_share(model, calls, operators, Target(max_loss=max_loss))
    kept = calls * (1 - share)
    assert planner.performance(model, kept, operators).loss_ratio <= max_loss
    assert share == 0 or planner.performance(model, kept * (1 + 1e-6), operators).loss_ratio > max_loss


def test_one_line_by_erlang_b():
    """a / (1 + a) = 20% at a quarter of an erlang."""
    share = planner.redirect_share(Model(handle_time=120), calls_for(2), 1, Target(max_loss=0.2))
    assert share == approx(1 - 0.25 / 2, abs=1e-8)


def test_no_operators_can_keep_nothing():
    assert planner.redirect_share(Model(handle_time=120, redial_first=1), 100, 0) == 1
    assert planner.redirect_share(Model(handle_time=120), 0, 0) == 0


def test_unreachable_shares_say_why():
    with pytest.raises(planner.UnreachableError, match=r"needs 87.5%.*allows 50%"):
        planner.redirect_share(Model(handle_time=120), 60, 1, Target(max_loss=0.2, max_redirect=0.5))
    with pytest.raises(planner.UnreachableError, match="loss_after of 5%"):
        planner.redirect_share(Model(handle_time=120, loss_after=0.05), 60, 10)


@pytest.mark.parametrize("queue", [{}, {"patience": 60, "redial_first": 0.5}])
def test_a_waiting_target(queue):
    model = Model(handle_time=120, queue_size="unlimited", **queue)
    kept = 900 * (1 - planner.redirect_share(model, 900, 20, Target(answer_target="80/20")))
    assert 0.8 <= planner.performance(model, kept, 20).service_level(20) < 0.800001
