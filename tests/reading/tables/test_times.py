import datetime as dt

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from planner.errors import InputError
from planner.reading.tables.interpret import timeline
from planner.reading.tables.reading import Calendar
from planner.reading.tables.starts import find_starts
from tests.reading.files.samples import clock, for_staff, groups, starts

pytestmark = pytest.mark.filterwarnings("error")
EXPECTED = ["2026-03-16 11:00", "2026-03-16 12:00", "2026-03-16 13:00"]


def reading(columns, /, **choices):
    return for_staff(pd.DataFrame({**columns, "calls": 1}), **choices)


def minutes(times, **columns):
    return reading({"start": times, **columns}).timeline.minutes.tolist()


def steps(found):
    return (np.diff(found.timeline.elapsed) / 60).tolist()


@given(
    st.lists(st.datetimes(dt.datetime(1971, 1, 1), dt.datetime(2068, 12, 31)), min_size=1, max_size=5),
    st.sampled_from(
        [
            *("%Y-%m-%d %H:%M:%S", "%Y-%m-%dT%H:%M:%S.000Z", "%Y/%m/%d %I:%M:%S %p", "%Y%m%dT%H%M%S"),
            *("%d/%m/%Y %H:%M:%S", "%d.%m.%y %H:%M:%S", "%m/%d/%Y %I:%M:%S%p", "%m-%d-%y %a %H:%M:%S"),
            *("%d %b %Y %H:%M:%S", "%d-%b-%y %H:%M:%S", "%A, %B %d, %Y %H:%M:%S", "%a %b %d %H:%M:%S %Y"),
            "%Y%m%d%H%M%S",
        ]
    ),
)
def test_whatever_strftime_writes_is_read_back(moments, form):
    table = pd.DataFrame({"start": [moment.strftime(form) for moment in moments]})
    found = find_starts(table, day_first=not form.startswith("%m"))
    assert found.wall.astype("M8[s]").tolist() == [moment.replace(microsecond=0) for moment in moments]


@given(
    st.lists(st.text("0123456789 :-/.,+TZapmh", max_size=22) | st.text(max_size=4) | st.floats(), max_size=4)
)
def test_every_start_is_read_or_reported(cells):
    table = pd.DataFrame({"start": [*cells, *["2026-03-16 08:00"] * 5]})
    found = find_starts(table, day_first=True)
    assert set(np.flatnonzero(np.isnat(found.wall.astype("M8[s]")))) == set(found.bad)
    assert found.wall.astype("M8[s]")[-1] == np.datetime64("2026-03-16T08:00")


