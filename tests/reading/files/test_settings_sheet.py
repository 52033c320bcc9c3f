import datetime as dt
import math

import pytest

import planner
from planner.errors import InputError
from planner.reading.files import read
from planner.settings.definitions import AnswerGoal
from tests.reading.files.samples import (
    HEADER,
    ROWS,
    for_staff,
    reading_of,
    starts,
    text_file,
    values,
    workbook,
)


def with_settings(folder, rows, data=(HEADER, *ROWS)):
    return workbook(folder, {"Settings": rows, "Week": data})


@pytest.mark.parametrize("top", [[], [["setting", "value"]], [["Our centre"], [], ["Name", "Value", "Why"]]])
def test_values_in_their_usual_forms(tmp_path, top):
    rows = [
        ["Targets"],
        ["Redial first", "0,8"],
        ["max_loss", "2%"],
        ["Shrinkage (%)", 30],
        ["AHT (min)", 3],
        ["patience", dt.time(0, 1, 30)],
        ["give_up_time", "never"],
        ["answer_target", "80/20"],
        ["redial_again", None],
    ]
    assert reading_of(with_settings(tmp_path, top + rows)).sheet_settings == {
        "redial_first": 0.8,
        "max_loss": 0.02,
        "shrinkage": 0.3,
        "handle_time": 180,
        "patience": 90,
        "give_up_time": math.inf,
        "answer_target": (AnswerGoal(0.8, 20),),
    }


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ([["redial_frist", 0.8]], "cell A2: .*did you mean redial_first"),
        ([["redial_first", 80]], "cell B2: redial_first is 80; .*write 80%"),
        ([["handle_time", "=60*3"]], "cell B2: handle_time is a formula with no saved value"),
        ([["max_loss", 0.01], ["Max loss", 0.02]], "cell B3: max_loss is set twice"),
        ([["a_later_setting", 1], ["format_version", 2]], "cell B3: .*newer version"),
    ],
)
def test_mistakes_are_errors_that_name_the_cell(tmp_path, rows, message):
    with pytest.raises(InputError, match=rf"^forecast\.xlsx, sheet Settings, {message}"):
        read(with_settings(tmp_path, [["setting", "value"], *rows]))


def test_an_earlier_run_hands_on_its_sheet_columns_and_date_order(tmp_path):
    keys = [["data_sheet", "Plan"], ["date_order", "month first"], ["column.calls", "N"], ["column.group"]]
    plan = [["start", "N", "group"], ["03/04/2026 08:00", 7, "A"]]
    reading = reading_of(workbook(tmp_path, {"Summary": [HEADER, *ROWS], "Plan": plan, "Settings": keys}))
    assert (starts(reading), values(reading, "calls")) == (["2026-03-04 08:00"], [7])
    assert reading.timeline.group_names == ("",)


@pytest.mark.filterwarnings("ignore::planner.PlannerWarning")
@pytest.mark.parametrize("ending", ["", ".csv", ".xlsx"])
def test_one_result_is_the_next_input(tmp_path, ending):
    def passed_on(table):
        if not ending:
            return table
        path = tmp_path / f"result{len(list(tmp_path.iterdir()))}{ending}"
        planner.write(table, path)
        return read(path)

    content = "Hora;Attempts;Contestadas;TMO (min)\n08:00;100;80;3\n08:30;60;60;3,5\n"
    estimated = planner.estimate(read(text_file(tmp_path, content)), redial_first=0.5)
    reading = for_staff(passed_on(estimated))
    assert values(reading, "calls") == pytest.approx([90, 60])  # attempts less half of those lost
    assert values(reading, "handle_time") == [180, 210]
    assert reading.sheet_settings == ({} if ending == ".csv" else {"redial_first": 0.5})

    plan = planner.staff(passed_on(estimated), redial_first=0.5)
    replay = planner.evaluate(passed_on(plan), redial_first=0.5)
    assert replay["loss_ratio"].tolist() == pytest.approx(plan["loss_ratio"].tolist())
