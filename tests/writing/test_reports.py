"""Result workbooks: their sheets, and the numbers in their summaries, heat maps and charts."""

import numpy as np
import openpyxl
import pandas as pd
import pytest

import planner
from planner.jobs import samples
from tests.report.summaries import headline
from tests.writing.package import assert_valid, charts_of

pytestmark = pytest.mark.filterwarnings("ignore::planner.PlannerWarning")

CALLERS = {"handle_time": 150, "redial_first": 0.8}
COMMANDS = ["staff", "evaluate", "redirect", "estimate"]


@pytest.fixture
def path(tmp_path):
    return tmp_path / "result.xlsx"


def written(table, path):
    planner.write(table, path)
    assert_valid(path)
    return openpyxl.load_workbook(path)


def labelled(sheet):
    return {row[0]: row[1:] for row in reversed(list(sheet.values))}


@pytest.mark.parametrize(("scale", "mark"), [(None, ""), (1, ""), (1.3, ", with calls scaled to 130%")])
def test_a_what_if_says_so_in_its_title(path, scale, mark):
    plan = planner.staff(samples.forecast(), calls_scale=scale)
    assert written(plan, path)["Summary"]["A1"].value == f"Staffing plan{mark}"


def test_a_plan(path):
    plan = planner.staff(samples.forecast().assign(occupancy_goal=0.9), redial_first=0.8)
    book = written(plan, path)
    assert [sheet.title for sheet in book if sheet.sheet_state == "visible"] == [
        "Summary",
        "Plan",
        "Heat map",
        "Settings",
    ]
    summary, sheet = labelled(book["Summary"]), book["Plan"]
    assert summary["Operator-hours"][0] == sum(plan["required_operators"])
    assert summary["Peak operators"][0] == max(plan["required_operators"])
    assert {label for label, _ in headline(plan)} <= summary.keys()

    cells = {column[0].value: column[1] for column in sheet.columns}
    assert list(cells)[:7] == [
        "start",
        "calls",
        "handle_time",
        "occupancy_goal",
        "Status",
        "Note",
        "Required operators",
    ]
    assert (cells["Loss ratio"].value, cells["Loss ratio"].number_format) == (plan["loss_ratio"][0], "0.00%")
    assert sheet.freeze_panes == "B2"
    assert charts_of(path)["Operators and calls"] == {
        "First attempts": plan["calls"].tolist(),
        "Operators if redials are ignored": plan["operators_without_redials"].tolist(),
        "Operators required": plan["required_operators"].tolist(),
    }


def test_a_long_plan_of_many_groups_is_charted_by_each_days_peak(path):
    times = pd.date_range("2026-01-05", periods=60 * 12, freq="2h")
    table = pd.MultiIndex.from_product([list("ABC"), times], names=["group", "start"]).to_frame(index=False)
    table["calls"] = np.random.default_rng(1).integers(0, 400, len(table))
    plan = planner.staff(table.sample(frac=1, random_state=1), **CALLERS)
    planner.write(plan, path)
    together = plan.groupby("start")["required_operators"].sum().to_numpy().reshape(60, 12)
    charts = charts_of(path)
    overview = charts["Operators and calls, all groups: the busiest interval of each day"]
    assert overview["Operators required"] == together.max(axis=1).tolist()
    assert max(len(values) for chart in charts.values() for values in chart.values()) == 7 * 12
    hours = 2 * plan.groupby("group")["required_operators"].sum()
    assert charts["Operator-hours by group"]["Operator-hours"] == sorted(hours, reverse=True)
    heat = pd.read_excel(path, "Heat map", header=3, index_col=0, engine="calamine")
    assert heat.to_numpy().tolist() == together.tolist()
    assert (heat.index[0], heat.columns[1]) == ("Mon 5 Jan 2026", "02:00")


def test_redirect_shows_the_group_worst_off_and_who_can_help(path):
    result = planner.redirect(samples.overload(), max_loss=0.05, **CALLERS)
    book = written(result, path)
    loss = charts_of(path)["Loss ratio of the group worst off"]
    assert loss["Without redirecting"] == pytest.approx(
        result.groupby("start")["loss_ratio_before"].max().tolist()
    )
    assert loss["Target"] == [0.05] * 24
    north, south = (result[result["group"] == name] for name in ("North", "South"))
    taken = np.minimum(north["redirected_calls"].to_numpy(), south["spare_calls"].to_numpy())
    assert labelled(book["Summary"])["North → South"][:2] == pytest.approx((taken.sum(), (taken > 0).sum()))
    assert [row[3] for row in book["Who can help"].values][1:] == pytest.approx(taken[taken > 0])


