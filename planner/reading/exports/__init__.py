"""The exports of well-known phone systems, recognised by their headers or, having none, by their shape."""

from collections.abc import Hashable, Iterable

import pandas as pd

from planner.reading.exports import amazon, asterisk, avaya, cisco, genesys, queue_log, three_cx
from planner.reading.exports.export import Export, KnownTable, first_among, key_of

EXPORTS = (
    asterisk.CALL_RECORDS,
    queue_log.EVENTS,
    three_cx.CALL_LOG,
    three_cx.CALL_RECORDS,
    cisco.CALLS,
    cisco.QUEUE_INTERVALS,
    avaya.REPORT,
    avaya.DATABASE,
    genesys.INTERACTIONS,
    genesys.QUEUE_INTERVALS,
    amazon.CONTACTS,
    amazon.METRICS,
)
SHAPE_ROWS = 200  # rows that show a table's shape


def recognise(table: pd.DataFrame) -> KnownTable | None:
    """Which export a table is, and where its fields are; None if it is none of them."""
    if export := export_headed(table.columns):
        return KnownTable(export, table, {key_of(header): header for header in reversed(table.columns)})
    return recognise_by_shape(table)


def export_headed(headers: Iterable[Hashable]) -> Export | None:
    """The export that has these headers."""
    keys = set(map(key_of, headers))
    return next((each for each in EXPORTS if all(first_among(mark, keys) for mark in each.marks)), None)


def recognise_by_shape(table: pd.DataFrame) -> KnownTable | None:
    """The same for the exports that have no header, whatever the columns are called."""
    for export in EXPORTS:
        if export.shape and len(table) and (fields := export.shape(table.iloc[:SHAPE_ROWS])):
            return KnownTable(export, table, fields, by_shape=True)
    return None
