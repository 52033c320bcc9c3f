"""One projection with a given number of terms: its flows, its leaks and the signs of its own error."""

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from planner.model.centre import Floats, Whole
from planner.model.flows import blank_flows
from planner.model.queue.chain import departures, likeliest_calls
from planner.model.queue.measures import measure
from planner.model.queue.projection import Expansion, expand
from planner.model.queue.region import (
    FEWEST_CALLS,
    FEWEST_REDIALLING,
    MOST_CALLS,
    MOST_REDIALLING,
    SIDES,
    Problem,
    Region,
    Solution,
)
from planner.model.queue.stability import offered

ROUNDING = 2e-14  # of a sum of terms, beside the sum of their sizes


class Trial(NamedTuple):
    solution: Solution
    blur: float  # how far the terms left out may have put the leaks off
    imbalance: float  # of joining and leaving j: nothing but for the leaks, so the rest of it is rounding
    ripple: float  # the probability that the last terms move about


def try_terms(problem: Problem, region: Region, slabs: list[Region], terms: int) -> Trial:
    load, mu, sigma, _, h2, p, q, places, theta, _ = problem.centre
    operators = problem.operators
    parts = expand(
        problem, slabs, terms, likeliest_calls(offered(problem.row, problem.crowd), operators, places, theta)
    )
    by_calls, redialling = _moment(parts, 0), _moment(parts, 1)
    flows = blank_flows(1, len(problem.thresholds))[0]
    measure(problem.row, operators, by_calls, redialling, region.fewest_calls, problem.thresholds, flows)

    full = region.calls >= operators + places
    leaks, blur = np.zeros(len(SIDES)), 0.0
    leaks[FEWEST_CALLS] = departures(region.fewest_calls, operators, theta) * by_calls[0]
    leaks[MOST_CALLS] = 0 if full[-1] else load * (1 - p) * by_calls[-1] + mu * (1 - q) * redialling[-1]
    for side, series, is_whole in _leaks_of_redialling(problem, parts):
        rounding = ROUNDING * np.abs(series).sum()
        leaks[side] += max(abs(series.sum()) - rounding, 0)
        blur += 0 if is_whole else max(np.abs(series[-4:]).sum() - 10 * rounding, 0)
    leaving = (sigma + mu * (1 - h2 * np.where(full, 1, q))) @ redialling
    imbalance = abs(_joining(problem, region.calls) @ by_calls - leaving)
    cut_short = [part for part in parts if len(part.basis) < part.slab.shape[0]]
    ripple = sum(np.abs(part.coefficients[:, -2:]).sum() / part.basis[0, 0] for part in cut_short)
    return Trial(Solution(flows, leaks, lambda: _on_rectangle(parts, region)), blur, float(imbalance), ripple)


def _moment(parts: list[Expansion], order: int) -> Floats:
    """P(n) at order 0 and J(n) at order 1, which rest on the first one or two terms alone."""
    terms = order + 1
    moments = [
        part.coefficients[:, :terms] @ (part.basis[:terms] @ part.slab.redialling**order) for part in parts
    ]
    return np.concatenate(moments).clip(0)


def _joining(problem: Problem, calls: Whole) -> Floats:
    """The rate at which j rises."""
    load, _, _, h1, _, p, _, places, theta, ha = problem.centre
    waiting = np.maximum(calls - problem.operators, 0)
    return load * h1 * np.where(calls >= problem.operators + places, 1, p) + theta * ha * waiting


def _leaks_of_redialling(problem: Problem, parts: list[Expansion]) -> Iterator[tuple[int, Floats, bool]]:
    """Each leak at a border of j: its side, its terms, and whether those are all that there are."""
    centre = problem.centre
    for part in parts:
        is_whole = len(part.basis) == part.slab.shape[0]
        leaving = part.slab.fewest_redialling * (centre.redial_rate + centre.give_up_rate)
        yield FEWEST_REDIALLING, leaving * part.coefficients.sum(axis=0) * part.basis[:, 0], is_whole
        yield (
            MOST_REDIALLING,
            _joining(problem, part.slab.calls) @ part.coefficients * part.basis[:, -1],
            is_whole,
        )
    for lower, upper in pairwise(parts):
        crossing = departures(upper.slab.fewest_calls, problem.operators, centre.hang_up_rate)
        for side, part, level, moved_by in (
            (FEWEST_REDIALLING, lower, -1, upper.slab.fewest_redialling - lower.slab.redialling),
            (MOST_REDIALLING, upper, 0, upper.slab.redialling - lower.slab.most_redialling),
        ):
            series = crossing * part.coefficients[level] * (part.basis @ moved_by.clip(0))
            yield side, series, len(part.basis) == part.slab.shape[0]


def _on_rectangle(parts: list[Expansion], region: Region) -> Floats:
    chances = np.zeros(region.shape)
    for part in parts:
        j, calls = (
            part.slab.fewest_redialling - region.fewest_redialling,
            part.slab.fewest_calls - region.fewest_calls,
        )
        points, levels = part.slab.shape
        np.matmul(part.basis.T, part.coefficients.T, out=chances[j : j + points, calls : calls + levels])
    chances.clip(0, out=chances)
    chances /= chances.sum()
    return chances
