import datetime as dt
import zipfile
from pathlib import Path

import pandas as pd
import pytest
import xlsxwriter

from planner.errors import InputError
from planner.reading.files import limits, read
from tests.reading.files.samples import (
    CLEAN,
    HEADER,
    ROWS,
    assert_clean,
    for_staff,
    reading_of,
    text_file,
    values,
    workbook,
)

HERE = Path(__file__).parent


def rewritten(path, part, change):
    with zipfile.ZipFile(path) as zipped:
        parts = {name: zipped.read(name) for name in zipped.namelist()}
    parts[part] = change(parts.get(part))
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as zipped:
        for name, content in parts.items():
            zipped.writestr(name, content)
    return path


@pytest.mark.parametrize("name", ["forecast.xlsx", "FORECAST.XLSM", "really-a-workbook.csv"])
def test_date_and_time_cells(tmp_path, name):
    rows = [[dt.datetime.fromisoformat(at), calls, dt.time(0, *divmod(time, 60))] for at, calls, time in ROWS]
    assert_clean(reading_of(workbook(tmp_path, {"Week": [HEADER, *rows]}, name)))


@pytest.mark.parametrize("name", ["forecast.xls", "forecast.ods"])
def test_formats_saved_by_libreoffice(name):
    assert_clean(reading_of(HERE / name))


def test_an_export_named_xls_that_is_really_text(tmp_path):
    assert_clean(reading_of(text_file(tmp_path, CLEAN.replace(",", "\t"), "report.xls")))


def test_a_time_cell_of_24_hours_is_the_next_midnight(tmp_path):
    def as_times(book):
        for cell in book.active["A"][1:]:
            cell.number_format = "h:mm"

    rows = [["Time", "Calls"], [46 / 48, 1], [47 / 48, 1], [1, 1]]
    times = reading_of(workbook(tmp_path, {"Day": rows}, change=as_times)).timeline
    assert (times.elapsed - times.elapsed[0]).tolist() == [0, 1800, 3600]


def test_a_bad_cell_is_named_by_file_sheet_and_cell(tmp_path):
    rows = [[], [None, *HEADER], [None, *ROWS[0]], [], [None, "2026-03-16 08:30", 5, "n/a"]]
    assert reading_of(workbook(tmp_path, {"Week 3": rows})).columns["handle_time"].bad == {
        1: 'forecast.xlsx, sheet Week 3, cell D5: handle_time is "n/a"; write seconds (185) or '
        "minutes:seconds (3:05)."
    }


def test_formulas_without_a_value_and_errors_are_named_and_are_not_blanks(tmp_path):
    rows = [["calls", "shrinkage"], [5, 0.3], ["=A2*2", "=B2"], ["#DIV/0!", None]]
    columns = reading_of(workbook(tmp_path, {"Day": rows})).columns
    assert "cell A3: calls is a formula with no saved value" in columns["calls"].bad[1]
    assert 'cell A4: calls is "#DIV/0!"' in columns["calls"].bad[2]
    assert (list(columns["shrinkage"].bad), list(columns["shrinkage"].blank)) == ([1], [2])


