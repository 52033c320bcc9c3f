"""The `Settings` sheet, which people edit and the reader takes back.

Column A holds nothing but setting names, the headings of `Role` and bookkeeping keys; column B the values.
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from planner.settings.definitions import SETTINGS, Role, Setting, Value
from planner.settings.run import FORMAT_VERSION, NO_COLUMN, Run
from planner.settings.values import show
from planner.writing.xlsx import styles
from planner.writing.xlsx.book import Book, Sheet, height_for
from planner.writing.xlsx.validation import is_kept_as_typed, validate

_BOOKKEEPING = {
    "format_version": "The layout of this workbook. Leave it as it is.",
    "data_sheet": "The sheet that the next command reads.",
    "date_order": "How dates such as 03/04 are read.",
    "column": "The column that gives this input.",
}
_CELL = styles.WRAPPED | styles.RULED


@dataclass(frozen=True)
class SettingRow:
    """One line of the sheet."""

    setting: Setting
    value: Value | None  # None leaves the cell blank, so that a default stays a default
    explanations: tuple[str, ...]  # one for each explaining column


def add_settings(
    book: Book, rows: Sequence[SettingRow], explaining: Mapping[str, float], bookkeeping: Mapping[str, str]
) -> None:
    """Add the sheet. `explaining` gives the header and width of each column between `value` and `meaning`."""
    sheet = book.add_sheet("Settings")
    widths = {"setting": 24.0, "value": 16.0, **explaining, "meaning": 72.0}
    sheet.set_widths(*widths.values())
    sheet.worksheet.freeze_panes(1, 0)
    sheet.worksheet.repeat_rows(0)
    sheet.worksheet.ignore_errors({"number_stored_as_text": "B1:Z200"})
    for column, header in enumerate(widths):
        sheet.put(0, column, header, styles.HEADER | (styles.INDENTED if column > 1 else styles.LEFT))

    line = 1
    for role in Role:
        if section := [row for row in rows if row.setting.role is role]:
            for column in range(len(widths)):
                sheet.put(line, column, None if column else role.value, styles.BAND)
            line += 1
        for row in section:
            _put_setting(sheet, line, row, list(widths.values()))
            line += 1

    entries: dict[str, str | float] = {"format_version": FORMAT_VERSION, **bookkeeping}
    for below, (key, value) in enumerate(entries.items(), start=line + 1):
        sheet.put(below, 0, key, styles.MUTED)
        sheet.put(below, 1, value, styles.MUTED | styles.LEFT)
        sheet.put(below, len(widths) - 1, _BOOKKEEPING[key.partition(".")[0]], styles.MUTED | styles.INDENTED)


def add_used_settings(book: Book, run: Run, data_sheet: str) -> None:
    """The sheet of a result. Only what the user chose stands under `value`, so a default stays a default."""
    rows = [
        SettingRow(SETTINGS[each.name], each.chosen, (each.in_words, each.source)) for each in run.settings
    ]
    bookkeeping = {"data_sheet": data_sheet}
    if run.day_first is not None:
        bookkeeping["date_order"] = "day first" if run.day_first else "month first"
    bookkeeping |= {f"column.{name}": header or NO_COLUMN for name, header in run.columns.items()}
    add_settings(book, rows, {"used": 20, "from": 17}, bookkeeping)


def _put_setting(sheet: Sheet, line: int, row: SettingRow, widths: list[float]) -> None:
    setting, texts = row.setting, (*row.explanations, row.setting.help)
    value = _cell_value(setting, row.value)
    # No percent format: Excel would turn a 0.8 typed into such a cell into 0.8%.
    number_format = styles.AS_TYPED if is_kept_as_typed(setting) else "General"
    value_style = styles.FILL_IN | styles.LEFT | styles.WRAPPED | styles.numbers_as(number_format)
    sheet.put(line, 0, setting.name, _CELL)
    sheet.put(line, 1, value, value_style)
    validate(sheet, setting, 1, line, line)
    for column, text in enumerate(texts, start=2):
        sheet.put(line, column, text, _CELL | styles.INDENTED)
    sheet.worksheet.set_row(line, height_for(*zip((str(value), *texts), widths[1:], strict=True)))


def _cell_value(setting: Setting, value: Value | None) -> str | float | None:
    if value is None or (isinstance(value, int | float) and math.isfinite(value)):
        return value
    return show(setting, value)
