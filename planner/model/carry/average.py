"""An interval of a run, averaged over the score of the true rate.

A node is a trajectory through all the earlier intervals, so the intervals must share their nodes: the whole
scores, and the midpoints of those cells in which a cubic and a quintic through the nearest nodes disagree.
What is interpolated is each count over the rate, which levels off at both ends; its weight is then the normal
density moved by s. Beyond the last node the counts are taken as linear in the rate, as they are in overload.
"""

from collections.abc import Callable

import numpy as np
from numpy.polynomial import Polynomial
from numpy.polynomial.legendre import leggauss
from scipy.special import ndtr

from planner.model import flows as f
from planner.model.carry.trajectory import REDIALLING_END, Stage
from planner.model.centre import Floats
from planner.model.uncertain.known_rates import LOST, watched_counts

_FIRST_SCORES = range(-4, 5)  # each tail beyond them holds 3e-5
_QUINTIC, _CUBIC = 6, 4  # nodes in a stencil
_POINTS, _WEIGHTS = leggauss(6)
_CUBIC_EXCESS = 3  # the quintic is used, and errs by less than its distance from the cubic over this
_NARROWEST_CELL = 1 / 256  # a tenth of the sharpest turn within the limits of the solver
_NEAREST_TO_LIMIT = 1 / 4  # of the score; nodes next to one that is past the limit are slow
_MOST_UNSOLVED = 1e-3  # of the attempts: with more owed to rates past the solver's limit, so is the interval
_FEWEST_ATTEMPTS = 1e-3  # a handle time; what is left of an old backlog is not worth more nodes
_CHANCE_ACCURACY = 1e-4


class RateAverage:
    """`counts_at` gives the counts of `stage` at a score."""

    def __init__(self, stage: Stage, accuracy: float, counts_at: Callable[[float], Floats]) -> None:
        self.stage, self.accuracy, self._counts_at = stage, accuracy, counts_at
        self.nodes: dict[float, Floats] = {}
        self._limit, self._verdict = np.inf, f.PAST_LIMIT  # the lowest score with no counts, and why
        self.counts = self._refined()

    def chance(self, strain_of: Callable[[Floats], float]) -> float:
        """The chance of a score at whose counts the strain is at most 1."""
        last = np.nan
        while True:
            scores = np.array(sorted(self.nodes))
            strains = np.array([strain_of(self.nodes[score]) for score in scores])
            is_met = strains <= 1
            cells = np.flatnonzero(np.diff(is_met))
            crossings = np.array([_crossing(scores, strains, cell) for cell in cells.tolist()])
            chance = float(is_met[0] + ndtr(-crossings) @ np.where(is_met[cells], -1.0, 1.0))
            cells = cells[np.diff(ndtr(scores))[cells] > _CHANCE_ACCURACY]
            is_smooth = np.isfinite(strains[cells] + strains[cells + 1]).all()
            if not len(cells) or (is_smooth and abs(chance - last) < _CHANCE_ACCURACY):
                return chance
            self._add((scores[cells] + scores[cells + 1]) / 2)
            last = chance

    def _add(self, scores: Floats) -> None:
        for score in sorted(scores.tolist()):
            if score < self._limit:
                self.nodes[score] = counts = self._counts_at(score)
                if counts[f.VERDICT] != f.SOLVED:
                    self._limit, self._verdict = score, counts[f.VERDICT]
        self.nodes = {score: counts for score, counts in self.nodes.items() if score < self._limit}

    def _refined(self) -> Floats:
        wanted = np.array(_FIRST_SCORES, float)
        while len(wanted):
            self._add(wanted)
            if len(self.nodes) < _QUINTIC:
                return self.stage.failed(self._verdict)
            scores = np.array(sorted(self.nodes))
            total, errors = _integral(
                scores, np.array([self.nodes[each] for each in scores]), self.stage.spread
            )
            flows = total[np.newaxis, :REDIALLING_END]
            sizes, tried = watched_counts(flows)[1][0], f.attempts(flows[0]) + _FEWEST_ATTEMPTS
            excess = (errors / (self.accuracy * sizes + self.stage.node_tolerance * tried)).max(axis=1)
            wanted = self._next_scores(scores, excess)
        if (errors[-1] / (sizes + tried)).max() > _MOST_UNSOLVED + self.accuracy:
            return self.stage.failed(f.PAST_LIMIT)
        total[f.ERROR] = (total[f.ERROR] + 2 * errors[:, LOST].sum()) / tried  # attempts err too
        total[f.VERDICT], total[f.IS_ESTIMATE], total[f.FIRST] = f.SOLVED, 1, self.stage.centre.load
        total[f.ALL_BUSY] = min(total[f.ALL_BUSY], 1)
        return total

    def _next_scores(self, scores: Floats, excess: Floats) -> Floats:
        """A node in each of the worst cells, until the errors fit. The last cell is the tail."""
        middles = (scores + np.append(scores[1:], min(scores[-1] + 2, self._limit))) / 2
        can_split = np.append(np.diff(scores) > _NARROWEST_CELL, self._limit - scores[-1] > _NEAREST_TO_LIMIT)
        excess = np.where(can_split, excess, 0)
        return np.asarray(middles[(excess > excess.max() / 3) & (excess.sum() > 1)])


