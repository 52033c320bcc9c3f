"""A job's template as a workbook: the tables with their invented samples, Settings and Instructions."""

import datetime as dt
from typing import BinaryIO

from planner.jobs.definition import SampleSheet, Template
from planner.settings.definitions import Setting
from planner.settings.results import Shown
from planner.settings.values import default_in_words, how_to_write
from planner.writing.target import SHEET_ROWS
from planner.writing.xlsx import styles
from planner.writing.xlsx.book import Book
from planner.writing.xlsx.page import Page
from planner.writing.xlsx.settings_sheet import SettingRow, add_settings
from planner.writing.xlsx.table_sheet import ColumnLook, add_table
from planner.writing.xlsx.validation import is_kept_as_typed, validate

_CREATED = dt.datetime(2026, 1, 1)  # fixed, so that the same template is the same bytes


def save_template(template: Template, command: str, file: BinaryIO) -> None:
    book = Book(template.title, created=_CREATED)
    for sheet in template.sheets:
        _add_sample(book, sheet)
    rows = [_setting_row(setting, template) for setting in template.settings]
    add_settings(
        book, rows, {"if left blank": 26, "how to write it": 36}, {"data_sheet": template.sheets[0].name}
    )
    _add_instructions(book, template, command)
    book.save(file)


def _add_sample(book: Book, sheet: SampleSheet) -> None:
    sample = sheet.sample()
    looks = [
        ColumnLook(header, _number_format(header, sample[header].dtype.kind, sheet.columns.get(header)))
        for header in sample.columns
    ]
    added = add_table(book, sheet.name, sample, looks)
    added.worksheet.ignore_errors({"number_stored_as_text": f"A2:Z{SHEET_ROWS}"})
    for column, header in enumerate(sample.columns):
        if isinstance(setting := sheet.columns.get(header), Setting):
            validate(added, setting, column, 1, SHEET_ROWS)


def _number_format(header: str, dtype_kind: str, meaning: str | Setting | None) -> str:
    """It holds for the empty cells below the sample too."""
    if header == "start":
        return "yyyy-mm-dd hh:mm" if dtype_kind == "M" else "hh:mm"
    is_text = header in ("caller", "days") or (isinstance(meaning, Setting) and is_kept_as_typed(meaning))
    return styles.AS_TYPED if is_text else "General"


def _setting_row(setting: Setting, template: Template) -> SettingRow:
    if setting.name in template.sheets[0].columns:
        blank = "from its column"
    else:
        blank = default_in_words(setting) or ("must be given" if setting.name == "handle_time" else "none")
    advice = how_to_write(setting).removeprefix("write ")
    return SettingRow(setting, template.sample_settings.get(setting.name), (blank, advice))


def _add_instructions(book: Book, template: Template, command: str) -> None:
    page = Page(book, template.title, "Every number in this workbook is invented.", name="Instructions")
    name, sheets = template.name, " and ".join(sheet.name for sheet in template.sheets)
    page.notes(
        [
            f"1. Replace the sample rows on {sheets} with any number of your own. Keep the header row.",
            "2. On Settings, put your own values in the yellow cells; an empty one takes the default.",
            "3. Save the workbook, and run this in its folder:",
        ]
    )
    page.notes([f"planner {command} {name}.xlsx"], styles.BAND | styles.INDENTED)
    page.notes([f"4. Open the result, {name}-{command}.xlsx. This workbook is never changed."])
    for sheet in template.sheets:
        page.heading(f"The columns of {sheet.name}")
        meanings = [
            (key, each if isinstance(each, str) else each.help) for key, each in sheet.columns.items()
        ]
        page.table([("Column", Shown.TEXT), ("Meaning", Shown.TEXT)], meanings)
