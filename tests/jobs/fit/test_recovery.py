"""Against a caller-by-caller simulation with known settings."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

import planner
from tests.jobs.fit.logs import fit, observations, values, warned
from tests.jobs.fit.simulator import EXAMPLE, Centre, example, simulate

SHORT_DAYS = ((0,) * 9 + (300,) * 3 + (0,) * 12) * 20


def _unnamed(centre, seed):
    return simulate(centre, seed).drop(columns="operator")


def covered(fitted, centre):
    return [row.low <= getattr(centre, row.setting) <= row.high for row in fitted.itertuples()]


@pytest.mark.parametrize("unknown", [0, 0.5])
def test_the_intervals_hold_the_known_settings(unknown):
    centre = Centre((300,) * 8, unknown=unknown)
    hits = np.array([covered(fit(_unnamed(centre, seed)), centre) for seed in range(30)])
    assert 0.9 <= hits.mean() <= 0.99
    assert hits.mean(axis=0).min() >= 0.8


@pytest.mark.parametrize(("unknown", "error"), [(0, 0), (0.5, 0.07)])
def test_first_attempts_are_recovered_through_a_surge(unknown, error):
    """The error allowed is three standard deviations of the hour after the surge."""
    log = simulate(Centre((1000, 1000, 4000, 1000, 1000, 1000), operators=60, unknown=unknown), seed=2)
    table = planner.fitted_intervals(fit(log))
    truth = log.groupby(log["start"].dt.floor("h"))["first"].sum()
    assert table["attempts"].max() > 2 * truth.max()
    assert table["primary_calls"].tolist() == pytest.approx(truth.tolist(), rel=error)


def test_unknown_callers_who_fail_more_often_have_more_redials():
    """Giving them the known callers' share of redials would overstate the demand by half."""
    known = simulate(Centre(operators=17), seed=3)
    unknown = simulate(Centre(operators=9, unknown=1), seed=4)
    log = pd.concat([known, unknown])
    assert planner.fitted_intervals(fit(log))["primary_calls"].sum() == pytest.approx(
        log["first"].sum(), 0.07
    )


def test_the_end_of_a_short_log_biases_nothing():
    centre = Centre((10_000,) * 2, operators=300, redial_delay=500)
    found = values(fit(simulate(centre, seed=5)))
    assert found["redial_first"] == pytest.approx(0.7, abs=0.025)
    assert found["redial_delay"] == pytest.approx(500, rel=0.04)


def test_closing_time_biases_nothing_and_closed_hours_are_not_listed():
    fitted = fit(simulate(Centre(SHORT_DAYS, operators=10, redial_delay=550), seed=6))
    assert values(fitted)["redial_again"] == pytest.approx(0.85, abs=0.015)
    assert planner.fitted_intervals(fitted)["start"].dt.hour.tolist() == [9, 10, 11] * 20


def test_a_window_longer_than_the_opening_hours_still_measures():
    fitted = fit(simulate(Centre(SHORT_DAYS[: 24 * 4]), seed=7), redial_window="5h")
    assert values(fitted)["redial_first"] == pytest.approx(0.7, abs=0.07)


def test_a_window_that_cuts_off_redials_is_named_with_the_true_delay():
    log = simulate(Centre(operators=10, redial_delay=1500), seed=8)
    said = warned(fit(log)).partition("the mean delay is ")[2].partition(" s")[0]
    assert float(said.replace(",", "")) == pytest.approx(1500, rel=0.08)
    assert "window" not in warned(fit(log, redial_window="4h"))
    assert "still frequent" in warned(fit(log, redial_window="10m"))


def test_times_to_the_minute_give_the_same_figures():
    log = simulate(Centre(redial_delay=40), seed=9)
    exact, coarse = fit(log), fit(log.assign(start=log["start"].dt.floor("min")))
    assert values(coarse) == pytest.approx(values(exact), rel=0.05)


def test_a_switchboard_is_not_one_persistent_caller():
    log = simulate(Centre(unknown=0.1), seed=10)
    fitted = fit(log.replace({"caller": {"anonymous": "020 7946 0000"}}))
    assert values(fitted) == values(fit(log))
    assert "switchboard" in warned(fitted)


@pytest.mark.parametrize("own_ids", [True, False])
def test_each_group_has_its_own_settings_also_where_they_number_their_callers_alike(own_ids):
    centres = {"Sales": Centre()}
    centres["Help"] = replace(Centre(), redial_first=0.3, redial_again=0.4, redial_delay=30, patience=30)
    logs = {name: simulate(centre, 11).assign(group=name) for name, centre in centres.items()}
    log = pd.concat(logs.values())
    fitted = fit(log.assign(caller=log["group"] + log["caller"]) if own_ids else log)
    table = planner.fitted_intervals(fitted)
    for name, part in logs.items():
        rows, alone = fitted[fitted["group"] == name], fit(part)
        assert values(rows) == pytest.approx(values(alone), rel=0.005)
        assert table.loc[table["group"] == name, "redial_first"].unique() == values(rows)["redial_first"]


def test_the_order_of_rows_does_not_matter():
    log = simulate(Centre((300,) * 5, unknown=0.3), seed=12)
    fitted, shuffled = fit(log), fit(log.sample(frac=1, random_state=0))
    assert values(shuffled) == pytest.approx(values(fitted))
    assert observations(shuffled) == observations(fitted)
    pd.testing.assert_frame_equal(planner.fitted_intervals(shuffled), planner.fitted_intervals(fitted))


def test_the_example_is_what_the_simulator_writes():
    assert EXAMPLE.read_text() == example().to_csv(index=False, lineterminator="\n")
