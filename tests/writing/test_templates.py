"""Each template runs as it is, and the copies in templates/ are current."""

from pathlib import Path

import openpyxl
import pandas as pd
import pytest
from click.testing import CliRunner

import planner
from planner.cli import main
from planner.cli.template import template
from planner.jobs import TEMPLATE_JOBS as TEMPLATES
from planner.jobs.fit import sample_log
from planner.settings.definitions import SETTINGS, Role
from tests.writing.package import assert_valid

NAMES = template.params[0].type.choices
COPIES = Path(__file__).parents[2] / "templates"


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def run(*words):
    return CliRunner().invoke(main, words, catch_exceptions=False)


def contents(path):
    return {
        sheet.title: (
            [[(cell.value, cell.number_format) for cell in row] for row in sheet.rows],
            [(str(rule.sqref), rule.formula1, rule.error) for rule in sheet.data_validations.dataValidation],
        )
        for sheet in openpyxl.load_workbook(path)
    }


def test_the_command_offers_every_template():
    assert set(NAMES) == set(TEMPLATES) == {path.stem for path in COPIES.glob("*.xlsx")}


@pytest.mark.parametrize("name", NAMES)
def test_a_template_is_current_and_runs_as_it_is(name):
    command = TEMPLATES[name].name
    assert f"planner {command} {name}.xlsx" in run("template", name).stdout
    assert_valid(f"{name}.xlsx")
    is_current = contents(f"{name}.xlsx") == contents(COPIES / f"{name}.xlsx")
    assert is_current, f"run: planner template {name} -o templates/{name}.xlsx --force"
    assert run(command, f"{name}.xlsx").exit_code == 0
    assert_valid(f"{name}-{command}.xlsx")


def test_every_setting_of_staff_is_explained_and_checked():
    sheet = openpyxl.load_workbook(COPIES / "forecast.xlsx")["Settings"]
    rows = {row[0].value: row for row in sheet.rows}
    for name, setting in SETTINGS.items():
        if setting.role not in (Role.TRAFFIC, Role.PEOPLE) and name != "max_redirect":
            assert rows[name][-1].value == setting.help
            assert any(rows[name][1].coordinate in rule for rule in sheet.data_validations.dataValidation)
    assert rows["answer_target"][1].number_format == rows["patience"][1].number_format == "@"


@pytest.mark.filterwarnings("ignore::planner.PlannerWarning")
def test_the_sample_log_shows_the_behaviour_that_made_it():
    fitted = planner.fit(planner.read(COPIES / "log.xlsx")).set_index("setting")
    truth = {
        "handle_time": sample_log.HANDLE_TIME,
        "patience": sample_log.PATIENCE,
        "redial_delay": sample_log.REDIAL_DELAY,
        "redial_first": sample_log.REDIAL_CHANCE,
    }
    for name, value in truth.items():
        assert fitted["observations"][name] > 100
        assert fitted["value"][name] == pytest.approx(value, rel=0.2)


@pytest.mark.parametrize("output", [(), ("-o", "forecast.xlsx")])
def test_a_file_that_may_be_filled_in_is_replaced_only_with_force(output):
    Path("forecast.xlsx").write_text("a week's work")
    refused = run("template", "forecast", *output)
    assert (refused.exit_code, Path("forecast.xlsx").read_text()) == (2, "a week's work")
    assert "--force" in refused.stderr
    assert run("template", "forecast", *output, "--force").exit_code == 0
    assert len(planner.read("forecast.xlsx")) == 24


def test_the_sample_table_alone():
    run("template", "measured", "-o", "sample.csv")
    assert list(pd.read_csv("sample.csv")) == ["start", "attempts", "answered"]
    assert run("template", "measured", "-o", "-").stdout == Path("sample.csv").read_text()
