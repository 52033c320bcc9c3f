"""A report's charts as native Excel charts."""

import math
from typing import Any

import numpy as np

from planner.report.chart import Chart, Mark, Series
from planner.wording import shortened
from planner.writing.xlsx import styles
from planner.writing.xlsx.book import Book

_FEW_POINTS = 31  # each can have a marker
_FONT = {"size": 9, "color": styles.SLATE, "bold": False}


def draw(chart: Chart, book: Book) -> Any:
    """XlsxWriter's chart."""
    # LibreOffice ignores `label_every`, and packs in as many labels as fit: the padding keeps them apart.
    padding = "\N{NO-BREAK SPACE}" * (4 if len(chart.categories) > _FEW_POINTS else 0)
    labels = [padding + shortened(each, 40) + padding for each in chart.categories]
    _, categories = book.add_chart_data(chart.title, labels)
    filled = [each for each in chart.drawn if each.mark not in (Mark.LINE, Mark.DASHED)]
    lines = [each for each in chart.drawn if each.mark in (Mark.LINE, Mark.DASHED)]
    two_axes = bool(filled and lines and chart.lines_unit)
    layers = []
    for members in filter(None, (filled, lines)):
        kind, is_band = _kind(chart, members[0].mark), members[0].mark is Mark.BAND
        members = _stacked(members[0]) if is_band else members
        layers.append(book.workbook.add_chart({"type": kind} | ({"subtype": "stacked"} if is_band else {})))
        for series in members:
            name, values = book.add_chart_data(series.name, np.asarray(series.values, np.float64).tolist())
            place = {"name": name, "categories": categories, "values": values}
            layers[-1].add_series(place | _look(series, kind) | {"y2_axis": two_axes and kind == "line"})
    drawing = layers[0]
    if len(layers) > 1:
        drawing.combine(layers[1])
    if two_axes:
        layers[1].set_y2_axis(_value_axis(chart, chart.lines_unit) | {"major_gridlines": {"visible": False}})
    _set_frame(drawing, chart, chart.unit if filled else chart.lines_unit or chart.unit)
    unlisted = [0] if filled and filled[0].mark is Mark.BAND else []  # the area under a band
    drawing.set_legend({"position": "bottom", "font": _FONT, "delete_series": unlisted})
    return drawing


def _stacked(band: Series) -> list[Series]:
    """Excel has no band: its width is stacked on an area with no colour."""
    width = np.subtract(band.values, band.lows)
    return [Series(f"{band.name}, from", band.lows, ""), Series(band.name, width, band.colour)]


def _kind(chart: Chart, mark: Mark) -> str:
    if mark in (Mark.LINE, Mark.DASHED):
        return "line"
    if chart.sideways:
        return "bar"
    return "area" if mark is not Mark.COLUMN and len(chart.categories) > _FEW_POINTS else "column"


def _look(series: Series, kind: str) -> dict[str, object]:
    if kind != "line":
        gap = {} if kind == "area" else {"gap": 50 if np.size(series.values) > 1 else 300}
        fill = {"color": series.colour} if series.colour else {"none": True}
        return {"fill": fill, "border": {"none": True}, **gap}
    known = np.pad(np.isfinite(np.asarray(series.values, np.float64)), 1)
    points = len(known) - 2
    line = {"color": series.colour, "width": 1.75 if points <= 200 else 1.25}
    if series.mark is Mark.DASHED:
        line |= {"dash_type": "dash", "width": 1.25}
    has_lone_point = (known[1:-1] & ~known[:-2] & ~known[2:]).any()  # which a line alone would not show
    if has_lone_point or (points <= _FEW_POINTS and series.mark is Mark.LINE):
        colour = {"color": series.colour}
        size = 5 if points <= _FEW_POINTS else 2
        return {"line": line, "marker": {"type": "circle", "size": size, "fill": colour, "border": colour}}
    return {"line": line}


def _set_frame(drawing: Any, chart: Chart, unit: str) -> None:
    every = 1 if chart.sideways else chart.label_every or math.ceil(len(chart.categories) / 8)
    category_axis = {
        "name": chart.category_title,
        "name_font": _FONT,
        "num_font": _FONT,
        "line": {"color": styles.RULE},
        "text_axis": True,
        "interval_unit": every,
        "major_tick_mark": "none",
        "reverse": chart.sideways,
        "major_gridlines": {"visible": False},
    }
    axes = [category_axis, _value_axis(chart, unit)]
    drawing.set_x_axis(axes[chart.sideways])
    drawing.set_y_axis(axes[not chart.sideways])
    drawing.set_title({"name": chart.title, "name_font": {"size": 12, "bold": True, "color": styles.DARK}})
    drawing.set_chartarea({"border": {"color": styles.RULE}})


def _value_axis(chart: Chart, unit: str) -> dict[str, object]:
    return {
        "name": unit,
        "name_font": _FONT,
        "num_font": _FONT,
        "num_format": chart.number_format,
        "min": chart.limits[0],
        "max": chart.limits[1],
        "line": {"none": True},
        "major_gridlines": {"visible": True, "line": {"color": "#E6E6E6", "width": 0.5}},
    }
