"""Workbooks to fill in, each with an invented sample that runs as it is."""

import datetime as dt
from pathlib import Path

from planner.writing import write
from planner.writing.target import AnyPath, check_target, replacing
from planner.writing.templates.catalogue import TEMPLATES
from planner.writing.templates.sheets import add_template
from planner.writing.xlsx.book import Book

_CREATED = dt.datetime(2026, 1, 1)  # fixed, so that the same template is the same bytes


def write_template(name: str, path: AnyPath) -> None:
    """A workbook; under a name ending in .csv or .json, just its first table."""
    template = TEMPLATES[name]
    if Path(path).suffix.lower() != ".xlsx":
        write(template.tables[0].sample(), path)
        return
    check_target(path)
    book = Book(template.title, created=_CREATED)
    add_template(book, name, template)
    with replacing(path) as file:
        book.save(file)
