"""A segment by an implicit method, for chains on which the Chebyshev series needs many short segments.

Quick redials and a large backlog make the chain stiff, but they also keep the centre full, so that few
values of n matter at each j and sparse systems are cheap. The exponential is replaced by its (5, 6) Padé
approximant, of order 11 and L-stable, in partial fractions. The segment is done twice, in 8 and in 16 steps,
and the difference stands for the error. Probability that leaves the states kept is lost.
"""

import functools
import math
from typing import Any

import numpy as np
from numpy.polynomial import Polynomial
from scipy import sparse
from scipy.sparse.linalg import splu

from planner.model.carry.moves import EXIT, EXIT_EACH, STEPS
from planner.model.carry.segment import Conditions, Segment, Setback
from planner.model.carry.window import Box
from planner.model.centre import Distribution, Flags, Floats, Whole
from planner.model.queue.stability import base_redialling, offered

_DEGREE = 6
_COARSE, _FINE = 8, 16
_MOST_STATES = 200_000
_ROUNDING = 1e-12  # what the partial fractions lose of the probability in a segment


def implicit_cost(conditions: Conditions, box: Box) -> float:
    """The work of a segment, in updates of one state by the series."""
    states = float((box.first_calls + box.width - _fewest_calls(conditions, box)).sum())
    if states > _MOST_STATES:
        return math.inf
    return 3e6 + 20 * box.cells + states * 2500 * math.sqrt(4 + min(box.levels, states / box.levels))


def implicit_segment(
    conditions: Conditions, start: Distribution, box: Box, duration: float
) -> Segment | Setback:
    allowance, cost = conditions.allowance_for(duration) / 2, implicit_cost(conditions, box)
    kept = box.first_calls + np.arange(box.width) >= _fewest_calls(conditions, box)[:, None]
    chances = box.filled(start)
    left_out = chances[~kept].sum()
    if left_out > allowance:
        return Setback(None, cost / 10)
    generator, ways_out = _generator(conditions, box, kept)
    fine = _advance(generator * duration, chances[kept], _FINE)
    leaks = duration * (ways_out @ np.maximum(fine[1], 0))
    if leaks.sum() > allowance:
        side = int(leaks.argmax())
        return Setback(side if side < 4 else None, cost * 0.6)
    coarse = _advance(generator * duration, chances[kept], _COARSE)
    fine, coarse = (each / each.sum(axis=1, keepdims=True) for each in (fine, coarse))  # rounding scales them
    difference = np.abs(fine - coarse).sum(axis=1).max()
    if not difference <= allowance + _ROUNDING:
        return Setback(None, cost)
    end, mean = np.zeros((2, *kept.shape))
    end[kept], mean[kept] = np.maximum(fine, 0)
    return Segment(duration, box.holding(end), box.holding(mean), left_out + leaks.sum() + difference, cost)


def _fewest_calls(conditions: Conditions, box: Box) -> Whole:
    """For each j, the n under which the chances are negligible, were n a birth-and-death chain of its own."""
    centre, top = conditions.centre, box.first_calls + box.width - 1
    # Those lost on the way in redial however empty the centre is, so their part of j says nothing about n.
    strays = base_redialling(centre)
    most_strays = strays + 9 * math.sqrt(strays) + 20 * (strays > 0)
    levels = np.maximum(box.first_level + np.arange(box.levels) - most_strays, 0)
    births = offered(centre, levels)
    deaths = max(
        min(top, conditions.operators) + max(top - conditions.operators, 0) * centre.hang_up_rate, 1e-9
    )
    digits = math.log(100 * (1 + deaths * conditions.duration) / conditions.allowance)
    geometric = top - digits / np.log(np.maximum(births / deaths, 1 + 1e-9))
    peak = np.minimum(births, min(top, conditions.operators))
    lowest = np.maximum(geometric, peak - np.sqrt(2 * digits * peak))
    return np.asarray(np.maximum(lowest - 1, box.first_calls), np.int64)


def _generator(conditions: Conditions, box: Box, kept: Flags) -> tuple[Any, Floats]:
    """The transposed generator of the states kept, and their rates out: by each side, then to the rest."""
    by_level, by_calls = box.factors(conditions.centre, conditions.operators)
    level, calls = np.nonzero(kept)
    rates, size = by_level[:, level] * by_calls[:, calls], len(level)
    number = np.full((box.levels + 2, box.width + 2), size + 4)  # ways out are numbered after the states
    number[0], number[-1], number[:, 0], number[:, -1] = size + np.arange(4)
    number[level + 1, calls + 1] = states = np.arange(size)
    targets = np.concatenate([states, *(number[level + 1 + dj, calls + 1 + dn] for dj, dn in STEPS)])
    values = np.concatenate([-rates[EXIT] - rates[EXIT_EACH], *rates[: len(STEPS)]])
    matrix = sparse.csr_array((values, (targets, np.tile(states, 1 + len(STEPS)))), (size + 5, size))
    matrix.eliminate_zeros()
    return matrix[:size].tocsc(), matrix[size:].toarray()


def _advance(exponent: Any, chances: Floats, steps: int) -> Floats:
    """The chances at the end, and their mean over time: r(z) and (r(z) - 1) / z have the same poles."""
    identity = sparse.eye_array(len(chances), format="csc")
    systems = [
        (pole, residue, splu(exponent / steps - pole * identity, "MMD_AT_PLUS_A", panel_size=1, relax=1))
        for pole, residue in _partial_fractions()
    ]
    mean = np.zeros_like(chances)
    for _ in range(steps):
        before, chances = chances.astype(complex), np.zeros_like(chances)
        for pole, residue, system in systems:
            term = 2 * residue * system.solve(before)
            chances += term.real
            mean += (term / pole).real
    return np.array([chances, mean / steps])


@functools.cache
def _partial_fractions() -> list[tuple[complex, complex]]:
    """The approximant's poles above the real axis, and their residues; the others are their conjugates."""

    def side(degree: int, sign: int) -> Polynomial:
        terms = (
            math.comb(degree, k) * math.factorial(2 * _DEGREE - 1 - k) * sign**k for k in range(degree + 1)
        )
        return Polynomial([float(term) for term in terms])

    above, below = side(_DEGREE - 1, 1), side(_DEGREE, -1)
    poles = np.asarray(below.roots(), np.complex128)
    poles -= below(poles) / below.deriv()(poles)
    return [(pole, above(pole) / below.deriv()(pole)) for pole in poles if pole.imag > 0]
