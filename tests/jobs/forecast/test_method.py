"""The parts of the method, against dense algebra and quadrature."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

from planner.jobs.forecast.method.smoother import Smoother, Variances
from planner.jobs.forecast.method.uncertainty import count_quantile, rate_variance


def test_the_banded_smoother_is_the_dense_gaussian_process():
    random, days = np.random.default_rng(0), np.arange(40)
    values, weights, chance = random.normal(0, 0.1, 40), random.uniform(0.2, 1, 40), np.full(40, 0.002)
    deviances = []
    for day, drift, swing in [(0.01, 0.05, 0.4), (0.02, 0.3, 0.1)]:
        smoother = Smoother(Variances(day, drift, swing), weights, chance, np.zeros(40))
        covariance = 1e6 + day * drift * np.minimum.outer(days, days)
        covariance += day * swing * 0.7 ** abs(days[:, None] - days) + np.diag(
            (day * (1 - swing) + chance) / weights
        )
        solved = np.linalg.solve(covariance, values)
        assert smoother.unexplained(values[:, None])[:, 0] == pytest.approx(solved, abs=1e-4)
        deviances.append(smoother.deviance(values) - values @ solved - np.linalg.slogdet(covariance)[1])
    assert deviances[0] == pytest.approx(deviances[1], abs=1e-4)


@settings(max_examples=60)
@given(st.floats(-3, 4), st.floats(0, 2), st.sampled_from([0.05, 0.95]))
def test_the_range_is_that_of_a_poisson_count_at_a_lognormal_rate(digits, uncertainty, chance):
    calls, spread = 10**digits, np.sqrt(np.log1p(uncertainty**2))
    true = calls * np.exp(spread * stats.norm.ppf((np.arange(4000) + 0.5) / 4000) - spread**2 / 2)
    count = count_quantile(np.array([calls]), np.array([uncertainty]), chance)[0]
    below, within = (stats.poisson.cdf(each, true).mean() for each in (count - 1, count))
    assert below - 0.006 < chance < within + 0.006


@pytest.mark.parametrize("uncertainty", [0, 0.05, 0.3])
def test_poisson_noise_is_taken_out(uncertainty):
    random = np.random.default_rng(0)
    forecast = random.uniform(0.5, 60, 100_000)
    came = random.poisson(forecast * (1 + uncertainty * random.choice([-1, 1], len(forecast))))
    assert np.sqrt(rate_variance(came, forecast)) == pytest.approx(uncertainty, abs=0.012)
