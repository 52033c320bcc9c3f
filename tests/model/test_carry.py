import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.linalg import expm
from scipy.stats import poisson

from planner.errors import LimitError
from planner.model import flows as f
from planner.model.carry import EMPTY, State, pacing, propagate, steady_state
from planner.model.carry.chebyshev import series_segment
from planner.model.carry.handover import handed_over
from planner.model.carry.implicit import implicit_segment
from planner.model.carry.segment import Conditions, Setback
from planner.model.carry.window import MORE_REDIALLING, Box
from planner.model.centre import Distribution
from tests import brute_force, transient
from tests.brute_force import centre

WITHIN = np.array([0.2])


def run(start, centre, operators, duration, tolerance=1e-8):
    return propagate(start, centre, operators, duration, tolerance, WITHIN)


def loss_ratio(flows):
    return flows[[f.BLOCKED, f.ABANDONED, f.GIVEN_UP]].sum() / (flows[f.FIRST] + flows[f.REPEATS])


def point(redialling, calls, operators):
    return State(Distribution(np.ones((1, 1)), redialling, calls), operators)


@settings(max_examples=20)
@given(st.integers(0, 2**32), st.sampled_from([0, 3, math.inf]), st.sampled_from([1e-3, 1e-8]))
def test_a_schedule_agrees_with_expm_multiply(seed, places, tolerance):
    random = np.random.default_rng(seed)
    state, before = EMPTY, 0
    chances = np.zeros((60, 1 + min(places, 45)))
    chances[0, 0] = 1
    for row in range(3):
        load = random.uniform(0.5, 6) * (row != 1 or random.random() < 0.7)
        mu, sigma, theta = random.uniform(0.2, 2), random.choice([0, 0.3]), random.choice([0, 1.5])
        h1, h2, ha = random.choice([0.3, 0.8, 1], 3)
        p, q = random.choice([0, 0.1], 2)
        model = centre(load, mu, sigma, h1, h2, p, q, places, theta, ha)
        operators, duration = int(random.integers(0, 8)), random.uniform(0.1, 1.2)

        chances, mean = transient.through(
            transient.restaffed(chances, before, operators), model, operators, duration
        )
        passage = run(state, model, operators, duration, tolerance)
        state, before, flows = passage.end, operators, passage.flows
        assert state.error < tolerance
        assert state.redialling == pytest.approx(np.arange(60) @ chances.sum(axis=1), abs=10 * tolerance)
        if load:
            exact = brute_force.measures(model, operators, mean)
            assert abs(loss_ratio(flows) - exact.loss_ratio) <= flows[f.ERROR] + 1e-12
            found = flows[[f.BUSY, f.ALL_BUSY, f.REDIALLING]]
            assert found == pytest.approx(
                [exact.busy_operators, exact.all_busy, exact.redialling], abs=10 * tolerance
            )
            expected = transient.service_level(mean, model, operators, WITHIN[0])
            assert flows[f.IN_TIME] / exact.attempt_rate == pytest.approx(expected, abs=tolerance)


def test_every_caller_is_accounted_for():
    model = centre(30, 1.5, 0.2, 0.8, 0.9, 0.05, 0.1, 6, 2, 0.5)
    passage = run(point(40, 12, 10), model, 10, 4.0)
    chances, _, fewest = passage.end.distribution
    present = passage.end.redialling + chances.sum(axis=0) @ (fewest + np.arange(chances.shape[1]))
    gone = 4.0 * (passage.flows[f.UNSERVED] + passage.flows[f.BUSY])
    assert present + gone == pytest.approx(40 + 12 + 4.0 * 30, rel=1e-9)


@pytest.mark.parametrize("places", [0, 4])
def test_a_steady_state_stays_as_it_is(places):
    model = centre(9, 2, 0.1, 0.8, 0.9, 0.02, 0.05, places, 1.5, 0.6)
    exact = brute_force.solved(model, 10)
    passage = run(steady_state(model, 10, 1e-8), model, 10, 7.5)
    assert loss_ratio(passage.flows) == pytest.approx(exact.loss_ratio, rel=1e-8)
    assert passage.end.redialling == pytest.approx(exact.redialling, rel=1e-8)


def test_a_very_long_interval_stops_early_at_the_steady_state(monkeypatch):
    monkeypatch.setattr(pacing, "MOST_WORK", 2e8)  # all the steps would be 1e10
    model = centre(8, 2, 0, 0.8)
    assert run(EMPTY, model, 10, 1e5).end.redialling == pytest.approx(
        brute_force.solved(model, 10).redialling, 1e-7
    )


def test_a_backlog_that_barely_moves_is_not_taken_for_steady():
    """Each caller leaves at rate μ, served at once: J = J(0) exp(-μ t)."""
    passage = run(point(20, 0, 80), centre(10, 1e-7, 0, 0.5), 80, 2000.0)
    assert passage.end.redialling == pytest.approx(20 * math.exp(-2e-4), rel=1e-8)