def _integral(scores: Floats, counts: Floats, spread: float) -> tuple[Floats, Floats]:
    """The average of the counts, and by cell the errors of those that are watched."""
    factors = np.exp(spread * (scores - spread / 2))
    counts[:, f.ERROR] *= f.attempts(counts)
    per_factor = counts / factors[:, np.newaxis]
    cells, rough_cells = (_by_cell(scores, per_factor, spread, size) for size in (_QUINTIC, _CUBIC))

    beyond, calls_beyond = ndtr(-scores[-1]), ndtr(spread - scores[-1])
    slopes = np.diff(counts[-3:], axis=0) / np.maximum(np.diff(factors[-3:]), 1e-9)[:, np.newaxis]
    rough_tail, tail = beyond * counts[-1] + (calls_beyond - beyond * factors[-1]) * slopes
    total = np.maximum(ndtr(scores[0] - spread) * per_factor[0] + cells.sum(axis=0) + tail, 0)

    differences = np.vstack([(cells - rough_cells) / _CUBIC_EXCESS, tail - rough_tail])
    errors = abs(watched_counts(differences[:, :REDIALLING_END])[0])
    errors[-1] += f.attempts(tail) * (1 - counts[-1, f.ALL_BUSY]) ** 2  # short of overload, the tail may bend
    return total, errors


def _by_cell(scores: Floats, values: Floats, mean: float, size: int) -> Floats:
    """Each cell's integral of a normal density times the polynomial through the `size` nearest values."""
    stencils = np.clip(np.arange(len(scores) - 1) - size // 2 + 1, 0, len(scores) - size)[
        :, None
    ] + np.arange(size)
    half = np.diff(scores)[:, None] / 2
    middle, powers = scores[:-1, None] + half, np.arange(size)[:, None]
    weights = half * _WEIGHTS * np.exp(-((middle + half * _POINTS - mean) ** 2) / 2) / np.sqrt(2 * np.pi)
    moments = weights @ (_POINTS**powers).T
    vandermonde = ((scores[stencils] - middle) / half)[:, None] ** powers
    return np.asarray((np.linalg.solve(vandermonde, moments[..., None]) * values[stencils]).sum(axis=1))


def _crossing(scores: Floats, strains: Floats, cell: int) -> float:
    """Where in a cell the strain is 1, by a cubic through the nearest logarithms."""
    near = np.arange(max(cell - 1, 0), min(cell + 3, len(scores)))
    logs = np.log(strains[near].clip(1e-30, 1e30))
    curve = Polynomial.fit(scores[near], logs, len(near) - 1)
    fine = np.linspace(scores[cell], scores[cell + 1], 2001)
    return float(fine[abs(curve(fine)).argmin()])
