"""Logs small enough to count by hand."""

import math
import warnings

import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import planner
from tests.jobs.fit.logs import findings_of, fit, log_of, observations, values, warned

CHAINS = log_of(
    (1, "a", "blocked", 0, 0),
    (31, "a", "blocked", 0, 0),
    (91, "a", "abandoned", 40, 0),
    (221, "a", "answered", 20, 200),
    (300, "b", "blocked", 0, 0),
    (400, "c", "abandoned", 60, 0),
    (4061, "c", "answered", 0, 300),  # a second too late for a redial
    (4500, "c", "answered", 30, 200),
)


def test_chains():
    fitted = fit(CHAINS)
    assert list(fitted.columns) == ["setting", "value", "low", "high", "observations"]
    assert values(fitted) == {
        "redial_first": 1 / 2,
        "redial_again": 1,
        "redial_abandoned": 1 / 2,
        "redial_delay": (30 + 60 + 90) / 3,
        "handle_time": 800 / 4,
        "patience": 150 / 2,
    }
    assert fitted["observations"].tolist() == [2, 1, 2, 3, 4, 2]
    assert findings_of(fitted).rings_again().value == 1 / 3
    assert values(fit(CHAINS, redial_window=3601))["redial_abandoned"] == 1


def test_the_table_by_interval_goes_into_staff():
    table = planner.fitted_intervals(fit(CHAINS, interval_minutes=30))
    assert table.iloc[:3, 1:].to_dict("list") == {
        "attempts": [6, 0, 2],
        "answered": [1, 0, 2],
        "abandoned": [2, 0, 0],
        "blocked": [3, 0, 0],
        "primary_calls": [3, 0, 2],
        "handle_time": [200, 200, 250],
    }
    plan = planner.staff(table)
    assert set(plan["status"]) == {"ok"}
    model = planner.Model(
        handle_time=200, redial_first=0.5, redial_again=1, redial_delay=60, patience=75, interval_minutes=30
    )
    expected = planner.performance(model, calls=3, operators=int(plan["required_operators"][0]))
    assert plan["loss_ratio"][0] == pytest.approx(expected.loss_ratio, 1e-6)


def test_the_histogram_sets_the_delays_against_an_exponential():
    findings = findings_of(fit(CHAINS))
    seen = {
        edge: share for edge, share in zip(findings.delay_edges, findings.delays_seen, strict=True) if share
    }
    assert seen == {30: 1 / 3, 60: 1 / 3, 90: 1 / 3}
    assert findings.delays_assumed[0] == pytest.approx(1 - math.exp(-findings.delay_edges[1] / 60))
    assert sum(findings.delays_assumed) == pytest.approx(1)


def test_with_no_blocked_calls_the_hang_ups_stand_in():
    fitted = fit(CHAINS[CHAINS["outcome"] != "blocked"])
    assert fitted["value"][:3].tolist() == [0.5] * 3
    assert fitted["observations"][:3].tolist() == [0, 0, 2]
    assert findings_of(fitted).remarks[""]["redial_first"] == "as redial_abandoned: no call was blocked"


def test_with_no_hang_ups_there_is_no_patience():
    fitted = fit(CHAINS[CHAINS["outcome"] != "abandoned"])
    assert math.isnan(values(fitted)["patience"])
    assert "the log shows no patience" in warned(fitted)
    assert "mean_answer_wait" not in planner.staff(planner.fitted_intervals(fitted))


def test_the_waits_of_hang_ups_alone_give_no_patience():
    fitted = fit(CHAINS.assign(wait=CHAINS["wait"].where(CHAINS["outcome"] != "answered")))
    assert math.isnan(values(fitted)["patience"])
    assert "if a blank means no time, write 0" in warned(fitted)


def test_a_log_shorter_than_the_window_measures_no_chance_but_counts_the_redials_in_it(flags):
    fitted = fit(CHAINS[:6])
    assert fitted["value"][:4].isna().all()
    assert "give a shorter --redial-window" in warned(fitted)
    assert "unless you give --redial-first" in warned(fitted)
    assert planner.fitted_intervals(fitted)["primary_calls"].tolist() == [CHAINS[:6]["caller"].nunique()]


