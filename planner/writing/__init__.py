"""From a DataFrame to a file."""

from pathlib import Path

import pandas as pd

from planner.reading.tables.origin import PATH
from planner.writing.csv_file import save_csv, write_csv
from planner.writing.json_file import save_json
from planner.writing.reports import save_xlsx
from planner.writing.target import AnyPath, check_target, replacing

__all__ = ["check_target", "write", "write_csv"]

_SAVERS = {".xlsx": save_xlsx, ".csv": save_csv, ".json": save_json}


def write(table: pd.DataFrame, path: AnyPath) -> None:
    """Write a table as .xlsx, .csv or .json, by the ending of `path`.

    A command's result becomes a workbook with a summary, charts and the settings used. An old file is
    replaced whole or not at all, and the file that the table was read from never: that raises OutputError.
    """
    path = Path(path).expanduser()
    inputs = [table.attrs[PATH]] if PATH in table.attrs else []
    check_target(path, inputs=inputs, rows=len(table), columns=table.shape[1])
    with replacing(path) as file:
        _SAVERS[path.suffix.lower()](table, file)
