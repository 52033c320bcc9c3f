import datetime as dt
import math
from decimal import Decimal

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from planner.reading.tables.numbers import parse_durations, parse_numbers
from planner.reading.tables.values import is_allowed
from planner.settings.definitions import SETTINGS, AnswerGoal
from planner.settings.values import in_range
from tests.reading.files.samples import for_staff, values

pytestmark = pytest.mark.filterwarnings("error")


def reading(header, cells, dtype=object):
    return for_staff(pd.DataFrame({"calls": 1, header: pd.Series(cells, dtype=dtype)}, range(len(cells))))


@given(
    st.lists(st.integers(0, 10**11), min_size=1, max_size=6),
    st.sampled_from([(",", "."), (".", ","), (" ", ","), ("\xa0", ","), ("'", "."), ("", ","), ("", ".")]),
)
def test_numbers_in_any_convention(cents, marks):
    style = str.maketrans({",": marks[0], ".": marks[1]})
    texts = [f"{Decimal(each) / 100:,.2f}".translate(style) for each in cents]
    assert parse_numbers(pd.Series(texts)).tolist() == [each / 100 for each in cents]


@given(st.lists(st.floats(0, 1e12), min_size=1, max_size=6))
def test_python_numbers_come_back_exactly(numbers):
    assert parse_numbers(pd.Series([*map(repr, numbers), "0.5"])).tolist() == [*numbers, 0.5]


@given(st.integers(0, 3599))
def test_durations_in_any_form(seconds):
    minutes, rest = divmod(seconds, 60)
    forms = [
        seconds,
        str(seconds),
        f"{seconds} s",
        f"{minutes}:{rest:02}",
        f"00:{minutes:02}:{rest:02}",
        f"12:{minutes:02}:{rest:02} AM",
        f"{minutes}m{rest}s",
        f"PT{minutes}M{rest}S",
        str(pd.Timedelta(seconds=seconds)),
        dt.time(0, minutes, rest),
        dt.timedelta(seconds=seconds),
    ]
    assert parse_durations(pd.Series(forms, dtype=object)).tolist() == [seconds] * len(forms)


@given(st.integers(0, 1000), st.sampled_from(".,"))
def test_percentages_are_the_decimal_that_was_meant(tenths, mark):
    text = f"{tenths // 10}{mark}{tenths % 10} %"
    assert values(reading("redial_first", [text]), "redial_first") == [float(Decimal(tenths) / 1000)]


CELLS = st.one_of(
    st.text("0123456789.,:%-+e hms/", max_size=9), st.text(max_size=5), st.floats(), st.none(), st.times()
)


@given(st.sampled_from(sorted(set(SETTINGS) - {"attempts", "interval_minutes"})), st.lists(CELLS, max_size=5))
def test_every_cell_is_an_allowed_value_or_blank_or_bad(name, cells):
    column = reading(name, [*cells, 1]).columns.get(name)
    for row, value in enumerate([] if column is None else column.values):
        is_missing = pd.isna(value) is True
        assert is_missing == ((row in column.bad) != (row in column.blank))
        assert is_missing or not isinstance(value, float) or in_range(SETTINGS[name], value)


@given(st.sampled_from(list(SETTINGS.values())), st.one_of(st.floats(allow_nan=False), st.integers(-1, 2)))
def test_columns_and_flags_have_the_same_ranges(setting, number):
    assert is_allowed(setting, np.array([number], float))[0] == in_range(setting, number)


@pytest.mark.parametrize(
    "cell", ["12 calls", "1,2,3", "1_000", "nan", "inf", math.inf, True, "-", "5%", "3:05"]
)
def test_what_is_no_count(cell):
    assert list(reading("calls", [1, cell]).columns["calls"].bad) == [1]


def test_blanks_are_not_zero_and_negatives_are_bad():
    column = reading("calls", [None, "", "  ", np.nan, pd.NA, -2, 0, "１２"]).columns["calls"]
    assert list(column.blank) == [0, 1, 2, 3, 4]
    assert column.bad == {5: 'row 5, column "calls": calls is -2; it cannot be negative.'}
    assert column.values[6:].tolist() == [0, 12]


def test_short_durations_and_a_handle_time_of_zero():
    found = reading("AHT", [":45", "2,5 min", 0, "00:00:00"])
    assert values(found, "handle_time") == [45, 150, None, None]
    assert list(found.columns["handle_time"].bad) == [2, 3]


@pytest.mark.parametrize(
    "cells",
    [
        [dt.time(3, 5), dt.time(0, 45), dt.timedelta(hours=25, minutes=10)],
        [dt.time(3, 5), dt.time(0, 45), dt.datetime(1900, 1, 1, 1, 10)],
        ["03:05:00", "00:45:00", "25:10:00"],
    ],
)
def test_minutes_and_seconds_that_a_spreadsheet_took_for_hours_and_minutes(cells):
    found = reading("AHT", cells)
    assert values(found, "handle_time") == [185, 45, 1510]
    assert "three hours" in found.warnings[0]


def test_one_mistyped_time_among_sound_ones_is_a_bad_cell():
    found = reading("AHT", [dt.time(0, 3, 5), dt.time(3, 5), dt.time(0, 4)])
    assert values(found, "handle_time") == [185, None, 240]
    assert "three hours" in found.columns["handle_time"].bad[1]


def test_a_time_that_could_be_meant_either_way_is_taken_as_it_is_with_a_warning():
    found = reading("redial_delay", [dt.time(0, 30)])
    assert values(found, "redial_delay") == [1800]
    assert "30 minutes" in found.warnings[0]


@pytest.mark.parametrize(
    ("header", "cells", "shares", "warns"),
    [
        ("Shrinkage (%)", [30, "25%", 0.5], [0.3, 0.25, 0.005], False),
        ("Shrinkage (%)", [0.3, 0.25], [0.3, 0.25], True),
        ("Max loss %", [1, 0.5], [0.01, 0.005], False),
        ("Max loss %", [0.5], [0.005], True),
        ("shrinkage", [30, 0.3], [None, 0.3], False),
    ],
)
def test_shares(header, cells, shares, warns):
    found = reading(header, cells)
    assert values(found, list(found.columns)[-1]) == shares
    assert bool(found.warnings) == warns


@pytest.mark.parametrize(
    ("header", "cells", "expected"),
    [
        ("queue_size", ["unlimited", 5, "5.0", 2.5, math.inf], [math.inf, 5, 5, None, math.inf]),
        ("patience", ["Never", 90], [math.inf, 90]),
        ("interval_minutes", [15, "0:30", "00:30:00", dt.time(1), "90s"], [15, 30, 30, 60, 1.5]),
        (
            "answer_target",
            ["80/20", ((0.8, 20),), 80],
            [(AnswerGoal(0.8, 20),), (AnswerGoal(0.8, 20),), None],
        ),
        ("service_level_basis", ["Answered", "other"], ["answered", None]),
    ],
)
def test_any_setting_may_be_a_column(header, cells, expected):
    assert values(reading(header, cells), header) == expected


@pytest.mark.parametrize("dtype", ["Int64", "Float32", "string", "category", object, float])
def test_any_dtype(dtype):
    found = reading("AHT", pd.Series([185, None], dtype="Int64").astype(dtype), dtype)
    assert values(found, "handle_time") == [185, None]
    assert list(found.columns["handle_time"].blank) == [1]


def test_timedeltas_are_taken_at_their_word():
    found = reading("AHT", pd.to_timedelta(["2h", None]), None)
    assert (values(found, "handle_time"), found.warnings) == ([7200, None], ())
