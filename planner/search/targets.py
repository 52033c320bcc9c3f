"""How far an interval is from its targets."""

import math

import numpy as np

from planner.model import flows as f
from planner.model import measures as m
from planner.model.centre import Flags, Floats, Whole
from planner.model.compiled import kernel
from planner.model.steady import floor_flows
from planner.model.uncertain.rate import never_hangs_up
from planner.search.cases import ANSWER_SHARE, MAX_LOSS, MAX_OCCUPANCY, MAX_WAIT, Cases

ROUNDING = 1e-13  # a measure this near its target, relatively, is on it
_FINER = (1e-8, ROUNDING)  # the tolerances of a second and a third solve


def strains(cases: Cases, flows: Floats, operators: Floats | Whole) -> Floats:
    """Each target's measure over what the target allows: at most 1 where it is met.

    For a service level, the measure is the share answered late. A target that is not set has strain 0, and
    one whose measure does not exist has an infinite strain. The columns are those of `Cases.targets`.
    """
    return _strains_of(cases, cases.measures(flows, operators))


def target_bases(cases: Cases, flows: Floats) -> Floats:
    """The flow of calls over which each target's measure is a share or a mean; 0 for occupancy."""
    attempts, answered = flows[:, [f.FIRST]] + flows[:, [f.REPEATS]], flows[:, [f.ANSWERED]]
    basis = cases.basis[:, np.newaxis]
    bases = np.zeros(cases.targets.shape)
    bases[:, [MAX_LOSS]], bases[:, [MAX_WAIT]] = attempts, answered
    left_out = np.where(basis == m.WITHOUT_SHORT_ABANDONS, flows[:, f.HUNG_UP_IN_TIME :: 2], 0)
    bases[:, ANSWER_SHARE:] = np.where(basis == m.OVER_ANSWERED, answered, attempts - left_out)
    return bases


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


def steady_strains(cases: Cases, operators: Floats | Whole) -> Floats:
    """The strains of each interval taken alone: on average over its rate, or at the rate of `min_chance`."""
    judged = cases.judged()
    return strains(judged, settled_flows(judged, operators), operators)


def settled_flows(cases: Cases, operators: Floats | Whole) -> Floats:
    """`judged_flows`, solved more finely wherever their error could decide whether a target is met."""
    flows = judged_flows(cases, operators)
    # A service level's error is a share of all attempts, and so a larger one of those allowed to be late.
    leverage = 10 / (1 - np.fmax.reduce(cases.targets[:, ANSWER_SHARE:], axis=1, initial=0.0))
    leverage[cases.is_uncertain] = 1  # the accuracy of an average is that of the late calls too
    for finer in _FINER:
        distance = abs(strains(cases, flows, operators).max(axis=1) - 1)
        is_close = distance < leverage * cases.accuracy
        if not is_close.any():
            break
        if len(rows := np.flatnonzero(is_close & (cases.tolerance > finer))):
            cases = cases.with_tolerance(np.where(is_close, finer, 1))
            again = judged_flows(cases[rows], operators[rows])
            solved = again[:, f.VERDICT] == f.SOLVED
            flows[rows[solved]] = again[solved]
    return flows


def judged_flows(cases: Cases, operators: Floats | Whole) -> Floats:
    """The steady flows of cases that are `judged`.

    A queue that nobody leaves loses nothing on average, however few the operators. As at a known rate, it
    meets no target unless they can keep up with the forecast.
    """
    flows = cases.steady(operators)
    if np.count_nonzero(cases.uncertainty):
        is_behind = flows[:, f.ANSWERED] >= operators * cases.concurrency * (1 - ROUNDING)
        is_behind &= cases.is_uncertain & never_hangs_up(cases.centres)
        flows[is_behind], flows[is_behind, f.VERDICT] = np.nan, f.NO_STEADY_STATE
    return flows


def reported_flows(cases: Cases, operators: Floats | Whole, judged: Floats) -> Floats:
    """The `steady` flows, taken from the `judged` ones wherever those are the same."""
    rows = cases.is_uncertain & ~(np.isnan(cases.min_chance) & (judged[:, f.VERDICT] == f.SOLVED))
    flows = judged.copy()
    if rows.any():
        flows[rows] = cases[rows].steady(operators[rows])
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
