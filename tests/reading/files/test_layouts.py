"""Planners' own layouts. Each holds the same four intervals, which are the expected values."""

import datetime as dt

import pytest

from planner.errors import InputError
from planner.reading.files import read
from planner.writing import write
from tests.reading.files.samples import clock, groups, reading_of, starts, text_file, values, workbook

MONDAY, TUESDAY = dt.datetime(2026, 3, 16), dt.datetime(2026, 3, 17)
TIMES = ["08:00", "08:30"]
STARTS = ["2026-03-16 08:00", "2026-03-16 08:30", "2026-03-17 08:00", "2026-03-17 08:30"]
HEADER = ["Time", "Calls", "AHT"]
FIRST, SECOND = [["08:00", 120, 185], ["08:30", 150, 200]], [["08:00", 90, 170], ["08:30", 60, 190]]
CALLS = [["Time", MONDAY, TUESDAY], ["08:00", 120, 90], ["08:30", 150, 60]]
AHT = [["Time", MONDAY, TUESDAY], ["08:00", 185, 170], ["08:30", 200, 190]]
LAYOUTS = {
    "grid below": [["Calls"], *CALLS, [], ["AHT"], *AHT],
    "grid above": [["AHT"], *AHT, [], ["Calls"], *CALLS],
    "grid beside": [
        ["Calls", None, None, None, "AHT"],
        *([*left, None, *right] for left, right in zip(CALLS, AHT, strict=True)),
    ],
    "a row for each measure": [
        ["Date", "Metric", *TIMES],
        *([MONDAY, "Calls", 120, 150], [MONDAY, "AHT", 185, 200]),
        *([TUESDAY, "Calls", 90, 60], [TUESDAY, "AHT", 170, 190]),
    ],
    "columns under each day": [
        [None, MONDAY, None, TUESDAY],
        [*HEADER, *HEADER[1:]],
        *([*left, *right[1:]] for left, right in zip(FIRST, SECOND, strict=True)),
    ],
    "labelled blocks": [["Date:", MONDAY], HEADER, *FIRST, [], ["Date:", TUESDAY], HEADER, *SECOND],
    "pivot table": [["Row Labels", *HEADER[1:]], [MONDAY, 270, 190], *FIRST, [TUESDAY, 150, 180], *SECOND],
    "totals with no label": [
        ["Date", *HEADER],
        *([MONDAY, *row] for row in [*FIRST, [None, 270, 190]]),
        *([TUESDAY, *row] for row in [*SECOND, [None, 150, 180]]),
    ],
}


def sheet(folder, rows):
    return reading_of(workbook(folder, {"Data": rows}))


def assert_the_four(reading):
    assert values(reading, "calls") == [120, 150, 90, 60]
    assert values(reading, "handle_time") == [185, 200, 170, 190]
    assert reading.timeline.minutes.tolist() == [30] * 4
    assert not reading.bad_rows


@pytest.mark.parametrize("layout", LAYOUTS)
def test_two_days(tmp_path, layout):
    reading = sheet(tmp_path, LAYOUTS[layout])
    assert_the_four(reading)
    assert (starts(reading), reading.warnings) == (STARTS, ())


@pytest.mark.parametrize(
    ("layout", "cell"),
    [
        ("grid below", "C9"),
        ("grid beside", "G4"),
        ("a row for each measure", "D5"),
        ("columns under each day", "E4"),
    ],
)
def test_a_bad_handle_time_keeps_its_address(tmp_path, layout, cell):
    rows = [["n/a" if each == 190 else each for each in row] for row in LAYOUTS[layout]]
    assert f"cell {cell}: handle_time" in sheet(tmp_path, rows).columns["handle_time"].bad[3]


def test_blocks_for_queues(tmp_path):
    reading = sheet(tmp_path, [["Queue: Sales"], HEADER, *FIRST, [], ["Queue: Care"], HEADER, *SECOND])
    assert_the_four(reading)
    assert groups(reading) == ["Sales", "Sales", "Care", "Care"]


def test_a_table_on_its_side(tmp_path):
    rows = [["Time", *TIMES, "09:00", "09:30"], ["Calls", 120, 150, 90, 60], ["AHT", 185, 200, 170, 190]]
    assert_the_four(sheet(tmp_path, rows))


