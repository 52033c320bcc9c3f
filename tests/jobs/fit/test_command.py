import io
import re
import zipfile

import openpyxl
import pandas as pd
import pytest
from click.testing import CliRunner

import planner
from planner.cli import main
from tests.jobs.fit.logs import fit
from tests.jobs.fit.simulator import Centre, simulate

LOG = simulate(Centre((100,) * 4, operators=5), seed=1).drop(columns="first")
AN_ID = re.compile(r"C100\d\d\d")


@pytest.fixture(autouse=True)
def scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    LOG.to_csv("calls.csv", index=False)


def run(command):
    result = CliRunner().invoke(main, command.split(), catch_exceptions=False)
    assert not AN_ID.search(result.output)
    return result


def table_from(command):
    result = run(f"{command} -o -")
    assert result.exit_code == 0, result.output
    return pd.read_csv(io.StringIO(result.stdout))


def workbook_text(path):
    with zipfile.ZipFile(path) as package:
        return "".join(package.read(name).decode() for name in package.namelist())


@pytest.mark.parametrize("groups", [False, True])
def test_staff_takes_the_workbook_with_no_flags(groups):
    log = pd.concat([LOG.assign(group="=1+1"), LOG[::2].assign(group="B", caller=None)]) if groups else LOG
    log.to_csv("calls.csv", index=False)
    result = run("fit calls.csv --interval-minutes 15")
    assert result.exit_code == 0
    assert "Answered callers who ring again" in result.stdout and "give_up_time" in result.stdout
    book = openpyxl.load_workbook("calls-fit.xlsx")
    assert [sheet.title for sheet in book if sheet.sheet_state == "visible"] == [
        "Summary",
        "Fit",
        "Intervals",
        *["Check"] * groups,
        "Settings",
    ]
    text = workbook_text("calls-fit.xlsx")
    assert "Exponential, as the model assumes" in text and "<c:barChart>" in text
    assert not AN_ID.search(text) and "<f>" not in text
    plan, expected = (
        table_from("staff calls-fit.xlsx"),
        planner.staff(planner.fitted_intervals(fit(log, interval_minutes=15))),
    )
    assert plan["required_operators"].tolist() == expected["required_operators"].tolist()
    assert plan["loss_ratio"].tolist() == pytest.approx(expected["loss_ratio"].tolist())


def test_csv_has_the_settings_and_the_flags_arrive():
    LOG.rename(columns={"caller": "Who"}).replace("blocked", "FULL").to_csv("calls.csv", index=False)
    table = table_from("fit calls.csv --column caller=Who --outcome FULL=blocked --redial-window 5m")
    pd.testing.assert_frame_equal(table, fit(LOG, redial_window=300))


def test_the_template_runs():
    assert run("template log").exit_code == 0
    assert table_from("fit log.xlsx")["value"].notna().all()


def test_bad_cells_are_named_and_exit_3():
    log = LOG.astype(str)
    log.loc[1, "start"], log.loc[2, "wait"] = "soon", "long"
    log.to_csv("calls.csv", index=False)
    result = run("fit calls.csv")
    assert result.exit_code == 3
    assert 'calls.csv, cell A3: start is "soon"' in result.stderr
    assert 'calls.csv, cell D4: wait is "long"' in result.stderr
    assert planner.read("calls-fit.xlsx")["attempts"].sum() == len(LOG) - 1


@pytest.mark.parametrize("name", ["start", "outcome", "wait", "handle_time", "group"])
@pytest.mark.parametrize("caller", ["", "--column caller=operator", "--column caller=caller"])
def test_a_wrong_column_shows_no_id(name, caller):
    result = run(f"fit calls.csv --column {name}=caller {caller}")
    assert result.exit_code == 2


@pytest.mark.parametrize("column", ["start", "outcome", "wait"])
@pytest.mark.parametrize("stray", ["C100001", "+44 20 7946 0123", "someone@example.com", "Rose Cottage"])
def test_an_id_in_the_wrong_cell_is_not_shown(column, stray):
    log = LOG.astype(str)
    log.loc[3, column], log.loc[9, "caller"] = stray, "Rose Cottage"
    log.to_csv("calls.csv", index=False)
    said = run("fit calls.csv").stderr
    assert "not shown" in said and stray not in said + workbook_text("calls-fit.xlsx")


def test_a_log_with_no_header_shows_no_id():
    LOG.to_csv("calls.csv", index=False, header=False)
    assert run("fit calls.csv").exit_code == 2


def test_a_result_can_be_written_after_columns_are_dropped():
    planner.write(fit(LOG)[["setting", "value"]], "fit.xlsx")
    assert pd.read_excel("fit.xlsx", "Fit", engine="calamine").shape == (7, 2)


def test_staff_sends_a_log_to_fit():
    result = run("staff calls.csv")
    assert result.exit_code == 2
    assert "planner fit" in result.stderr


def test_the_templates_own_sheet_is_no_open_choice():
    run("template log")
    assert "--sheet" not in run("fit log.xlsx -o -").stderr
