"""The `Settings` sheet of a result: what the run used, in a form that the next command takes over."""

from planner.settings.definitions import SETTINGS
from planner.settings.run import NO_COLUMN, Run
from planner.writing.xlsx.book import Book, Sheet
from planner.writing.xlsx.settings_sheet import SettingRow, add_settings


def add_used_settings(book: Book, run: Run, data_sheet: str) -> Sheet:
    """Only what the user chose stands under `value`, so that a default stays a default."""
    rows = [
        SettingRow(SETTINGS[each.name], each.chosen, (each.in_words, each.source)) for each in run.settings
    ]
    bookkeeping = {"data_sheet": data_sheet}
    if run.day_first is not None:
        bookkeeping["date_order"] = "day first" if run.day_first else "month first"
    bookkeeping |= {f"column.{name}": header or NO_COLUMN for name, header in run.columns.items()}
    return add_settings(book, rows, {"used": 20, "from": 17}, bookkeeping)
