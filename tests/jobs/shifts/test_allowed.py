"""Lists of shifts as people write them."""

import datetime as dt
import math

import pandas as pd
import pytest

from planner import InputError
from planner.jobs.shifts.allowed import of_lengths, of_list, weekdays_in


def one(**cells):
    return pd.DataFrame([{"shift": "Day", "start": "08:00", "hours": 8} | cells])


@pytest.mark.parametrize(
    ("texts", "days"),
    [
        (["Mon-Fri", "monday to friday", "Weekdays", "Mo-Fr", "lun. - vie.", "segunda a sexta"], "01234"),
        (["Sat,Sun", "Sat; Sun", "sat & sun", "Sat/Sun", "Saturdays and Sundays", "weekend"], "56"),
        (["Fri-Mon", "Fri..Mon", "Mon, Fri-Sun"], "0456"),
        (["Mon Wed Fri", "Mon-Wed-Fri"], "024"),
        (["Tues, Thurs"], "13"),
        (["daily", "every day", "all", "Sun-Sat"], "0123456"),
        (["1-5", "Mon-", "not Sun", "all except Sun", "weekdays but Fri", "Funday", "-", "T"], None),
    ],
)
def test_weekdays(texts, days):
    for text in texts:
        assert weekdays_in(text) == (days and frozenset(map(int, days))), text


@pytest.mark.parametrize("start", ["14:30", "2:30 PM", dt.time(14, 30), "14:30:00", 14.5, 1430])
@pytest.mark.parametrize("hours", [7.5, "7,5", "7:30", dt.time(7, 30), "7h30m"])
def test_starts_and_lengths(start, hours):
    (shift,) = of_list(one(start=start, hours=hours)).shifts
    assert (shift.start, shift.length, shift.max_count) == (52_200, 27_000, math.inf)


def test_headers_as_words_and_their_units():
    headers = [
        "Shift name",
        "Start time",
        "Length (min)",
        "Max count",
        "Break after (hours)",
        "Break minutes",
    ]
    allowed = of_list(pd.DataFrame([["A", "06:00", 480, 0, 4, "0:30"]], columns=headers))
    (shift,) = allowed.shifts
    assert (shift.length, shift.max_count, shift.break_after, shift.break_length) == (28_800, 0, 14_400, 1800)
    assert not allowed.warnings


def test_a_column_that_is_not_understood_is_named():
    assert '"Most people"' in of_list(one(**{"Most people": 3})).warnings[0]


@pytest.mark.parametrize(
    ("cells", "message"),
    [
        ({"start": "morning"}, 'row 0, column "start": start is "morning"'),
        ({"start": "2026-03-02 08:00"}, "write a time of day"),
        ({"start": None}, "start is blank"),
        ({"hours": 0}, 'hours is "0"'),
        ({"hours": 480}, "at most 72"),
        ({"cost": -1}, 'cost is "-1"'),
        ({"cost": "dear"}, 'cost is "dear"'),
        ({"max_count": 1.5}, "whole number"),
        ({"days": 5}, "write weekdays"),
        ({"break_minutes": 30}, "break_after_hours is blank"),
        ({"break_after_hours": 4}, "break_minutes is blank"),
        ({"break_after_hours": 7.75, "break_minutes": 30}, "ends within the shift"),
    ],
)
def test_a_bad_cell_refuses_the_list(cells, message):
    with pytest.raises(InputError, match=message):
        of_list(one(**cells))


@pytest.mark.parametrize("hours", ["8, 12", [12, 8, 8], ("8h", "12:00")])
def test_lengths(hours):
    assert [each.length for each in of_lengths(hours).shifts] == [28_800, 43_200]


@pytest.mark.parametrize("hours", ["", "8,", "eight", 0, -8, [], math.inf, math.nan, True])
def test_bad_lengths(hours):
    with pytest.raises(InputError, match="shift_hours is"):
        of_lengths(hours)


@pytest.mark.parametrize(
    ("start", "end", "hours"),
    [
        ("08:00", "15:30", 7.5),
        ("22:00", dt.time(6), 8),
        ("16:00", "24:00", 8),
        (16, 0, 8),
        ("07:00", "7:00", 24),
    ],
)
def test_an_end_will_do_for_the_hours(start, end, hours):
    allowed = of_list(one(start=start, end=end).drop(columns="hours"))
    assert (allowed.shifts[0].length, allowed.warnings) == (hours * 3600, ())


def test_the_hours_beat_an_end_and_a_bad_end_is_refused():
    allowed = of_list(one(end="12:00"))
    assert allowed.shifts[0].length == 8 * 3600
    assert 'not used: "end"' in allowed.warnings[0]
    with pytest.raises(InputError, match='end is "late"; write a time of day'):
        of_list(one(end="late").drop(columns="hours"))


def test_blunt_headers_count_where_the_usual_ones_are_missing():
    (shift,) = of_list(pd.DataFrame([{"Name": "Day", "From": "08:00", "To": "12:00", "Max": 3}])).shifts
    assert (shift.name, shift.length, shift.max_count) == ("Day", 4 * 3600, 3)
    (shift,) = of_list(one(name="Other", max_count=2, max=3)).shifts
    assert (shift.name, shift.max_count) == ("Day", 2)


@pytest.mark.parametrize(
    ("header", "cell"), [("Cost per hour", 15), ("Cost/hr", "$15.00"), ("Cost", "£120"), ("Cost", "120,00 €")]
)
def test_a_cost_may_be_by_the_hour_and_have_a_currency(header, cell):
    """By arithmetic: 8 hours at 15 cost 120."""
    assert of_list(one(**{header: cell})).shifts[0].cost == 120


@pytest.mark.parametrize(("start", "end", "hours"), [("9:00", "5:00", 20), ("00:00", "00:00", 24)])
def test_an_end_that_makes_a_shift_unlikely_long_is_warned_of(start, end, hours):
    assert f"lasts {hours} hours" in of_list(one(start=start, finish=end).drop(columns="hours")).warnings[0]
