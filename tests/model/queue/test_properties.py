"""Random centres, against the sparse solve of the whole chain and the conservation laws."""

import math

import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from planner.model import flows as f
from planner.model.queue import approximate_queue, queue_distribution, solve_queue
from tests import brute_force
from tests.model.queue.solving import answered_within, assert_conserved, loss_ratio, solve

CHANCES = st.sampled_from([0, 0.3, 0.7, 1])
LOSSES = st.sampled_from([0, 0, 0.05, 0.3])


@st.composite
def small_centres(draw, places=(1, 4, 12, math.inf)):
    """With their operators. Those that stay until served are kept well under capacity."""
    operators, places = draw(st.integers(0, 9)), draw(st.sampled_from(places))
    theta, sigma = draw(st.sampled_from([0, 1, 5])), draw(st.sampled_from([0, 0.6]))
    h1, h2, ha = draw(CHANCES), draw(CHANCES), draw(CHANCES)
    persistent = (sigma == 0 and max(h2, ha) == 1) or (theta == 0 and math.isinf(places))
    assume(operators > 0 or (not persistent and theta > 0))
    load = max(operators, 1) * draw(st.sampled_from([0.2, 0.55] if persistent else [0.3, 1, 1.6]))
    mu, p, q = draw(st.sampled_from([1, 3, 20])), draw(LOSSES), draw(LOSSES)
    return brute_force.centre(load, mu, sigma, h1, h2, p, q, places, theta, ha), operators


@settings(max_examples=70)
@given(small_centres())
def test_agrees_with_the_sparse_solve_within_its_stated_error(case):
    exact = brute_force.solved(*case)
    for tolerance in (0.1, 1e-3, 1e-6, 1e-11):
        flows = solve(*case, tolerance)
        assert abs(loss_ratio(flows) - exact.loss_ratio) <= flows[f.ERROR] + 1e-13
        assert flows[f.ERROR] <= tolerance * loss_ratio(flows) + 1e-80
    found = flows[[f.BUSY, f.ALL_BUSY, f.REDIALLING, f.ABANDONED, f.IN_TIME]]
    hang_ups, in_time = exact.abandon_share * exact.attempt_rate, answered_within(*case, exact, 0.1)
    expected = [exact.busy_operators, exact.all_busy, exact.redialling, hang_ups, in_time]
    assert found == pytest.approx(expected, rel=1e-9, abs=1e-11)
    assert_conserved(case[0], flows)


@settings(max_examples=40)
@given(small_centres(places=(0, 0, 3, math.inf)))
def test_the_distribution_is_that_of_the_sparse_solve(case):
    window, exact = queue_distribution(*case, 1e-9), brute_force.solved(*case).chances
    found = np.pad(window.chances, ((window.fewest_redialling, 0), (window.fewest_calls, 0)))
    rows, columns = np.minimum(found.shape, exact.shape)
    assert found.min() >= 0
    assert found[:rows, :columns].sum() == pytest.approx(1, abs=1e-9)
    assert np.abs(found[:rows, :columns] - exact[:rows, :columns]).sum() < 1e-8


@settings(max_examples=10)
@given(st.lists(small_centres(), min_size=2, max_size=5))
def test_rows_do_not_affect_each_other(cases):
    centres, operators = map(np.array, zip(*cases, strict=True))
    together = solve_queue(centres, operators, np.full(len(cases), 1e-8), np.full((len(cases), 1), 0.1))
    assert np.array_equal(together, [solve(*case) for case in cases])


def test_the_approximation_is_the_limit_of_slow_redials_and_claims_no_accuracy():
    centre = brute_force.centre(9, mu=1e-3, h1=0.6, places=4, theta=2, ha=0.4)
    guess = approximate_queue(np.array([centre]), np.array([8]), np.array([[0.1]]))[0]
    assert guess[f.ERROR] == math.inf
    assert guess[f.FIRST : f.ERROR] == pytest.approx(solve(centre, 8)[f.FIRST : f.ERROR], rel=2e-3)
    assert_conserved(centre, guess, 1e-6)
