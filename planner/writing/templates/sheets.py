"""A template's sheets: the tables, Settings and Instructions."""

from dataclasses import replace

from planner.settings.definitions import SETTINGS, Kind, Range, Role, Setting
from planner.settings.results import Shown
from planner.settings.values import default_in_words, how_to_write
from planner.writing.target import SHEET_ROWS
from planner.writing.templates.catalogue import Table, Template
from planner.writing.xlsx import styles
from planner.writing.xlsx.book import Book
from planner.writing.xlsx.page import Page
from planner.writing.xlsx.settings_sheet import SettingRow, add_settings
from planner.writing.xlsx.table_sheet import ColumnLook, add_table
from planner.writing.xlsx.validation import is_kept_as_typed, validate


def _column(name: str, kind: Kind, limits: Range, choices: tuple[str, ...] = ()) -> Setting:
    return Setting(name, kind, Role.TRAFFIC, "", limits, choices=choices)


_CHECKED = SETTINGS | {
    each.name: each
    for each in (
        replace(SETTINGS["operators"], name="required_operators"),
        replace(SETTINGS["operators"], name="max_count"),
        _column("hours", Kind.NUMBER, Range(high=72, low_allowed=False)),
        _column("cost", Kind.NUMBER, Range()),
        _column("break_after_hours", Kind.NUMBER, Range(high=72)),
        _column("break_minutes", Kind.NUMBER, Range(high=1440)),
        _column("wait", Kind.DURATION, Range(high=86_400)),
        _column("outcome", Kind.CHOICE, Range(), ("answered", "abandoned", "blocked")),
    )
}


def add_template(book: Book, name: str, template: Template) -> None:
    for table in template.tables:
        _add_table(book, table)
    rows = [_setting_row(SETTINGS[each], template) for each in template.settings]
    add_settings(
        book, rows, {"if left blank": 26, "how to write it": 36}, {"data_sheet": template.tables[0].sheet}
    )
    _add_instructions(book, name, template)


def _add_table(book: Book, table: Table) -> None:
    sample = table.sample()
    looks = [
        ColumnLook(header, _number_format(header, sample[header].dtype.kind)) for header in sample.columns
    ]
    sheet = add_table(book, table.sheet, sample, looks)
    sheet.worksheet.ignore_errors({"number_stored_as_text": f"A2:Z{SHEET_ROWS}"})
    for column, header in enumerate(sample.columns):
        if header in _CHECKED:
            validate(sheet, _CHECKED[header], column, 1, SHEET_ROWS)


def _number_format(header: str, dtype_kind: str) -> str:
    """It holds for the empty cells below the sample too."""
    if header == "start":
        return "yyyy-mm-dd hh:mm" if dtype_kind == "M" else "hh:mm"
    is_text = header in ("caller", "days") or (header in _CHECKED and is_kept_as_typed(_CHECKED[header]))
    return styles.AS_TYPED if is_text else "General"


def _setting_row(setting: Setting, template: Template) -> SettingRow:
    if setting.name in template.tables[0].columns:
        blank = "from its column"
    elif (template.command, setting.name) == ("fit", "interval_minutes"):  # a log has no intervals
        blank = f"{setting.default:g}"
    else:
        blank = default_in_words(setting) or ("must be given" if setting.name == "handle_time" else "none")
    advice = how_to_write(setting).removeprefix("write ")
    return SettingRow(setting, template.sample_settings.get(setting.name), (blank, advice))


def _add_instructions(book: Book, name: str, template: Template) -> None:
    page = Page(book, template.title, "Every number in this workbook is invented.", name="Instructions")
    sheets = " and ".join(table.sheet for table in template.tables)
    page.notes(
        [
            f"1. Replace the sample rows on {sheets} with any number of your own. Keep the header row.",
            "2. On Settings, put your own values in the yellow cells; an empty one takes the default.",
            "3. Save the workbook, and run this in its folder:",
        ]
    )
    page.notes([f"planner {template.command} {name}.xlsx"], styles.BAND | styles.INDENTED)
    page.notes([f"4. Open the result, {name}-{template.command}.xlsx. This workbook is never changed."])
    for table in template.tables:
        page.heading(f"The columns of {table.sheet}")
        page.table([("Column", Shown.TEXT), ("Meaning", Shown.TEXT)], table.columns.items())