def test_a_call_that_begins_during_the_last_is_no_redial():
    fitted = fit(
        log_of((1, "a", "abandoned", 300, 0), (100, "a", "answered", 0, 50), (9, "b", "abandoned", 5, 0))
    )
    assert observations(fitted)["redial_abandoned"] == 1
    assert planner.fitted_intervals(fitted)["primary_calls"][0] == 3
    assert "begins before the call has ended in 1 case" in warned(fitted)


def test_a_redial_to_another_group_counts_for_the_one_that_failed():
    fitted = fit(log_of((1, "a", "blocked", 0, 0, "X"), (21, "a", "answered", 0, 9, "Y"), more=["group"]))
    assert values(fitted[fitted["group"] == "X"])["redial_first"] == 1
    assert planner.fitted_intervals(fitted).groupby("group")["primary_calls"].sum().to_dict() == {
        "X": 2,
        "Y": 0,
    }
    assert "100% of redials went to another group" in warned(fitted)


def test_a_group_borrows_what_it_cannot_show_but_never_a_queue():
    other = log_of((5, None, "blocked", 0, 0))[:1].assign(group="Busy")
    fitted = fit(pd.concat([CHAINS.assign(group="Queue"), other]))
    assert fitted.loc[fitted["group"] == "Busy", "value"].isna().all()
    with warnings.catch_warnings(action="ignore"):
        plan = planner.staff(planner.fitted_intervals(fitted)).iloc[-1]
    assert (plan["status"], plan["redial_first"], plan["handle_time"]) == ("ok", 0.5, 200)
    assert plan["abandon_share"] == 0 < plan["blocked_share"]


def test_the_rows_of_one_call_are_one_attempt():
    log = log_of(
        (1, "a", "no answer", 20, 0, "1", "Desk 1"),
        (21, "a", "answered", 5, 60, "1", "Desk 2"),
        (21, "a", "answered", 5, 60, "1", "Desk 2"),  # exported twice
        (86, None, "answered", 10, 140, "1", "Desk 3"),  # transferred
        (500, "b", "no answer", 35, 0, "2", "Desk 1"),  # two desks ring at once
        (500, "b", "no answer", 35, 0, "2", "Desk 2"),
        (600, "c", "answered", 0, 30, None, "Desk 2"),
        (700, "d", "answered", 0, 70, None, "NO_SERVER"),
        more=["call_id", "operator"],
    )
    fitted = fit(log)  # the last call, many hours later, has the id 1 again
    assert values(fitted)["handle_time"] == (200 + 30 + 70 + 100) / 4
    assert values(fitted)["patience"] == 25 + 35
    first = planner.fitted_intervals(fitted).iloc[0]
    assert first[["attempts", "answered", "primary_calls", "operators_seen"]].tolist() == [4, 3, 4, 2]


def test_a_stray_date_adds_one_interval():
    stray = CHAINS[-1:].assign(start=pd.Timestamp("2099-01-01"))
    assert len(planner.fitted_intervals(fit(pd.concat([CHAINS, stray])))) == 22


def test_a_redial_is_timed_across_a_clock_change():
    times = ["2026-10-25T02:59:30+02:00", "2026-10-25T02:00:30+01:00", "2026-10-25T09:00:01+01:00"]
    fitted = fit(CHAINS.iloc[[0, 3, 8]].assign(start=times))
    assert values(fitted)["redial_delay"] == 60
    assert "The clocks go back" in warned(fitted)


CALL = st.tuples(
    st.integers(0, 9000),
    st.sampled_from(["a", "b", "c", None]),
    st.sampled_from(["answered", "abandoned", "blocked"]),
    st.sampled_from([0, 0, 7, 90, None]),
    st.sampled_from([0, 60, 500, None]),
    st.sampled_from(["X", "Y", None]),
)


@settings(max_examples=60)
@given(st.lists(CALL, min_size=1, max_size=15))
def test_any_log_gives_sound_figures(calls):
    fitted = fit(log_of(*calls, more=["group"]))
    bounded = fitted.dropna()
    assert (bounded["low"] <= bounded["value"]).all() and (bounded["value"] <= bounded["high"]).all()
    table = planner.fitted_intervals(fitted)
    assert table["attempts"].sum() == len(calls) + 1
    assert table["primary_calls"].between(0, table["attempts"]).all()
    assert (table["handle_time"] > 0).all()
