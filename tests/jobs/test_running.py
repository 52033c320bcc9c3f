"""One function runs every job, for every front end."""

import threading
from concurrent.futures import ThreadPoolExecutor

import pandas as pd
import pytest

import planner
from planner.cli.flags import CommandLine
from planner.jobs import JOBS
from planner.jobs.parallel import Workers
from planner.jobs.running import run_job
from planner.wording import PYTHON, worded_for
from planner.writing import target
from planner.writing.xlsx import rows
from tests.cases import ROOT

WEEK = ROOT / "data" / "emergency_week.csv"


def test_two_runs_at_once_keep_their_warnings_and_their_wording_apart():
    both_solving = threading.Barrier(2, timeout=60)

    def run(front_end, handle_time):
        workers = Workers(1, None, lambda done, total: done == total and both_solving.wait())
        with worded_for(front_end):
            return run_job(
                JOBS["staff"], None, {"calls": 10, "handle_time": handle_time}, workers
            ).run.warnings

    with ThreadPoolExecutor(2) as pool:
        (in_python,), (typed,) = pool.map(run, (PYTHON, CommandLine()), (2, 3))
    assert 'handle_time="2m"' in in_python and "--handle-time 3m" in typed


def test_a_result_that_lost_its_settings_is_not_written_in_silence(tmp_path):
    plan = planner.staff(pd.DataFrame({"site": ["A"], "calls": [10], "handle_time": [60]}))
    with pytest.warns(planner.PlannerWarning, match="attrs"):
        planner.write(plan.merge(pd.DataFrame({"site": ["A"], "town": ["B"]})), tmp_path / "plan.xlsx")


def test_every_sheet_is_held_to_excels_rows(tmp_path, monkeypatch):
    """The shifts are fewer than 300, but their coverage has a row for each of 336 intervals."""
    result = planner.shifts(planner.staff(planner.read(WEEK)), shift_hours=12, cyclic=True)
    monkeypatch.setattr(target, "SHEET_ROWS", 300)
    assert len(result) < 300
    with pytest.raises(planner.OutputError, match="Coverage"):
        planner.write(result, tmp_path / "shifts.xlsx")
    assert not list(tmp_path.iterdir())


def test_a_sheet_in_an_unknown_layout_is_not_written(tmp_path, monkeypatch):
    monkeypatch.setattr(rows, "_LAYOUT", rows._LAYOUT.replace("<sheetData>", "<x:sheetData>"))
    with pytest.raises(planner.OutputError, match="XlsxWriter"):
        planner.write(pd.DataFrame({"calls": [1]}), tmp_path / "table.xlsx")
    assert not list(tmp_path.iterdir())
