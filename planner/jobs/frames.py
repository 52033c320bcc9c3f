"""The public boundary: a result as one DataFrame, whose `attrs` hold the rest as JSON text."""

import base64
import json
import warnings
import zlib
from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from planner.errors import InputError, PlannerWarning
from planner.jobs.definition import Job
from planner.jobs.parallel import Workers
from planner.jobs.result import JobResult
from planner.jobs.running import run_job
from planner.reading.tables.origin import path_of
from planner.report.rows import INPUTS
from planner.settings.run import Run

_TABLES = "planner.tables"
_UNKNOWN_ROWS = (
    "Rows were added or changed after the run. The summary lacks their times, groups and inputs; run the "
    "job again on the changed table."
)


def public_call(job: Job, table: pd.DataFrame | None, given: dict[str, Any]) -> pd.DataFrame:
    """Run a job for a Python caller, whose keywords are `given`, and raise its warnings."""
    if not isinstance(table, pd.DataFrame) and (table is not None or job.needs_table or job.is_calculator):
        raise InputError(f"{job.name} takes a DataFrame; planner.read(path) makes one from a file.")
    workers = Workers(*(given.pop(name, None) for name in ("jobs", "executor", "progress")))
    result = run_job(job, table, given, workers)
    for warning in result.run.warnings:
        warnings.warn(warning, PlannerWarning, stacklevel=4)
    return as_frame(result)


def as_frame(result: JobResult) -> pd.DataFrame:
    """The result's table, which from now on carries its run and its further tables."""
    table, tables = result.table, dict(result.tables)
    if result.run.row_keys:
        tables[INPUTS] = tables[INPUTS].assign(**dict(_row_keys(table, result.run)))
    result.run.store(table.attrs)
    packed = {name: {header: _packed(each[header]) for header in each} for name, each in tables.items()}
    table.attrs[_TABLES] = json.dumps(packed)
    return table


def result_of(table: pd.DataFrame) -> JobResult | None:
    """The result behind a DataFrame that the user may have filtered or sorted; None if it has no run."""
    if (run := Run.of(table.attrs)) is None:
        return None
    tables = {
        name: pd.DataFrame({header: _unpacked(**column) for header, column in columns.items()})
        for name, columns in json.loads(table.attrs.get(_TABLES, "{}")).items()
    }
    if run.row_keys:
        rows = _rows_in(tables[INPUTS], dict(_row_keys(table, run)), len(table))
        tables[INPUTS] = tables[INPUTS].reindex(rows).reset_index(drop=True)
        run = replace(run, warnings=(*run.warnings, _UNKNOWN_ROWS)) if (rows < 0).any() else run
    return JobResult(table, run, tables)


def _row_keys(table: pd.DataFrame, run: Run) -> Iterator[tuple[str, Any]]:
    """Two hashes by which a row is known again: of its labels, and of its index and its first result."""
    table = table.loc[:, ~table.columns.duplicated()]
    table.attrs = {}
    headers = {str(header): header for header in table.columns}
    for key, names, index in (("by_label", run.row_keys, False), ("by_index", run.row_results, True)):
        if names and headers.keys() >= set(names):
            cells = table[[headers[name] for name in names]]
            cells = cells.astype({header: str for header, kind in cells.dtypes.items() if kind == "O"})
            yield key, pd.util.hash_pandas_object(cells, index=index, categorize=False).to_numpy()


def _rows_in(inputs: pd.DataFrame, keys: Mapping[str, Any], length: int) -> Any:
    """The position in `inputs` of each row of the table, or -1. Rows with one hash keep their order."""

    def numbered(hashes: Any) -> pd.MultiIndex:
        return pd.MultiIndex.from_arrays([hashes, pd.Series(hashes).groupby(hashes).cumcount()])

    rows = np.full(length, -1)
    for key in keys.keys() & set(inputs.columns):
        found = numbered(inputs[key].to_numpy()).get_indexer(numbered(keys[key]))
        rows = np.where((found >= 0) & ((rows < 0) | (key == "by_index")), found, rows)
    return rows


def _packed(column: "pd.Series[Any]") -> dict[str, Any]:
    """As text with every digit; a list of numbers would be slow to copy."""
    texts = None
    if isinstance(column.dtype, np.dtype) and column.dtype.kind != "O":
        values = column.to_numpy()
    elif column.dtype.kind in "iuf":
        values = column.to_numpy(np.float64, na_value=np.nan)
    else:
        values, distinct = pd.factorize(column)
        texts = [*map(str, distinct), None]
    content = base64.b64encode(zlib.compress(values.tobytes(), 1)).decode()
    return {"content": content, "stored": values.dtype.str, "dtype": str(column.dtype), "texts": texts}


def _unpacked(content: str, stored: str, dtype: str, texts: list[str | None] | None) -> "pd.Series[Any]":
    values = np.frombuffer(zlib.decompress(base64.b64decode(content)), stored)
    column: pd.Series[Any] = pd.Series(values if texts is None else np.array(texts, object)[values])
    return column.astype(pd.api.types.pandas_dtype(dtype))


def data_frame(table: pd.DataFrame, jobs: tuple[Job, ...], refusal: str) -> pd.DataFrame:
    """Of a result of one of these jobs, the further table that the next job takes, with its settings."""
    result = result_of(table) if isinstance(table, pd.DataFrame) else None
    if result is None or result.run.command not in [job.name for job in jobs]:
        raise InputError(refusal)
    table, run = result.report.handed_on()
    inputs = {INPUTS: result.tables[INPUTS]} if run.row_keys else {}
    table = table.copy(deep=False)
    table.attrs.update(path_of(result.table))
    return as_frame(JobResult(table, run, inputs))
