"""Chats for calls, erlangs and scheduled people, and users' own columns that are headed like a setting."""

import pandas as pd
import pytest

from planner.errors import InputError
from planner.jobs.evaluate import EVALUATE
from planner.reading.tables.interpret import interpret
from planner.reading.tables.reading import Request
from tests.reading.files.samples import for_staff, values

pytestmark = pytest.mark.usefixtures("flags")
TIMES = ["08:00", "08:30", "09:00", "09:30"]


def table_of(columns):
    return pd.DataFrame({"time": TIMES, **columns})


def for_evaluate(columns, given=None, **choices):
    given = given or {}
    wanted, required = (
        [name for name in each if name not in given] for each in (EVALUATE.settings, EVALUATE.required)
    )
    return interpret(table_of(columns), Request(wanted, required, EVALUATE.sources, choices, given=given))


def firsts(reading):
    return {name: values(reading, name)[0] for name in reading.columns}


@pytest.mark.parametrize(
    "columns",
    [
        {"chats": 20, "handle_time": 600},
        {"Chat": 20, "AHT": 600},
        {"Chats Offered": 20, "Chats Answered": 18, "Avg Chat Duration": 600},
        {"Live Chats": 20, "Total Chat Handle Time": 10_800, "Chats Handled": 18},
        {"Emails received": 20, "Email AHT": 600},
        {"Ticket volume": 20, "Handle time (min)": 10},
        {"pred_sessions": 20, "pred_aht": 600},
    ],
)
def test_other_channels_are_read_as_calls(columns):
    found = for_staff(table_of(columns))
    assert (firsts(found), found.warnings) == ({"calls": 20, "handle_time": 600}, ())


def test_beside_calls_the_chats_lend_nothing():
    found = for_staff(table_of({"Calls": 20, "Chat Volume": 3, "Chat AHT": 600, "Talk": 180, "Wrap": 30}))
    assert firsts(found) == {"calls": 20, "handle_time": 210}


@pytest.mark.parametrize("columns", [{"Email": "a", "Message": "b"}, {"Chats": 1, "Emails": 2}])
def test_an_address_is_no_count_and_two_channels_are_a_choice(columns):
    with pytest.raises(InputError, match="--column calls="):
        for_staff(table_of(columns))


def test_the_users_own_figures_change_nothing():
    own = {"Forecast error": 0.1, "Confidence": 0.9, "Scheduled": 12, "Erlangs": 2.2, "erlangs": 2.2}
    found = for_evaluate({"calls": 20, "AHT": 200, "Agents": 5, **own})
    assert (firsts(found), found.warnings) == ({"calls": 20, "handle_time": 200, "operators": 5}, ())


@pytest.mark.parametrize(
    ("header", "name", "value"),
    [("Concurrency", "concurrency", 2), ("Forecast Uncertainty", "forecast_uncertainty", 0.2)],
)
def test_a_setting_in_another_spelling_is_used_with_a_warning(header, name, value):
    table = table_of({"calls": 20, header: value})
    found = for_staff(table)
    assert firsts(found)[name] == value
    assert f"--column {name}= passes it over" in found.warnings[0]
    assert not for_staff(table, columns={name: header}).warnings
    assert not for_staff(table.rename(columns={header: name})).warnings
    assert name not in for_staff(table, columns={name: ""}).columns


@pytest.mark.parametrize(
    "columns", [{"Concurrency": [1.2, 1.7, 2.1, 1.9]}, {"Concurrency": [0, 2, 2, 2]}, {"Max chats": 3}]
)
def test_a_concurrency_that_may_be_something_else_is_named_and_not_used(columns):
    found = for_staff(table_of({"Chats": 20, **columns}))
    assert "concurrency" not in found.columns
    assert "--column concurrency=" in found.warnings[0]


@pytest.mark.parametrize("header", ["erlangs", "Traffic (Erlangs)", "Offered load"])
def test_a_load_needs_neither_calls_nor_a_handle_time(header):
    assert firsts(for_evaluate({header: 8.5, "Scheduled": 20})) == {"erlangs": 8.5, "scheduled": 20}


def test_a_stand_in_that_is_given_or_named_beats_the_column():
    columns = {"calls": 20, "AHT": 200, "Agents": 5, "Heads": 8}
    assert firsts(for_evaluate(columns, scheduled="Heads")) == {
        "calls": 20,
        "handle_time": 200,
        "scheduled": 8,
    }
    found = for_evaluate(columns, {"scheduled": 8.0})
    assert 'operators: from scheduled, not from "Agents"' in found.readings
    assert "operators" not in found.columns
