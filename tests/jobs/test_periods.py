"""A target over a period, against an exhaustive search on Erlang's formulas and the brute-force solver."""

import functools
import math

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import planner
from tests import brute_force
from tests.erlang import erlang_b, erlang_c, service_level
from tests.report.summaries import headline

pytestmark = pytest.mark.filterwarnings("ignore::planner.PlannerWarning")
LOADS = st.lists(st.floats(0.05, 6).map(lambda load: round(load, 2)), min_size=2, max_size=4)
LEEWAYS = st.sampled_from([1, 1.5, 2, 4])


def day(loads, **columns):
    start = pd.date_range("2026-03-02 09:00", periods=len(loads), freq="h")
    return pd.DataFrame({"start": start, "calls": 30 * np.array(loads), "handle_time": 120, **columns})


def fewest_hours(loads, misses, allowed, leeway, hours=None, counts=range(1, 22)):
    """Every combination. `misses(load, operators)` gives the attempts, and what each target counts."""
    cost, excess = np.zeros(1), np.zeros((1, len(allowed)))
    for load, length in zip(loads, hours or [1] * len(loads), strict=True):
        tried = [(count, *misses(load, count)) for count in counts]
        tried = [each for each in tried if (np.array(each[2:]) <= leeway * np.array(allowed)).all()]
        cost = np.add.outer(cost, [length * each[0] for each in tried]).ravel()
        own = np.array([length * each[1] * (np.array(each[2:]) - allowed) for each in tried])
        excess = (excess[:, None] + own).reshape(-1, len(allowed))
    return cost[(excess <= 0).all(axis=1)].min()


def waiting(load, count):
    if load >= count:
        return load, math.inf, math.inf
    return load, 1 - service_level(load, count, 1 / 6), 120 * erlang_c(load, count) / (count - load)


@settings(max_examples=30)
@given(LOADS, st.sampled_from([0.01, 0.05, 0.2]), LEEWAYS, st.booleans())
def test_a_loss_target_with_intervals_of_any_length(loads, loss, leeway, is_even):
    hours = [1 if is_even else (1, 0.25, 0.5)[row % 3] for row in range(len(loads))]
    table = day(np.multiply(loads, hours), interval_minutes=np.multiply(hours, 60))
    plan = planner.staff(table, max_loss=loss, target_period="day", interval_leeway=leeway)
    best = fewest_hours(loads, lambda load, count: (load, erlang_b(load, count)), [loss], leeway, hours)
    assert plan.required_operators @ hours == best
    assert plan.attempts @ (plan.loss_ratio - loss) <= 0 and plan.loss_ratio.max() <= leeway * loss


@settings(max_examples=30)
@given(LOADS, st.sampled_from([5, 12, 30]), LEEWAYS)
def test_a_service_level_and_a_mean_wait_together(loads, wait, leeway):
    plan = planner.staff(
        day(loads), answer_target="80/20", max_wait=wait, target_period="all", interval_leeway=leeway
    )
    assert plan.required_operators.sum() == fewest_hours(loads, waiting, [0.2, wait], leeway)


@pytest.mark.parametrize("queue", [{}, {"patience": 60}])
def test_redials_count_among_the_attempts_of_the_day(queue):
    @functools.cache
    def misses(load, count):
        centre = brute_force.centre(load, h1=0.7, ha=0.7, theta=2, places=math.inf if queue else 0)
        found = brute_force.solved(centre, count)
        return found.attempt_rate, found.loss_ratio

    loads = [0.4, 2.5, 5.0, 1.2]
    plan = planner.staff(day(loads), redial_first=0.7, max_loss=0.05, target_period="day", **queue)
    assert plan.required_operators.sum() == fewest_hours(loads, misses, [0.05], 2, counts=range(1, 13))


def test_each_day_and_group_stands_alone_and_the_summary_has_the_hours_saved():
    days = [[1.0, 4.0, 2.5], [0.3, 5.5, 3.0]]
    parts = [
        day(loads).assign(start=lambda table, n=n: table.start + pd.Timedelta(days=n))
        for n, loads in enumerate(days)
    ]
    table = pd.concat([part.assign(group=name) for name in "AB" for part in parts]).sample(
        frac=1, random_state=1
    )
    plan = planner.staff(table, target_period="day")
    best = [
        fewest_hours(loads, lambda load, count: (load, erlang_b(load, count)), [0.01], 2) for loads in days
    ]
    assert list(plan.groupby(["group", plan.start.dt.day]).required_operators.sum()) == 2 * best
    saved = planner.staff(table).required_operators.sum() - 2 * sum(best)
    assert saved > 0 and dict(headline(plan))["Operator-hours saved"].startswith(f"{saved:.0f}")


@pytest.mark.parametrize(
    "more", [{}, {"forecast_uncertainty": 0.2}, {"forecast_uncertainty": 0.2, "min_chance": 0.9}]
)
def test_evaluate_judges_by_the_period_too(more, tmp_path):
    plan = planner.staff(day([1.0, 4.0, 2.5, 6.0, 0.5]), redial_first=0.5, target_period="week", **more)
    planner.write(plan, tmp_path / "plan.xlsx")
    saved = planner.read(tmp_path / "plan.xlsx")
    assert dict(headline(planner.evaluate(saved)))["Periods off target"] == "0 (of 1)"
    fewer = saved.assign(operators=plan.required_operators - [0, 1, 0, 1, 0])
    assert dict(headline(planner.evaluate(fewer)))["Periods off target"].startswith("1 ")


def test_occupancy_and_the_minimum_still_bind_each_interval():
    plan = planner.staff(
        day([0.1, 6.0, 6.0]), max_loss=0.2, max_occupancy=0.6, min_operators=3, target_period="day"
    )
    assert plan.required_operators[0] == 3 and plan.occupancy.max() <= 0.6


def test_what_cannot_be_done_is_refused_or_warned_of():
    with pytest.raises(planner.InputError, match="cannot plan together"):
        planner.staff(day([1, 2]), target_period="day", carry_over=True)
    with pytest.raises(planner.InputError, match="no start times"):
        planner.staff(day([1, 2]).drop(columns="start"), target_period="day")
    with pytest.warns(planner.PlannerWarning, match="each interval"):
        planner.redirect(day([1, 2]), operators=3, target_period="day")
