"""The fewest operators."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import planner
from planner import Model, Target
from planner.search.cases import Cases
from tests import brute_force
from tests.cases import calls_for, centre_of, is_well_within_stability, models


@settings(max_examples=60)
@given(models(most_loss=0.002), st.floats(0.01, 25), st.floats(0.01, 0.5), st.sampled_from([0.1, 1e-8]))
def test_minimal_by_brute_force_at_any_tolerance(model, erlangs, max_loss, tolerance):
    operators = planner.required_operators(
        model, calls_for(erlangs), Target(max_loss=max_loss), tolerance=tolerance
    )
    assume(operators == 1 or is_well_within_stability(model, erlangs, operators - 1))
    centre = centre_of(model, erlangs)
    assert brute_force.solved(centre, operators).loss_ratio <= max_loss + 1e-12
    assert operators == 1 or brute_force.solved(centre, operators - 1).loss_ratio > max_loss


@given(models(most_loss=0.0001), st.floats(0.001, 3000), st.floats(0.001, 0.95), st.floats(0.05, 1))
def test_one_operator_fewer_misses_a_target(model, erlangs, max_loss, max_occupancy):
    def is_enough(operators):
        try:
            result = planner.performance(model, calls_for(erlangs), operators)
        except planner.UnstableError:
            return False
        return result.loss_ratio <= max_loss and result.occupancy <= max_occupancy * (1 + 1e-12)

    target = Target(max_loss=max_loss, max_occupancy=max_occupancy)
    operators = planner.required_operators(model, calls_for(erlangs), target)
    assert is_enough(operators)
    assert not is_enough(operators - 1)


def test_a_target_that_is_met_exactly_is_met():
    """Erlang B: 1 erlang loses 1/2 on one line and 1/5 on two."""
    model = Model(handle_time=120)
    assert [planner.required_operators(model, 30, Target(max_loss=loss)) for loss in (0.5, 0.2)] == [1, 2]


def test_no_calls_need_only_the_minimum_even_under_the_floor():
    model = Model(handle_time=120, loss_before=0.5)
    assert planner.required_operators(model, 0) == 0
    assert planner.required_operators(model, 0, Target(min_operators=2)) == 2


def test_the_floor_counts_redials():
    """By hand: 10% of first attempts fail, all of those ring again and get through, so 1 in 11 is lost."""
    model = Model(handle_time=120, loss_before=0.1, loss_before_repeat=0, redial_first=1, redial_again=0)
    with pytest.raises(planner.UnreachableError, match=r"floor of 9.091%, caused by loss_before of 10%\."):
        planner.required_operators(model, 100, Target(max_loss=0.09))
    operators = planner.required_operators(model, 100, Target(max_loss=0.091))
    assert planner.performance(model, 100, operators).loss_ratio <= 0.091
    with pytest.raises(planner.UnreachableError):  # on the floor, which no number of operators quite reaches
        planner.required_operators(replace(model, redial_first=0), 100, Target(max_loss=0.1))


def test_a_load_past_the_most_operators_is_refused():
    with pytest.raises(planner.LimitError, match="1,000,000 operators"):
        planner.required_operators(Model(handle_time=120), calls_for(5e6))


def test_most_rows_take_two_or_three_solves(monkeypatch):
    loads, steady = [], Cases.steady

    def counted(cases, operators):
        loads.extend(cases.load[cases.has_redials])
        return steady(cases, operators)

    monkeypatch.setattr(Cases, "steady", counted)
    table = pd.DataFrame({"calls": calls_for(np.linspace(5, 300, 200))})
    planner.staff(table, handle_time=120, redial_first=0.8, redial_delay=30)
    assert (pd.Series(loads).value_counts() <= 3).mean() > 0.8
