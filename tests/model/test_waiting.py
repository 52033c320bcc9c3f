"""The waiting-time recurrence, against SciPy's incomplete beta and gamma functions."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.special import betainc, digamma, gammainc

from planner.model.waiting import waiting_flows


def by_special_functions(admitted, fewest_calls, v, theta, time):
    place = fewest_calls - v + 1 + np.arange(len(admitted))
    at_once, queued, m = admitted[place <= 0].sum(), admitted[place > 0], place[place > 0]
    answered = v / (v + m * theta)
    waits = np.cumsum(1 / (v + theta * np.arange(1, m.max(initial=0) + 1)))[m - 1]
    if theta == 0:
        in_time, hung_up = gammainc(m, v * time), np.zeros(len(m))
    else:
        impatient = -np.expm1(-theta * time)
        in_time = answered * betainc(m, v / theta + 1, impatient)
        turn_came = betainc(m, v / theta, impatient)
        hung_up = impatient * (1 - turn_came) + turn_came - in_time
    return (
        at_once + queued @ answered,
        queued @ (answered * waits),
        at_once + queued @ in_time,
        queued @ hung_up,
    )


@given(
    operators=st.sampled_from([1, 2, 7, 100, 2000]),
    offset=st.sampled_from([-2000, -5, -1, 0, 3, 200, 5000]),
    size=st.sampled_from([1, 2, 30, 4000]),
    theta=st.sampled_from([0.0, 1e-6, 0.01, 1.0, 3.0]),
    time=st.sampled_from([0.0, 1e-6, 0.11, 1.0, 4.0]),
)
def test_agrees_with_special_functions(operators, offset, size, theta, time):
    admitted = np.random.default_rng(size).random(size) / size
    fewest = max(operators + offset, 0)
    flows = waiting_flows(admitted, fewest, operators, theta, np.array([time]))
    expected = by_special_functions(admitted, fewest, operators, theta, time)
    assert flows[:3] == pytest.approx(expected[:3], rel=1e-9, abs=1e-280)
    assert flows[3] == pytest.approx(expected[3], rel=1e-9, abs=1e-11)


@pytest.mark.parametrize(("theta", "time"), [(1e8, 0.1), (3.0, np.inf), (0.0, np.inf), (0.0, 1e12)])
def test_everything_is_settled_within_a_long_threshold(theta, time):
    answered, _, in_time, hung_up = waiting_flows(np.full(50, 0.02), 3, 5, theta, np.array([time]))
    assert in_time == pytest.approx(answered, rel=1e-12)
    assert hung_up == pytest.approx(1 - answered, abs=1e-12)


def test_without_operators_callers_only_hang_up():
    thresholds = np.array([0.0, 0.5])
    assert waiting_flows(np.ones(3), 0, 0, 2.0, thresholds) == pytest.approx([0, 0, 0, 0, 0, 3 - 3 / np.e])
    assert not waiting_flows(np.ones(3), 0, 0, 0.0, thresholds).any()


def test_a_place_far_back_waits_a_difference_of_digammas():
    answered, waited, in_time, _ = waiting_flows(np.ones(1), 10**9 + 9, 10, 0.5, np.array([0.1]))
    assert waited / answered == pytest.approx(2 * (digamma(21 + 10**9) - digamma(21)), rel=1e-13)
    assert in_time == 0
