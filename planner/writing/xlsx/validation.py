"""Excel's check of what is typed for a setting. It catches slips; the planner has the last word."""

from xlsxwriter.utility import xl_rowcol_to_cell

from planner.settings.definitions import Kind, Setting
from planner.settings.values import how_to_write, range_in_words
from planner.writing.xlsx.book import Sheet


def is_kept_as_typed(setting: Setting) -> bool:
    """Whether Excel would take a usual value (3:05, 80/20) for a time or a date."""
    return setting.kind in (Kind.DURATION, Kind.GOALS)


def validate(sheet: Sheet, setting: Setting, column: int, first_row: int, last_row: int) -> None:
    """Have Excel warn of a value in these cells that the planner would refuse."""
    advice = how_to_write(setting)
    advice = advice[0].upper() + advice[1:] + "."
    if setting.kind not in (Kind.GOALS, Kind.CHOICE):
        advice += f" It must be {range_in_words(setting)}."
    rule: dict[str, object] = {"error_type": "warning", "error_title": setting.name, "error_message": advice}
    if setting.kind is Kind.CHOICE:
        rule |= {"validate": "list", "source": list(setting.choices)}
    else:
        rule |= {"validate": "custom", "value": _formula(setting, xl_rowcol_to_cell(first_row, column))}
    sheet.worksheet.data_validation(first_row, column, last_row, column, rule)


def _formula(setting: Setting, cell: str) -> str:
    if setting.kind is Kind.GOALS:
        return f'=ISNUMBER(FIND("/",{cell}))'
    limits = setting.range
    number_tests = [
        f"{cell}{'>=' if limits.low_allowed else '>'}{limits.low:G}",
        f"{cell}{'<=' if limits.high_allowed else '<'}{limits.high:G}",
        *([f"{cell}=INT({cell})"] if setting.kind is Kind.WHOLE else []),
    ]
    text_tests = []
    if setting.kind in (Kind.DURATION, Kind.MINUTES):  # 185, 3:05, :45, 2m30s
        text_tests.append(f'ISNUMBER(FIND(LEFT(TRIM({cell})),"0123456789.:+"))')
    if setting.endless:  # never, unlimited, infinite
        text_tests.append(f'ISNUMBER(FIND(" "&LOWER(LEFT(TRIM({cell}),3))&" "," nev unl inf ∞ "))')
    return f"=IF(ISNUMBER({cell}),AND({','.join(number_tests)}),OR({','.join(text_tests) or 'FALSE'}))"