def test_an_overload_with_no_steady_state_is_not_passed_over(path):
    # Callers who never stop redialling, and more erlangs than operators in three of North's hours.
    result = planner.redirect(samples.overload(), handle_time=150, redial_first=1)
    summary = labelled(written(result, path)["Summary"])
    assert summary["Worst loss without redirecting"][:2] == ("collapse", "no steady state in 3 intervals")
    assert summary["North"][4] == "n/a"


def test_estimate_shows_its_range(path):
    result = planner.estimate(samples.measured(), **CALLERS)
    written(result, path)
    chart = charts_of(path)["Attempts and first attempts"]
    assert chart["Attempts measured"] == pytest.approx(samples.measured()["attempts"].tolist())
    assert chart["First attempts, low"] == pytest.approx(result["primary_low"].tolist())


def test_a_queue_shows_each_service_level_against_its_target(path):
    plan = planner.staff(samples.forecast(), answer_target="90/15,95/20")
    written(plan, path)
    chart = charts_of(path)["Service level"]
    assert (chart["Target for 15 s"], chart["Target for 20 s"]) == ([0.9] * 24, [0.95] * 24)
    assert chart["Answered within 15 s"] == pytest.approx(plan["service_level_15s"].tolist())


def test_carry_over_shows_both_losses_and_the_backlog(path):
    result = planner.evaluate(samples.overload()[14:20], carry_over=True, **CALLERS)
    written(result, path)
    charts = charts_of(path)
    assert charts["Loss ratio"]["Each interval taken alone"] == pytest.approx(
        result["sipp_loss_ratio"].tolist()
    )
    assert list(charts["Backlog"].values()) == [pytest.approx(result["backlog_end"].tolist(), abs=1e-6)]


@pytest.mark.parametrize("command", COMMANDS)
def test_odd_tables_and_tables_changed_by_the_user(command, path):
    table = samples.overload().iloc[[15, 16, 17, 39, 40]].astype({"calls": object, "start": str})
    table.iloc[0, 2], table.iloc[2, 0] = "n/a", "soon"
    solve = getattr(planner, command)
    result = solve(table, **CALLERS)
    cases = {  # and the rows in trouble
        "whole": (result, 2),
        "no ok row": (result[result["status"] != "ok"], 2),
        "one row": (result.iloc[[1]], 0),
        "no times": (solve(table.drop(columns="start"), **CALLERS), 1),
        "times as the index": (result.set_index("start"), 2),
        "one column": (result[["status"]], 2),
    }
    for name, (each, troubled) in cases.items():
        summary = labelled(written(each, path)["Summary"])
        assert (summary["Intervals"][0], summary["Rows in trouble"][0]) == (len(each), troubled), name
    for each in (result.iloc[:0], result.drop(columns="status")):
        assert written(each, path).sheetnames[1:] == ["Settings"]


def test_a_plan_that_no_staffing_can_meet(path):
    plan = planner.staff(samples.forecast(), loss_before=0.05)
    summary = labelled(written(plan, path)["Summary"])
    assert summary["Rows in trouble"][:2] == (24, "24 unreachable")
    assert summary["Mon 2 Mar 2026 00:00"][:2] == ("unreachable", plan["note"][0])
    assert "Operator-hours" not in summary


def test_awkward_group_names_stay_text(path):
    names = [
        "=1+1",
        "{=A1}",
        "a/b:[c]*?",
        "Settings",
        "<r>&</r>",
        "bell\x07",
        "http://example.org",
        "007",
        "x" * 300,
    ]
    table = pd.DataFrame({"group": names, "start": "08:00", "calls": range(100, 1000, 100), "operators": 20})
    for command in ("staff", "redirect"):
        book = written(getattr(planner, command)(table, **CALLERS), path)
        assert set(names) - {"bell\x07"} <= labelled(book["Summary"]).keys()
        assert planner.read(path)["group"].tolist() == names
