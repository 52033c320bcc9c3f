"""The flows at each of the rates that an average is taken over, each as exact as its weight calls for."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from planner.model import centre as c
from planner.model import flows as f
from planner.model.centre import Flags, Floats, Whole
from planner.model.queue import approximate_queue
from planner.model.steady import floor_flows, solve
from planner.model.uncertain.rate import never_hangs_up

LOST = 0  # a column of `watched_counts`
_PART_FOR_A_NODE = 0.05  # of an average's accuracy: some ten nodes bear on it, and half is the rule's


@dataclass(frozen=True)
class Nodes:
    """Centres at known loads. Those of one average are neighbours, share an `owner`, and rise in load."""

    centres: Floats
    servers: Whole
    thresholds: Floats
    accuracy: Floats  # of the average, relatively
    kind: Whole  # the same for nodes that differ in nothing above but their load
    owner: Whole
    weights: Floats

    def __getitem__(self, rows: slice | Flags | Whole) -> "Nodes":
        return Nodes(*[array[rows] for array in vars(self).values()])

    def each_once(self, solver: Callable[["Nodes"], Floats]) -> Floats:
        """The flows of all, from those of the distinct ones: a long table has the same nodes in many rows."""
        keys = self.kind + 1j * self.centres[:, c.LOAD]
        _, first, same = np.unique(keys, return_index=True, return_inverse=True)
        return solver(self[first]).take(same, axis=0)


def solve_nodes(nodes: Nodes) -> Floats:
    """Without a queue every node is solved. With one, an approximation is corrected where that matters."""
    flows = nodes.each_once(_quickly_solved)
    for owner in np.unique(nodes.owner[np.isinf(flows[:, f.ERROR])]):
        own = slice(*np.searchsorted(nodes.owner, [owner, owner + 1]))
        _correct(nodes[own], flows[own])
    return flows


def approximate_nodes(nodes: Nodes) -> Floats:
    """The flows were redials a Poisson flow. ERROR is infinite where they are not."""
    return nodes.each_once(_approximated)


def _solved(nodes: Nodes, tolerance: Floats) -> Floats:
    return solve(nodes.centres, nodes.servers, tolerance, nodes.thresholds)


def _quickly_solved(nodes: Nodes) -> Floats:
    """Exactly where there is no queue and the solver's limit allows; else approximately."""
    flows = f.blank_flows(*nodes.thresholds.shape)
    if (is_loss := nodes.centres[:, c.PLACES] == 0).any():
        flows[is_loss] = _solved(nodes[is_loss], _PART_FOR_A_NODE * nodes.accuracy[is_loss])
    if (is_open := flows[:, f.VERDICT] != f.SOLVED).any():
        flows[is_open] = _approximated(nodes[is_open])
    return flows


def _approximated(nodes: Nodes) -> Floats:
    flows = approximate_queue(nodes.centres, nodes.servers, nodes.thresholds)
    # A queue that nobody leaves, and that grows: all are busy, and none is lost in it or answered in time.
    # The same stands in for a queue too long even to approximate, with the whole loss ratio in doubt.
    rows = np.flatnonzero(flows[:, f.VERDICT] != f.SOLVED)
    centres, is_too_long = nodes.centres[rows], flows[rows, f.VERDICT] == f.PAST_LIMIT
    flows[rows] = floor_flows(centres, nodes.thresholds.shape[1]) * centres[:, [c.LOAD]]
    flows[rows, f.BUSY], flows[rows, f.ALL_BUSY], flows[rows, f.ERROR] = nodes.servers[rows], 1, is_too_long
    flows[rows, f.IN_TIME :] = 0
    flows[never_hangs_up(nodes.centres), f.WAITED] = 0  # it has no average, so need not settle
    return flows


def watched_counts(flows: Floats) -> tuple[Floats, Floats]:
    """The counts that must be accurate, and the sizes that their errors are relative to."""
    tried = f.attempts(flows)[:, np.newaxis]
    lost = f.losses(flows)[:, np.newaxis]
    in_time = flows[:, f.IN_TIME :: 2]
    late = [tried - in_time, flows[:, [f.ANSWERED]] - in_time]
    counts = np.hstack([lost, flows[:, [f.BLOCKED, f.BUSY, f.WAITED]], tried, *late])
    sizes = counts + 1e-4 * tried  # targets do not ask for fewer late calls than this,
    sizes[:, :2] = lost + 1e-20 * tried  # nor for fewer lost
    return counts, sizes


def _correct(nodes: Nodes, flows: Floats) -> None:
    """Solve the nodes of one average exactly, outwards from where the centre fills up.

    The approximation errs most there: in overload it becomes exact, and at light loads little is lost. So a
    node's correction, per call lost, is taken to be no larger than the last one's. Where that would not show
    in the average, or the node is past the solver's limit, it is left as it is and counted as an error.
    """
    counts, sizes = watched_counts(flows)
    lost, totals = counts[:, LOST], nodes.weights @ sizes
    allowed = _PART_FOR_A_NODE * nodes.accuracy * totals[LOST] / (nodes.weights * lost + 1e-300)
    start = int((abs(flows[:, f.ALL_BUSY] - 0.5) + (allowed > 1)).argmin())
    corrections = np.ones(len(flows))
    for node in (*range(start, len(flows)), *range(start - 1, -1, -1)):
        corrections[node] = corrections[node + np.sign(start - node)]
        if np.isfinite(flows[node, f.ERROR]):
            continue
        flows[node, f.ERROR] = corrections[node] * lost[node] / f.attempts(flows[node])
        if corrections[node] > allowed[node]:
            exact = _solved(nodes[node : node + 1], np.minimum(allowed[node : node + 1], 0.01))
            if exact[0, f.VERDICT] == f.SOLVED:
                change = abs(watched_counts(exact)[0][0] - counts[node]) / totals
                flows[node], corrections[node] = exact[0], change.max() * totals[LOST] / lost[node]