@pytest.mark.parametrize(
    "columns",
    [
        {"Date": "2026-03-16", "Time": ["11:00", "12:00", "13:00"]},
        {"Date": pd.Timestamp("2026-03-16"), "Start": [dt.time(11), dt.time(12), dt.time(13)]},
        {"Date": dt.date(2026, 3, 16), "Time": pd.to_timedelta([11, 12, 13], "h")},
        {"Fecha": "16 de marzo de 2026", "Hora": [11, 12, 13]},
        {"Datum": "16. März 2026", "Uhrzeit": ["11.00", "12.00", "13.00 Uhr"]},
        {"Date": "lun. 16 mars 2026", "Heure": ["11h", "12h00", "13 h"]},
        {"Date": 20260316, "Interval": [1100, 1200, 1300]},
        {"Date": 46097, "Time": [11 / 24, 0.5, 13 / 24]},
        {"Day": "3/16/26", "Time": ["11 AM", "12:00 p.m.", "1:00PM"]},
        {"Date": "2026-03-16", "Interval": ["11 - 12", "12 - 13", "13 - 14"]},
        {"Date": "2026-03-16", "Period": ["11:00-12:00 PM", "12:00–1:00 PM", "1:00 PM to 2:00 PM"]},
        {"Date": "2026-03-16", "Hour ending": [12, 13, 14]},
        {"Year": 2026, "Month": 3, "Day": 16, "Hour": [11, 12, 13]},
        {"Año": 2026, "Mes": "mar", "Día": 16, "Hora": ["11", "12", "13"]},
        {"start": [46097.45833, 46097.5, 46097.54167]},
        {"start": ["46097,458333", "46097,5", "46097,541667"]},
        {"start": [f"{each}:00+01:00" for each in EXPECTED]},
        {"start": [f"{each}-05:00" for each in EXPECTED]},
        {"start": [f"{each}-{hour}:00" for each, hour in zip(EXPECTED, (12, 13, 14), strict=True)]},
        {"start": [f"{each} CET" for each in EXPECTED]},
        {"start": [f"2026-03-16 {hour}:00 - 2026-03-16 {hour + 1}:00" for hour in (11, 12, 13)]},
        {"Date": "2026-03-16", "Time (EST)": ["11:00", "12:00", "13:00"]},
        {"timestamp": [1773658800, 1773662400, 1773666000]},
        {"ds": pd.to_datetime(EXPECTED), "hour": [11, 12, 13]},
        {"StartInterval": EXPECTED, "EndInterval": [*EXPECTED[1:], "2026-03-16 14:00"]},
    ],
    ids=lambda columns: "+".join(columns),
)
def test_ways_to_write_the_start(columns):
    found = reading(columns)
    assert starts(found) == EXPECTED
    assert found.timeline.minutes.tolist() == [60] * 3
    assert not found.warnings


@pytest.mark.parametrize(
    "index",
    [
        pd.DatetimeIndex(EXPECTED),
        pd.DatetimeIndex(EXPECTED, tz="Asia/Tokyo", name="when"),
        pd.PeriodIndex(EXPECTED, freq="h"),
        pd.MultiIndex.from_product([["A"], pd.DatetimeIndex(EXPECTED)], names=["queue", None]),
    ],
)
def test_times_in_the_index(index):
    assert starts(for_staff(pd.DataFrame({"calls": 1}, index))) == EXPECTED


def test_chosen_columns_and_minutes_apart():
    found = reading({"D": "2026-03-16", "T": ["11:00", "12:00", "13:00"]}, columns={"start": "D+T"})
    assert starts(found) == EXPECTED
    assert clock(reading({"Hour": [8, 8], "Minute": [0, 30]})) == ["08:00", "08:30"]
    assert clock(reading({"Hour": [8, 8], "Interval": ["08:00", "08:30"]})) == ["08:00", "08:30"]
    assert clock(reading({"Hour": [8.0, 8.5]})) == ["08:00", "08:30"]


@pytest.mark.parametrize(
    ("columns", "calendar", "expected"),
    [
        ({"Month": ["December", "January"], "Day": [31, 1], "Time": ["23:30", "0:00"]}, Calendar.NO_YEAR, 30),
        ({"Date": ["Feb 28", "Feb 29"], "Time": ["23:30", "0:00"]}, Calendar.NO_YEAR, 30),
        ({"Date": ["28-Feb", "1-Mar"], "Time": ["23:30", "0:00"]}, Calendar.NO_YEAR, 30),
        ({"Day": ["Sunday", "Monday"], "Time": ["23:30", "0:00"]}, Calendar.WEEKDAY, 30),
        ({"start": ["sexta-feira 23:30", "sábado 00:00"]}, Calendar.WEEKDAY, 30),
        ({"Week": [1, 2], "Weekday": "Mon", "Time": ["08:00", "08:30"]}, Calendar.WEEKDAY, 7 * 1440 + 30),
        ({"Day": [1, 2], "Time": ["23:30", "0:00"]}, Calendar.TIME, 30),
        ({"Weekday": [1, 2], "Time": ["23:30", "0:00"]}, Calendar.TIME, 30),
        ({"Time": ["23:30", "24:00"]}, Calendar.TIME, 30),
        ({"Time": ["23:30", "00:00"]}, Calendar.TIME, 30),
        ({"Time": ["22 - 23", "23 - 24"]}, Calendar.TIME, 60),
        ({"start": ["2026-03-16 23:30", "2026-03-17"]}, Calendar.DATE, 30),
    ],
)
def test_times_with_less_than_a_date(columns, calendar, expected):
    found = reading(columns, without=["interval_minutes"])
    assert (found.timeline.calendar, steps(found)) == (calendar, [expected])


