import datetime as dt

import pytest

from planner.errors import InputError
from planner.reading.files import read, read_table, sheet_names
from planner.reading.files.kinds import TableKind
from planner.reading.tables.reading import Calendar
from tests.reading.files.samples import (
    HEADER,
    ROWS,
    assert_clean,
    clock,
    groups,
    reading_of,
    starts,
    text_file,
    values,
    workbook,
)

NOTES = [["How to use this"], ["Calls", "are counted at the switch"], ["Ask the planning team."]]
DAILY = [["Date", "Calls"], ["2026-03-16", 5000], ["2026-03-17", 5100]]
DAY = [["Time", "Calls"], ["08:00", 1], ["08:30", 2]]
LOG = [["start", "caller", "outcome"], ["2026-03-16 08:00:05", "0123", "answered"]]
SHIFTS = [["shift", "start", "hours"], ["Early", "06:00", 8]]


def test_the_table_is_on_a_later_sheet_under_titles_and_not_in_column_a(tmp_path):
    titles = [["Week 12"], [], ["Shrinkage:", 0.3], [None, None, "When", "Forecast"]]
    rows = [*titles, *([None, None, *row] for row in [HEADER, *ROWS]), [], [None, None, "Peak", 1250.5]]
    sheets = {"Notes": NOTES, "Empty": [], "Daily": DAILY, "Week": rows, "Shifts": SHIFTS}
    reading = reading_of(workbook(tmp_path, sheets, change=lambda book: book["Week"].merge_cells("A1:E1")))
    assert_clean(reading)
    assert reading.readings[0].startswith('sheet: "Week"')


def test_two_rows_of_headers(tmp_path):
    def merge(book):
        for cells in ("A1:A2", "B1:C1", "D1:D2"):
            book.active.merge_cells(cells)

    rows = [["Start", "Calls", None, "AHT"], [None, "Offered", "Answered"]]
    rows += [[at, calls, 1, time] for at, calls, time in ROWS]
    assert_clean(reading_of(workbook(tmp_path, {"Week": rows}, change=merge)))


def test_a_unit_in_a_row_of_its_own(tmp_path):
    reading = reading_of(text_file(tmp_path, "Time,Calls,AHT\n(hh:mm),(count),(min)\n08:00,5,3.5\n"))
    assert values(reading, "handle_time") == [210]


def test_totals_are_left_out_and_named_but_a_queue_called_total_is_kept(tmp_path):
    content = (
        "Queue,Time,Calls\nTech. Total,08:00,1\nTech. Total,08:30,2\nTech. Total subtotal,,3\n"
        "Sales,08:00,4\nTotal,08:00,5\nSales,Total,4\nGrand Total,,7\n"
    )
    reading = reading_of(text_file(tmp_path, content))
    assert values(reading, "calls") == [1, 2, 4]
    assert "left out as totals: rows 4, 6, 7, 8" in reading.readings


def test_a_last_row_with_a_bad_time_is_reported_and_not_dropped(tmp_path):
    for gap in ("", "\n"):
        reading = reading_of(text_file(tmp_path, f"Time,Calls\n08:00,1\n08:30,2\n{gap}9;00,3\n"))
        assert values(reading, "calls") == [1, 2, 3]
        assert list(reading.bad_rows) == [2]


@pytest.mark.parametrize("merged", [True, False])
def test_a_date_written_once_for_its_day(tmp_path, merged):
    def merge(book):
        for cells in ("A2:A3", "A4:A5") if merged else ():
            book.active.merge_cells(cells)

    rows = [["Date", "Time", "Calls"]]
    for day in (16, 17):
        rows += [[dt.date(2026, 3, day), dt.time(8), 1], [None, dt.time(9), 2]]
    reading = reading_of(workbook(tmp_path, {"Week": rows}, change=merge))
    assert starts(reading) == [f"2026-03-{day} 0{hour}:00" for day in (16, 17) for hour in (8, 9)]


