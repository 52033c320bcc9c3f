"""What Excel demands of a workbook and LibreOffice forgives (ECMA-376, and Excel's published limits)."""

import math
import re
import zipfile
from xml.etree import ElementTree

from openpyxl.utils.cell import coordinate_to_tuple, range_boundaries

MAIN = "{http://schemas.openxmlformats.org/spreadsheetml/2006/main}"
CHART = "{http://schemas.openxmlformats.org/drawingml/2006/chart}"
DRAWING = "{http://schemas.openxmlformats.org/drawingml/2006/main}"


def parts_of(path):
    """Every part, parsed: so each is well-formed XML."""
    with zipfile.ZipFile(path) as package:
        return {name: ElementTree.fromstring(package.read(name)) for name in package.namelist()}


def assert_valid(path):
    parts = parts_of(path)
    styles = len(parts["xl/styles.xml"].find(f"{MAIN}cellXfs"))
    for name, root in parts.items():
        if re.fullmatch(r"xl/worksheets/sheet\d+\.xml", name):
            _check_cells(root, styles)
            _check_rules(root)
        elif name.startswith("xl/charts/"):
            _check_chart(root)


def charts_of(path):
    """{title: {series name: values}}, as stored in each chart; a gap is None."""
    charts = {}
    for name, root in parts_of(path).items():
        if name.startswith("xl/charts/"):
            title = root.find(f"{CHART}chart/{CHART}title").findtext(f".//{DRAWING}t")
            charts[title] = {
                series.findtext(f"{CHART}tx//{CHART}v"): _points(series.find(f"{CHART}val"))
                for series in root.iter(f"{CHART}ser")
            }
    return charts


def _points(values):
    points = [None] * int(values.find(f".//{CHART}ptCount").get("val"))
    for point in values.iter(f"{CHART}pt"):
        points[int(point.get("idx"))] = float(point[0].text)
    return points


def _check_cells(sheet, styles):
    cells = list(sheet.iter(f"{MAIN}c"))
    places = [coordinate_to_tuple(cell.get("r")) for cell in cells]
    assert places == sorted(set(places))
    assert not list(sheet.iter(f"{MAIN}f")), "a formula"
    assert all(float(row.get("ht", 0)) <= 409 for row in sheet.iter(f"{MAIN}row"))
    for cell in cells:
        assert int(cell.get("s", 0)) < styles
        assert math.isfinite(float(cell.findtext(f"{MAIN}v", "0")))


def _check_rules(sheet):
    merged = [range_boundaries(each.get("ref")) for each in sheet.iter(f"{MAIN}mergeCell")]
    covered = [(x, y) for a, b, c, d in merged for x in range(a, c + 1) for y in range(b, d + 1)]
    assert len(covered) == len(set(covered))
    for rule in sheet.iter(f"{MAIN}dataValidation"):
        assert len(rule.get("errorTitle")) <= 32
        assert len(rule.get("error")) <= 225
        assert len(rule.findtext(f"{MAIN}formula1")) <= 255


def _check_chart(chart):
    series = list(chart.iter(f"{CHART}ser"))
    assert len({each.find(f"{CHART}idx").get("val") for each in series}) == len(series) > 0
    assert not list(chart.iterfind(f".//{CHART}val/{CHART}strRef")), "values stored as text"
    for each in series:
        assert all(point is None or math.isfinite(point) for point in _points(each.find(f"{CHART}val")))
