"""Erlang's formulas from their definitions (Cooper, Introduction to Queueing Theory, 3.3 and 3.4)."""

import math

from scipy.stats import poisson


def erlang_b(load, lines):
    return math.exp(poisson.logpmf(lines, load) - poisson.logcdf(lines, load))


def erlang_c(load, operators):
    blocked = erlang_b(load, operators)
    return blocked / (1 - load / operators * (1 - blocked)) if load < operators else 1.0


def service_level(load, operators, threshold):
    """The threshold is in handle times."""
    return 1 - erlang_c(load, operators) * math.exp(-max(operators - load, 0) * threshold)
