"""The habits of switches' reports, databases and analysts' frames."""

import datetime as dt

import pandas as pd
import pytest

from planner.errors import InputError
from tests.reading.files.samples import clock, for_staff, groups, reading_of, starts, text_file, values

pytestmark = pytest.mark.filterwarnings("error")
MOMENTS = pd.date_range("2026-03-16 08:00", periods=2, freq="30min")


def reading(columns, /, **choices):
    return for_staff(pd.DataFrame({"calls": 1, **columns}), **choices)


@pytest.mark.parametrize(("header", "name"), [("Max Wait", "max_wait"), ("Queue Size", "queue_size")])
def test_a_measurement_with_a_settings_name_is_no_setting(header, name, flags):
    measured = {header: [12, 95, 40, 7]}
    assert name not in reading(measured).columns
    assert f'--column {name}="{header}"' in reading(measured).warnings[0]
    assert name not in reading({header: [12], "Abandoned": [3]}).columns
    assert values(reading(measured, columns={name: header}), name) == [12, 95, 40, 7]
    assert values(reading({name: [12, 95, 40, 7]}), name) == [12, 95, 40, 7]
    assert values(reading({header: [20, 20, 30, 30]}), name) == [20, 20, 30, 30]


def test_rival_columns_of_calls():
    with pytest.raises(InputError, match='any of "Offered", "Forecast"'):
        for_staff(pd.DataFrame({"Offered": [1], "Forecast": [2]}))
    assert 'not of "Volume"' in for_staff(pd.DataFrame({"Calls": [1], "Volume": [2]})).warnings[0]


@pytest.mark.parametrize(
    "totals",
    [
        {"CallsHandled": [100, 50, 20], "HandleTime": [18000, 10000, 3800]},
        {"ACDCALLS": [100, 50, 20], "ACDTIME": [15000, 8500, 3200], "ACWTIME": [3000, 1500, 600]},
    ],
)
def test_totals_that_are_not_headed_as_such(totals):
    found = reading(totals)
    assert values(found, "handle_time") == [180, 200, 190]
    assert "read as the sum over all calls" in found.warnings[0]


def test_time_cells_that_lost_their_format():
    days = [185 / 86400, 200 / 86400]
    assert values(reading({"AHT": days}), "handle_time") == [185, 200]
    assert values(reading({"handle_time": days}), "handle_time") == days


@pytest.mark.parametrize(
    "text",
    ["3:05 min", "185 seg", "185 Sek.", "3'05''", "3'05", "3mn05", "0.00:03:05", "1899-12-30 00:03:05"],
)
def test_more_ways_to_write_a_duration(text):
    assert values(reading({"AHT": [text]}), "handle_time") == [185]


def test_points_for_thousands_between_commas(tmp_path):
    found = reading_of(text_file(tmp_path, "Time,Calls\n08:00,1.200\n08:30,900\n"))
    assert values(found, "calls") == [1200, 900]
    assert "could be 1.2" in found.warnings[0]


@pytest.mark.parametrize(
    "text",
    [
        *("16-MAR-26 12.00.00.000000 PM", "16MAR2026:12:00:00", "2026-03-16 12:00 America/New_York"),
        *("2026031612", "16 March 2026 noon", '="2026-03-16 12:00"'),
        "[2026-03-16 12:00:00, 2026-03-16 12:30:00)",
    ],
)
def test_more_ways_to_write_a_start(text):
    assert starts(reading({"start": [text]})) == ["2026-03-16 12:00"]


@pytest.mark.parametrize(
    "text", ["de 08:30 a 09:00", "08:30 hs", "1899-12-30 08:30:00", "PT08H30M00S", "2ª feira 08:30"]
)
def test_more_ways_to_write_a_time(text):
    assert starts(reading({"start": [text]})) == ["2001-01-01 08:30"]  # the stand-in, a Monday


