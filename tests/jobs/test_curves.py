"""The what-if curves, against Erlang's formulas through SciPy's Poisson distribution."""

import numpy as np
import pandas as pd
import pytest
from scipy.stats import poisson

from planner.jobs import JOBS
from planner.jobs.curves import service_curve, target_curve
from planner.jobs.parallel import Workers
from planner.jobs.running import run_job

HOUR = {"calls": 660, "handle_time": 120}  # 22 erlangs


def erlang_b(load, operators):
    return poisson.pmf(operators, load) / poisson.cdf(operators, load)


def answered_in_20_s(operators):
    loss = erlang_b(22, operators)
    return 1 - loss / (1 - 22 / operators * (1 - loss)) * np.exp(-(operators - 22) * 20 / 120)


def curves(job, **given):
    chart = service_curve(run_job(JOBS[job], None, given))
    return np.array(chart.categories, int), {each.name: np.asarray(each.values) for each in chart.series}


def test_service_is_drawn_with_and_without_redials():
    operators, lines = curves("staff", **HOUR, redial_first=0.8)
    assert operators[0] < 33 < operators[-1]
    assert lines["If redials are ignored"] == pytest.approx(erlang_b(22, operators))
    assert (lines["With redials"] > lines["If redials are ignored"]).all()


def test_a_waiting_target_draws_the_service_level():
    operators, lines = curves("evaluate", **HOUR, operators=26, answer_target="80/20")
    stable = operators > 22
    assert lines["With redials"][stable] == pytest.approx(answered_in_20_s(operators[stable]))


def test_capacity_is_drawn_at_its_own_limit():
    operators, lines = curves("capacity", operators=15, handle_time=120)
    assert lines["With redials"][operators == 15] == pytest.approx(0.01, rel=1e-4)


def test_hours_are_drawn_at_each_target_and_at_the_users_own():
    chart = target_curve(JOBS["staff"], pd.DataFrame([HOUR] * 2), {"answer_target": "75/20"}, Workers())
    shares, counts = [int(each.partition("/")[0]) / 100 for each in chart.categories], np.arange(23, 60)
    assert chart.series[0].values == [2 * counts[answered_in_20_s(counts) >= each][0] for each in shares]
    assert np.isfinite(chart.series[1].values).tolist() == [each == 0.75 for each in shares]


def test_a_target_that_cannot_be_reached_leaves_a_gap():
    table = pd.DataFrame([HOUR] * 2).assign(loss_before=[0, 0.004])
    chart = target_curve(JOBS["staff"], table, {}, Workers())
    assert np.isnan(chart.series[0].values).tolist() == [
        each in ("0.1%", "0.2%") for each in chart.categories
    ]
