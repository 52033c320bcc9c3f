import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import integrate, stats

from planner.jobs.fit.estimates import chance, mean_time, time_per_event, uncut_mean


@given(st.integers(0, 300), st.integers(0, 300))
def test_a_chance_has_scipys_wilson_interval(yes, no):
    happened = np.arange(yes + no) < yes
    estimate = chance(happened, np.arange(yes + no))
    assert estimate.observations == yes + no
    if yes + no:
        expected = stats.binomtest(yes, yes + no).proportion_ci(method="wilson")
        assert (estimate.low, estimate.high) == pytest.approx(tuple(expected), abs=1e-12)
    else:
        assert not estimate.exists


def test_callers_who_always_do_the_same_count_once():
    habits = np.arange(40) < 10
    once = chance(habits, np.arange(40))
    tenfold = chance(np.repeat(habits, 10), np.repeat(np.arange(40), 10))
    assert (tenfold.low, tenfold.high) == pytest.approx((once.low, once.high))


def test_the_patience_interval_is_garwoods():
    """The tabulated 95% limits of a Poisson count of 10 are 4.795 and 18.390."""
    estimate = time_per_event(1000, 10)
    assert (estimate.value, estimate.low, estimate.high) == pytest.approx(
        (100, 1000 / 18.39, 1000 / 4.795), 1e-4
    )


@pytest.mark.parametrize("law", [stats.expon(), stats.lognorm(0.8)])
def test_the_interval_of_a_mean_covers_it(law):
    samples = law.rvs((2000, 200), random_state=1)
    covered = [each.low <= law.mean() <= each.high for each in map(mean_time, samples)]
    assert np.mean(covered) == pytest.approx(0.95, abs=0.015)


def test_one_time_gives_no_interval():
    estimate = mean_time(np.array([7.0]))
    assert estimate.value == 7
    assert math.isnan(estimate.low)


@pytest.mark.parametrize("mean", [10, 300, 1000, 20_000])
def test_the_uncut_mean_undoes_a_numerical_integral(mean):
    law = stats.expon(scale=mean)
    cut = integrate.quad(lambda time: time * law.pdf(time), 0, 3600, points=[min(mean, 3000)])[0] / law.cdf(
        3600
    )
    assert uncut_mean(cut, 3600) == pytest.approx(mean, 1e-6)


def test_evenly_spread_delays_have_no_uncut_mean():
    assert uncut_mean(1800, 3600) == math.inf
