"""A region's steady state where j takes too many values to eliminate them one by one.

Over a long range, P(j, n) is smooth in j. So for each n it is written as a sum of the first few polynomials
that are orthonormal on the range, and the balance equations are projected on those (Galerkin's method).
Some dozens of terms stand for thousands of values of j, the conservation laws hold at any number of terms,
and with as many terms as values it is the chain itself. A move across a border stops at the border.
"""

import math
from dataclasses import dataclass

import numpy as np

from planner.model.centre import Floats
from planner.model.queue.chain import departures
from planner.model.queue.region import QueueProblem, Region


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
class Expansion:
    """The steady state within one slab: P(j, n) is `(coefficients @ basis).T`."""

    slab: Region
    basis: Floats  # [term, j]
    coefficients: Floats  # [n, term]


class _Blocks:
    """A slab's projected generator, block tridiagonal in n. Its blocks act on columns of coefficients."""

    def __init__(self, problem: QueueProblem, slab: Region, terms: int) -> None:
        load, mu, sigma, h1, h2, p, q = problem.centre[:7]
        self.centre, self.operators, self.slab = problem.centre, problem.operators, slab
        self.basis = basis = polynomials(slab.shape[0], min(terms, slab.shape[0]))
        weighted, steps = basis * slab.redialling, np.diff(basis)
        self.same = np.eye(len(basis))
        self.join = steps @ basis[:, :-1].T  # what j + 1 changes
        leave = -(steps @ weighted[:, 1:].T)  # and j - 1
        admitted = load * (1 - p) * self.same + mu * (1 - q) * (basis @ weighted.T)
        self.up: Floats = admitted + mu * (1 - q) * leave
        self.with_room = load * p * h1 * self.join + (sigma + mu * q * (1 - h2)) * leave - admitted
        self.when_full = load * h1 * self.join + (sigma + mu * (1 - h2)) * leave

    def down(self, calls: int) -> Floats:
        returning = max(calls - self.operators, 0) * self.centre.hang_up_rate * self.centre.redial_abandoned
        block: Floats = self._departures(calls) * self.same + returning * self.join
        return block

    def level(self, calls: int, fewest: int, most: int) -> Floats:
        """The moves that keep n, less those that change it."""
        full = calls >= self.operators + self.centre.places
        block: Floats = (self.when_full if full else self.with_room) - self._departures(calls) * self.same
        if calls == most and not full:
            block += self.up
        if calls == fewest:
            block += self.down(calls)
        return block

    def into(self, other: "_Blocks", block: Floats) -> Floats:
        """A block whose moves end in the other slab."""
        if other is self:
            return block
        ends = (self.slab.redialling - other.slab.fewest_redialling).clip(0, other.slab.shape[0] - 1)
        return other.basis[:, ends] @ self.basis.T @ block

    def _departures(self, calls: int) -> float:
        return departures(calls, self.operators, self.centre.hang_up_rate)


def expand(problem: QueueProblem, slabs: list[Region], terms: int, likeliest: int) -> list[Expansion]:
    """The levels of n are eliminated from both ends towards the `likeliest`: that way errors fade."""
    all_blocks = [_Blocks(problem, slab, terms) for slab in slabs]
    blocks_at = {calls: blocks for blocks in all_blocks for calls in blocks.slab.calls.tolist()}
    ends = slabs[0].fewest_calls, slabs[-1].most_calls
    middle, from_inner = blocks_at[likeliest].level(likeliest, *ends), {}
    store = np.empty((len(blocks_at), terms, terms))  # in one piece, so that the system gets it back
    sides = (range(ends[0], likeliest), -1), (range(ends[1], likeliest, -1), 1)
    for levels, outwards in sides:
        returning: Floats | float = 0.0
        for calls in levels:
            here, inner = blocks_at[calls], blocks_at[calls - outwards]
            inward, outward = (
                (here.down(calls), inner.up) if outwards > 0 else (here.up, inner.down(calls + 1))
            )
            censored = here.level(calls, *ends) + returning
            censored[0] = -inward[0]  # the first row counts probability, and none may get lost
            from_inner[calls] = store[calls - ends[0], : len(here.same), : len(inner.same)]
            from_inner[calls][:] = np.linalg.solve(-censored, inner.into(here, outward))
            returning = here.into(inner, inward) @ from_inner[calls]
        middle += returning
    found = {likeliest: np.append(1, np.linalg.solve(middle[1:, 1:], -middle[1:, 0]))}
    for levels, outwards in sides:
        for calls in reversed(levels):
            found[calls] = from_inner[calls] @ found[calls - outwards]
    total = sum(vector[0] / blocks_at[calls].basis[0, 0] for calls, vector in found.items())
    return [
        Expansion(blocks.slab, blocks.basis, np.array([found[calls] for calls in blocks.slab.calls]) / total)
        for blocks in all_blocks
    ]
