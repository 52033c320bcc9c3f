"""The independent method of the tests: the whole unreduced chain, move by move, and SciPy's sparse LU."""

import math
from types import SimpleNamespace

import numpy as np
import scipy.sparse as sparse
from scipy.sparse.linalg import splu

from planner.model.centre import Centre


def centre(load, mu=2.0, sigma=0.0, h1=0.0, h2=None, p=0.0, q=0.0, places=0, theta=0.0, ha=0.0):
    return Centre(*map(float, (load, mu, sigma, h1, h1 if h2 is None else h2, p, q, places, theta, ha)))


def generator(centre, operators, levels, most_waiting=0):
    """Rates between the states j < levels, n <= operators + most_waiting, numbered j * width + n."""
    load, mu, sigma, h1, h2, p, q, places, theta, ha = centre
    width = operators + int(min(places, most_waiting)) + 1
    j, n = np.divmod(np.arange(levels * width), width)
    full = n >= operators + places
    p, q = np.where(full, 1, p), np.where(full, 1, q)
    waiting = np.maximum(n - operators, 0)
    moves = [
        (0, 1, load * (1 - p)),
        (1, 0, load * p * h1),
        (-1, 1, j * mu * (1 - q)),
        (-1, 0, j * (sigma + mu * q * (1 - h2))),
        (0, -1, np.minimum(n, operators) + waiting * theta * (1 - ha)),
        (1, -1, waiting * theta * ha),
    ]
    rates = sparse.csr_matrix((len(j), len(j)))
    for dj, dn, rate in moves:
        inside = np.flatnonzero((j + dj >= 0) & (j + dj < levels) & (n + dn >= 0) & (n + dn < width))
        rates += sparse.csr_matrix((rate[inside], (inside, inside + dj * width + dn)), rates.shape)
    return rates - sparse.diags(np.asarray(rates.sum(axis=1)).ravel())


def stationary(centre, operators, levels, most_waiting=0):
    """P[j, n] on a given rectangle, by inverse iteration: a row of ones would spoil the sparsity."""
    balance = generator(centre, operators, levels, most_waiting).T
    factors = splu((1e-9 * sparse.identity(balance.shape[0]) - balance).tocsc(), "MMD_AT_PLUS_A")
    chances = np.eye(1, balance.shape[0]).ravel()
    for _ in range(5):
        chances = factors.solve(chances)
        chances /= chances.sum()
    return chances.reshape(levels, -1)


def solved(centre, operators):
    """The measures, on a rectangle that is doubled until its far borders hold no probability."""
    levels, most_waiting = 32 if centre.redial_first + centre.redial_abandoned else 2, 32
    while True:
        chances = stationary(centre, operators, levels, most_waiting)
        too_low = abs(chances[-1].sum()) > 1e-15
        too_narrow = most_waiting < centre.places and abs(chances[:, -1].sum()) > 1e-15
        if not (too_low or too_narrow):
            return measures(centre, operators, chances)
        levels, most_waiting = levels * (1 + too_low), most_waiting * (1 + too_narrow)
        assert levels * chances.shape[1] < 1e6, "too large for brute force"


def measures(centre, operators, chances):
    """Equation (9) of the paper, with hang-ups added."""
    load, mu, sigma, _, _, p, q, places, theta, _ = centre
    n = np.arange(chances.shape[1])
    by_calls, redialling = chances.sum(axis=0), np.arange(len(chances)) @ chances
    full = n >= operators + places
    attempts = load + mu * redialling.sum()
    blocked = load * by_calls @ np.where(full, 1, p) + mu * redialling @ np.where(full, 1, q)
    abandoned = theta * by_calls @ np.maximum(n - operators, 0)
    busy = by_calls @ np.minimum(n, operators)
    return SimpleNamespace(
        loss_ratio=(blocked + abandoned + sigma * redialling.sum()) / attempts,
        blocked_share=blocked / attempts,
        abandon_share=abandoned / attempts,
        unserved_share=1 - busy / load,
        busy_operators=busy,
        occupancy=busy / operators if operators else math.nan,
        all_busy=by_calls[operators:].sum(),
        redialling=redialling.sum(),
        repeat_share=1 - load / attempts,
        attempt_rate=attempts,
        chances=chances,
        by_calls=by_calls,
        redialling_by_calls=redialling,
    )