def test_two_digit_years_first():
    found = reading({"Date": ["26-03-16", "26-03-17", "26-03-18"] * 2, "Hour": [8] * 3 + [9] * 3})
    assert starts(found)[:3] == ["2026-03-16 08:00", "2026-03-17 08:00", "2026-03-18 08:00"]


def test_hours_from_1_to_24_may_be_ends():
    assert "if they are their ends" in reading({"Hour": range(1, 25)}).warnings[0]
    found = reading({"Interval end": [f"{hour}:00" for hour in range(1, 25)]})
    assert (clock(found)[0], found.warnings) == ("00:00", ())


def test_a_second_of_drift_is_no_uneven_interval():
    found = reading({"start": ["08:00:00", "08:29:59", "08:59:59"]})
    assert (found.timeline.minutes.tolist(), found.warnings) == ([30] * 3, ())


@pytest.mark.parametrize("quiet", [["08:00", "09:00"], ["08:00", "09:00", "10:30", "12:30"]])
def test_intervals_left_out_of_a_quiet_queue_are_gaps(quiet):
    times = ["08:00", "08:30", "09:00", *quiet]
    found = reading({"Time": times, "Queue": ["busy"] * 3 + ["quiet"] * len(quiet)})
    assert set(found.timeline.minutes) == {30}


def test_a_quiet_queue_alone():
    assert set(reading({"Time": ["08:00", "09:00", "10:30", "12:30"]}).timeline.minutes) == {30}


def test_groups_that_differ_in_case():
    assert '"Sales", "sales" were planned apart' in reading({"Queue": ["Sales", "sales"]}).warnings[0]


@pytest.mark.parametrize(
    "index",
    [
        MOMENTS.time,
        MOMENTS.astype(str),
        MOMENTS - MOMENTS.normalize(),
        pd.interval_range(MOMENTS[0], periods=2, freq="30min", closed="left"),
        pd.MultiIndex.from_product([[dt.date(2026, 3, 16)], MOMENTS.time]),
    ],
)
def test_times_in_an_index_with_no_name(index):
    found = for_staff(pd.DataFrame({"calls": [1, 2]}, index))
    assert (clock(found), found.timeline.minutes.tolist()) == (["08:00", "08:30"], [30, 30])


def test_groups_in_an_index_with_no_name():
    table = pd.DataFrame({"calls": 1}, pd.MultiIndex.from_product([["a", "b"], MOMENTS]))
    assert groups(for_staff(table)) == ["a", "a", "b", "b"]


@pytest.mark.parametrize("night", ["2026-03-29 01:00", "2026-10-25 01:30"])
@pytest.mark.parametrize("form", ["%Y-%m-%dT%H:%M:%S%z", "%Y-%m-%d %H:%M"])
def test_a_start_and_an_end_across_a_clock_change(night, form):
    edges = pd.date_range(night, periods=7, freq="30min", tz="Europe/Berlin").strftime(form)
    found = reading({"StartInterval": edges[:-1], "EndInterval": edges[1:]})
    assert (found.timeline.minutes.tolist(), found.warnings) == ([30] * 6, ())


def test_a_range_that_runs_into_the_next():
    found = reading({"Time": ["08:00-08:30", "08:30-19:00", "09:00-09:30"]})
    assert found.timeline.minutes.tolist() == [30] * 3
    assert "row 1" in found.warnings[0]


def test_one_stray_time_does_not_set_the_interval():
    found = reading({"Time": ["08:00", "08:30", "08:35", "09:00", "09:30", "10:00"]})
    assert found.timeline.minutes.tolist() == [30, 5, 25, 30, 30, 30]
    assert "unevenly spaced" in found.warnings[0]


def test_a_blank_hold_time_is_no_hold():
    parts = {"Avg Talk": [150, 150], "Avg Hold": [None, 10], "Avg ACW": [30, 30]}
    assert values(reading(parts), "handle_time") == [180, 190]


def test_a_header_may_say_hours_and_minutes():
    assert values(reading({"Handled": [100], "Total handle time (h:mm)": ["5:00"]}), "handle_time") == [180]
