"""The queue solver against values from elsewhere."""

import csv
import math
from pathlib import Path

import pytest

import planner
from planner.model import flows as f
from tests.brute_force import centre, measures, stationary
from tests.model.queue.solving import answered_within, loss_ratio, solve

with (Path(__file__).parents[2] / "reference" / "queue.csv").open() as file:
    ROWS = list(csv.DictReader(file))


def numbers(row):
    return {k: math.inf if v in ("never", "unlimited") else float(v) for k, v in row.items() if k != "case"}


@pytest.mark.parametrize("row", ROWS, ids=[row["case"] for row in ROWS])
def test_reference_rows_from_a_sparse_solve(row):
    x = numbers(row)
    handle, per_interval = x["handle_time"], x["interval_minutes"] * 60 / x["handle_time"]
    model = centre(
        x["calls"] / per_interval,
        mu=handle / x["redial_delay"],
        sigma=handle / x["give_up_time"],
        h1=x["redial_first"],
        h2=x["redial_again"],
        p=1 - (1 - x["loss_before"]) * (1 - x["loss_after"]),
        q=1 - (1 - x["loss_before_repeat"]) * (1 - x["loss_after_repeat"]),
        places=x["queue_size"],
        theta=handle / x["patience"],
        ha=x["redial_abandoned"],
    )
    flows = solve(model, int(x["operators"]), thresholds=[20 / handle])
    attempts = flows[f.FIRST] + flows[f.REPEATS]
    found = {
        "loss_ratio": loss_ratio(flows),
        "blocked_share": flows[f.BLOCKED] / attempts,
        "unserved_share": flows[f.UNSERVED] / flows[f.FIRST],
        "occupancy": flows[f.BUSY] / x["operators"],
        "all_busy": flows[f.ALL_BUSY],
        "redialling": flows[f.REDIALLING],
        "repeat_share": flows[f.REPEATS] / attempts,
        "attempts": attempts * per_interval,
        "abandon_share": flows[f.ABANDONED] / attempts,
        "service_level_20s": flows[f.IN_TIME] / attempts,
        "mean_answer_wait": flows[f.WAITED] / flows[f.ANSWERED] * handle,
    }
    assert found == pytest.approx({name: x["expected_" + name] for name in found}, rel=1e-7, abs=1e-12)


def test_erlang_c_as_the_r_package_erlangc_publishes_it():
    flows = solve(centre(10, places=math.inf), 14, thresholds=[20 / 180])
    assert flows[f.ALL_BUSY] == pytest.approx(0.1741319, abs=5e-8)
    assert flows[f.IN_TIME] / 10 == pytest.approx(0.88835, abs=5e-6)


@pytest.mark.parametrize(("redial", "fewest"), [(0, 90), (0.5, 97)])
def test_80_20_at_100_erlangs_needs_fewer_operators_than_the_load(redial, fewest):
    model = planner.Model(handle_time=180, patience=60, redial_first=redial)
    assert planner.required_operators(model, 2000, planner.Target(answer_target="80/20")) == fewest
    same = centre(100, mu=3, h1=redial, places=math.inf, theta=3, ha=redial)
    for operators in (fewest - 1, fewest):
        exact = measures(same, operators, stationary(same, operators, 36, 70))
        level = answered_within(same, operators, exact, 20 / 180) / exact.attempt_rate
        assert (level >= 0.8) == (operators == fewest)
