"""planner shifts and its workbook, as a user runs them."""

import _thread
import io
import queue
import signal
import subprocess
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
from planner.jobs.parallel import Workers
from planner.jobs.shifts import highs
from planner.writing import target
from tests.jobs.shifts.plans import THREE, plan_of

DATA = Path(__file__).parents[2] / "data"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    plan_of([2] * 24).to_csv("day.csv", index=False)
    THREE.to_csv("three.csv", index=False)


def run(line, code=0):
    done = CliRunner().invoke(main, line.split(), catch_exceptions=False)
    assert done.exit_code == code, done.output
    return done


def printed(line, code=0):
    return pd.read_csv(io.StringIO(run(f"{line} -o -", code).stdout))


def cells(path, sheet):
    return [list(row) for row in openpyxl.load_workbook(path)[sheet].values]


def test_the_template_runs_as_it_is():
    run("template shifts")
    assert "proven optimal" in run("shifts shifts.xlsx").stdout
    assert set(printed("shifts shifts.xlsx --shift-hours 4")["shift"]) == {"4h"}


def test_python_finds_the_sheet_of_shifts_as_the_command_does():
    run("template shifts")
    result = planner.shifts(planner.read("shifts.xlsx"))
    assert result["count"].tolist() == printed("shifts shifts.xlsx")["count"].tolist()
    with pytest.raises(planner.OutputError):
        planner.write(result, "shifts.xlsx")


def test_the_workbook_and_the_summary():
    summary = run("shifts day.csv --shifts three.csv --cyclic").stdout
    assert "48 (proven optimal)" in summary and "6 (3 distinct shifts)" in summary
    book = openpyxl.load_workbook("day-shifts.xlsx")
    shown = [sheet.title for sheet in book if sheet.sheet_state == "visible"]
    assert shown == ["Summary", "Schedule", "By day", "Coverage", "Settings"]
    assert book["Summary"]._charts
    assert cells("day-shifts.xlsx", "By day")[3:] == [
        [None, "Mon 2 Mar"], ["06:00-14:00 Early", 2], ["14:00-22:00 Late", 2], ["22:00-06:00 Night", 2]
    ]  # fmt: skip


def test_short_intervals_are_listed_with_exit_3():
    done = run("shifts day.csv --shifts three.csv", 3)
    assert "Mon 2 Mar 2026 00:00, for 6 intervals: 2 short" in done.stderr
    assert "16 (in 8 intervals)" in done.stdout
    assert len(printed("shifts day.csv --shifts three.csv", 3)) == 2


def test_an_empty_schedule_is_still_written():
    run("shifts day.csv --shift-hours 25", 3)
    assert cells("day-shifts.xlsx", "Schedule") == [["group", "shift", "start", "end", "count", "cost"]]


