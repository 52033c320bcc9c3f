"""A region's steady state where j takes too many values to eliminate them one by one.

Over a long range, P(j, n) is smooth in j. So for each n it is written as a sum of the first few polynomials
that are orthonormal on the range, and the balance equations are projected on those (Galerkin's method).
Some dozens of terms stand for thousands of values of j, the conservation laws hold at any number of terms,
and with as many terms as values it is the chain itself. A move across a border stops at the border.
"""

import math
from dataclasses import dataclass

import numpy as np

from planner.model.centre import Centre, Floats
from planner.model.queue.region import Region


def polynomials(points: int, terms: int) -> Floats:
    """Gram's polynomials, a row each, by the Lanczos process."""
    x = np.linspace(-1, 1, points)
    basis = np.empty((terms, points))
    basis[0] = 1 / math.sqrt(points)
    for k in range(1, terms):
        row = x * basis[k - 1]
        against = basis[max(k - 2, 0) if k * k < points else 0 : k]  # three terms are stable only so far
        row -= (against @ row) @ against
        basis[k] = row / np.linalg.norm(row)
    return basis


@dataclass(frozen=True)
class _Blocks:
    """The projected generator, block tridiagonal in n. Its blocks act on columns of coefficients."""

    centre: Centre
    operators: int
    region: Region
    same: Floats  # the identity
    join: Floats  # the change made by j + 1 at rate 1
    up: Floats  # n + 1
    with_room: Floats  # the moves that keep n, less those that raise it
    when_full: Floats

    def down(self, calls: int) -> Floats:
        hang_ups = max(calls - self.operators, 0) * self.centre.hang_up_rate
        return self._departures(calls) * self.same + hang_ups * self.centre.redial_abandoned * self.join

    def level(self, calls: int) -> Floats:
        full = calls >= self.operators + self.centre.places
        block = (self.when_full if full else self.with_room) - self._departures(calls) * self.same
        if calls == self.region.most_calls and not full:
            block += self.up
        if calls == self.region.fewest_calls:
            block += self.down(calls)
        return block

    def _departures(self, calls: int) -> float:
        return min(calls, self.operators) + max(calls - self.operators, 0) * self.centre.hang_up_rate


def _project(centre: Centre, operators: int, region: Region, basis: Floats) -> _Blocks:
    load, mu, sigma, h1, h2, p, q = centre[:7]
    weighted = basis * np.arange(region.fewest_redialling, region.most_redialling + 1)
    steps = np.diff(basis)
    same, join, leave = np.eye(len(basis)), steps @ basis[:, :-1].T, -(steps @ weighted[:, 1:].T)
    admitted = load * (1 - p) * same + mu * (1 - q) * (basis @ weighted.T)
    with_room = load * p * h1 * join + (sigma + mu * q * (1 - h2)) * leave - admitted
    when_full = load * h1 * join + (sigma + mu * (1 - h2)) * leave
    return _Blocks(
        centre, operators, region, same, join, admitted + mu * (1 - q) * leave, with_room, when_full
    )


def coefficients(centre: Centre, operators: int, region: Region, basis: Floats, likeliest: int) -> Floats:
    """A row for each n, such that P(j, n) is `(coefficients @ basis).T`.

    The levels of n are eliminated from both ends towards the `likeliest`, the direction in which errors fade.
    """
    blocks = _project(centre, operators, region, basis)
    fewest, middle = region.fewest_calls, blocks.level(likeliest)
    sides = (range(fewest, likeliest), -1), (range(region.most_calls, likeliest, -1), 1)
    from_inner = np.empty((region.shape[1], len(basis), len(basis)))
    for levels, outwards in sides:
        returning = np.zeros_like(middle)
        for calls in levels:
            inward = blocks.down(calls) if outwards > 0 else blocks.up
            outward = blocks.up if outwards > 0 else blocks.down(calls + 1)
            censored = blocks.level(calls) + returning
            censored[0] = -inward[0]  # the first row counts probability, and none may get lost
            from_inner[calls - fewest] = np.linalg.solve(-censored, outward)
            returning = inward @ from_inner[calls - fewest]
        middle += returning
    found = np.empty((region.shape[1], len(basis)))
    found[likeliest - fewest] = np.append(1, np.linalg.solve(middle[1:, 1:], -middle[1:, 0]))
    for levels, outwards in sides:
        for calls in reversed(levels):
            found[calls - fewest] = from_inner[calls - fewest] @ found[calls - fewest - outwards]
    found /= found[:, 0].sum() * basis[0].sum()
    return found
