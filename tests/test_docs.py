"""The manual's examples run and print what it says; its generated parts are current."""

import doctest
import re
import shlex
import shutil

import pytest
from click.testing import CliRunner

import planner
from docs.scripts import reference, table_a2
from planner.cli import main
from tests.cases import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
BLOCK = re.compile(r"^```(console|python|pycon)\n(.*?)^```", re.MULTILINE | re.DOTALL)


def text_of(page):
    return page.read_text(encoding="utf-8")


def squeezed(text):
    return " ".join(text.split())


def check_commands(block):
    for example in block.replace("\\\n", " ").split("$ planner ")[1:]:
        line, *shown = example.splitlines()
        result = CliRunner().invoke(main, shlex.split(line, comments=True), catch_exceptions=False)
        assert result.exit_code == (3 if "# exit 3" in line else 0), result.output
        for expected in shown:
            for part in expected.split("..."):
                assert squeezed(part) in squeezed(result.output), line


@pytest.mark.filterwarnings("ignore::planner.PlannerWarning")
@pytest.mark.parametrize(
    "page",
    [page for page in PAGES if BLOCK.search(text_of(page))],
    ids=lambda page: page.relative_to(ROOT).as_posix(),
)
def test_examples(page, tmp_path, monkeypatch):
    for folder in ("data", "templates"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    monkeypatch.chdir(tmp_path)
    names = {}
    for language, block in BLOCK.findall(text_of(page)):
        if language == "console":
            check_commands(block)
        elif language == "python":
            exec(block, names)
        else:
            examples = doctest.DocTestParser().get_doctest(block, names, page.name, None, 0)
            assert doctest.DocTestRunner().run(examples, clear_globs=False).failed == 0
            names = examples.globs


def test_the_readmes_first_command_plans_the_week_that_it_pictures(tmp_path, monkeypatch):
    shutil.copytree(ROOT / "data", tmp_path / "data")
    monkeypatch.chdir(tmp_path)
    line = re.search(r"\.venv/bin/planner (.*)", text_of(PAGES[0]))[1]
    check_commands(f"$ planner {line}\nWrote emergency_week-staff.xlsx\nOperator-hours 2,338")


def test_ci_runs_the_readmes_test_command():
    assert re.search(r".*\.venv/bin/pytest.*", text_of(PAGES[0]))[0] in text_of(ROOT / ".ci" / "run")


def test_generated_parts_are_current():
    assert text_of(reference.PAGE) == reference.page(), "run python -m docs.scripts.reference"
    assert table_a2.table() in text_of(ROOT / "docs" / "background" / "model.md"), (
        "run python -m docs.scripts.table_a2"
    )


def test_links_lead_somewhere_and_the_readme_lists_every_page():
    for page in PAGES:
        for target in re.findall(r"\]\((?!https?:)([^)#]+)", text_of(page)):
            assert (page.parent / target).exists(), f"{page.name}: {target}"
    assert all(f"({page.relative_to(ROOT).as_posix()})" in text_of(PAGES[0]) for page in PAGES[1:])


def test_every_public_name_exists_and_is_in_the_manual():
    for name in planner.__all__:
        assert getattr(planner, name).__doc__
        assert re.search(rf"\b{name}\b", text_of(ROOT / "docs" / "python.md")), name