def test_with_no_operators_the_backlog_is_an_infinite_server_queue():
    """Poisson, with mean (λ H1 / d) (1 - exp(-d t)) at d = σ + μ (1 - H2): thousands here."""
    passage = run(EMPTY, centre(400, 0.5, 0.01, 0.9, 0.9), 0, 30.0)
    chances, fewest, _ = passage.end.distribution
    mean = 360 / 0.06 * -math.expm1(-1.8)
    assert chances[:, 0] == pytest.approx(poisson.pmf(fewest + np.arange(len(chances)), mean), abs=1e-10)
    assert passage.flows[f.BLOCKED] == pytest.approx(passage.flows[f.FIRST] + passage.flows[f.REPEATS])


def test_hundreds_of_operators_fill_up_as_an_infinite_server_queue():
    passage = run(EMPTY, centre(500, 2, 0, 0.8), 900, 2.0)
    assert passage.flows[f.BUSY] == pytest.approx(500 * (1 + math.expm1(-2) / 2), rel=1e-9)


@pytest.mark.parametrize(("load", "stray"), [(5, 0), (0.5, 0), (1, 0.2)])
def test_a_stiff_backlog_agrees_with_the_dense_exponential(load, stray, monkeypatch):
    taken = []
    # Left alone, the series would cross a chain that is small enough for the dense method in one segment.
    monkeypatch.setattr(pacing, "series_segment", lambda *given: series_segment(*given[:-1], 3e5))
    monkeypatch.setattr(
        pacing, "implicit_segment", lambda *given: taken.append(implicit_segment(*given)) or taken[-1]
    )
    model, levels = centre(load, 2000, 0, 1, 1, stray, stray), 170
    exact = expm(12 * brute_force.generator(model, 3, levels).toarray())[40 * 4 + 3].reshape(levels, 4)
    passage = run(point(40, 3, 3), model, 3, 12.0)
    assert any(not isinstance(outcome, Setback) for outcome in taken)
    assert passage.end.redialling == pytest.approx(np.arange(levels) @ exact.sum(axis=1), rel=1e-8)


def test_an_implicit_segment_gives_the_mean_over_time_and_asks_for_room():
    model, start = centre(6, 5, 0.2, 0.9, 0.8, 0.05, 0.1, 2, 1, 0.5), Distribution(np.ones((1, 1)), 8, 4)
    conditions, box = Conditions(model, 4, 0.5, 1e-10), Box(0, 0, 40, 7)
    end, mean = transient.through(box.filled(start), model, 4, 0.5)
    segment = implicit_segment(conditions, start, box, 0.5)
    assert segment.end.chances == pytest.approx(end, abs=1e-11)
    assert segment.mean.chances == pytest.approx(mean, abs=1e-11)
    assert implicit_segment(conditions, start, Box(0, 0, 11, 7), 0.5).side == MORE_REDIALLING


@pytest.mark.parametrize(("before", "after"), [(7, 3), (7, 0), (1, 0), (300, 120)])
def test_those_who_leave_are_a_hypergeometric_pick(before, after):
    chances = np.random.default_rng(1).random((2, before + 4))
    thinned = handed_over(Distribution(chances, 0, 0), before, after).chances
    assert thinned[:, : after + 4] == pytest.approx(transient.restaffed(chances, before, after), abs=1e-12)
    assert not thinned[:, after + 4 :].any()


def test_calls_keep_their_places_when_the_queue_is_closed():
    passage = run(point(0, 7, 2), centre(3, places=0, theta=0.5), 0, 2.0)
    assert passage.end.waiting == pytest.approx(5 * math.exp(-1), rel=1e-9)
    assert passage.flows[f.BLOCKED] == pytest.approx(3)


def test_too_much_work_is_past_the_limit(monkeypatch):
    monkeypatch.setattr(pacing, "MOST_WORK", 1e6)
    passage = run(EMPTY, centre(300, 2, 0, 0.9), 100, 30.0)
    assert passage.flows[f.VERDICT] == f.PAST_LIMIT
    assert np.isnan(passage.flows[1:]).all()
    assert passage.end is None


def test_an_interval_bound_for_too_much_work_is_refused_early(monkeypatch):
    work = []
    monkeypatch.setattr(pacing, "_SAMPLE_WORK", 1e7)
    monkeypatch.setattr(pacing, "MOST_FORECAST", 2e8)
    monkeypatch.setattr(
        pacing, "series_segment", lambda *given: work.append(series_segment(*given)) or work[-1]
    )
    assert run(EMPTY, centre(1000, 2, 0, 0.9), 500, 30.0).flows[f.VERDICT] == f.PAST_LIMIT
    assert sum(outcome.work for outcome in work) < 4e7


def test_a_steady_opening_too_large_to_follow_is_refused():
    with pytest.raises(LimitError, match="20,000"):
        steady_state(centre(1e5, 2, 0, 0.6), 100_000, 1e-8)
