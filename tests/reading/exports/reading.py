"""An export's text as a file and as an analyst's DataFrame, and what a fit makes of it."""

import io
from pathlib import Path

import pandas as pd

import planner
from planner.settings.run import Run
from tests.jobs.fit.logs import fit, values

CASES = Path(__file__).parent / "cases"


def from_file(folder, text, name="export.csv"):
    (folder / name).write_text(text, encoding="utf-8")
    return planner.read(folder / name)


def both_ways(folder, text, **how):
    return [from_file(folder, text), pd.read_csv(io.StringIO(text), **how)]


def counted(log, **keywords):
    """The totals of the table by interval, the fitted values, and all that was said."""
    fitted = fit(log, **keywords)
    table, run = planner.fitted_intervals(fitted), Run.of(fitted.attrs)
    totals = table[["attempts", "answered", "abandoned", "blocked", "primary_calls"]].sum().to_dict()
    groups = sorted(set(table["group"])) if "group" in table else []
    return {**values(fitted), **totals, "groups": groups, "said": " ".join((*run.readings, *run.warnings))}


def has(found, **expected):
    assert {name: found[name] for name in expected} == expected
    return found["said"]
