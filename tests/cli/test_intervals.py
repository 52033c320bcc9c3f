"""The four interval commands, as a user runs them."""

import io
import json
import subprocess
import sys

import pandas as pd
import pytest
from click.testing import CliRunner

from planner.cli import main

PAPER = "--handle-time 2:00 --redial-first 80% --redial-delay 24 --give-up-time 10m --max-loss 0.05"
FORECAST = "start,calls,handle_time\n2026-03-02 09:00,30,120\n2026-03-02 10:00,{},120\n"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "week.csv").write_text(FORECAST.format(60))
    return tmp_path


def run(line):
    return CliRunner().invoke(main, line.split(), catch_exceptions=False)


@pytest.mark.parametrize(
    ("line", "column", "value"),
    [
        ("staff --calls 660", "required_operators", 30),
        ("evaluate --calls 660 --operators 30", "loss_ratio", 0.042922579797),
        ("redirect --calls 1350 --operators 30", "redirect_share", 0.502998620),
        ("estimate --attempts 681.8405642 --operators 30", "primary_calls", 660),
    ],
)
def test_calculators_give_the_reference_values(folder, line, column, value):
    result = run(f"{line} {PAPER} -o -")
    assert result.exit_code == 0
    assert pd.read_csv(io.StringIO(result.stdout))[column].tolist() == pytest.approx([value], rel=1e-7)
    assert column in run(f"{line} {PAPER}").stdout
    assert [path.name for path in folder.iterdir()] == ["week.csv"]


def test_a_file_gives_a_workbook_a_summary_and_the_settings(folder):
    result = run("staff week.csv --max-loss 10%")
    assert result.exit_code == 0
    assert (folder / "week-staff.xlsx").exists()
    assert "Operator-hours" in result.stdout
    given, defaults = result.stderr.split("Left at their default")
    assert "max_loss 10%" in given
    assert "redial_first 0%" in defaults


def test_a_bad_cell_exits_3_with_its_address_and_the_rest_planned(folder):
    (folder / "week.csv").write_text(FORECAST.format("lots"))
    result = run("staff week.csv --max-loss 10% -o plan.json")
    assert result.exit_code == 3
    assert "week.csv, cell B3" in result.stderr
    assert [row["required_operators"] for row in json.loads((folder / "plan.json").read_text())] == [3, None]


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("staff", "--calls and --handle-time"),
        ("staff missing.csv", "missing.csv"),
        ("staff week.csv --redial-first 80", "--redial-first"),
        ("staff week.csv --column calls", "NAME=HEADER"),
        ("staff week.csv --column calls=Offered", "Offered"),
        ("staff week.csv -o week.csv", "never overwritten"),
        ("staff week.csv -o plan.txt", ".xlsx"),
        ("evaluate week.csv", "operators"),
        ("staff --calls 1 --handle-time 1 --carry-over", "FILE"),
    ],
)
def test_a_mistake_exits_2_and_writes_nothing(folder, line, message):
    result = run(line)
    assert result.exit_code == 2
    assert message in result.stderr
    assert [path.name for path in folder.iterdir()] == ["week.csv"]


def test_help_loads_neither_numba_nor_pandas():
    for command in ([], *([name] for name in main.commands)):
        line = [sys.executable, "-X", "importtime", "-m", "planner", *command, "--help"]
        done = subprocess.run(line, capture_output=True, encoding="utf-8", check=True)
        assert "Usage: planner" in done.stdout
        assert not {"numba", "pandas", "numpy"} & set(done.stderr.split())


def test_help_describes_a_setting_as_its_command_takes_it():
    assert "First attempts in the whole month" in run("spread --help").stdout
    assert "First attempts in the interval" in run("staff --help").stdout
    assert "from the start times" not in " ".join(run("fit --help").stdout.split())


def test_a_calculator_does_not_speak_of_rows():
    assert "each row" not in run("staff --calls 60 --handle-time 120").stderr
