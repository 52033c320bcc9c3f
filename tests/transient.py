"""The independent method for carry-over: SciPy's matrix exponential on a rectangle of the whole chain."""

import numpy as np
import scipy.sparse as sparse
from scipy.sparse.linalg import expm_multiply
from scipy.special import betainc, gammainc
from scipy.stats import hypergeom

from tests.brute_force import generator


def through(chances, centre, operators, duration):
    """P[j, n] at the end of an interval, and its mean over the interval."""
    rates = generator(centre, operators, len(chances), chances.shape[1] - operators - 1).T * duration
    # The mean m(1) solves m' = A m + P(0) from m(0) = 0, and then P(1) = P(0) + A m(1).
    start = chances.reshape(-1, 1)
    widened = sparse.bmat([[rates, sparse.csr_matrix(start)], [None, sparse.csr_matrix((1, 1))]], "csr")
    mean = expm_multiply(widened, np.eye(1, len(start) + 1, len(start)).ravel())[:-1]
    return (chances.ravel() + rates @ mean).reshape(chances.shape), mean.reshape(chances.shape)


def restaffed(chances, before, after):
    """The rectangle for `after` operators, with as many places to wait in."""
    leaving = max(before - after, 0)
    moved = np.zeros((len(chances), chances.shape[1] + after - before))
    for calls in range(chances.shape[1]):
        gone = np.arange(leaving + 1)
        weights = hypergeom.pmf(gone, before, min(calls, before), leaving) if leaving else [1.0]
        for count in np.flatnonzero(weights):
            moved[:, calls - count] += weights[count] * chances[:, calls]
    return moved


def service_level(mean, centre, operators, within):
    """Answered in time over all attempts, by the beta and gamma laws of the wait."""
    calls, theta = np.arange(mean.shape[1]), centre.hang_up_rate
    first, repeats = centre.load * mean.sum(axis=0), centre.redial_rate * np.arange(len(mean)) @ mean
    admitted = first * (1 - centre.loss_first) + repeats * (1 - centre.loss_repeat)
    admitted[calls >= operators + centre.places] = 0
    place = calls[operators:] - operators + 1
    if not operators:
        return 0.0
    if theta:
        in_time = betainc(place, operators / theta + 1, -np.expm1(-theta * within))
        in_time *= operators / (operators + place * theta)
    else:
        in_time = gammainc(place, operators * within)
    return (admitted[:operators].sum() + admitted[operators:] @ in_time) / (first.sum() + repeats.sum())
