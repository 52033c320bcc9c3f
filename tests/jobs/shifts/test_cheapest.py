"""The optimisation on plain arrays, against exhaustive search and SciPy's milp on the plain formulation."""

import ctypes
import itertools
import os
import sys

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import sparse
from scipy.optimize import LinearConstraint, milp

from planner.jobs.shifts.cheapest import bound_by_blocks, cheapest
from planner.jobs.shifts.covering import Covering
from planner.jobs.shifts.deadline import Deadline
from planner.search.solver_output import silenced


def problem_of(columns, need, cost, most=None, per_day=10**6):
    """Each column is the list of the intervals that a candidate covers, beginning with its start."""
    cover = np.zeros((len(need), len(columns)))
    for position, column in enumerate(columns):
        cover[column, position] = 1
    starts = np.array([column[0] for column in columns], int)
    pattern = np.unique(
        [len(column) * per_day + column[0] % per_day for column in columns], return_inverse=True
    )
    most = np.full(len(columns), np.inf) if most is None else np.array(most, float)
    return Covering(
        sparse.csc_array(cover), np.array(need), np.array(cost, float), most, starts // per_day, pattern[1]
    )


def round_the_clock(days, lengths, *, pause=False):
    hours = 24 * days
    noise = np.random.default_rng(3).integers(0, 6, hours)
    need = np.round(20 - 12 * np.cos(np.arange(hours) * np.pi / 12)).astype(int) + noise
    columns, cost = [], []
    for start, (length, price) in itertools.product(range(hours), lengths.items()):
        columns.append([(start + hour) % hours for hour in range(length) if not (pause and hour == 3)])
        cost.append(price)
    return problem_of(columns, need, cost, per_day=24)


def plain_optimum(problem):
    covered = LinearConstraint(problem.cover, lb=problem.need)
    return milp(problem.cost, integrality=1, constraints=covered, options={"mip_rel_gap": 0}).fun


@st.composite
def small_problems(draw):
    need = draw(st.lists(st.integers(0, 3), min_size=1, max_size=6))
    column = st.lists(st.integers(0, len(need) - 1), min_size=1, unique=True)
    columns = draw(st.lists(column, min_size=1, max_size=6))
    size = {"min_size": len(columns), "max_size": len(columns)}
    cost = draw(st.lists(st.sampled_from([0, 1, 1, 2, 2.5, 3]), **size))
    return problem_of(columns, need, cost, draw(st.lists(st.sampled_from([0, 1, 2, np.inf, np.inf]), **size)))


@settings(max_examples=80)
@given(small_problems())
def test_least_uncovered_then_cheapest_then_fewest_as_exhaustive_search_finds(problem):
    def score(counts):
        uncovered = np.maximum(problem.need - counts @ problem.cover.toarray().T, 0).sum(axis=1)
        used = counts > 0
        patterns = sum(used[:, problem.pattern == each].any(axis=1) for each in set(problem.pattern))
        return min(zip(uncovered, counts @ problem.cost, used.sum(axis=1) + patterns, strict=True))

    every = np.array(list(itertools.product(*(range(int(min(most, 3)) + 1) for most in problem.most))))
    schedule = cheapest(problem, 60)
    assert score(schedule.count[None]) == score(every)
    assert (schedule.count <= problem.most).all()
    assert schedule.bound == schedule.cost


@pytest.mark.parametrize(
    ("days", "lengths", "pause"),
    [(3, {4: 4.6, 8: 8, 12: 11.3}, False), (1, {6: 6.5, 9: 9}, True), (20, {8: 8, 12: 12}, False)],
)
def test_larger_cases_cost_what_the_plain_integer_programme_does(days, lengths, pause):
    problem = round_the_clock(days, lengths, pause=pause)
    schedule = cheapest(problem, 60)
    assert (problem.cover @ schedule.count >= problem.need).all()
    assert schedule.cost == pytest.approx(plain_optimum(problem), rel=1e-12)
    assert schedule.bound == schedule.cost
    assert not schedule.out_of_time
    assert (cheapest(problem, 600).count == schedule.count).all()


def test_the_bound_for_a_long_plan_is_true_and_close():
    problem = round_the_clock(40, {8: 8, 12: 11})
    optimum = plain_optimum(problem)
    assert 0.99 * optimum < bound_by_blocks(problem, Deadline.after(60)) <= optimum + 1e-6


def test_a_flat_week_is_three_shifts_a_day():
    columns = [[(start + hour) % 168 for hour in range(size)] for start in range(168) for size in (4, 8)]
    problem = problem_of(columns, [5] * 168, [len(column) for column in columns], per_day=24)
    count = cheapest(problem, 60).count
    assert count[count > 0].tolist() == [5] * 21
    assert len(set(problem.pattern[count > 0])) == 3


def test_with_no_time_at_all_the_schedule_still_covers_and_the_bound_is_true():
    problem = round_the_clock(1, {6: 6.5, 9: 9}, pause=True)
    schedule = cheapest(problem, 1e-9)
    assert schedule.out_of_time
    assert (problem.cover @ schedule.count >= problem.need).all()
    assert 0 < schedule.bound < plain_optimum(problem) <= schedule.cost


@pytest.mark.skipif(sys.platform == "win32", reason="calls the C library by its POSIX name")
def test_the_solvers_debugging_line_is_kept_off_standard_output_and_nothing_else_is(capfd):
    with silenced, silenced:
        ctypes.CDLL(None).puts(b"HighsMipSolverData::transformNewIntegerFeasibleSolution tmpSolver.run();")
        os.write(1, b"the user's own\n")
    os.write(1, b"afterwards\n")
    assert capfd.readouterr().out == "the user's own\nafterwards\n"
