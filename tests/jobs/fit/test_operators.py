"""The operators behind a log, and the check of the model, against counts by hand and simulated centres."""

import math
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

import planner
from planner.jobs.fit.check import CHECK, as_shares
from planner.jobs.fit.demand import OpenIntervals
from planner.jobs.fit.presence import operators_present
from planner.jobs.frames import result_of
from planner.reading.logs import read_log
from planner.report.content import Figure, SmallTable
from tests.jobs.fit.logs import fit, log_of, values, warned
from tests.jobs.fit.simulator import MONDAY, Centre, example, simulate

pytestmark = pytest.mark.filterwarnings("ignore::planner.PlannerWarning")

DAY = (0,) * 8 + (60, 110, 120, 110, 85, 85, 95, 70) + (0,) * 8
BUSY = Centre(DAY * 6, operators=6, places=math.inf)
WITH_BREAKS = replace(BUSY, operators=8, wrap_up=30, break_chance=0.04)
MISFIT = "does not describe this centre"


def in_time(log):
    return ((log["outcome"] == "answered") & (log["wait"] <= 20)).mean()


def service_level(table, **given):
    result = planner.evaluate(table, answer_target="80/20", **given)
    assert (result["status"] == "ok").all()
    return np.average(result["service_level_20s"], weights=result["attempts"])


def verdict(fitted):
    figures = [each for each in result_of(fitted).report.figures() if isinstance(each, Figure)]
    return next(each for each in figures if each.label == "The model describes this centre")


def test_an_operator_is_present_across_short_gaps_and_not_across_long_ones():
    ann = [(600 * call, f"a{call}", "answered", 0, 540, "Ann") for call in range(9)]  # until 01:29
    bob = [(0, "b", "answered", 60, 300, "Bob"), (3000, "c", "answered", 0, 900, "Bob")]
    log = read_log(log_of(*ann, *bob, more=["operator"]), {}, {}, None)
    present = operators_present(
        OpenIntervals(3600, log.attempts.wall_clock[:1].astype(int) // 3600 + [0, 1]),
        log.answers,
        log.operators,
    )
    assert 60 * present == pytest.approx([60 + 5 + 10, 29 + 5])


def test_fit_then_evaluate_gives_the_service_level_of_a_log_with_breaks_and_unlogged_wrap_up(tmp_path):
    log = simulate(WITH_BREAKS, seed=1)
    fitted = fit(log)
    planner.write(fitted, tmp_path / "fit.xlsx")
    table = planner.read(tmp_path / "fit.xlsx")
    assert service_level(table) == pytest.approx(in_time(log), abs=0.02)
    assert service_level(table, columns={"operators": "operators_seen"}) > in_time(log) + 0.1
    assert 0.75 < values(fitted)["availability"] < 0.9
    assert verdict(fitted).value == "yes" and MISFIT not in warned(fitted)
    assert "shortfall" not in planner.staff(table)


@pytest.mark.parametrize(
    "centre",
    [BUSY, Centre((12,) * 24 * 6, operators=3), replace(BUSY, places=0), replace(BUSY, operators=14)],
)
def test_operators_who_are_always_there_are_found_however_quiet_the_centre(centre):
    table = planner.fitted_intervals(fit(simulate(centre, seed=1)))
    assert table["operators_effective"].median() == pytest.approx(centre.operators, rel=0.3)


def test_chance_is_as_large_as_the_misses_of_a_model_that_is_right():
    days = as_shares(result_of(fit(simulate(replace(BUSY, calls_by_hour=DAY * 62), seed=1))).tables[CHECK])
    assert len(days) == 31
    for name in ("lost", "service_level"):
        misses = (days[f"{name}_observed"] - days[f"{name}_predicted"]) / (days[f"{name}_by_chance"] / 1.96)
        assert 0.7 < np.sqrt(np.mean(misses**2)) < 1.4


def test_a_change_in_the_later_part_is_not_fitted_away_and_is_named():
    later = simulate(replace(BUSY, wrap_up=90), seed=2)
    later = later.assign(start=later["start"] + pd.Timedelta(days=6), caller=later["caller"] + "x")
    fitted = fit(pd.concat([simulate(BUSY, seed=1), later]))
    assert MISFIT in warned(fitted) and verdict(fitted).alarming
    (table,) = (each for each in result_of(fitted).report.details() if isinstance(each, SmallTable))
    first = later[later["start"] < MONDAY + pd.Timedelta(days=7)]
    day, hung_up, _, _, observed, predicted, _ = table.rows[0]
    assert (day, len(table.rows)) == ("Sun 08 Mar 2026", 6)
    assert (hung_up, observed) == pytest.approx(((first["outcome"] == "abandoned").mean(), in_time(first)))
    assert predicted > observed + 0.15


def test_each_group_has_its_own_availability_and_check(tmp_path):
    logs = {"North": simulate(BUSY, seed=1), "South": simulate(WITH_BREAKS, seed=2)}
    fitted = fit(pd.concat(log.assign(group=name, caller=log["caller"] + name) for name, log in logs.items()))
    found = fitted[fitted["setting"] == "availability"].set_index("group")["value"]
    assert found["South"] < 0.9 < found["North"]
    planner.write(fitted, tmp_path / "fit.xlsx")
    sheet = pd.read_excel(tmp_path / "fit.xlsx", CHECK, engine="calamine")
    assert sheet["group"].value_counts().to_dict() == {"North": 3, "South": 3}


def test_a_short_queue_is_measured_for_the_check_and_named(flags):
    fitted = fit(example())
    assert "--queue-size 2" in warned(fitted) and verdict(fitted).value == "yes"
    told = fit(example(), queue_size=2)
    assert "--queue-size" not in warned(told)
    assert planner.evaluate(planner.fitted_intervals(told))["blocked_share"].max() > 0.1


def test_a_log_that_cannot_be_checked_says_why():
    log = simulate(Centre((50, 50), operators=3), seed=1)
    assert verdict(fit(log)).text == "not checked (the log is too short)"
    assert "no column says who answered" in verdict(fit(log.drop(columns="operator"))).remark
    assert "name no operator" in warned(fit(log.assign(operator="")))


@pytest.mark.parametrize(
    ("hidden", "said"),
    [
        ("wait == 0", "100% of calls that did not wait"),
        ("outcome == 'abandoned' and index % 4 > 0", "of abandoned calls"),
        ("index % 2 > 0", None),
    ],
)
def test_ids_that_are_missing_for_one_kind_of_call_bias_the_redials(hidden, said):
    log = simulate(BUSY, seed=1).drop(columns="operator")
    warnings = warned(fit(log.assign(caller=log["caller"].mask(log.eval(hidden), ""))))
    assert said in warnings if said else "biased" not in warnings


def test_a_team_in_the_place_of_its_operators_is_pointed_out():
    assert "names each person" in warned(fit(simulate(BUSY, seed=1).assign(operator="Team A")))
