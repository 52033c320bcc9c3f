"""From operators, who may be fractional and may hold several contacts, to the whole servers of the chain."""

from typing import NamedTuple

import numpy as np

from planner.model import flows as f
from planner.model.centre import Floats, Whole


class Mixture(NamedTuple):
    """Each of `rows` has so many `servers` for a share `weights` of its time. The rows are in order."""

    rows: Whole
    servers: Whole
    weights: Floats


def whole_servers(operators: Floats | Whole, concurrency: Floats) -> Mixture:
    """7.4 operators are 7 for 60% of the time and 8 for 40%; 7 who hold 2.5 contacts are 17 or 18."""
    people = _either_side(np.asarray(operators, float))
    servers = _either_side(people.servers * concurrency[people.rows])
    return Mixture(people.rows[servers.rows], servers.servers, people.weights[servers.rows] * servers.weights)


def mixed(flows: Floats, rows: Whole, weights: Floats) -> Floats:
    """The weighted sum of the flows of each row. `rows` count up from 0, and leave none out."""
    starts = np.flatnonzero(np.diff(rows, prepend=-1))
    terms = flows * weights[:, np.newaxis]
    terms[:, f.ERROR] *= f.attempts(flows)  # it is that of a share of the attempts
    total = np.add.reduceat(terms, starts)
    total[:, f.ERROR] /= np.maximum(f.attempts(total), np.finfo(float).tiny)
    for column in (f.VERDICT, f.IS_ESTIMATE):
        total[:, column] = np.maximum.reduceat(flows[:, column], starts)
    return total


def _either_side(counts: Floats) -> Mixture:
    counts = counts.round(9)  # a formula may leave 29.999999999999996
    below = np.floor(counts)
    weights = np.column_stack([1 - (counts - below), counts - below])
    rows, is_above = np.nonzero(weights)
    return Mixture(rows, below[rows].astype(np.int64) + is_above, weights[rows, is_above])