@pytest.mark.parametrize("carry_over", [False, True])
def test_evaluate_reads_the_coverage_with_its_settings_and_choices(carry_over):
    forecast = pd.DataFrame(
        {"When": ["03/04/2026 09:00", "03/04/2026 10:00"], "Rings": [300, 90], "AHT (min)": 2, "Agents": 1}
    )
    forecast.to_csv("mine.csv", index=False)
    run(
        "staff mine.csv --column calls=Rings --column start=When --day-first "
        "--redial-first 0.8 --shrinkage 0.3"
    )
    people = printed("shifts mine-staff.xlsx --shift-hours 2")["count"].item()
    run("shifts mine-staff.xlsx --shift-hours 2 -o rota.xlsx")
    replay = printed("evaluate rota.xlsx" + " --carry-over" * carry_over)
    alone = plan_of([0, 0], calls=[300, 90], operators=people * 7 // 10)
    expected = planner.evaluate(alone, handle_time=120, redial_first=0.8, carry_over=carry_over)
    assert replay["start"][0].startswith("2026-04-03")
    assert replay["loss_ratio"].tolist() == pytest.approx(expected["loss_ratio"].tolist(), rel=1e-9)


def test_a_plan_in_csv_is_said_to_have_lost_its_settings():
    run(f"staff {DATA / 'emergency_week.csv'} --redial-first 0.8 -o plan.csv")
    assert "does not carry the settings" in run("shifts plan.csv --shift-hours 24").stderr


def test_a_workbook_of_default_settings_has_not_lost_them():
    run(f"staff {DATA / 'emergency_week.csv'} -o plan.xlsx")
    assert "does not carry" not in run("shifts plan.xlsx --shift-hours 24 -o rota.csv").stderr


def test_advice_to_carry_over_names_the_command_that_can():
    plan_of([1, 1], calls=[100, 10], handle_time=120).to_csv("tight.csv", index=False)
    done = run("shifts tight.csv --shift-hours 2 --answer-target 80/20", 3)
    assert done.stderr.count("--carry-over") == done.stderr.count("planner evaluate --carry-over") > 0


@pytest.mark.parametrize("index", ["shift", "start", ["group", "shift"]])
def test_a_result_may_be_indexed_by_its_columns(index):
    planner.write(planner.shifts(plan_of([2] * 8), shift_hours=8).set_index(index), "rota.xlsx")
    assert cells("rota.xlsx", "By day")[-1] == ["00:00-08:00 8h", 2]


def test_a_result_is_never_taken_for_the_allowed_shifts():
    run("shifts day.csv --shift-hours 8")
    assert "Say which shifts" in run("shifts day-shifts.xlsx", 2).stderr
    run("shifts day.csv --shifts day-shifts.xlsx -o again.csv", 2)
    assert printed("shifts day-shifts.xlsx --shift-hours 12")["count"].tolist() == [2, 2]


def test_the_list_of_shifts_is_named_in_errors_and_never_overwritten():
    Path("bad.csv").write_text("shift,start,hours\nEarly,06:00,8\nLate,14:00,eight\n")
    assert 'bad.csv, cell C3: hours is "eight"' in run("shifts day.csv --shifts bad.csv", 2).stderr
    Path("bad.csv").write_text("shift,start,hours,days\nEarly,06:00,8,Sat,Sun\nLate,14:00,8,Mon\n")
    assert "quotes" in run("shifts day.csv --shifts bad.csv", 2).stderr
    run("shifts day.csv --shifts three.csv -o three.csv", 2)
    assert not Path("day-shifts.xlsx").exists()


def test_the_time_limit_gives_a_full_cover_and_its_gap():
    plan_of([1, 5, 2, 7] * 6).to_csv("day.csv", index=False)
    done = run("shifts day.csv --shift-hours 3,5 --time-limit 1e-9")
    assert "stopped by the time limit, within" in done.stdout


@pytest.mark.parametrize("days", [2, 40])
def test_names_stay_text_and_a_changed_table_is_said_to_be(days):
    plan = pd.concat([plan_of([1] * 24 * days, group=name) for name in ("=1+1", "South")])
    result = planner.shifts(plan, shifts=THREE.assign(shift=["=A1", "Late", "Night"]), cyclic=True)
    planner.write(result.iloc[:-1], "part.xlsx")
    sheets = openpyxl.load_workbook("part.xlsx")
    assert all(cell.data_type != "f" for sheet in sheets for row in sheet.rows for cell in row)
    assert (
        sum(filter(None, (cell for row in cells("part.xlsx", "By day")[4:] for cell in row[1:])))
        == 6 * days - 1
    )
    assert "changed after the run" in str(cells("part.xlsx", "Summary"))
    planner.write(result[["shift", "count"]], "columns.xlsx")
    assert cells("columns.xlsx", "Schedule")[1] == ["=A1", 1]


def test_the_time_limit_is_written_like_any_duration():
    for limit in ("2m", "unlimited", "inf"):
        assert printed(f"shifts day.csv --shift-hours 8 --time-limit {limit}")["cost"].sum() == 48
    assert "--time-limit" in run("shifts day.csv --shift-hours 8 --time-limit soon", 2).stderr


@pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals")
def test_ctrl_c_does_not_wait_for_the_solver_and_leaves_no_file():
    """The stand-in for HiGHS presses Ctrl-C and, like it, goes on."""
    script = """
import signal, threading, time
from planner.cli import main
from planner.jobs.shifts import highs

def endless(*_, **__):
    time.sleep(0.1)
    signal.pthread_kill(threading.main_thread().ident, signal.SIGINT)
    time.sleep(600)

signal.signal(signal.SIGINT, signal.default_int_handler)
highs.linprog = endless
main(["shifts", "day.csv", "--shift-hours", "5,7"])
"""
    before = set(Path().iterdir())
    done = subprocess.run(
        [sys.executable, "-c", script], capture_output=True, text=True, timeout=120, check=False
    )
    assert (done.returncode, done.stderr.split()[-1]) == (1, "Aborted!")
    assert set(Path().iterdir()) == before


def test_a_list_of_shifts_may_give_their_ends():
    Path("ends.csv").write_text("shift,start,end\nDay,06:00,18:00\nNight,18:00,06:00\n")
    assert printed("shifts day.csv --shifts ends.csv --cyclic")["cost"].tolist() == [24, 24]


def test_a_schedule_without_groups_hides_their_column():
    run("shifts day.csv --shift-hours 8")
    assert openpyxl.load_workbook("day-shifts.xlsx")["Schedule"].column_dimensions["A"].hidden
    plan_of([2] * 8, group="North").to_csv("north.csv", index=False)
    run("shifts north.csv --shift-hours 8")
    assert not openpyxl.load_workbook("north-shifts.xlsx")["Schedule"].column_dimensions["A"].hidden


def test_an_interrupt_that_wakes_no_wait_is_noticed(monkeypatch):
    """As on Windows before Python 3.14: Ctrl-C only sets a flag, which a wait with no timeout never sees."""
    noticed, verdicts = threading.Event(), queue.Queue()

    def solver(*_, **__):
        time.sleep(0.2)  # until the main thread waits
        _thread.interrupt_main()
        verdicts.put(noticed.wait(30))
        raise RuntimeError("nobody waits for this answer")

    monkeypatch.setattr(highs, "linprog", solver)
    usual = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            planner.shifts(plan_of([2] * 24), shift_hours="5,7")
    finally:
        noticed.set()
        signal.signal(signal.SIGINT, usual)
    assert verdicts.get(timeout=60)


@pytest.mark.parametrize("command", ["shifts", "roster"])
def test_a_coverage_past_excels_rows_is_refused_before_the_work(command, monkeypatch):
    monkeypatch.setattr(target, "SHEET_ROWS", 20)
    with monkeypatch.context() as patch:
        patch.setattr(Workers, "map", None)
        assert "CSV" in run(f"{command} day.csv --shift-hours 24", 2).stderr
    assert len(printed(f"{command} day.csv --shift-hours 24"))
