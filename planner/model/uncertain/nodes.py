"""Where to solve: a trapezoid rule over the score, its nodes crowded where the centre fills up.

A centre of v servers turns from idle to overloaded within about 1 / (s √v) of the score, which fixed nodes
would miss. The rule is even in t, with score = turn + scale × asinh(squeeze × sinh t), so a step at the turn
is `squeeze` times one far from it. On a smooth integrand, halving the step squares the relative error.
"""

from dataclasses import dataclass

import numpy as np

from planner.model import centre as c
from planner.model.centre import Floats, Whole
from planner.model.flows import ANSWERED
from planner.model.steady import floor_flows
from planner.model.uncertain.rate import log_spread, rate_factor, score_of

_HIGHEST_SCORE = 10.0  # passed with a chance of 1e-23, far under the least max_loss
_NO_TURN = 3 * _HIGHEST_SCORE  # a turn further out has no bearing, and would overflow the map
_STEP_AT_TURN = 1.1  # in widths of the turn; of those tried on random centres, it needed the fewest solves


@dataclass(frozen=True)
class Rule:
    """By row."""

    spread: Floats
    turn: Floats  # the score at which the load fills the servers
    load_at_turn: Floats
    scale: Floats
    squeeze: Floats
    step: Floats  # of t, at level 0
    low: Floats  # the range of t
    high: Floats

    def nodes(self, rows: Whole, level: int) -> tuple[Whole, Floats, Floats]:
        """The nodes that a level adds: their positions in `rows`, loads and weights.

        The sum at a level is that over its nodes plus half the sum at the level before. The loads are
        reckoned from the turn, so centres that differ only in their forecast have the very same ones.
        """
        stride = self.step[rows] / 2 ** max(level - 1, 0)
        shift = 0.5 if level else 0.0
        first = np.ceil(self.low[rows] / stride - shift)
        counts = (np.floor(self.high[rows] / stride - shift) - first + 1).astype(np.int64)
        owner = np.repeat(np.arange(len(rows)), counts)
        t = (np.arange(len(owner)) + (first + shift - np.cumsum(counts) + counts)[owner]) * stride[owner]
        row = rows[owner]
        inner = self.squeeze[row] * np.sinh(t)
        from_turn = self.scale[row] * np.arcsinh(inner)
        slope = self.scale[row] * self.squeeze[row] * np.cosh(t) / np.sqrt(1 + inner**2)
        density = np.exp(-((self.turn[row] + from_turn) ** 2) / 2) / np.sqrt(2 * np.pi)
        loads = self.load_at_turn[row] * np.exp(self.spread[row] * from_turn)
        return owner, loads, self.step[row] / 2**level * slope * density


def rule_for(centres: Floats, servers: Whole, uncertainty: Floats, accuracy: Floats) -> Rule:
    """A rule whose level 1 has, in most centres, this relative accuracy."""
    spread, digits = log_spread(uncertainty), -np.log(accuracy)
    load = centres[:, c.LOAD]
    filling = np.maximum(servers, 0.5) / floor_flows(centres, 0)[:, ANSWERED]
    load_at_turn = filling.clip(*(load * rate_factor(uncertainty, end) for end in (-_NO_TURN, _NO_TURN)))
    turn = score_of(uncertainty, load_at_turn / load).clip(-_NO_TURN, _NO_TURN)
    width = 1 / (spread * np.sqrt(servers + 1.0))

    # Rare losses come from the scores between the forecast and the turn, so the range reaches past those.
    lowest, reach = -np.sqrt(2 * digits + 2), np.sqrt(2 * digits + 12)
    beyond = np.clip(turn - spread, 0, _HIGHEST_SCORE)
    likeliest_loss = beyond / (1 + np.minimum(width, 1e3) ** 2)
    highest = np.minimum(spread + np.minimum(np.hypot(beyond, reach), likeliest_loss + reach), _HIGHEST_SCORE)

    # At level 0 the normal density errs by 2 exp(-2 π² / far_step²), and the map by about exp(-π² / step).
    coarse_digits = 0.75 * digits + 0.7
    far_step, step = np.pi * np.sqrt(2 / coarse_digits), np.pi**2 / coarse_digits
    sharpening = np.maximum(_sharpening(centres, servers), accuracy**0.5 / 3)
    near_step = _STEP_AT_TURN * far_step**2 / 1.6 * width * sharpening
    scale, squeeze = far_step / step, 1 / np.hypot(1, far_step / near_step)
    low, high = (np.arcsinh(np.sinh((end - turn) / scale) / squeeze) for end in (lowest, highest))
    return Rule(spread, turn, load_at_turn, scale, squeeze, step, low, high)


def even_nodes(uncertainty: Floats, servers: int) -> tuple[Floats, Floats]:
    """Scores and weights for the chances of single states, each of which has a turn of its own."""
    spread = float(log_spread(uncertainty)[0])
    scores = np.arange(-5, 5 + spread, 0.5 / np.hypot(1, spread * np.sqrt(servers)))
    weights = np.exp(-(scores**2) / 2)
    return scores, weights / weights.sum()


def _sharpening(centres: Floats, servers: Whole) -> Floats:
    """The turn's width beside Erlang B's: it narrows as callers persist, to a corner in Erlang C."""
    _, mu, sigma, first, again, _, _, places, hang_up_rate, after_hang_up = centres.T
    redial = np.where(places == np.inf, after_hang_up, np.maximum(np.minimum(first, again), 0))
    leaving = np.minimum(hang_up_rate + (servers + 1) / (places + 1) ** 2, 1)
    return np.asarray(np.sqrt(leaving * (1 - redial * mu / (mu + sigma))))
