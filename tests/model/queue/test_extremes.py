"""Capacity, overload, rare losses and the limit, against closed forms and the sparse solve."""

import math
from fractions import Fraction

import numpy as np
import pytest

from planner.errors import LimitError, UnstableError
from planner.model import flows as f
from planner.model.loss import solve_loss
from planner.model.queue import approximate_queue, queue_distribution, redials
from tests import brute_force
from tests.brute_force import centre
from tests.model.queue.solving import assert_conserved, loss_ratio, solve

INF = math.inf


@pytest.mark.parametrize(
    ("settings", "capacity"),
    [
        ({"places": INF}, 4),
        ({"places": INF, "p": 0.2}, 4 / 0.8),
        ({"places": INF, "p": 0.2, "q": 0.5, "h1": 0.6, "h2": 0.5, "sigma": 1}, 4 / (0.8 + 0.12 * 0.4)),
        ({"places": INF, "theta": 0.1, "mu": 9, "ha": 1, "h1": 0.5}, 4),
        ({"places": INF, "theta": 0.1, "mu": 9, "ha": 1, "h1": 0.5, "h2": 1, "p": 0.2, "q": 0.3}, 4 / 0.9),
        ({"places": 3, "h1": 0.5, "h2": 1}, 4 / 0.5),
        ({"places": 3, "h1": 0.8, "h2": 1, "theta": 2, "ha": 0.5, "p": 0.1, "q": 0.2}, (4 + 3) / 0.8),
        ({"places": 3, "h1": 1, "theta": 2, "ha": 1}, 4),
    ],
)
def test_the_backlog_grows_as_the_load_nears_capacity_and_past_it_there_is_no_steady_state(
    settings, capacity
):
    far, near = (solve(centre(share * capacity, **settings), 4, 1e-4) for share in (0.9, 0.98))
    assert 4 < (near[f.REDIALLING] + near[f.WAITED]) / (far[f.REDIALLING] + far[f.WAITED]) < 40
    for share in (1, 1.5):
        flows = solve(centre(share * capacity, **settings), 4)
        assert flows[f.VERDICT] == f.NO_STEADY_STATE
        assert np.isnan(flows[1:]).all()
    with pytest.raises(UnstableError):
        queue_distribution(centre(capacity, **settings), 4, 1e-8)


@pytest.mark.parametrize(
    "settings",
    [
        {"places": INF, "theta": 2, "ha": 0.7, "h1": 1},
        {"places": INF, "theta": 2, "ha": 1, "h1": 1, "sigma": 0.5},
        {"places": INF, "theta": 2, "ha": 1, "h1": 1, "h2": 0.2, "q": 0.4},
        {"places": 3, "theta": 2, "ha": 1, "h1": 1, "h2": 0.7},
        {"places": 3, "h1": 0, "h2": 1, "theta": 1},
    ],
)
@pytest.mark.parametrize("operators", [0, 2])
def test_any_way_out_keeps_an_overload_steady(settings, operators):
    model = centre(5, **settings)
    exact = brute_force.solved(model, operators)
    assert loss_ratio(solve(model, operators)) == pytest.approx(exact.loss_ratio, rel=1e-8)


@pytest.mark.parametrize("operators", [0, 3])
def test_no_calls(operators):
    flows = solve(centre(0, h1=1, places=INF, p=0.1), operators)
    assert flows[f.ALL_BUSY] == (operators == 0)
    assert not np.delete(flows, f.ALL_BUSY).any()


def test_erlang_c_a_billionth_under_capacity_in_exact_fractions():
    load = 50 - 5e-8
    terms = [Fraction(load) ** n / math.factorial(n) for n in range(51)]
    queued = terms.pop() * 50 / (50 - Fraction(load))
    waits = queued / (sum(terms) + queued)
    flows = solve(centre(load, places=INF), 50, thresholds=[0.0])
    assert flows[f.WAITED] / flows[f.ANSWERED] == pytest.approx(
        float(waits / (50 - Fraction(load))), rel=1e-12
    )
    assert flows[f.IN_TIME] == pytest.approx(load * float(1 - waits), rel=1e-12, abs=0)


@pytest.mark.parametrize(("load", "places"), [(0.5, 600), (0.9999, 100_000), (1.5, 10**9)])
def test_one_operator_and_many_places_by_the_geometric_formula(load, places):
    ratio, size = min(load, 1 / load), places + 2
    full = (1 - ratio) / (1 - ratio**size) * (ratio ** (size - 1) if load < 1 else 1)
    assert loss_ratio(solve(centre(load, places=places), 1)) == pytest.approx(full, rel=1e-10, abs=0)


@pytest.mark.parametrize("more", [{"theta": 0}, {"theta": 2, "ha": 0.5}])
def test_a_billion_places_are_as_good_as_unlimited(more):
    huge, endless = (solve(centre(18, h1=0.5, p=0.1, places=w, **more), 20) for w in (10**9, INF))
    assert huge == pytest.approx(endless, rel=1e-12)


def test_a_rare_loss_keeps_its_digits():
    """The reference is a dense elimination that subtracts nothing, as a sparse LU stops near 1e-16."""
    model = centre(1, mu=6, h1=0.6, places=3, theta=1, ha=0.5)
    rates = brute_force.generator(model, 30, 14, 3).toarray()
    for state in range(len(rates) - 1, 0, -1):
        rates[:state, state] /= rates[state, :state].sum()
        rates[:state, :state] += np.outer(rates[:state, state], rates[state, :state])
    chances = np.ones(len(rates))
    for state in range(1, len(rates)):
        chances[state] = chances[:state] @ rates[:state, state]
    exact = brute_force.measures(model, 30, chances.reshape(14, -1) / chances.sum()).loss_ratio
    assert 0 < exact < 1e-30
    assert loss_ratio(solve(model, 30)) == pytest.approx(exact, rel=1e-8, abs=0)


