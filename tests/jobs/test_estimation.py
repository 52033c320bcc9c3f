"""The estimate table, against the conservation law by hand."""

import pandas as pd
import pytest
from pytest import approx

import planner


def estimated(settings=None, **columns):
    return planner.estimate(pd.DataFrame(columns), **{"redial_first": 0.5} if settings is None else settings)


@pytest.mark.parametrize(
    "counts",
    [
        {"answered": [800]},
        {"abandoned": [1200]},
        {"blocked": [1200]},
        {"abandoned": [200], "blocked": [1000]},
    ],
)
@pytest.mark.parametrize("header", ["attempts", "calls"])
def test_any_count_will_do_and_needs_no_handle_time(header, counts):
    row = estimated(**{header: [2000]}, **counts).iloc[0]
    assert (row["status"], row["method"]) == ("ok", "conservation")
    assert row[["primary_calls", "repeat_calls", "primary_low", "primary_high"]].tolist() == approx(
        [1400, 600, 1280, 1520]
    )


def test_hang_ups_and_refusals_each_have_their_chance():
    settings = {"redial_first": 0.5, "redial_abandoned": 0.2, "queue_size": 5, "patience": 60}
    result = estimated(settings, attempts=[2000], answered=[800], abandoned=[200])
    assert result["primary_calls"][0] == approx(2000 - 0.5 * 1000 - 0.2 * 200)


def test_each_row_takes_the_method_that_its_cells_allow():
    """The paper's section 5: 660 first attempts make 681.8405642 attempts on 30 operators."""
    settings = {"handle_time": 120, "redial_first": 0.8, "redial_delay": 24, "give_up_time": 600}
    result = estimated(
        settings,
        attempts=[681.8405642, 1000, 1000, 1000, 1000, 0],
        operators=[30, None, None, None, None, None],
        answered=[None, 900, 900, 1001, None, None],
        redial_again=[0.8, 0.8, 0.9, 0.8, 0.8, 0.8],
    )
    assert result["method"].tolist() == ["model", "conservation", "matched", "", "", "conservation"]
    assert result["status"].tolist() == ["ok", "ok", "ok", "skipped", "skipped", "ok"]
    assert result["primary_calls"][0] == approx(660)
    assert result["primary_low"][1] < result["primary_calls"][2] < result["primary_calls"][1]
    assert "more than the 1000 attempts" in result["note"][3]


def test_no_redial_chance_is_said_plainly():
    with pytest.warns(planner.PlannerWarning, match="just the input"):
        result = estimated({}, attempts=[2001], answered=[800])
    assert (result["primary_calls"][0], result["method"][0]) == (2001, "no redials")


def test_counts_beat_operators_and_a_mismatch_warns():
    with pytest.warns(planner.PlannerWarning, match="In 1 row the model"):
        result = estimated(attempts=2000, answered=800, handle_time=120, operators=[27, 60])
    assert result["primary_calls"].tolist() == approx([1400, 1400])
    assert [bool(note) for note in result["note"]] == [False, True]


def test_attempts_alone_are_refused():
    with pytest.raises(planner.InputError, match="give answered"):
        estimated(attempts=[2000], handle_time=120)


def test_the_result_goes_into_staff_and_back():
    result = estimated(attempts=[2000], answered=[800], handle_time=120)
    plan = planner.staff(result)
    model = planner.Model(handle_time=120, redial_first=0.5)
    assert plan["required_operators"][0] == planner.required_operators(model, 1400)
    assert plan["attempts_input"][0] == 2000
    assert planner.estimate(plan, columns={"operators": ""})["primary_calls"][0] == approx(1400)


def test_calls_stand_for_attempts_but_are_not_dropped_beside_them():
    """By conservation, half of the 1,200 failed attempts came again: 2,000 - 600."""
    table = pd.DataFrame({"answered": [800]})
    assert planner.estimate(table, calls=2000, redial_first=0.5)["primary_calls"][0] == approx(1400)
    with pytest.raises(planner.InputError, match=r"Give .*attempts or .*calls, not both"):
        planner.estimate(table, calls=900, attempts=2000, redial_first=0.5)
