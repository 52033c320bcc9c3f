"""What every table function does with settings, bad rows and earlier results."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx

import planner
from planner import Model, Target


def table(**columns):
    return pd.DataFrame({"calls": [600, 60], "handle_time": 120} | columns)


def loss(calls, operators, **settings):
    return planner.performance(Model(handle_time=120, **settings), calls, operators).loss_ratio


def test_staffing_columns_by_erlang_b():
    """1 erlang loses 1/5 on two lines and 1/16 on three."""
    row = planner.staff(table(calls=[30], operators=[1]), max_loss=0.1).iloc[0]
    assert (row["required_operators"], row["operators_without_redials"], row["shortfall"]) == (3, 3, 2)
    assert row["fractional_operators"] == approx(2 + (0.2 - 0.1) / (0.2 - 1 / 16))
    assert (row["loss_ratio"], row["occupancy"], row["attempts"]) == approx((1 / 16, 5 / 16, 30))


def test_the_cost_of_ignoring_redials():
    row = planner.staff(table(), redial_first=0.85, redial_delay=10).iloc[0]
    assert (row["required_operators"], row["operators_without_redials"]) == (32, 30)
    assert row["loss_if_redials_ignored"] == approx(loss(600, 30, redial_first=0.85, redial_delay=10))


@pytest.mark.parametrize("percent", range(0, 100, 7))
def test_scheduled_agrees_with_whole_number_arithmetic(percent):
    plan = planner.staff(table(calls=0, min_operators=range(200)), shrinkage=f"{percent}%")
    assert plan["scheduled"].tolist() == [-(-100 * need // (100 - percent)) for need in range(200)]


def test_21_at_30_percent_is_30():
    assert planner.staff(table(), min_operators=21, shrinkage=0.3)["scheduled"][1] == 30


def test_the_plan_names_the_target_that_decided():
    """Erlang C at 10 erlangs: 14 operators answer 88.8% within 20 s (R package ErlangC)."""
    rows = table(
        calls=200,
        handle_time=180,
        answer_target=["88/20", "50/10,89/20", "80/20", "80/20", None],
        max_occupancy=[None, None, 0.5, None, None],
        min_operators=[0, 0, 0, 30, 0],
    )
    with pytest.warns(planner.PlannerWarning, match="is blank in"):
        plan = planner.staff(rows)
    assert plan["required_operators"].tolist() == [14, 15, 20, 30, 18]
    deciding = ["answer_target 88/20", "answer_target 89/20", "max_occupancy", "min_operators", "max_loss"]
    assert plan["deciding_target"].tolist() == deciding
    assert plan["service_level_20s"][0] == approx(0.88835, abs=1e-5)
    assert "service_level_10s" in plan


def test_a_waiting_target_met_by_losing_calls_warns():
    with pytest.warns(planner.PlannerWarning, match="set max_loss"):
        planner.staff(table(), max_wait=30, queue_size=0)


def test_a_keyword_beats_a_cell_which_beats_the_sheet(tmp_path):
    with pd.ExcelWriter(tmp_path / "in.xlsx") as book:
        table(calls=600, operators=22, redial_first=[0.9, None]).to_excel(book, index=False)
        sheet = pd.DataFrame({"setting": ["redial_first", "redial_delay"], "value": [0.5, 20]})
        sheet.to_excel(book, sheet_name="Settings", index=False)
    rows = planner.read(tmp_path / "in.xlsx")
    with pytest.warns(planner.PlannerWarning, match="its value in Settings"):
        by_cell = planner.evaluate(rows)["loss_ratio"].tolist()
    assert by_cell == approx([loss(600, 22, redial_first=h, redial_delay=20) for h in (0.9, 0.5)])
    by_keyword = planner.evaluate(rows, redial_first=0.2)
    assert by_keyword["loss_ratio"].tolist() == approx([loss(600, 22, redial_first=0.2, redial_delay=20)] * 2)


@pytest.mark.parametrize("ending", [None, "xlsx"])
def test_a_keyword_that_beat_a_column_still_does_in_the_next_command(tmp_path, ending):
    plan = planner.staff(table(), handle_time=240)
    if ending:
        planner.write(plan, tmp_path / "plan.xlsx")
    again = planner.evaluate(planner.read(tmp_path / "plan.xlsx") if ending else plan)
    assert again["loss_ratio"].tolist() == approx(plan["loss_ratio"].tolist())


def test_bad_rows_are_skipped_and_the_rest_planned():
    rows = table(calls=[30, None, -1, "many", 30, 0, 0], handle_time=[120, 120, 120, 120, 0, 0, None])
    plan = planner.staff(rows, max_loss=0.1, min_operators=1)
    assert plan["status"].tolist() == ["ok", *["skipped"] * 4, "ok", "ok"]
    assert plan["required_operators"].fillna(-1).tolist() == [3, -1, -1, -1, -1, 1, 1]
    assert '"many"' in plan["note"][3]
    with pytest.raises(planner.InputError, match="No row"):
        planner.staff(rows[1:5])


def test_rows_without_an_answer_say_why():
    plan = planner.staff(table(calls=[60, 60, 1e9], loss_before=[0, 0.02, 0]))
    assert plan["status"].tolist() == ["ok", "unreachable", "skipped"]
    assert "floor of 2%" in plan["note"][1]
    assert plan["required_operators"][1:].isna().all()
    result = planner.evaluate(table(operators=10), redial_first=1)
    assert result["status"].tolist() == ["unstable", "ok"]
    assert np.isnan(result["loss_ratio"][0])
    assert "estimate" in result["note"][1]


def test_the_input_comes_back_whole_and_untouched():
    rows = table(status=["new", "old"], remark=["=1+1", None]).set_axis(["b", "b"])
    before = rows.copy()
    plan = planner.staff(rows)
    pd.testing.assert_frame_equal(rows, before)
    pd.testing.assert_frame_equal(plan.iloc[:, :4], before.rename(columns={"status": "status_input"}))


def test_result_columns_are_replaced_but_inputs_among_them_stay():
    plan = planner.staff(table(), shrinkage=0.3)
    pd.testing.assert_frame_equal(planner.staff(plan), plan)
    evaluated = planner.evaluate(plan)
    assert evaluated["scheduled"].equals(plan["scheduled"])
    assert "fractional_operators" not in evaluated
    pd.testing.assert_frame_equal(planner.staff(evaluated), plan)


def test_evaluating_a_plan_takes_the_plan_and_not_the_users_older_figures():
    plan = planner.staff(table(required_operators=[1, 1]))
    assert plan["required_operators_input"].tolist() == [1, 1]
    assert planner.evaluate(plan)["loss_ratio"].tolist() == approx(plan["loss_ratio"].tolist())


def test_equal_and_unequal_rows_get_their_own_answers_on_any_number_of_threads():
    calls = np.random.default_rng(1).integers(0, 1500, 3000)
    plan = planner.staff(table(calls=calls), redial_first=0.8)
    pd.testing.assert_frame_equal(
        plan, planner.staff(table(calls=calls), redial_first=0.8, jobs=1), check_exact=True
    )
    model = Model(handle_time=120, redial_first=0.8)
    alone = [planner.required_operators(model, each, Target()) for each in calls[::60]]
    assert plan["required_operators"][::60].tolist() == alone


def test_progress_runs_to_the_end():
    seen = []
    planner.staff(table(calls=range(2500)), progress=lambda done, total: seen.append(done / total))
    assert seen == sorted(seen)
    assert (seen[0], seen[-1]) == (0, 1)


@pytest.mark.parametrize(
    ("keywords", "message"),
    [
        ({"redial_frist": 0.5}, "did you mean redial_first"),
        ({"attempts": 5}, "does not take attempts"),
        ({"opening": "full"}, "steady or empty"),
        ({"jobs": 0}, "at least 1"),
    ],
)
def test_bad_keywords(keywords, message):
    with pytest.raises(planner.InputError, match=message):
        planner.staff(table(), **keywords)


def test_a_length_that_the_times_contradict_warns():
    with pytest.warns(planner.PlannerWarning, match="interval_minutes is 60, but the start times are 30"):
        planner.staff(table(start=["08:00", "08:30"]), interval_minutes=60)


def test_calls_by_the_hour_are_the_same_load_at_any_given_length():
    plan = planner.staff(
        pd.DataFrame({"Calls per hour": [30]}), handle_time=120, interval_minutes=15, max_loss=0.1
    )
    assert (plan["required_operators"][0], plan["attempts"][0]) == (3, 7.5)


def test_a_csv_result_that_has_lost_its_settings_warns(tmp_path):
    planner.write(planner.staff(table(), redial_first=0.8), tmp_path / "plan.csv")
    with pytest.warns(planner.PlannerWarning, match="this run has no redial chance"):
        planner.evaluate(planner.read(tmp_path / "plan.csv"))


@pytest.mark.parametrize(
    ("settings", "remedy"),
    [
        ({"redial_first": 0.8, "answer_target": "80/20"}, "set patience"),
        ({"redial_abandoned": 0.8}, "set patience"),
        ({"redial_again": 0.8}, "set redial_first"),
    ],
)
def test_a_redial_chance_that_can_have_no_effect_warns(settings, remedy):
    with pytest.warns(planner.PlannerWarning, match=f"no redials.*{remedy}"):
        planner.staff(table(), **settings)


def test_a_blank_status_column_is_the_users_own():
    plan = planner.staff(table(status=None, note=["mine", ""], occupancy=[0.5, 0.6]))
    assert (plan["note_input"][0], plan["occupancy_input"][0]) == ("mine", 0.5)
