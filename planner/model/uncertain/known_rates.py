"""The flows at each of the rates that an average is taken over, each as exact as its weight calls for."""

import itertools
from dataclasses import dataclass

import numpy as np

from planner.model import centre as c
from planner.model import flows as f
from planner.model.centre import Flags, Floats, Whole
from planner.model.queue import approximate_queue
from planner.model.servers import attempts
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
    owner: Whole
    weights: Floats

    def __getitem__(self, rows: slice | Flags) -> "Nodes":
        return Nodes(*[array[rows] for array in vars(self).values()])

    def solved(self, tolerance: Floats) -> Floats:
        return solve(self.centres, self.servers, tolerance, self.thresholds)


def solve_nodes(nodes: Nodes) -> Floats:
    """Without a queue every node is solved. With one, an approximation is corrected where that matters."""
    flows = f.blank_flows(*nodes.thresholds.shape)
    is_loss = nodes.centres[:, c.PLACES] == 0
    plain = nodes if is_loss.all() else nodes[is_loss]
    flows[is_loss] = plain.solved(_PART_FOR_A_NODE * plain.accuracy)
    if (is_open := flows[:, f.VERDICT] != f.SOLVED).any():
        is_open = np.isin(nodes.owner, nodes.owner[is_open])
        flows[is_open] = _corrected(nodes[is_open])
    return flows


def approximate_nodes(nodes: Nodes) -> Floats:
    """The flows were redials a Poisson flow. ERROR is infinite where they are not."""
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
    tried = attempts(flows)[:, np.newaxis]
    lost = flows[:, [f.BLOCKED, f.ABANDONED, f.GIVEN_UP]].sum(axis=1, keepdims=True)
    in_time = flows[:, f.IN_TIME :: 2]
    late = [tried - in_time, flows[:, [f.ANSWERED]] - in_time]
    counts = np.hstack([lost, flows[:, [f.BLOCKED, f.BUSY, f.WAITED]], tried, *late])
    sizes = counts + 1e-4 * tried  # targets do not ask for fewer late calls than this,
    sizes[:, :2] = lost + 1e-20 * tried  # nor for fewer lost
    return counts, sizes


def _corrected(nodes: Nodes) -> Floats:
    flows = approximate_nodes(nodes)
    ends = np.flatnonzero(np.diff(nodes.owner, prepend=-1, append=-1)).tolist()
    for first, last in itertools.pairwise(ends):
        if np.isinf(flows[first:last, f.ERROR]).any():
            _correct(nodes[first:last], flows[first:last])
    return flows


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
        flows[node, f.ERROR] = corrections[node] * lost[node] / attempts(flows[node])
        if corrections[node] > allowed[node]:
            exact = nodes[node : node + 1].solved(np.minimum(allowed[node : node + 1], 0.01))
            if exact[0, f.VERDICT] == f.SOLVED:
                change = abs(watched_counts(exact)[0][0] - counts[node]) / totals
                flows[node], corrections[node] = exact[0], change.max() * totals[LOST] / lost[node]
