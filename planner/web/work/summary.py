"""A result's report as JSON for the page."""

import math
from collections.abc import Iterable
from fnmatch import fnmatchcase
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from planner.jobs import JOBS
from planner.jobs.result import JobResult
from planner.report.chart import Chart
from planner.report.content import Block, Figure, Heading, Notes, SmallTable, number_text
from planner.settings.results import OK, Shown, result_named
from planner.settings.run import Run
from planner.web.words import in_page_words, label

_HEADLINE_MEASURES = ("loss_ratio", "service_level_", "mean_answer_wait", "occupancy")


def of_table(result: JobResult) -> dict[str, Any]:
    report = result.report
    return _of_run(result.run) | {
        "title": report.title,
        "figures": _figures(report.figures(), JOBS[result.run.command].main_figures),
        "details": [_block(each) for each in report.shown_details()],
        "troubles": [in_page_words(line.strip()) for line in report.troubles()],
        "sheets": [each.name for each in report.sheets()],
    }


def of_calculation(result: JobResult) -> dict[str, Any]:
    row = result.table.iloc[0]
    results: list[dict[str, Any]] = []
    for name, value in row["status":].dropna().items():
        if (known := result_named(name)) and known.name not in ("status", "note") and value != "":
            is_own = known.command == result.run.command and known.shown is not Shown.TEXT
            results.append(
                {
                    "name": known.name,
                    "label": known.label,
                    "text": label(value) if known.shown is Shown.TEXT else number_text(value, known.shown),
                    "help": in_page_words(known.help),
                    "isHeadline": known.name.startswith(_HEADLINE_MEASURES) or (is_own and not results),
                }
            )
    note, is_ok = [in_page_words(row["note"])] if row["note"] else [], row["status"] == OK
    view = _of_run(result.run)
    return view | {
        "answer": in_page_words(result.report.answer()) if is_ok else "",
        "results": results,
        "warnings": view["warnings"] + (note if is_ok else []),
        "troubles": [] if is_ok else note,
    }


def of_chart(chart: Chart) -> dict[str, Any]:
    series = [
        {
            "name": each.name,
            "colour": each.colour,
            "mark": each.mark.name.lower(),
            "values": numbers(each.values),
            "lows": numbers(each.lows),
        }
        for each in chart.drawn
    ]
    return vars(chart) | {"type": "chart", "categories": list(map(str, chart.categories)), "series": series}


def numbers(values: ArrayLike) -> list[Any]:
    """With None for a gap, as JSON has no NaN."""
    floats = np.asarray(values, np.float64)
    return list(np.where(np.isfinite(floats), floats.astype(object), np.array(None)).tolist())


def _of_run(run: Run) -> dict[str, Any]:
    used = {
        each.name: {
            "text": each.in_words,
            "source": each.source,
            "number": each.used if isinstance(each.used, float) and math.isfinite(each.used) else None,
        }
        for each in run.settings
    }
    return {"used": used, "warnings": list(map(in_page_words, run.warnings))}


def _figures(blocks: Iterable[Figure | Heading], main: tuple[str, ...]) -> list[dict[str, Any]]:
    """A key finds a figure in another scenario, as its label may come again under another heading."""
    heading, figures = "", []
    for each in blocks:
        heading = each.text if isinstance(each, Heading) else heading
        name = each.label if isinstance(each, Figure) else ""
        is_named = not heading and any(fnmatchcase(name, pattern) for pattern in main)
        is_main = not main or is_named or (isinstance(each, Figure) and bool(each.alarming))
        figures.append(_block(each) | {"key": f"{heading}/{name}", "isMain": is_main})
    return figures


def _block(block: Block) -> dict[str, Any]:
    match block:
        case Figure():
            is_name = block.label.islower() and block.label.isidentifier()
            is_number = not isinstance(block.value, str) and math.isfinite(block.value)
            return {
                "type": "figure",
                "label": label(block.label) if is_name else block.label,
                "text": block.value_text,
                "value": float(block.value) if is_number else None,
                "shown": block.shown.name.lower(),
                "remark": in_page_words(block.remark),
                "alarming": bool(block.alarming),
            }
        case Heading():
            return {"type": "heading", "text": block.text}
        case Notes():
            return {"type": "notes", "lines": list(map(in_page_words, block.lines)), "tone": block.tone.value}
        case SmallTable():
            rows = [
                [
                    cell if isinstance(cell, str) else "" if math.isnan(cell) else number_text(cell, shown)
                    for cell, (_, shown) in zip(row, block.columns, strict=False)
                ]
                for row in block.rows
            ]
            columns = [{"label": name, "isNumber": shown is not Shown.TEXT} for name, shown in block.columns]
            return {"type": "table", "columns": columns, "rows": rows}
        case Chart():
            return of_chart(block)
