"""The corners of the parameter space, against closed forms and conservation."""

import math
from fractions import Fraction

import pytest
from pytest import approx

import planner
from planner import Model
from tests.cases import calls_for


@pytest.mark.parametrize("delay", [0.1, 60, 36_000])
@pytest.mark.parametrize("chances", [(0, 0), (0.8, 0.8), (1, 0), (1e-300, 0.9)])
@pytest.mark.parametrize(
    ("operators", "erlangs"),
    [(1, 0.001), (1, 1000), (400, 0.001), (400, 380), (400, 400_000), (100_000, 50_000)],
)
def test_every_caller_is_served_or_lost(operators, erlangs, chances, delay):
    model = Model(handle_time=120, redial_first=chances[0], redial_again=chances[1], redial_delay=delay)
    result = planner.performance(model, calls_for(erlangs), operators)
    assert result.busy_operators / erlangs + result.unserved_share == approx(1, rel=1e-8)
    assert 0 <= result.loss_ratio <= 1
    assert 0 <= result.error_bound <= 1e-8


@pytest.mark.parametrize("erlangs", [99_500, 1e8])
def test_a_hundred_thousand_operators(erlangs):
    """With equal chances, the redials are that share of the failed attempts."""
    model = Model(handle_time=120, redial_first=0.9, redial_delay=24)
    result = planner.performance(model, calls_for(erlangs), 100_000)
    assert result.repeat_share == approx(0.9 * result.blocked_share, rel=1e-8)
    assert 0.99 < result.occupancy < 1


@pytest.mark.parametrize("delay", [0.1, 60, 36_000])
@pytest.mark.parametrize("load", [0.01, 0.7, 0.999])
def test_one_operator_and_callers_who_never_stop(load, delay):
    """The M/M/1 retrial queue: J = ρ² / (1 - ρ) · (1 + 1 / μ), as in Falin and Templeton's Retrial Queues."""
    result = planner.performance(
        Model(handle_time=120, redial_first=1, redial_delay=delay), calls_for(load), 1
    )
    redialling = load**2 / (1 - load) * (1 + delay / 120)
    assert result.redialling == approx(redialling, rel=1e-8)
    assert abs(result.loss_ratio - (1 - load / (load + redialling * 120 / delay))) <= result.error_bound
    assert result.error_is_estimate


def test_a_tiny_loss_keeps_its_digits():
    """Erlang's formula in exact fractions."""
    terms = [Fraction(5**busy, math.factorial(busy)) for busy in range(61)]
    result = planner.performance(Model(handle_time=120), calls_for(5), 60)
    assert result.loss_ratio == approx(float(terms[-1] / sum(terms)), rel=1e-8, abs=0)


def test_operators_who_are_never_all_busy_are_poisson():
    result = planner.performance(Model(handle_time=120, redial_first=0.9), calls_for(0.001), 400)
    assert result.state_probabilities[:2] == approx([math.exp(-0.001), 0.001 * math.exp(-0.001)])


def test_with_no_operators_each_caller_tries_a_geometric_number_of_times():
    result = planner.performance(Model(handle_time=120, redial_first=0.5, redial_again=0.75), 100, 0)
    assert (result.attempts, result.loss_ratio, result.unserved_share) == approx((300, 1, 1))


@pytest.mark.parametrize(("calls", "chance"), [(300, 1), (301, 1), (3000 / 7, 0.7)])
def test_no_steady_state_from_a_load_of_exactly_the_operators(calls, chance):
    with pytest.raises(planner.UnstableError, match="give_up_time"):
        planner.performance(Model(handle_time=120, redial_first=chance, redial_again=1), calls, 10)


@pytest.mark.parametrize(("erlangs", "again"), [(10 - 1e-9, 1), (1e9, 1 - 1e-9)])
def test_what_is_past_the_limit_is_refused(erlangs, again):
    with pytest.raises(planner.LimitError, match="limit"):
        planner.performance(
            Model(handle_time=120, redial_first=1, redial_again=again), calls_for(erlangs), 10
        )
