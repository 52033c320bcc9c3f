"""The peer of the steady-state solvers: SciPy's sparse LU of the whole chain."""

from collections.abc import Callable
from functools import partial

import numpy as np
from scipy.sparse.linalg import spsolve

from planner.model.centre import Centre
from tests import brute_force


def sparse_lu(centre: Centre, operators: int, levels: int, most_waiting: int = 0) -> Callable[[], object]:
    """One solve, to be timed without the assembly. Fixing P(0, v) at 1 keeps the matrix sparse."""
    balance = brute_force.generator(centre, operators, levels, most_waiting).T.tocsc()
    others = np.delete(np.arange(balance.shape[0]), operators)
    return partial(spsolve, balance[others][:, others], -balance[others][:, [operators]].toarray())
