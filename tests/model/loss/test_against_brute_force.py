"""The reduction, the recursion and the bound, against a sparse solve of the unreduced chain."""

import numpy as np
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from pytest import approx

import planner
from tests import brute_force
from tests.cases import calls_for, centre_of, is_well_within_stability, models

MEASURES = "loss_ratio blocked_share unserved_share occupancy busy_operators all_busy redialling repeat_share"
intervals = given(models(), st.integers(1, 25), st.floats(0.1, 1.8))


@intervals
def test_measures_and_distribution(model, operators, intensity):
    erlangs = intensity * operators
    assume(is_well_within_stability(model, erlangs, operators))
    right = brute_force.solved(centre_of(model, erlangs), operators)
    result = planner.performance(model, calls_for(erlangs), operators, tolerance=1e-11)
    for name in MEASURES.split():
        assert getattr(result, name) == approx(getattr(right, name), rel=1e-9, abs=1e-11), name
    assert result.state_probabilities == approx(right.by_calls, abs=1e-10)
    assert result.state_redialling == approx(right.redialling_by_calls, abs=1e-9)


@settings(max_examples=150)
@intervals
def test_true_error_is_within_the_bound_and_that_within_the_tolerance(model, operators, intensity):
    erlangs = intensity * operators
    assume(is_well_within_stability(model, erlangs, operators))
    right = brute_force.solved(centre_of(model, erlangs), operators).loss_ratio
    for tolerance in (0.1, 1e-2, 1e-4, 1e-7, 1e-11):
        result = planner.performance(model, calls_for(erlangs), operators, tolerance=tolerance)
        assert abs(result.loss_ratio - right) <= result.error_bound + 1e-13  # the LU's own rounding
        assert result.error_bound <= tolerance * result.loss_ratio + 1e-39


@given(models(), st.integers(1, 3000), st.floats(0.3, 5))
def test_conservation_laws_hold_at_sizes_past_brute_force(model, operators, intensity):
    """Equations (10) of the paper, from P(i) and J(i)."""
    assume(is_well_within_stability(model, intensity * operators, operators))
    load, mu, sigma, h1, h2, p, q, *_ = centre_of(model, intensity * operators)
    result = planner.performance(model, calls_for(load), operators, tolerance=1e-10)
    chances, redialling = result.state_probabilities, result.state_redialling
    assert chances.sum() == approx(1)
    admitted = load * (1 - p) * chances[:-1].sum() + mu * (1 - q) * redialling[:-1].sum()
    assert np.arange(operators + 1) @ chances == approx(admitted, rel=1e-8)
    blocked_first, blocked_repeats = (
        p + (1 - p) * chances[-1],
        q * redialling.sum() + (1 - q) * redialling[-1],
    )
    joining = load * blocked_first * h1 + mu * blocked_repeats * h2
    assert (mu + sigma) * result.redialling == approx(joining, rel=1e-8)