def test_a_grid_for_each_week_with_weekdays_under_the_dates(tmp_path):
    def week(later):
        dates = [day + dt.timedelta(later) for day in (MONDAY, TUESDAY)]
        return [["Date", *dates], ["Time", "Mon", "Tue"], *CALLS[1:], []]

    reading = sheet(tmp_path, week(0) + week(7))
    assert values(reading, "calls") == [120, 150, 90, 60] * 2
    assert starts(reading)[::2] == [f"2026-03-{day} 08:00" for day in (16, 17, 23, 24)]


def test_a_grid_of_service_levels_is_no_queue(tmp_path):
    levels = [CALLS[0], ["08:00", 0.8, 0.9], ["08:30", 0.7, 0.8]]
    reading = reading_of(workbook(tmp_path, {"Volume": CALLS, "Service Level": levels}))
    assert values(reading, "calls") == [120, 150, 90, 60]


def test_a_grid_of_percentages_is_not_calls(tmp_path):
    def as_percent(book):
        book["Data"]["B2"].number_format = "0%"

    shares = [CALLS[0], ["08:00", 0.4, 0.5], ["08:30", 0.6, 0.5]]
    with pytest.raises(InputError, match="no column gives calls"):
        reading_of(workbook(tmp_path, {"Data": shares}, change=as_percent))


def test_a_list_of_assumptions_beside_the_table(tmp_path):
    side = [["Shrinkage", 0.3], ["Target", 0.8], []]
    reading = sheet(tmp_path, [[*row, None, *pair] for row, pair in zip([HEADER, *FIRST], side, strict=True)])
    assert (list(reading.columns), reading.bad_rows) == (["calls", "handle_time"], {})
    assert "The list at E1" in reading.warnings[0]


@pytest.mark.parametrize("word", ["All", "Max", "Ø", "Σ", "Tagessumme", None])
def test_more_kinds_of_total(tmp_path, word):
    assert values(sheet(tmp_path, [HEADER, *FIRST, [word, 270, 190]]), "calls") == [120, 150]


def test_a_row_without_a_time_that_is_no_sum_is_reported(tmp_path):
    assert list(sheet(tmp_path, [HEADER, *FIRST, [None, 90, 190]]).bad_rows) == [2]


def test_all_queues_is_a_total(tmp_path):
    path = text_file(tmp_path, "Time,Queue,Calls\n08:00,A,1\n08:00,B,2\n08:00,All queues,3\n")
    assert groups(reading_of(path)) == ["A", "B"]


def test_a_row_of_units_with_signs(tmp_path):
    reading = sheet(tmp_path, [HEADER, ["hh:mm", "#", "min"], ["08:00", 1, 3], ["08:30", 2, 2.5]])
    assert values(reading, "handle_time") == [180, 150]


def test_whole_lines_in_one_column(tmp_path):
    lines = ["Time,Calls", "08:00,120", "08:30,150"]
    quoted = text_file(tmp_path, "".join(f'"{line}"\n' for line in lines))
    assert values(reading_of(quoted), "calls") == [120, 150]
    assert values(sheet(tmp_path, [[line] for line in lines]), "calls") == [120, 150]


def test_a_time_that_is_a_formula_with_no_saved_value(tmp_path):
    reading = sheet(tmp_path, [HEADER, *FIRST, ["=A3+1/48", 90, 170]])
    assert "cell A4: start is a formula with no saved value" in reading.bad_rows[2]


@pytest.mark.parametrize("name", ["again.csv", "again.xlsx"])
def test_time_cells_past_midnight_survive_being_written(tmp_path, name):
    def as_times(book):
        for cell in book["Data"]["A"]:
            cell.number_format = "hh:mm"

    rows = [HEADER, *([half_hours / 48, 1, 180] for half_hours in range(46, 50))]
    write(read(workbook(tmp_path, {"Data": rows}, change=as_times)), tmp_path / name)
    assert clock(reading_of(tmp_path / name)) == ["23:00", "23:30", "00:00", "00:30"]


def test_figures_in_a_grid_that_could_be_dates(tmp_path):
    path = text_file(tmp_path, "Time,Mon,Tue\n08:00,12.05,11.10\n08:30,10.11,25000\n09:00,25000,1\n")
    found = reading_of(path)
    assert (values(found, "calls"), found.warnings) == ([12.05, 10.11, 25000, 11.1, 25000, 1], ())


def test_a_grid_whose_title_mentions_the_handle_time(tmp_path):
    assert_the_four(reading_of(workbook(tmp_path, {"Sales calls": CALLS, "Sales AHT forecast": AHT})))
