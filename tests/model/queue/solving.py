"""One centre at a time, for the queue's tests."""

import numpy as np

from planner.model import flows as f
from planner.model.queue import solve_queue


def solve(centre, operators, tolerance=1e-8, thresholds=(0.1,)):
    return solve_queue(
        np.array([centre]), np.array([operators]), np.array([tolerance]), np.array([thresholds])
    )[0]


def loss_ratio(flows):
    return (flows[f.BLOCKED] + flows[f.ABANDONED] + flows[f.GIVEN_UP]) / (flows[f.FIRST] + flows[f.REPEATS])
