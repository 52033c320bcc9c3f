"""The reference tables, through the table functions."""

import pytest

import planner
from tests.cases import reference


@pytest.mark.parametrize(
    ("name", "job", "accuracy"),
    [
        ("evaluate", "evaluate", 1e-7),
        ("staff", "staff", 0),
        ("redirect", "redirect", 1e-6),
        ("queue", "evaluate", 1e-6),
    ],
)
def test_agrees_with_the_sparse_solver(name, job, accuracy):
    result = getattr(planner, job)(reference(name))
    assert (result["status"] == "ok").all()
    for column in result.filter(like="expected_"):
        expected = pytest.approx(result[column].tolist(), rel=accuracy, abs=1e-12)
        assert result[column.removeprefix("expected_")].tolist() == expected, column
