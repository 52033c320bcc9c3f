"""Results and templates as files: workbooks, CSV and JSON."""

import warnings
from pathlib import Path
from typing import BinaryIO

import pandas as pd

from planner.errors import PlannerWarning
from planner.jobs.frames import result_of
from planner.jobs.result import JobResult
from planner.reading.tables.origin import PATH
from planner.reading.tables.sources import result_columns
from planner.writing.cells import with_index
from planner.writing.csv_file import save_csv
from planner.writing.json_file import save_json
from planner.writing.target import AnyPath, check_target, replacing

_LOST_RUN = (
    "This result no longer carries its run in DataFrame.attrs, so the workbook has no summary and no "
    "settings, and a later job would assume the defaults. Operations such as merge and concat drop attrs; "
    "copy them back with table.attrs = result.attrs."
)


def write(table: pd.DataFrame, path: AnyPath) -> None:
    """Write a table as .xlsx, .csv or .json, by the ending of `path`.

    A command's result becomes a workbook with a summary, charts and the settings used. An old file is
    replaced whole or not at all, and the file that the table was read from never: that raises OutputError.
    """
    result = None
    if Path(path).suffix.lower() == ".xlsx":
        result = result_of(with_index(table))
        if result is None and result_columns(table):
            warnings.warn(_LOST_RUN, PlannerWarning, stacklevel=2)
    write_result(result or table, path)


def write_result(result: JobResult | pd.DataFrame, path: AnyPath) -> None:
    table, path = _table_of(result), Path(path).expanduser()
    inputs = [table.attrs[PATH]] if PATH in table.attrs else []
    check_target(path, inputs=inputs, rows=len(table), columns=table.shape[1])
    with replacing(path) as file:
        save(result, path.suffix.lower(), file)


def save(result: JobResult | pd.DataFrame, ending: str, file: BinaryIO) -> None:
    """Write to an open file, in the format that `ending` stands for."""
    if ending != ".xlsx":
        (save_csv if ending == ".csv" else save_json)(_table_of(result), file)
        return
    from planner.writing.xlsx.report import save_report, save_table  # a calculator need not load XlsxWriter

    if isinstance(result, JobResult):
        save_report(result.report, file)
    else:
        save_table(with_index(result), file)


def _table_of(result: JobResult | pd.DataFrame) -> pd.DataFrame:
    return result.table if isinstance(result, JobResult) else result