def test_a_sheet_for_each_group(tmp_path):
    support = [["calls", "TIME"], [3, "08:00"], ["?", "08:30"]]
    path = workbook(tmp_path, {"Sales": DAY, "Support": support, "Total": DAY, "Notes": NOTES})
    reading = reading_of(path)
    assert groups(reading) == ["Sales", "Sales", "Support", "Support"]
    assert values(reading, "calls") == [1, 2, 3, None]
    assert reading.columns["calls"].bad[3].startswith("forecast.xlsx, sheet Support, cell A3")
    assert values(reading_of(path, sheet="support"), "calls") == [3, None]
    assert len(read(path, sheet=["Sales", "Total"])) == 4


@pytest.mark.parametrize("names", [("Monday", "Tuesday"), ("2026-03-16", "2026-03-17"), ("16 Mar", "17 Mar")])
def test_a_sheet_for_each_day(tmp_path, names):
    times = reading_of(workbook(tmp_path, dict.fromkeys(names, DAY))).timeline
    assert times.group_names == ("",)
    assert (times.elapsed - times.elapsed[0]).tolist() == [0, 1800, 86400, 88200]


def test_a_sheet_for_each_week_is_one_list(tmp_path):
    reading = reading_of(workbook(tmp_path, {"Week 1": [HEADER, *ROWS[:2]], "Week 2": [HEADER, ROWS[2]]}))
    assert_clean(reading)
    assert reading.timeline.group_names == ("",)


def test_a_hidden_sheet_is_read_only_by_name(tmp_path):
    def hide(book):
        book["Old"].sheet_state = "hidden"

    path = workbook(tmp_path, {"New": [HEADER, *ROWS], "Old": [HEADER, ROWS[0]]}, change=hide)
    assert (len(read(path)), len(read(path, sheet="Old"))) == (3, 1)


def test_unlike_sheets_need_a_choice(tmp_path, flags):
    path = workbook(tmp_path, {"Week": [HEADER, *ROWS], "Day": DAY})
    with pytest.raises(InputError, match='any of "Week", "Day"; choose, as in --sheet'):
        read(path)
    with pytest.raises(InputError, match='Did you mean "Week"'):
        read(path, sheet="Weak")


def test_a_chosen_column_finds_its_sheet_and_header(tmp_path):
    rows = [["Report", "for", "March"], ["When", "N_1"], ["08:00", 7], ["08:30", 8]]
    path = workbook(tmp_path, {"Day": DAY, "Raw": rows})
    assert values(reading_of(path, columns={"calls": "n_1", "start": "When"}), "calls") == [7, 8]


def test_call_logs_and_shift_lists_are_found_too(tmp_path):
    path = workbook(tmp_path, {"Notes": [["Nothing"], ["here"]], "A": SHIFTS, "B": [["March"], *LOG]})
    assert read(path)["caller"].tolist() == ["0123"]
    assert read_table(path, TableKind.SHIFT_LIST)["shift"].tolist() == ["Early"]
    assert sheet_names(path) == ["Notes", "A", "B"]


@pytest.mark.parametrize("turned", [False, True])
@pytest.mark.parametrize(
    ("days", "calendar"),
    [
        ([dt.date(2026, 3, 16), dt.date(2026, 3, 17)], Calendar.DATE),
        (["16/03/2026", "17/03/2026"], Calendar.DATE),
        (["Mon", "Tue"], Calendar.WEEKDAY),
        (["lunes", "martes"], Calendar.WEEKDAY),
    ],
)
@pytest.mark.parametrize("times", [[dt.time(8), dt.time(9)], ["08:00-09:00", "09:00-10:00"], [8, 9]])
def test_a_grid_of_times_by_days(tmp_path, turned, days, calendar, times):
    rows = [[None, *days, "Total"], [times[0], 1, 3, 4], [times[1], 2, "?", 2], ["Total", 3, 3, 6]]
    rows = [list(column) for column in zip(*rows, strict=True)] if turned else rows
    reading = reading_of(workbook(tmp_path, {"Week": [["Calls by the hour"], *rows]}))
    assert values(reading, "calls") == [1, 2, 3, None]
    assert "cell C4:" in reading.columns["calls"].bad[3]
    assert clock(reading) == ["08:00", "09:00"] * 2
    assert reading.timeline.calendar is calendar
    assert reading.timeline.elapsed[2] - reading.timeline.elapsed[0] == 86400


