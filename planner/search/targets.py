"""How far an interval is from its targets."""

import math

import numpy as np

from planner.model import flows as f
from planner.model import measures as m
from planner.model.centre import Flags, Floats, Whole
from planner.model.compiled import kernel
from planner.model.steady import floor_flows
from planner.search.cases import ANSWER_SHARE, MAX_LOSS, MAX_OCCUPANCY, MAX_WAIT, Cases

ROUNDING = 1e-13  # a measure this near its target, relatively, is on it
_FINER = (1e-8, ROUNDING)  # the tolerances of a second and a third solve


def strains(cases: Cases, flows: Floats, operators: Whole) -> Floats:
    """Each target's measure over what the target allows: at most 1 where it is met.

    For a service level, the measure is the share answered late. A target that is not set has strain 0, and
    one whose measure does not exist has an infinite strain. The columns are those of `Cases.targets`.
    """
    return _strains_of(cases, cases.measures(flows, operators))


def meets(strain: Floats) -> Flags:
    met: Flags = strain.max(axis=-1) <= 1 + ROUNDING
    return met


def floor_measures(cases: Cases) -> Floats:
    """The shares that remain however many operators there are, and however few calls."""
    flows = floor_flows(cases.centres, cases.thresholds.shape[1])
    measures = cases.measures(flows, np.ones(len(cases), np.int64))
    measures[:, [m.MEASURES.index(name) for name in ("attempts", "redialling")]] = 0.0
    return measures


def floor_strains(cases: Cases) -> Floats:
    return _strains_of(cases, floor_measures(cases))


def is_under_floor(cases: Cases) -> Flags:
    """Whether a target asks for less loss than `loss_before` and `loss_after` alone cause."""
    under: Flags = floor_strains(cases).max(axis=1) >= 1 - ROUNDING
    return under


def settled_flows(cases: Cases, operators: Whole) -> Floats:
    """Steady-state flows, solved more finely wherever their error could decide whether a target is met."""
    flows, tolerance = cases.steady(operators), cases.tolerance.copy()
    # A service level's error is a share of all attempts, and so a larger one of those allowed to be late.
    leverage = 10 / (1 - np.fmax.reduce(cases.targets[:, ANSWER_SHARE:], axis=1, initial=0.0))
    for finer in _FINER:
        distance = abs(strains(cases, flows, operators).max(axis=1) - 1)
        is_close = distance < leverage * tolerance
        if not is_close.any():
            break
        if len(doubtful := np.flatnonzero(is_close & (tolerance > finer))):
            again = cases[doubtful].with_tolerance(finer).steady(operators[doubtful])
            solved = again[:, f.VERDICT] == f.SOLVED
            flows[doubtful[solved]], tolerance[doubtful] = again[solved], finer
    return flows


def _strains_of(cases: Cases, measures: Floats) -> Floats:
    strain = np.empty(cases.targets.shape)
    _strain(measures, np.ascontiguousarray(cases.targets), strain)
    return strain


@kernel
def _strain(measures: Floats, targets: Floats, strain: Floats) -> None:
    for row in range(len(targets)):
        for column in range(targets.shape[1]):
            allowed = targets[row, column]
            if column == MAX_LOSS:
                value = measures[row, m.LOSS_RATIO]
            elif column == MAX_OCCUPANCY:
                value = measures[row, m.OCCUPANCY]
            elif column == MAX_WAIT:
                value = measures[row, m.MEAN_WAIT]
            else:
                value, allowed = 1 - measures[row, m.SERVICE_LEVEL + column - ANSWER_SHARE], 1 - allowed
            if math.isnan(allowed):
                strain[row, column] = 0.0
            else:
                strain[row, column] = math.inf if math.isnan(value) else value / allowed
