"""From one workbook to the roster on the wall."""

import shlex
import signal
import sys
import threading
import time
from pathlib import Path

import openpyxl
import pandas as pd
import pytest
from click.testing import CliRunner

import planner
from planner.cli import main
from planner.jobs.roster import cp_sat
from tests.jobs.shifts.plans import THREE, plan_of
from tests.writing.package import assert_valid

pytestmark = pytest.mark.filterwarnings("ignore::planner.PlannerWarning")


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def run(line, status=0):
    result = CliRunner().invoke(main, shlex.split(line), catch_exceptions=False)
    assert result.exit_code == status, result.output
    return result


def cells(path, sheet):
    return [[cell.value for cell in row] for row in openpyxl.load_workbook(path)[sheet].rows]


def save_centre(most_hours=56):
    """Friday to Sunday, with one seat by day and one by night."""
    starts = pd.date_range("2026-03-06 06:00", periods=6, freq="12h")
    sheets = {
        "People": [
            ["person", "shifts", "max_hours"],
            ["=A1", "Day", 84],
            ["007", "Night", 84],
            ["Cy", None, most_hours],
        ],
        "Forecast": [["start", "calls", "handle_time"], *([start, 1, 60] for start in starts)],
        "Shifts": [["shift", "start", "hours", "cost"], ["Day", "06:00", 12, 1], ["Night", "18:00", 12, 2]],
        "Requests": [
            ["person", "date", "request"],
            ["=A1", starts[2].date(), "leave"],
            ["Cy", starts[0].date(), "off"],
            ["Cy", starts[2].date(), "off"],
            ["Cy", starts[4].date(), "off"],
        ],
        "Settings": [["setting", "value"], ["min_rest_hours", 12]],
    }
    book = openpyxl.Workbook()
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
        for cell in sheet["A"]:
            cell.data_type = "s" if cell.data_type == "f" else cell.data_type
    book.save("centre.xlsx")


def test_one_workbook_serves_from_the_forecast_to_the_wall():
    save_centre()
    run("staff centre.xlsx -o plan.xlsx")
    Path("centre.xlsx").unlink()
    assert "min_rest_hours 12" in run("roster plan.xlsx -o wall.xlsx").stderr
    assert_valid("wall.xlsx")
    assert cells("wall.xlsx", "Roster")[3:] == [
        ["Person", "Fri\n6 Mar", "Sat\n7 Mar", "Sun\n8 Mar"],
        ["=A1", "Day", "leave", "Day"],
        ["007", "Night", "Night", "Night"],
        ["Cy", None, "Day", None],
    ]
    header, *rows = cells("wall.xlsx", "By person")
    totals = pd.DataFrame(rows, columns=header)[["hours", "nights", "weekends", "wishes", "wishes_granted"]]
    assert totals.to_numpy().tolist() == [[24, 0, 1, 0, 0], [36, 3, 1, 0, 0], [12, 0, 1, 3, 2]]
    sheets = openpyxl.load_workbook("wall.xlsx")
    assert all(cell.data_type != "f" for sheet in sheets for row in sheet.rows for cell in row)
    assert "Operator-hours 72" in " ".join(run("evaluate wall.xlsx").stdout.split())
    assert run("roster plan.xlsx -o -").stdout.startswith("person,group,shift,start,end,break_start\n")
    assert "Cost" in run("shifts plan.xlsx").stdout


def test_python_hands_the_lists_on_too():
    save_centre()
    planner.write(planner.staff(planner.read("centre.xlsx")), "plan.xlsx")
    result = planner.roster(planner.read("plan.xlsx"))
    assert result["person"].value_counts().to_dict() == {"007": 3, "=A1": 2, "Cy": 1}
    planner.write(result.iloc[1:], "part.xlsx")
    assert "changed after the run" in str(cells("part.xlsx", "Summary"))


def test_a_formula_with_no_value_does_not_become_a_blank_on_the_way():
    save_centre(most_hours="=2*8")
    run("staff centre.xlsx -o plan.xlsx")
    assert "sheet People, cell C4: max_hours" in run("roster plan.xlsx", 2).stderr


def test_a_shortfall_exits_with_3_and_a_headcount_says_how_leave_is_counted():
    save_centre(most_hours=0)
    run("staff centre.xlsx -o plan.xlsx")
    assert "1 short" in run("roster plan.xlsx", 3).stderr
    assert "proven the fewest" in run("roster plan.xlsx --ignore-people -o bare.xlsx").stdout
    assert "allows nothing for leave" in str(cells("bare.xlsx", "Summary"))
    run("roster plan.xlsx --ignore-people --shrinkage 30% -o raised.xlsx")
    assert "do not add it again" in str(cells("raised.xlsx", "Summary"))


@pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals")
def test_ctrl_c_in_python_ends_the_search_and_its_threads(monkeypatch):
    before, solve = set(threading.enumerate()), cp_sat.solve

    def interrupting(*arguments, **options):
        monkeypatch.setattr(cp_sat, "solve", solve)
        signal.pthread_kill(threading.main_thread().ident, signal.SIGINT)
        return solve(*arguments, **options)

    monkeypatch.setattr(cp_sat, "solve", interrupting)
    usual = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            planner.roster(plan_of([9] * 672), shifts=THREE, cyclic=True, time_limit="unlimited")
    finally:
        signal.signal(signal.SIGINT, usual)
    waited_for = time.monotonic() + 60
    while any(thread.is_alive() for thread in set(threading.enumerate()) - before):
        assert time.monotonic() < waited_for
        time.sleep(0.05)
