"""Any DataFrame comes back as it was, read by other people's readers; and text is never a formula."""

import csv
import datetime as dt
import json
import math

import numpy as np
import openpyxl
import pandas as pd
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st
from openpyxl.utils.escape import unescape
from python_calamine import CalamineWorkbook

from planner.errors import OutputError
from planner.writing import write
from tests.writing.package import assert_valid

AWKWARD = [
    "=1+1",
    "+SUM(A1)",
    "-x",
    "@me",
    "{=A1}",
    "'=1",
    "<r>&</r>",
    "a\x01b",
    "_x0041_",
    " é ",
    "007",
    "a\r\nb",
]
texts = st.lists(st.text(st.characters(exclude_categories=["Cs"]), min_size=1), min_size=1, max_size=8)


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("values")


def sheet_rows(path):
    return list(openpyxl.load_workbook(path)["Data"].values)


def csv_rows(path):
    with open(path, newline="", encoding="utf-8-sig") as file:
        return list(csv.reader(file))


@settings(max_examples=25)
@given(texts)
@example(AWKWARD)
def test_text_stays_text_in_a_workbook(folder, names):
    write(pd.DataFrame({names[0]: names}), folder / "text.xlsx")
    assert_valid(folder / "text.xlsx")
    cells = openpyxl.load_workbook(folder / "text.xlsx")["Data"]["A"]
    assert [unescape(cell.value) for cell in cells] == [names[0], *names]
    assert {cell.data_type for cell in cells} == {"s"}


@settings(max_examples=40)
@given(texts)
@example(AWKWARD)
def test_text_survives_csv_and_json(folder, names):
    table = pd.DataFrame({"group": names})
    write(table, folder / "text.json")
    assert [row["group"] for row in json.loads((folder / "text.json").read_bytes())] == names
    write(table, folder / "text.csv")
    for (field,), name in zip(csv_rows(folder / "text.csv")[1:], names, strict=True):
        assert field in (name, "'" + name)
        assert not field.startswith(("=", "@", "\t", "\r"))


def test_csv_guards_formulas_but_not_signed_numbers(folder):
    write(pd.DataFrame({"=A1": ["=1+1", "-2+3", "+cmd", "-2.5", "plain", -1]}), folder / "guard.csv")
    assert (folder / "guard.csv").read_text().split() == [
        "'=A1",
        "'=1+1",
        "'-2+3",
        "'+cmd",
        "-2.5",
        "plain",
        "-1",
    ]


@settings(max_examples=20)
@given(st.lists(st.floats(-1e300, 1e300), min_size=1, max_size=20))
@example([0.1 + 0.2, 1 / 3])
def test_every_digit_is_kept(folder, numbers):
    for ending in ("xlsx", "csv", "json"):
        write(pd.DataFrame({"x": numbers}), folder / f"digits.{ending}")
    in_sheet = CalamineWorkbook.from_path(folder / "digits.xlsx").get_sheet_by_index(0).to_python()
    assert [row[0] for row in in_sheet[1:]] == numbers
    assert [float(row[0]) for row in csv_rows(folder / "digits.csv")[1:]] == numbers
    assert [row["x"] for row in json.loads((folder / "digits.json").read_text())] == numbers


def test_each_type_of_cell(folder):
    start = dt.datetime(2026, 3, 2, 8, 30)
    cases = {  # header: the column, then its first cell in a sheet, in CSV and in JSON
        "start": ([start, None], start, "2026-03-02 08:30:00", "2026-03-02T08:30:00"),
        "zoned": (
            pd.to_datetime([start, None], utc=True),
            *["2026-03-02 08:30:00+00:00"] * 2,
            "2026-03-02T08:30:00+00:00",
        ),
        "time": ([dt.time(8, 30), None], dt.time(8, 30), "08:30:00", "08:30:00"),
        "length": (pd.to_timedelta([185, None], unit="s"), dt.timedelta(seconds=185), "00:03:05", "00:03:05"),
        "whole": (pd.array([3, None], "Int64"), 3, "3", 3),
        "flag": (pd.array([True, None], "boolean"), True, "True", True),
        "kind": (pd.Categorical(["a", None]), "a", "a", "a"),
        "queue_size": ([math.inf, np.nan], "unlimited", "unlimited", "unlimited"),
        "id": (pd.array([12345678901234567, None], "Int64"), *["12345678901234567"] * 2, 12345678901234567),
    }
    columns, in_sheet, in_csv, in_json = zip(*cases.values(), strict=True)
    for ending in ("xlsx", "csv", "json"):
        write(pd.DataFrame(dict(zip(cases, columns, strict=True))), folder / f"types.{ending}")
    assert_valid(folder / "types.xlsx")
    assert sheet_rows(folder / "types.xlsx")[:2] == [tuple(cases), in_sheet]
    assert csv_rows(folder / "types.csv") == [list(cases), list(in_csv), [""] * len(cases)]
    first, second = json.loads((folder / "types.json").read_text())
    assert (tuple(first.values()), second) == (in_json, dict.fromkeys(cases))


def test_an_index_with_meaning_and_repeated_headers_are_kept(folder):
    table = pd.DataFrame([[1, 2]], columns=["a", "a"], index=pd.to_datetime(["2026-03-02 08:00"]))
    write(table, folder / "index.xlsx")
    write(table, folder / "index.json")
    assert sheet_rows(folder / "index.xlsx") == [("start", "a", "a"), (dt.datetime(2026, 3, 2, 8), 1, 2)]
    assert json.loads((folder / "index.json").read_text()) == [
        {"start": "2026-03-02T08:00:00", "a": 1, "a_2": 2}
    ]


@pytest.mark.parametrize("table", [pd.DataFrame(), pd.DataFrame({"calls": []})])
def test_an_empty_table(table, folder):
    write(table, folder / "empty.xlsx")
    write(table, folder / "empty.json")
    assert_valid(folder / "empty.xlsx")
    assert json.loads((folder / "empty.json").read_text()) == []


def test_text_too_long_for_a_cell_is_refused_not_cut(tmp_path):
    with pytest.raises(OutputError, match=r"cell A2.*32,767"):
        write(pd.DataFrame({"note": ["x" * 32_768]}), tmp_path / "long.xlsx")
    assert not list(tmp_path.iterdir())