def dated(dates, **more):
    return {"Date": np.repeat(dates, 2), "Time": ["08:00", "09:00"] * len(dates), **more}


@pytest.mark.parametrize(
    ("columns", "first", "warns"),
    [
        (dated(["03/04/2026", "13/04/2026"]), "2026-04-03", False),
        (dated(["03/04/2026", "03/14/2026"]), "2026-03-04", False),
        (dated(["03.04.2026", "05.06.2026"]), "2026-04-03", False),
        (dated(["03/04/2026"], Day="Wednesday"), "2026-03-04", False),
        (dated(["03/04/2026", "03/05/2026", "03/06/2026"]), "2026-03-04", True),
        (dated(["03/04/2026", "04/04/2026", "05/04/2026"]), "2026-04-03", True),
        (dated(["03/04/2026"]), "2026-04-03", True),
    ],
)
def test_the_whole_column_decides_the_date_order(columns, first, warns, flags):
    found = reading(columns)
    assert starts(found)[0] == f"{first} 08:00"
    assert any("--month-first" in warning for warning in found.warnings) == warns
    assert any(line.startswith("dates: ") for line in found.readings)


@pytest.mark.parametrize("dates", [["03/04/2026", "05/06/2026"], ["03/04/2026", "13/04/2026", "04/14/2026"]])
def test_an_open_date_order_asks_for_the_flag(dates, flags):
    with pytest.raises(InputError, match="--day-first or --month-first"):
        reading(dated(dates))
    assert starts(reading(dated(dates), day_first=False))[0] == "2026-03-04 08:00"


def test_dates_that_a_spreadsheet_took_the_other_way_round():
    days = [dt.date(2026, 11, 3), dt.date(2026, 12, 3), "13/03/2026"]  # typed as 11/03, 12/03 and 13/03
    found = reading(dated(np.array(days, object)))
    assert [each[:10] for each in starts(found)[::2]] == ["2026-03-11", "2026-03-12", "2026-03-13"]
    assert "swapped" in found.warnings[0]


def test_unreadable_starts_are_bad_rows():
    times = ["2026-03-16 08:00", "2026-02-30 08:00", "2026-03-16 25:00", None, "soon", "2026-03-16 08:30"]
    found = reading({"start": times})
    assert list(found.bad_rows) == [1, 2, 3, 4]
    assert found.bad_rows[4].startswith('row 4, column "start": start is "soon"')


def test_gaps_and_disorder_do_not_stretch_the_interval():
    times = ["2026-03-17 08:15", "2026-03-16 16:45", "2026-03-17 08:00", "2026-03-20 08:00"]
    assert minutes(times) == [15] * 4
    assert minutes(["08:00", "09:00", "10:00", "10:30", "12:00"]) == [30] * 5


def test_each_group_has_its_own_interval():
    times = ["08:00", "08:00", "08:15", "08:30", "08:30", "09:00", "12:00"]
    assert minutes(times, group=list("ABABABC")) == [15, 30, 15, 30, 15, 30, 15]


def test_a_range_gives_its_own_length():
    assert minutes(["00:00-06:00", "06:00-06:14", "23:45-00:00"]) == [360, 15, 15]
    assert minutes(["08:00", "09:00"], end=["08:30", "09:29:59"]) == [30, 30]


def test_a_change_of_interval_is_warned_of():
    hours = [f"{hour}:00" for hour in range(8)]
    assert "unevenly" in reading({"start": [*hours, "7:30", "8:00", "8:30"]}).warnings[0]


