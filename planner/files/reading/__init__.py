"""From a planner's file to a DataFrame."""

import os
from collections.abc import Mapping, Sequence
from pathlib import Path

import pandas as pd

from planner.errors import InputError


def read(
    path: str | os.PathLike[str],
    *,
    sheet: str | Sequence[str] | None = None,
    columns: Mapping[str, str] | None = None,
    day_first: bool | None = None,
) -> pd.DataFrame:
    """Read the table of intervals in a workbook or a CSV file."""
    try:
        if Path(path).suffix.lower() == ".csv":
            return pd.read_csv(path)
        return pd.read_excel(path, sheet_name=sheet if isinstance(sheet, str) else 0, engine="calamine")
    except (OSError, ValueError) as error:
        raise InputError(f"{Path(path).name}: {error}") from None
