"""The look of every workbook. A style is a dictionary of XlsxWriter's format properties."""

from typing import TypeAlias

from planner.settings.results import Shown

Style: TypeAlias = dict[str, object]

DARK, SLATE, PALE, RULE = "#1F3864", "#5B6777", "#E8EEF6", "#D9D9D9"

PLAIN: Style = {}
TITLE: Style = {"bold": True, "font_size": 16, "font_color": DARK}
HEADING: Style = {"bold": True, "font_size": 12, "font_color": DARK, "valign": "bottom"}
MUTED: Style = {"font_color": SLATE}
FIGURE: Style = {"bold": True, "font_size": 12, "font_color": DARK}
LEFT: Style = {"align": "left"}
RIGHT: Style = {"align": "right"}
CENTRED: Style = {"align": "center"}
INDENTED: Style = {"align": "left", "indent": 1}
WRAPPED: Style = {"text_wrap": True, "valign": "top"}
RULED: Style = {"bottom": 1, "bottom_color": RULE}
BAND: Style = {"bold": True, "bg_color": PALE, "font_color": DARK}
HEADER: Style = {"bold": True, "font_color": "#FFFFFF", "bg_color": DARK} | WRAPPED
INPUT_HEADER: Style = HEADER | {"bg_color": SLATE}
FILL_IN: Style = {"bg_color": "#FFFBE6", "border": 1, "border_color": RULE}
WARNING: Style = {"bg_color": "#FFF2CC", "font_color": "#6B4E00"}
TROUBLE: Style = {"bg_color": "#FBE3E1", "font_color": "#8A1C14"}

AS_TYPED = "@"  # the number format that stops Excel reading 3:05 as three hours, or 80/20 as a date
NUMBER_FORMATS = {
    Shown.TEXT: "General",
    Shown.WHOLE: "#,##0",
    Shown.NUMBER: "#,##0.00",
    Shown.SHARE: "0.00%",
    Shown.SECONDS: '#,##0.0" s"',
    Shown.TINY: "0.0E+00",
}


def numbers_as(number_format: str) -> Style:
    return {"num_format": number_format}
