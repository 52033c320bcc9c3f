"""Published values."""

import pytest
from pytest import approx

import planner
from planner import Model, Target
from tests.cases import calls_for

SLOW = 500 * 120  # Extended Erlang B is the limit of very slow redials


def test_section_5_of_the_paper():
    model = Model(handle_time=120, redial_first=0.8, redial_delay=24, give_up_time=600)
    result = planner.performance(model, calls=660, operators=30)
    assert (round(result.loss_ratio, 4), round(result.occupancy, 4)) == (0.0429, 0.7261)


def test_table_a2_of_the_paper_to_ten_digits():
    model = Model(handle_time=120, redial_first=0.7, redial_again=0.9, redial_delay=12)
    result = planner.performance(model, calls=1500, operators=50, tolerance=1e-11)
    assert result.redialling == approx(1.4375999860, abs=1e-10)
    assert result.redialling == approx(1.437599986074, rel=1e-11)  # by brute force


def test_erlang_b_table_of_abstract_micro():
    assert planner.performance(Model(handle_time=120), calls_for(9.65160), 17).loss_ratio == approx(
        0.01, abs=1e-6
    )


@pytest.mark.parametrize(
    ("erlangs", "retry", "blocking", "lines"),
    [(158.333, 0, 0.03, 168), (35, 0.6, 0.03, 44), (100, 0.5, 0.025, 113)],
)
def test_lines_by_westbay_erlang_b_and_extended_erlang_b(erlangs, retry, blocking, lines):
    model = Model(handle_time=120, redial_first=retry, redial_delay=SLOW)
    assert planner.required_operators(model, calls_for(erlangs), Target(max_loss=blocking)) == lines


def test_blocking_by_westbay_extended_erlang_b():
    model = Model(handle_time=120, redial_first=0.2, redial_delay=SLOW)
    assert planner.performance(model, calls_for(1500), 1000).loss_ratio == approx(0.386, abs=5e-4)


def test_quick_redials_need_more_than_extended_erlang_b_says():
    """Figures from the sparse LU solve behind tests/reference."""
    quick, slow = (Model(handle_time=120, redial_first=0.85, redial_delay=delay) for delay in (10, SLOW))
    assert planner.required_operators(slow, 600) == 30
    assert planner.performance(quick, 600, 30).loss_ratio == approx(0.023, abs=5e-4)
    assert planner.required_operators(quick, 600) == 32
