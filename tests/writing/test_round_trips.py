"""One command's file is the next one's input, today and in every later release."""

from pathlib import Path

import openpyxl
import pandas as pd
import pytest

import planner
from planner.jobs import samples
from planner.settings.run import Run

pytestmark = pytest.mark.filterwarnings("ignore::planner.PlannerWarning")

SAVED = Path(__file__).parent / "format_1"
"""Files as users have them on disk. Never write these again: add a folder for a new format."""


def through(table, path):
    planner.write(table, path)
    return planner.read(path)


def used(result):
    return {each.name: each.used for each in Run.of(result.attrs).settings}


def test_estimate_staff_evaluate_through_workbooks_is_the_same_as_in_memory(tmp_path):
    direct = saved = planner.estimate(samples.measured(), handle_time=1000 / 7, redial_first=2 / 3)
    for step, command in enumerate([planner.staff, planner.evaluate, planner.staff]):
        direct, saved = command(direct), command(through(saved, tmp_path / f"{step}.xlsx"))
        assert list(saved.columns[-12:]) == list(direct.columns[-12:])
        assert saved.shape == direct.shape
        assert saved["loss_ratio"].tolist() == pytest.approx(direct["loss_ratio"].tolist(), rel=1e-12)


def test_defaults_stay_defaults_and_choices_stay_chosen(tmp_path):
    plan = planner.staff(samples.forecast(), redial_first=0.5, loss_before=0.001, loss_before_repeat=0.001)
    table = through(plan, tmp_path / "plan.xlsx")
    later = used(planner.staff(table, redial_first=0, loss_before=0.002, answer_target="80/20"))
    assert (later["redial_again"], later["loss_before_repeat"]) == (0, 0.001)
    assert (later["max_loss"], later["queue_size"]) == (None, float("inf"))
    rows = {row[0]: row[1:4] for row in openpyxl.load_workbook(tmp_path / "plan.xlsx")["Settings"].values}
    assert rows["redial_again"] == (None, "50%", "default")
    assert rows["format_version"][0] == 1


def test_words_and_long_durations_are_handed_on(tmp_path):
    chosen = {
        "answer_target": "90/15,95/20",
        "queue_size": "unlimited",
        "give_up_time": "10h",
        "patience": "never",
        "service_level_basis": "answered",
    }
    plan = planner.staff(samples.forecast(), **chosen)
    again = planner.staff(through(plan, tmp_path / "plan.xlsx"))
    assert Run.of(again.attrs).chosen == Run.of(plan.attrs).chosen


def test_column_choices_and_the_date_order_are_handed_on(tmp_path):
    table = pd.DataFrame(
        {"start": ["03/04/2026 08:00", "03/04/2026 09:00"], "911_T": [60, 90], "calls": 1, "site": ["a", "b"]}
    )
    plan = planner.staff(table, columns={"calls": "911_T", "group": ""}, day_first=True, handle_time=120)
    planner.write(planner.evaluate(through(plan, tmp_path / "plan.xlsx")), tmp_path / "check.xlsx")
    summary = {row[0]: row[1:3] for row in openpyxl.load_workbook(tmp_path / "check.xlsx")["Summary"].values}
    assert summary["First attempts"][0] == 150
    assert summary["Intervals"] == (2, "60-minute; Fri 3 Apr 2026 08:00 to Fri 3 Apr 2026 09:00")


@pytest.mark.parametrize("ending", ["xlsx", "csv"])
def test_text_comes_back(ending, tmp_path):
    names = ["=1+1", "'=1+1", "-x", "@a", "Zürich; Nord", 'say "a,b"', "a\x01b", "_x0041_"]
    table = through(pd.DataFrame({"group": names, "calls": 10}), tmp_path / f"text.{ending}")
    assert table["group"].tolist() == names


def test_a_saved_plan_of_format_1():
    # The paper's example: 660 calls an hour need 30 operators, at a loss ratio of 0.04292.
    result = planner.evaluate(planner.read(SAVED / "plan.xlsx"))
    assert result["required_operators"][0] == 30
    assert result["loss_ratio"][0] == pytest.approx(0.04292, abs=5e-6)
    assert used(planner.evaluate(planner.read(SAVED / "plan.xlsx"), redial_first=0.5))["redial_again"] == 0.5


def test_a_filled_template_of_format_1():
    plan = planner.staff(planner.read(SAVED / "filled_forecast.xlsx"))
    assert plan["required_operators"].tolist() == [30, 0, 30]
    assert plan["loss_ratio"][0] == pytest.approx(0.04292, abs=5e-6)