@pytest.mark.parametrize(
    ("zone", "day"),
    [
        ("Europe/Madrid", "2026-10-25"),
        ("Europe/London", "2026-03-29"),
        ("America/Chicago", "2025-11-02"),
        ("America/Chicago", "2026-03-08"),
    ],
)
@pytest.mark.parametrize("form", ["aware", "%Y-%m-%d %H:%M", "%Y-%m-%dT%H:%M%z"])
def test_a_clock_change_is_no_gap_and_no_repeat(zone, day, form):
    times = pd.date_range(day, periods=10, freq="30min", tz=zone)
    found = reading({"start": times if form == "aware" else times.strftime(form)})
    assert (steps(found), found.bad_rows) == ([30] * 9, {})
    assert clock(found) == list(times.strftime("%H:%M"))


def test_other_repeats_are_reported():
    found = reading({"start": [f"2026-10-20 0{hour}:00" for hour in (1, 2, 2, 3)]})
    assert list(found.bad_rows) == [2]
    assert "repeats that of row 1" in found.bad_rows[2]


def test_columns_that_tell_repeated_times_apart_become_the_group(flags):
    times = {"start": ["08:00"] * 4 + ["09:00"] * 4}
    found = reading({**times, "Site": list("NNSS") * 2, "Queue": list("abab") * 2})
    assert (groups(found)[:4], found.bad_rows) == (["a / N", "b / N", "a / S", "b / S"], {})
    found = reading({**times, "Desk": list("abcd") * 2})
    assert groups(found) == list("abcd") * 2
    assert "--column group=" in found.warnings[0]
    assert groups(reading({"start": ["08:00", "09:00"], "Team": ["early", "late"]})) == ["", ""]


def test_a_blank_group_is_a_bad_row_unless_all_are_blank():
    assert list(reading({"start": ["08:00", "09:00"], "group": ["A", None]}).bad_rows) == [1]
    assert not reading({"start": ["08:00", "09:00"], "group": None}).bad_rows


@pytest.mark.parametrize(
    "columns",
    [
        {"Date": ["2026-03-16", "2026-03-17"]},
        {"start": pd.date_range("2026-03-16", periods=3)},
        {"start": pd.date_range("2026-03-16 09:00", periods=3)},
        {"Day": ["Monday", "Tuesday"]},
        {"Month": ["January", "February"]},
        {"Week": [1, 2]},
        {"Minute": [0, 15]},
        {"Interval": [1, 2, 3]},
        {"Time": ["morning", "evening"]},
    ],
)
def test_rows_of_unknown_length_need_the_flag(columns, flags):
    with pytest.raises(InputError, match="--interval-minutes"):
        reading(columns)
    assert not reading(columns, without=["interval_minutes"]).bad_rows
    assert not reading({**columns, "interval_minutes": 480}).bad_rows
    assert timeline(pd.DataFrame(columns)).group_names == ("",)


def test_without_times_rows_are_cases_of_their_own():
    found = reading({"case": ["May", "3:05"]})
    assert (found.timeline.start, found.timeline.minutes, found.warnings) == (None, None, ())


def test_times_under_an_unknown_header_are_found_and_durations_are_not():
    assert reading({"Zeitfenster": ["08:00", "08:15"]}).timeline.minutes.tolist() == [15, 15]
    assert reading({"ASA": ["0:12", "0:31"], "Exported": "2026-03-16 08:00"}).timeline.start is None


def test_a_twelve_hour_clock_without_am_and_pm():
    found = reading({"Time": ["12:00", "12:30", "1:00", "1:30"]})
    assert clock(found) == ["12:00", "12:30", "13:00", "13:30"]
    assert "afternoon" in found.warnings[0]


def test_one_interval_at_midnight_is_no_daily_total():
    assert starts(reading({"start": ["2026-03-16 00:00"]})) == ["2026-03-16 00:00"]


def test_the_repeated_hour_without_a_year():
    found = reading({"Date": "Oct 26", "Time": ["01:00", "02:00", "02:00", "03:00"]})
    assert (steps(found), found.bad_rows) == ([60] * 3, {})
