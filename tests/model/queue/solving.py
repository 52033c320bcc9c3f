"""One centre at a time, for the queue's tests."""

import math

import numpy as np
from scipy.special import betainc, gammainc

from planner.model import flows as f
from planner.model.queue import solve_queue


def solve(centre, operators, tolerance=1e-8, thresholds=(0.1,)):
    return solve_queue(
        np.array([centre]), np.array([operators]), np.array([tolerance]), np.array([thresholds])
    )[0]


def loss_ratio(flows):
    return (flows[f.BLOCKED] + flows[f.ABANDONED] + flows[f.GIVEN_UP]) / (flows[f.FIRST] + flows[f.REPEATS])


def assert_conserved(centre, flows, share=1e-9):
    """Every attempt ends one way, every answer holds an operator, and every caller is served or not."""
    attempts = flows[f.FIRST] + flows[f.REPEATS]
    assert flows[f.VERDICT] == f.SOLVED
    assert abs(flows[f.ANSWERED] + flows[f.BLOCKED] + flows[f.ABANDONED] - attempts) <= share * attempts
    assert abs(flows[f.ANSWERED] - flows[f.BUSY]) <= share * attempts
    assert abs(flows[f.UNSERVED] + flows[f.BUSY] - centre.load) <= share * attempts


def answered_within(centre, operators, exact, time):
    """From a sparse solve, by SciPy's incomplete beta and gamma functions."""
    calls = np.arange(len(exact.by_calls))
    admitted = centre.load * (1 - centre.loss_first) * exact.by_calls
    admitted += centre.redial_rate * (1 - centre.loss_repeat) * exact.redialling_by_calls
    admitted[calls >= operators + centre.places] = 0
    place, theta = calls[operators:] - operators + 1, centre.hang_up_rate
    if theta == 0:
        chance = gammainc(place, operators * time)
    else:
        in_time = betainc(place, operators / theta + 1, -math.expm1(-theta * time))
        chance = in_time * operators / (operators + place * theta)
    return admitted[:operators].sum() + admitted[operators:] @ chance
