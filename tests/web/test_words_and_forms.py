"""What the page derives from the definitions, without a browser."""

import shlex
from dataclasses import replace
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from planner.jobs import JOBS
from planner.settings.definitions import SETTINGS, Kind, Role, Setting
from planner.web.forms import catalogue
from planner.web.page import EXAMPLES
from planner.web.submission import submission_of
from planner.web.words import PageLabels, in_page_words
from planner.wording import column_option, option, worded_for


def test_a_new_setting_appears_by_itself(monkeypatch):
    new = Setting("tea_breaks", Kind.SHARE, Role.PLAN, "Time for tea.", default=0.1, slider=(0, 1, 0.1))
    monkeypatch.setitem(SETTINGS, new.name, new)
    monkeypatch.setitem(JOBS, "staff", replace(JOBS["staff"], settings=(*JOBS["staff"].settings, new.name)))
    field = next(each for each in catalogue()["jobs"]["staff"]["fields"] if each["name"] == new.name)
    assert (field["label"], field["hint"], field["section"]) == ("Tea breaks", "10%", "Planning")


@pytest.mark.parametrize("name", JOBS)
def test_a_job_names_only_fields_examples_and_jobs_that_exist(name):
    job, fields = JOBS[name], {each["name"] for each in catalogue()["jobs"][name]["fields"]}
    assert job.demos and {*job.main_settings, *(each for demo in job.demos for each in demo.given)} <= fields
    assert all((EXAMPLES / demo.file).exists() for demo in job.demos)
    assert set(job.leads_to) <= set(JOBS)


def test_names_become_labels_but_the_users_own_text_stays():
    message = 'max_loss.csv, cell B2: handle_time is "redial_first"; did you mean max_loss?'
    assert in_page_words(message) == message.replace("handle_time", "“Handle time”")


def test_advice_names_what_the_page_shows():
    with worded_for(PageLabels()):
        assert f"set {option('max_loss', '2%')}" == 'set "2%" in “Loss target”'
        assert column_option("start", "DATE+TIME") == "the “Start” list and the “and…” beside it"
        assert column_option("group", "") == "the “Group” list set to “No column”"


@given(header=st.text(min_size=1))
def test_the_command_shown_keeps_any_header_as_one_word(header):
    submission = submission_of(JOBS["staff"], [("columns", f"calls={header}")], {"file": Path("my week.csv")})
    assert shlex.split(submission.command()) == [
        "planner",
        "staff",
        "my week.csv",
        "--column",
        f"calls={header}",
    ]
