"""Typed values, and the objects that hold them."""

import dataclasses
import datetime as dt
import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

import planner
from planner.jobs.intervals import BY_PERIOD
from planner.settings.definitions import SETTINGS, Role
from planner.settings.values import parse, show


@pytest.mark.parametrize(
    "typed", [150, "150", "2m30s", "2:30", "00:02:30", "2.5 min", dt.timedelta(seconds=150)]
)
def test_ways_to_write_a_duration(typed):
    assert parse(SETTINGS["handle_time"], typed) == 150


@pytest.mark.parametrize(
    ("name", "typed", "remedy"),
    [
        ("handle_time", "n/a", "3:05"),
        ("handle_time", 0, "at least"),
        ("handle_time", "never", "at most"),
        ("redial_first", 80, "write 80%"),
        ("redial_first", math.nan, "share"),
        ("redial_first", True, "share"),
        ("min_operators", 2.5, "whole"),
        ("calls", -1, "at least 0"),
        ("shrinkage", "100%", "under 100%"),
        ("answer_target", "80", "80/20"),
        ("answer_target", "100/20", "under 100"),
    ],
)
def test_refusals_name_the_setting_and_the_remedy(name, typed, remedy):
    with pytest.raises(planner.InputError, match=f"{name} is .*{remedy}"):
        parse(SETTINGS[name], typed)


@given(st.sampled_from(["redial_first", "patience", "calls"]), st.floats(0.001, 1))
def test_what_is_shown_reads_back(name, value):
    assert parse(SETTINGS[name], show(SETTINGS[name], value)) == pytest.approx(value, rel=1e-11)


@pytest.mark.parametrize(("kind", "role"), [(planner.Model, Role.MODEL), (planner.Target, Role.TARGET)])
def test_objects_have_the_settings_and_their_defaults(kind, role):
    fields = {field.name: field.default for field in dataclasses.fields(kind)}
    assert set(fields) == {name for name, setting in SETTINGS.items() if setting.role is role} - {*BY_PERIOD}
    for name, default in fields.items():
        assert default in (None, dataclasses.MISSING, SETTINGS[name].default)


def test_a_model_is_checked_frozen_and_keeps_its_defaults_following():
    model = planner.Model(handle_time="2:00", redial_first="50%")
    assert (model.handle_time, model.redial_first) == (120, 0.5)
    with pytest.raises(dataclasses.FrozenInstanceError):
        model.handle_time = 1
    moved = dataclasses.replace(model, redial_first=0.8)
    spelt_out = planner.Model(handle_time=120, redial_first=0.8, redial_again=0.8)
    assert planner.performance(moved, 600, 20) == planner.performance(spelt_out, 600, 20)