@pytest.mark.parametrize("mu", [0.05, 60])
def test_2000_operators_under_threefold_load_are_never_idle_so_the_means_are_those_of_a_fluid(mu):
    model = centre(6000, mu=mu, h1=0.8, places=INF, theta=3, ha=0.8)
    flows = solve(model, 2000)
    assert flows[[f.ABANDONED, f.REDIALLING]] == pytest.approx([20_000, 16_000 / mu], rel=1e-8)
    assert flows[f.WAITED] / flows[f.ANSWERED] == pytest.approx(math.log(22_000 / 2000) / 3, rel=1e-3)
    assert_conserved(model, flows)


@pytest.mark.parametrize(
    ("model", "operators", "rectangle"),
    [
        (centre(14, mu=0.05, h1=0.6, places=INF, theta=3, ha=0.6), 10, (400, 40)),
        (
            centre(12, mu=0.1, sigma=0.02, h1=0.9, h2=0.7, p=0.1, q=0.2, places=6, theta=1, ha=0.5),
            10,
            (200, 6),
        ),
        (centre(3.6, mu=3, h1=1, places=INF, theta=3, ha=1), 5, (62, 62)),
    ],
)
def test_the_projection_agrees_with_the_sparse_solve(monkeypatch, model, operators, rectangle):
    chances = brute_force.stationary(model, operators, *rectangle)
    exact = brute_force.measures(model, operators, chances)
    monkeypatch.setattr(redials, "MOST_NUMBERS", 0)  # no elimination fits
    for tolerance in (1e-3, 1e-8):
        flows = solve(model, operators, tolerance)
        assert abs(loss_ratio(flows) - exact.loss_ratio) <= flows[f.ERROR] <= tolerance * exact.loss_ratio
    assert flows[[f.ALL_BUSY, f.REDIALLING]] == pytest.approx([exact.all_busy, exact.redialling], rel=1e-7)
    window = queue_distribution(model, operators, 1e-8)
    rows, columns = window.chances.shape
    expected = chances[window.fewest_redialling :, window.fewest_calls :][:rows, :columns]
    assert np.abs(window.chances[: len(expected), : expected.shape[1]] - expected).sum() < 1e-6


def test_slabs_along_a_ridge_agree_with_the_elimination(monkeypatch):
    model = centre(9.6, mu=3, h1=1, places=INF, theta=3, ha=1)
    monkeypatch.setattr(redials, "_LITTLE_WORK", INF)
    eliminated = solve(model, 10, 1e-5)
    monkeypatch.setattr(redials, "MOST_NUMBERS", 0)
    projected = solve(model, 10, 1e-5)
    assert abs(loss_ratio(projected) - loss_ratio(eliminated)) <= projected[f.ERROR] + eliminated[f.ERROR]
    assert projected[f.FIRST : f.ERROR] == pytest.approx(eliminated[f.FIRST : f.ERROR], rel=1e-4)


@pytest.mark.parametrize(
    "model",
    [
        centre(1e12, places=INF, theta=1e-3),
        centre(6000, mu=0.05, h1=0.9, places=INF, theta=1e-3, ha=0.9),
        centre(1999.99, mu=3, h1=1, places=INF, theta=3, ha=1),
    ],
)
def test_past_the_limit(model):
    flows = solve(model, 2000)
    assert flows[f.VERDICT] == f.PAST_LIMIT
    assert np.isnan(flows[1:]).all()
    with pytest.raises(LimitError):
        queue_distribution(model, 2000, 1e-8)


@pytest.mark.parametrize("by_projection", [False, True])
@pytest.mark.parametrize(
    ("model", "operators"),
    [
        (centre(869, mu=0.355, sigma=1.29, h1=1, q=0.2), 957),  # few redial, but now and then many do
        (
            centre(13.2, mu=43.4, h1=0.9, h2=1, p=0.1),
            12,
        ),  # the tail of j is far longer than its mean suggests
    ],
)
def test_without_places_the_distribution_has_the_means_of_the_papers_recursion(
    monkeypatch, model, operators, by_projection
):
    exact = solve_loss(np.array([model]), np.array([operators]), np.array([1e-11]), np.empty((1, 0)))[0]
    if by_projection:
        monkeypatch.setattr(redials, "MOST_NUMBERS", 0)
    chances, fewest_redialling, fewest_calls = queue_distribution(model, operators, 1e-7)
    j, calls = np.indices(chances.shape)
    means = (chances * (j + fewest_redialling)).sum(), (chances * (calls + fewest_calls)).sum()
    assert means == pytest.approx(exact[[f.REDIALLING, f.BUSY]], rel=1e-6)


@pytest.mark.parametrize(("load", "operators"), [(20, 22), (78, 120)])
def test_callers_with_no_patience_are_as_good_as_refused(load, operators):
    refused = centre(load, mu=0.5, h1=0.7)
    exact = solve_loss(np.array([refused]), np.array([operators]), np.array([1e-10]), np.empty((1, 0)))[0]
    flows = solve(refused._replace(places=5, hang_up_rate=1e7, redial_abandoned=0.7), operators)
    assert loss_ratio(flows) == pytest.approx(loss_ratio(exact), rel=1e-4)


def test_redials_after_days_at_capacity_are_a_poisson_flow():
    model = centre(600, mu=5e-4, h1=0.9, places=1)
    poisson = approximate_queue(np.array([model]), np.array([600]), np.empty((1, 0)))[0]
    assert loss_ratio(solve(model, 600)) == pytest.approx(loss_ratio(poisson), rel=1e-3)
