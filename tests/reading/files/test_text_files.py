import codecs

import pandas as pd
import pytest

from planner.errors import InputError
from planner.reading.files import read
from planner.writing import write
from tests.reading.files.samples import CLEAN, assert_clean, groups, reading_of, text_file, values

SEMICOLONS = CLEAN.replace(",", ";").replace(".", ",")
FORMS = {
    "commas": CLEAN,
    "semicolons and decimal commas": SEMICOLONS,
    "tabs": CLEAN.replace(",", "\t"),
    "tabs and decimal commas": SEMICOLONS.replace(";", "\t"),
    "bars": CLEAN.replace(",", "|"),
    "sep line": "sep=;\r\n" + SEMICOLONS,
    "byte order mark": codecs.BOM_UTF8 + CLEAN.encode(),
    "UTF-16": CLEAN.encode("utf-16"),
    "UTF-16 without a mark": CLEAN.encode("utf-16-be"),
    "Windows line ends": CLEAN.replace("\n", "\r\n"),
    "old Mac line ends": CLEAN.replace("\n", "\r"),
    "no last line end": CLEAN.rstrip(),
    "spaces": CLEAN.replace(",", " , "),
    "separators at the end": CLEAN.replace("\n", ",\n") + ",,,\n,,,\n",
    "empty lines": CLEAN.replace("\n", "\n\n  \n"),
    "titles": "Forecast, week 12, draft\nDate:,2026-03-01\n\n" + CLEAN,
    "titles with commas over semicolons": "Forecast, week 12, draft\nBy us, for you\n" + SEMICOLONS,
    "total": CLEAN + "Total,1460.5,\n",
    "footnote": CLEAN + "Source: the switch\n",
    "end mark": CLEAN + "END\n",
    "header again": CLEAN.replace("2026-03-16 09", "start,calls,handle_time\n2026-03-16 09"),
    "units row": CLEAN.replace("time\n", "time\n,calls,s\n"),
    "no units": CLEAN.replace("time\n", "time\n,-,-\n"),
    "thousands commas": CLEAN.replace("1250.5", '"1,250.5"'),
    "thousands points": SEMICOLONS.replace("1250,5", "1.250,5"),
    "thousands spaces": SEMICOLONS.replace("1250,5", "1\u202f250,5"),
    "quoted decimal commas": CLEAN.replace("1250.5", '"1250,5"'),
}


@pytest.mark.parametrize("form", FORMS)
def test_ordinary_forms_give_the_clean_table(tmp_path, form):
    reading = reading_of(text_file(tmp_path, FORMS[form]))
    assert_clean(reading)
    assert not reading.warnings


def test_a_windows_code_page_is_read_and_named(tmp_path):
    reading = reading_of(text_file(tmp_path, "cola;llamadas\nAtención €;5\n".encode("cp1252")))
    assert groups(reading) == ["Atención €"]
    assert "Windows-1252" in reading.warnings[0]


def test_one_stray_byte_does_not_spoil_the_other_letters(tmp_path):
    content = "queue,calls\nMédical,1\nTéléphonie,2\n".encode() + "Línea,3\n".encode("cp1252")
    assert groups(reading_of(text_file(tmp_path, content))) == ["Médical", "Téléphonie", "Línea"]


@pytest.mark.parametrize(
    ("content", "calls", "is_doubtful"),
    [
        ("calls,aht\n1.250,180\n2.125,180\n", [1.25, 2.125], False),
        ('calls,aht\n"1,250",180\n"2,125",180\n', [1250, 2125], False),
        ("calls;aht\n1.250;180,5\n2.125;180\n", [1250, 2125], False),
        ("calls;aht\n1.250;180.5\n2.125;180\n", [1.25, 2.125], False),
        ("calls;aht\n1,250;180\n0,125;180\n", [1.25, 0.125], False),
        ("calls;aht\n1,250;180\n2125;180\n", [1.25, 2125], False),
        ("calls;aht\n1.250;180\n950;180\n", [1250, 950], True),
        ("calls\taht\n1.250\t180\n950\t180\n", [1250, 950], True),
        ("calls;aht\n1,250;180\n2,125;180\n", [1.25, 2.125], True),
    ],
)
def test_three_digits_after_a_mark_are_settled_by_the_file_or_warned_of(
    tmp_path, content, calls, is_doubtful
):
    reading = reading_of(text_file(tmp_path, content))
    assert values(reading, "calls") == calls
    assert any("could be" in warning for warning in reading.warnings) == is_doubtful


def test_an_unquoted_decimal_comma_does_not_shift_the_cells(tmp_path):
    reading = reading_of(text_file(tmp_path, CLEAN.replace("1250.5", "1250,5")))
    assert list(reading.bad_rows) == [1]
    assert "more fields than the header" in reading.bad_rows[1]


def test_numbers_are_numbers_and_identifiers_stay_text(tmp_path):
    content = (
        "Code;Queue;Calls;Cost;Phone;Remark\n007;1.10;3;1,5;+4420794600;NA\n12;1.1;n/a;;+4420794601;null\n"
    )
    table = read(text_file(tmp_path, content))
    assert list(table.columns) == ["Code", "Queue", "Calls", "Cost", "Phone", "Remark"]
    assert table.iloc[0].tolist() == ["007", "1.10", 3, 1.5, "+4420794600", "NA"]
    assert table.iloc[1, [0, 1, 2, 5]].tolist() == ["12", "1.1", "n/a", "null"]
    assert table["Cost"].dtype == float


def test_what_the_writer_guards_comes_back_as_it_was(tmp_path):
    names = ["=1+1", "@home", "-x", "'=kept", "'plain", "two\nlines"]
    write(pd.DataFrame({"group": names, "calls": 1}), tmp_path / "out.csv")
    assert read(tmp_path / "out.csv")["group"].tolist() == names


def test_equal_and_missing_headers_lose_no_column(tmp_path, flags):
    table = read(text_file(tmp_path, "calls,,calls,aht\n1,2,3,180\n"))
    assert table.to_dict("list") == {"calls": [1], "Column B": [2], "calls (2)": [3], "aht": [180]}
    with pytest.raises(InputError, match="--column calls="):
        reading_of(tmp_path / "forecast.csv")


def test_a_single_column(tmp_path, flags):
    assert values(reading_of(text_file(tmp_path, "calls\n5\nmany\n7\n")), "calls") == [5, None, 7]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "empty"),
        ("\n ,\n", "every cell is empty"),
        ("start,calls\n", "no rows of data"),
        (bytes(range(256)) * 4, "neither a workbook nor a text file"),
        ("<html><table></table></html>", "web page"),
        (CLEAN.replace("120", '"120'), "never closed"),
        (CLEAN.encode("utf-16")[:-1], "cut short"),
        (CLEAN.replace("calls", "widgets"), "--column calls=HEADER"),
    ],
)
def test_a_file_that_cannot_be_used_is_named_with_the_cause(tmp_path, content, cause, flags):
    with pytest.raises(InputError, match=rf"^forecast\.csv: .*{cause}"):
        reading_of(text_file(tmp_path, content))


def test_a_missing_file_and_a_folder(tmp_path):
    with pytest.raises(InputError, match=r"none\.csv: there is no such file"):
        read(tmp_path / "none.csv")
    with pytest.raises(InputError, match="cannot be read"):
        read(tmp_path)
