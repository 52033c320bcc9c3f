"""Small files for the reader's tests, and the one table that most of them hold."""

import numpy as np
import openpyxl

from planner.jobs.staff import STAFF
from planner.reading.files import read
from planner.reading.tables.interpret import interpret
from planner.reading.tables.reading import Request

CLEAN = """start,calls,handle_time
2026-03-16 08:00,120,185
2026-03-16 08:30,1250.5,190
2026-03-16 09:00,90,200
"""
HEADER = ["start", "calls", "handle_time"]
ROWS = [["2026-03-16 08:00", 120, 185], ["2026-03-16 08:30", 1250.5, 190], ["2026-03-16 09:00", 90, 200]]


def text_file(folder, content, name="forecast.csv"):
    (folder / name).write_bytes(content if isinstance(content, bytes) else content.encode())
    return folder / name


def workbook(folder, sheets, name="forecast.xlsx", change=lambda book: None):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    change(book)
    book.save(folder / name)
    return folder / name


def for_staff(table, *, without=(), required=("calls",), columns=None, day_first=None):
    """What `staff` would read; `without` are the settings given as flags."""
    wanted = [name for name in STAFF.settings if name not in without]
    sources = {"calls": ("primary_calls", "calls")}
    return interpret(table, Request(wanted, required, sources, columns or {}, day_first))


def reading_of(path, **choices):
    return for_staff(read(path, **choices))


def values(reading, name):
    return [None if each != each else each for each in reading.columns[name].values.tolist()]


def starts(reading):
    return [each.replace("T", " ") for each in np.datetime_as_string(reading.timeline.start, "m").tolist()]


def clock(reading):
    return [each[-5:] for each in starts(reading)]


def groups(reading):
    return [reading.timeline.group_names[code] for code in reading.timeline.group]


def assert_clean(reading):
    assert starts(reading) == [row[0] for row in ROWS]
    assert reading.timeline.minutes.tolist() == [30, 30, 30]
    assert values(reading, "calls") == [120, 1250.5, 90]
    assert values(reading, "handle_time") == [185, 190, 200]
    assert not reading.bad_rows
