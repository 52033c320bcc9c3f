"""Beside line-solver and pyworkforce, which the `bench` extra installs."""

import contextlib
import io
import subprocess
import sys
import tempfile
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np

import planner
from benchmarks.forecasts import SETTINGS, forecast
from benchmarks.timing import best_time, duration, in_turns, report

YEAR = 8760


def main() -> None:
    try:
        _one_interval()
        _a_year_in_memory()
    except ImportError as error:
        report(f"{error.name} is missing", 'pip install -e ".[bench]"')
        return
    _a_year_of_workbooks()


def _one_interval() -> None:
    from line_solver.api.qsys import qsys_bmapphnn_retrial

    def theirs() -> float:
        arrivals = {"D0": np.array([[-200.0]]), "D1": np.array([[200.0]])}
        service = {"beta": np.array([1.0]), "S": np.array([[-1.0]])}
        orbit = {"alpha": 5.0, "gamma": 0.2, "p": 0.1, "R": 199}
        with contextlib.redirect_stdout(io.StringIO()):
            return float(qsys_bmapphnn_retrial(arrivals, service, 200, orbit, {"MaxLevel": 300}).L_orbit)

    def ours() -> float:
        return planner.performance(model, calls=6000, operators=200).redialling

    model = planner.Model(
        handle_time=120, redial_first=0.9, redial_again=1, redial_delay=24, give_up_time=600
    )
    difference = abs(ours() / theirs() - 1)
    peer, own = in_turns(3, (theirs, 1), (ours, 500))
    report("one interval: line-solver", f"{duration(peer)}; its J differs by {difference:.0e}")
    report(
        "  planner.performance (aim: 5,000 times faster)", f"{duration(own)}, {peer / own:,.0f} times faster"
    )


def _a_year_in_memory() -> None:
    from benchmarks.erlang_c_script import positions

    table = forecast(YEAR)
    staff = partial(planner.staff, table, **SETTINGS)
    peer, *times = in_turns(5, (partial(positions, table), 1), (staff, 1), (partial(staff, jobs=1), 1))
    report("8,760 rows: pyworkforce's Erlang C", duration(peer))
    for label, own in zip(("planner.staff (aim: 0.12)", "planner.staff on one thread"), times, strict=True):
        report(f"  {label}", f"{duration(own)}, {own / peer:.2f} of its time")


def _a_year_of_workbooks() -> None:
    table = forecast(YEAR)
    columns = planner.staff(table, **SETTINGS).shape[1]
    flags = [f"--{name.replace('_', '-')}={value}" for name, value in SETTINGS.items()]
    with tempfile.TemporaryDirectory() as folder:
        source, result = str(Path(folder, "year.xlsx")), str(Path(folder, "plan.xlsx"))
        table.to_excel(source, index=False)
        theirs = _process("benchmarks.erlang_c_script", source, result, str(columns))
        peer, own = in_turns(4, (theirs, 1), (_process("planner", "staff", source, "-o", result, *flags), 1))
    report(f"workbook to workbook, {columns} columns: pandas and pyworkforce", duration(peer))
    report("  planner staff (aim: 0.8)", f"{duration(own)}, {own / peer:.2f} of its time")
    report("planner --help", duration(best_time(_process("planner", "--help"))))


def _process(*words: str) -> Callable[[], object]:
    return partial(subprocess.run, [sys.executable, "-m", *words], check=True, capture_output=True)