@pytest.mark.parametrize(("saved", "calls"), [((0, 0), [5, None, None]), ((10, 0), [5, 10, 0])])
def test_the_zero_that_a_program_saves_for_every_formula_is_no_value(tmp_path, saved, calls):
    with xlsxwriter.Workbook(tmp_path / "made.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write_column(0, 0, ["calls", 5])
        sheet.write_formula(2, 0, "=A2*2", None, saved[0])
        sheet.write_formula(3, 0, "=A2*0", None, saved[1])
    assert values(reading_of(tmp_path / "made.xlsx"), "calls") == calls


@pytest.mark.parametrize(("cell", "shown_as"), [(0.005, "0.0%"), (0.5, "General"), (0.5, '0.0"%"')])
def test_a_header_in_percent_agrees_with_what_the_cell_shows(tmp_path, cell, shown_as):
    def formatted(book):
        book.active["B2"].number_format = shown_as

    path = workbook(tmp_path, {"Day": [["calls", "Max loss (%)"], [5, cell]]}, change=formatted)
    assert values(reading_of(path), "max_loss") == [0.005]


@pytest.mark.parametrize("length", [10, 300, 2000, -30])
def test_a_workbook_cut_short(tmp_path, length):
    path = workbook(tmp_path, {"Day": [HEADER, *ROWS]})
    path.write_bytes(path.read_bytes()[:length])
    with pytest.raises(InputError, match=r"^forecast\.xlsx: the workbook is damaged"):
        read(path)


def test_a_broken_sheet(tmp_path):
    path = workbook(tmp_path, {"Day": [HEADER, *ROWS]})
    with pytest.raises(InputError, match="damaged"):
        read(rewritten(path, "xl/worksheets/sheet1.xml", lambda xml: xml[:-200]))


def test_a_password(tmp_path):
    content = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(1000) + "EncryptedPackage".encode("utf-16-le")
    with pytest.raises(InputError, match=r"^secret\.xlsx: .*password"):
        read(text_file(tmp_path, content, "secret.xlsx"))


def test_xml_entities_are_refused(tmp_path):
    path = workbook(tmp_path, {"Day": [HEADER, *ROWS]})
    with pytest.raises(InputError, match="XML entities"):
        read(rewritten(path, "xl/worksheets/sheet1.xml", lambda xml: b'<!DOCTYPE x [<!ENTITY a "b">]>' + xml))


def test_a_stray_cell_in_the_far_corner_is_refused_before_the_sheet_is_built(tmp_path):
    path = workbook(
        tmp_path, {"Day": [HEADER, *ROWS]}, change=lambda book: book.active.cell(10**6, 16_000, 1)
    )
    with pytest.raises(InputError, match="1,000,000 rows by 16,000 columns"):
        read(path)


def test_formatting_in_the_far_corner_does_no_harm(tmp_path):
    def formatted(book):
        book.active.cell(10**6, 16_000).number_format = "0.00"

    assert_clean(reading_of(workbook(tmp_path, {"Day": [HEADER, *ROWS]}, change=formatted)))


def test_a_cell_repeated_without_end_in_ods(tmp_path):
    row = (
        b'<table:table-row table:number-rows-repeated="1000000"><table:table-cell office:value-type="float" '
        b'office:value="1" table:number-columns-repeated="1000"/></table:table-row></table:table>'
    )
    path = text_file(tmp_path, (HERE / "forecast.ods").read_bytes(), "big.ods")
    with pytest.raises(InputError, match="limits are"):
        read(rewritten(path, "content.xml", lambda xml: xml.replace(b"</table:table>", row)))


@pytest.mark.parametrize(
    ("limit", "cause"), [("FILE_BYTES", "the file is"), ("UNZIPPED_BYTES", "unzipped"), ("ROWS", "4 rows")]
)
def test_limits(tmp_path, monkeypatch, limit, cause):
    monkeypatch.setattr(limits, limit, 3)
    with pytest.raises(InputError, match=cause):
        read(workbook(tmp_path, {"Day": [HEADER, *ROWS]}))


@pytest.mark.parametrize("mark", ".,")
def test_thousands_left_as_text_beside_hundreds_that_became_numbers(tmp_path, mark):
    calls = [835, f"1{mark}099", f"1{mark}800"]
    path = workbook(tmp_path, {"Day": [["calls"], *([each] for each in calls)]})
    for found in (reading_of(path), for_staff(pd.DataFrame({"calls": calls}))):
        assert values(found, "calls") == [835, 1099, 1800]
        assert "was read as 1099" in found.warnings[0]


@pytest.mark.parametrize(
    "renamed",
    [{"workbook.xml": "book2.xml"}, {"xl/": "data/"}, {"styles.xml": "s.xml", "worksheets/sheet1": "Day"}],
)
def test_parts_are_found_through_their_relationships(tmp_path, renamed):
    def formatted(book):
        book.active["B2"].number_format = "0.0%"

    path = workbook(
        tmp_path, {"Day": [["calls", "Max loss (%)"], [5, 0.005], [6, "#REF!"]]}, change=formatted
    )
    with zipfile.ZipFile(path) as zipped:
        parts = {name: zipped.read(name).decode() for name in zipped.namelist()}
    for old, new in renamed.items():
        parts = {name.replace(old, new): xml.replace(old, new) for name, xml in parts.items()}
    with zipfile.ZipFile(path, "w") as zipped:
        for name, xml in parts.items():
            zipped.writestr(name, xml)
    column = reading_of(path).columns["max_loss"]
    assert (column.values[0], list(column.bad)) == (0.005, [1])


def test_a_zip_file_that_is_no_workbook(tmp_path):
    with zipfile.ZipFile(tmp_path / "a.xlsx", "w") as zipped:
        zipped.writestr("notes.txt", "hello")
    with pytest.raises(InputError, match="no xlsx, xlsm, xls or ods workbook"):
        read(tmp_path / "a.xlsx")


@pytest.mark.parametrize("content", [b"", b"\n ", b"<v/>", b"<v></v>"])
@pytest.mark.parametrize("place", [b"A1048576", b"XFD1048576"])
def test_ways_to_write_an_empty_cell(tmp_path, place, content):
    path = workbook(tmp_path, {"Day": [[*HEADER, *[None] * 80, "note"], *ROWS]})
    row = b'<row r="1048576"><c r="%s" s="0">%s</c></row></sheetData>' % (place, content)
    rewritten(path, "xl/worksheets/sheet1.xml", lambda xml: xml.replace(b"</sheetData>", row))
    assert_clean(reading_of(path))


def test_errors_unsaved_formulas_and_percentages_in_ods(tmp_path):
    def row(cell, repeated=1):
        return (
            f'<table:table-row table:number-rows-repeated="{repeated}"><table:table-cell office:value="5" '
            f'office:value-type="float" table:number-columns-repeated="2"/>{cell}</table:table-row>'
        )

    def text(words, marks='office:value-type="string"'):
        return f"<table:table-cell {marks}><text:p>{words}</text:p></table:table-cell>"

    sheet = (
        f'<table:table table:name="A &amp; B"><table:table-row>{text("n")}{text("calls")}{text("Max loss %")}'
        "</table:table-row>"
        + row('<table:table-cell office:value-type="percentage" office:value="0.005"/>', 2)
        + row(text("#N/A", 'table:formula="of:=NA()" office:value-type="float" office:value="0"'))
        + row('<table:table-cell table:formula="of:=A1"/>')
        + "</table:table></office:spreadsheet>"
    )
    path = text_file(tmp_path, (HERE / "forecast.ods").read_bytes(), "two.ods")
    rewritten(path, "content.xml", lambda xml: xml.replace(b"</office:spreadsheet>", sheet.encode()))
    column = reading_of(path, sheet="A & B").columns["max_loss"]
    assert column.values[:2].tolist() == [0.005, 0.005]
    assert 'C4: max_loss is "#N/A"' in column.bad[2]
    assert "C5: max_loss is a formula with no saved value" in column.bad[3]
