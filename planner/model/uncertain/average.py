"""The flows of centres whose load is uncertain: each count averaged over the true rate."""

from collections.abc import Callable

import numpy as np

from planner.model import centre as c
from planner.model import flows as f
from planner.model.centre import Floats, Whole
from planner.model.servers import mixed
from planner.model.uncertain.known_rates import LOST, Nodes, solve_nodes, watched_counts
from planner.model.uncertain.nodes import rule_for
from planner.model.uncertain.rate import never_hangs_up, redials_for_ever

_LAST_LEVEL = 8  # some 2,000 nodes
_MOST_UNSOLVED = 1e-3  # of the loss ratio: with more owed to rates past the solver's limit, so is the row


def averaged(
    centres: Floats,
    servers: Whole,
    accuracy: Floats,
    thresholds: Floats,
    uncertainty: Floats,
    solver: Callable[[Nodes], Floats] = solve_nodes,
) -> Floats:
    """Halve the rule's step until the sum has this relative accuracy. Every row has load and uncertainty."""
    rule = rule_for(centres, servers, uncertainty, accuracy)
    flows, error = f.blank_flows(*thresholds.shape), np.full(len(centres), np.inf)
    flows[:, f.VERDICT] = f.NO_STEADY_STATE
    settings = np.column_stack([np.delete(centres, c.LOAD, axis=1), servers, thresholds, accuracy])
    kind = np.unique(
        np.ascontiguousarray(settings).view(f"V{8 * settings.shape[1]}").ravel(), return_inverse=True
    )[1]
    rows, level = np.flatnonzero(~redials_for_ever(centres)), 0
    while len(rows) and level <= _LAST_LEVEL:
        owner, loads, weights = rule.nodes(rows, level)
        at = rows[owner]
        nodes = Nodes(centres[at], servers[at], thresholds[at], accuracy[at], kind[at], owner, weights)
        nodes.centres[:, c.LOAD] = loads
        total = mixed(solver(nodes), owner, weights)
        if level:
            total, error[rows] = _refined(flows[rows], total)
        flows[rows] = total
        rows, level = rows[error[rows] > accuracy[rows] / 2], level + 1
    return _finished(flows, centres, np.maximum(error, accuracy / 2))


def _refined(coarse: Floats, added: Floats) -> tuple[Floats, Floats]:
    """The sum with half the step, and an estimate of its relative error."""
    pairs = np.stack([coarse, added], axis=1).reshape(2 * len(coarse), -1)
    fine = mixed(pairs, np.arange(len(pairs)) // 2, np.tile([0.5, 1.0], len(coarse)))
    counts, sizes = watched_counts(fine)
    change = (abs(counts - watched_counts(coarse)[0]) / sizes).max(axis=1)
    return fine, change**1.5  # the change is the coarse sum's error; its square is expected, without margin


def _finished(flows: Floats, centres: Floats, error: Floats) -> Floats:
    """Scale the counts so that the first attempts, which are known, come out right; add the rule's error."""
    counts = np.delete(np.arange(flows.shape[1]), [f.VERDICT, f.ERROR, f.IS_ESTIMATE])
    flows[:, counts] *= (centres[:, c.LOAD] / flows[:, f.FIRST])[:, np.newaxis]
    flows[:, f.ALL_BUSY] = np.minimum(flows[:, f.ALL_BUSY], 1)
    flows[never_hangs_up(centres), f.WAITED] = np.nan
    own_error = error * watched_counts(flows)[0][:, LOST] / f.attempts(flows)
    is_past_limit = np.isfinite(flows[:, f.ERROR]) & (flows[:, f.ERROR] > _MOST_UNSOLVED + own_error)
    flows[:, f.ERROR] += own_error
    flows[flows[:, f.VERDICT] == f.SOLVED, f.IS_ESTIMATE] = 1
    flows[is_past_limit], flows[is_past_limit, f.VERDICT] = np.nan, f.PAST_LIMIT
    return flows