def test_a_grid_with_weekdays_over_its_dates_and_a_column_of_queues(tmp_path):
    content = (
        ",,Mon,Tue\nQueue,Time,2026-03-16,2026-03-17\nA,08:00,1,2\nB,08:00,3,4\nA,09:00,5,6\nB,09:00,7,8\n"
    )
    reading = reading_of(text_file(tmp_path, content))
    assert values(reading, "calls") == [1, 3, 5, 7, 2, 4, 6, 8]
    assert groups(reading) == ["A", "B"] * 4
    assert starts(reading)[-1] == "2026-03-17 09:00"


def test_a_grid_of_handle_times_is_not_taken_for_calls(tmp_path):
    def grid(first):
        return [["Time", "Mon", "Tue"], ["08:00", first, first + 2], ["08:30", first + 1, first + 3]]

    reading = reading_of(workbook(tmp_path, {"AHT (min)": grid(3), "Calls": grid(10)}))
    assert values(reading, "calls") == [10, 11, 12, 13]
    assert values(reading, "handle_time") == [180, 240, 300, 360]
    reading = reading_of(workbook(tmp_path, {"Both": [*grid(10), [], ["AHT"], *grid(180)]}))
    assert values(reading, "calls") == [10, 11, 12, 13]
    assert values(reading, "handle_time") == [180, 181, 182, 183]
    reading = reading_of(workbook(tmp_path, {"Twice": [*grid(10), [], ["Other"], *grid(20)]}))
    assert values(reading, "calls") == [10, 11, 12, 13]
    assert "Another grid begins at A6" in reading.warnings[0]


def test_a_grid_keeps_the_columns_beside_it(tmp_path):
    reading = reading_of(
        text_file(tmp_path, "From,To,Mon,Tue,AHT\n08:00,08:30,1,2,180\n09:00,09:30,3,4,190\n")
    )
    assert (values(reading, "calls"), values(reading, "handle_time")) == ([1, 3, 2, 4], [180, 190] * 2)
    assert (clock(reading)[:2], reading.timeline.minutes[0]) == (["08:00", "09:00"], 30)
    reading = reading_of(
        text_file(tmp_path, "Day,Date,08:00,08:30\nWed,03/04/2026,1,2\nWed,05/06/2026,3,4\n")
    )
    assert starts(reading)[::2] == ["2026-03-04 08:00", "2026-05-06 08:00"]


def test_blocks_under_titles(tmp_path):
    block, header = "08:00,1\n08:30,2\n", "Time,Calls\n"
    days = reading_of(text_file(tmp_path, f"{header}Monday\n{block}Tuesday\n{block}")).timeline
    assert (days.elapsed - days.elapsed[0]).tolist() == [0, 1800, 86400, 88200]
    reading = reading_of(text_file(tmp_path, f"Sales\n{header}{block}\nSupport\n{header}{block}"))
    assert (groups(reading), reading.bad_rows) == (["Sales", "Sales", "Support", "Support"], {})


def test_a_second_table_with_its_columns_in_another_order_is_not_misread(tmp_path):
    reading = reading_of(text_file(tmp_path, "Time,Calls,AHT\n08:00,1,180\n\nTime,AHT,Calls\n09:00,180,3\n"))
    assert values(reading, "calls") == [1]
    assert "Another table begins in row 4" in reading.warnings[0]


def test_a_time_written_once_for_its_queues(tmp_path):
    reading = reading_of(text_file(tmp_path, "Time,Queue,Calls\n08:00,A,1\n,B,2\n08:30,A,3\n,B,4\n"))
    assert clock(reading) == ["08:00", "08:00", "08:30", "08:30"]


def test_without_a_header_no_row_is_lost_or_quoted(tmp_path):
    table = read(text_file(tmp_path, "2026-03-16 08:00,0123,answered\n2026-03-16 08:01,0124,busy\n"))
    assert (list(table.columns), len(table)) == (["Column A", "Column B", "Column C"], 2)
