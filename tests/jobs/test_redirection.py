"""The redirect table. One line refuses a / (1 + a) of a erlangs, by Erlang B; 30 calls are one erlang."""

import pandas as pd
from pytest import approx

import planner


def redirected(calls, operators, **settings):
    table = pd.DataFrame({"calls": calls, "operators": operators})
    return planner.redirect(table, **{"handle_time": 120, "max_loss": 0.2} | settings)


def test_calls_to_send_and_room_to_spare():
    result = redirected([30, 3, 0, 30], [1, 1, 1, 0])
    assert (result["status"] == "ok").all()
    assert result["redirect_share"].tolist() == approx([0.75, 0, 0, 1])
    assert result["redirected_calls"].tolist() == approx([22.5, 0, 0, 30])
    assert result["kept_calls"].tolist() == approx([7.5, 3, 0, 0])
    assert result["spare_calls"].tolist() == approx([0, 4.5, 7.5, 0])
    assert result["extra_operators"].tolist() == [1, 0, 0, 2]
    assert result["loss_ratio_before"].tolist() == approx([0.5, 1 / 11, 0, 1])
    assert result["loss_ratio"].tolist() == approx([0.2, 1 / 11, 0, 0])


def test_past_max_redirect_shows_the_best_allowed():
    row = redirected([30], [1], max_redirect=0.5).iloc[0]
    assert (row["status"], row["redirect_share"], row["extra_operators"]) == ("unreachable", 0.5, 1)
    assert row["loss_ratio"] == approx(1 / 3)


def test_under_the_floor_shows_the_floor():
    row = redirected([30], [1], loss_before=0.3).iloc[0]
    assert (row["status"], row["loss_ratio"]) == ("unreachable", approx(0.3))
    assert pd.isna(row["extra_operators"])


def test_a_centre_with_no_steady_state_is_brought_on_target():
    result = redirected([600], [10], redial_first=1)
    assert result["status"][0] == "ok"
    assert pd.isna(result["loss_ratio_before"][0])
    assert planner.evaluate(result)["loss_ratio"][0] == approx(0.2)
    assert redirected([600], [10], redial_first=1, max_redirect=0.1)["status"][0] == "unreachable"
