"""Evaluate, then estimate: the calls come back."""

from dataclasses import replace

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from pytest import approx

import planner
from planner import Model
from planner.search.roots import crossing
from tests.cases import calls_for, is_well_within_stability, models

pytestmark = pytest.mark.filterwarnings("ignore:No redial chance")


def assert_recovered(model, calls, operators):
    result = planner.performance(model, calls, operators, tolerance=1e-11)
    answered = result.attempts * (1 - result.blocked_share - result.abandon_share)
    assert planner.primary_calls(model, result.attempts, operators) == approx(calls, rel=1e-6)
    assert planner.primary_calls(model, result.attempts, answered=answered) == approx(calls, rel=1e-6)


@settings(max_examples=300)
@given(models(), st.integers(0, 150), st.floats(0.05, 4))
def test_from_operators_and_from_counts(model, operators, intensity):
    erlangs = intensity * max(operators, 1)
    assume(is_well_within_stability(model, erlangs, operators))
    assert_recovered(model, calls_for(erlangs), operators)


@settings(max_examples=40)
@given(
    models(), st.integers(1, 15), st.floats(0.3, 1.5), st.sampled_from([2, "unlimited"]), st.floats(0, 0.8)
)
def test_with_a_queue(model, operators, intensity, places, chance):
    model = replace(model, queue_size=places, patience=60, redial_abandoned=chance, give_up_time=600)
    assert_recovered(model, calls_for(intensity * operators), operators)


def test_the_conservation_law_by_hand():
    """Half of 1,200 failures ring again, and 4 in 5 of those do so before they give up."""
    model = Model(handle_time=120, redial_first=0.5, redial_delay=60, give_up_time=240)
    assert planner.primary_calls(model, 2000, answered=800) == approx(2000 - 0.5 * 0.8 * 1200)


def test_counts_between_two_staffings_lie_between_their_answers():
    model = Model(handle_time=120, redial_first=0.5, redial_again=0.9)
    fewer, more = (planner.primary_calls(model, 1000, operators) for operators in (15, 16))
    served = [30 * planner.performance(model, *each).busy_operators for each in ((fewer, 15), (more, 16))]
    assert planner.primary_calls(model, 1000, answered=sum(served) / 2) == approx((fewer + more) / 2)


def test_callers_who_never_stop_are_all_answered_in_the_end():
    model = Model(handle_time=120, redial_first=1)
    assert planner.primary_calls(model, 30_000, 10) == approx(300, rel=0.02)
    assert planner.primary_calls(model, 30_000, answered=297) == approx(297)


def test_impossible_inputs():
    model = Model(handle_time=120, redial_first=0.5)
    with pytest.raises(planner.InputError, match="more than"):
        planner.primary_calls(model, 100, answered=101)
    with pytest.raises(planner.InputError, match="operators or answered"):
        planner.primary_calls(model, 100)
    with pytest.raises(planner.UnstableError):
        planner.primary_calls(replace(model, queue_size="unlimited", loss_before=0.01), 1000, 10)


def test_a_root_past_the_solvers_limit_ends_the_search_and_is_no_answer():
    tried = []

    def rising(load):
        tried.append(load)
        return -1.0 if load < 5 else float("nan")

    found = crossing(rising, 1.0, 100.0)
    assert found.below < 5 <= found.above
    assert sum(load >= 5 for load in tried) <= 4
